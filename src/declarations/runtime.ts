/** Which imports are left once a file is compiled, and which of those load together with it. In doubt, an import counts. */
import { entry } from "../base/collections.js";
import type { Position } from "../base/lines.js";
import type { ImportBinding } from "./module-links.js";
import { originsOf } from "./origins.js";
import type { DeclarationQueries, DeclarationTable, TopLevelStatement, Use, WrittenImport } from "./table.js";

/** The compiler erases no import of JavaScript, so only these files need a closer look. */
const MAY_BE_TYPESCRIPT = /\.(?:[cmg]?ts|tsx|vue|svelte|astro)$/i;
/** A bundler turns such an import into a worker or a URL, and the file is loaded later, if at all. */
const LOADS_LATER = /[?&](?:worker|sharedworker|url)(?:&|$)|^worker-loader[!?]/;

/** Whether the compiler emits the import, under the `tsconfig.json` of its file. */
export function isEmitted(source: DeclarationQueries, file: string, written: WrittenImport): boolean {
  const { form, typeOnly, inlineTypes, dynamic, names } = written;
  const isStatement = (form === "import" && !dynamic) || form === "require";
  if (typeOnly && !inlineTypes) return false;
  if (!isStatement || !MAY_BE_TYPESCRIPT.test(file)) return true;
  const { keepsUnusedImports, isolatedModules } = source.emitOptionsOf(file);
  if (keepsUnusedImports || typeOnly) return keepsUnusedImports;

  const isComponent = !/\.[cm]?tsx?$/i.test(file);
  const evident = source.evidentUsesOf(file);
  const use = evident?.imports.find(
    ([line, column]) => line === written.line && column === written.column,
  )?.[2];
  if (use === "empty") return isComponent;
  if (use === "value" || (use === "member" && isolatedModules)) return true;
  if (use === undefined) {
    // It is an import for side effects, a call of `require` or a re-export, unless it is written in an unusual way.
    if (form === "require" || names.length === 0) return true;
    const isReexport = evident?.reexports.includes(written.line) === true;
    if (
      isReexport &&
      (isolatedModules || names.some((name) => name === "*" || isEvidentValue(source, file, written, name)))
    )
      return true;
  }
  const table = source.tableOf(file);
  return (
    !table ||
    table.hasErrors ||
    table.hasJavaScript ||
    (neededNames(source, file, table, written)?.length ?? 1) > 0
  );
}

/** Whether the import is emitted, and loads its target before or while its own file runs. */
export function isEager(source: DeclarationQueries, file: string, written: WrittenImport): boolean {
  const isLazy = written.dynamic || written.form === "url" || LOADS_LATER.test(written.specifier);
  return !isLazy && isEmitted(source, file, written);
}

/** The names that an emitted import takes as values. Under `follow_reexports`, a type leads nowhere at run time. */
export function valueNamesOf(
  source: DeclarationQueries,
  file: string,
  written: WrittenImport,
): readonly string[] {
  const table =
    written.names.length > 1 && written.form === "import" && MAY_BE_TYPESCRIPT.test(file)
      ? source.tableOf(file)
      : undefined;
  const names =
    table && !table.hasErrors && !table.hasJavaScript ? neededNames(source, file, table, written) : undefined;
  return names?.length ? names : written.names;
}

/** The names of the statement at a place that the compiled code needs, or `undefined` if the table has no such statement. */
function neededNames(
  source: DeclarationQueries,
  file: string,
  table: DeclarationTable,
  place: Position,
): string[] | undefined {
  const { isolatedModules, preserveConstEnums, decoratorMetadata, jsxFactories } = source.emitOptionsOf(file);
  const isHere = ({ line, column }: Position): boolean => line === place.line && column === place.column;
  const bindings = table.imports.filter(isHere);
  const reexports = table.exports.flatMap((each) => ("imported" in each && isHere(each) ? each : []));
  if (bindings.length + reexports.length === 0) return undefined;
  /** A compiler that sees one file at a time cannot know what a name is, and must keep it. */
  const mayBe = (name: string, ...kinds: TopLevelStatement["kind"][]): boolean =>
    isolatedModules || kindsOf(source, file, place, name).some((kind) => kinds.includes(kind));
  const canBeExported = (name: string): boolean =>
    mayBe(name, "value", preserveConstEnums ? "const enum" : "value");
  const uses = usesByName(table);
  const factories = table.statements.some(({ hasJsx }) => hasJsx)
    ? [...jsxFactories, ...table.jsxPragmas]
    : [];
  const isUsed = ({ local, imported }: ImportBinding): boolean => {
    const has = (as: Use["as"]): boolean => uses.get(local)?.has(as) === true;
    return (
      factories.includes(local) ||
      (table.templateUses.includes(local) && mayBe(imported, "value", "const enum")) ||
      // The members of a `const enum` are written out where they are used.
      (has("value") && mayBe(imported, "value", "type")) ||
      (has("export") && canBeExported(imported)) ||
      (has("metadata") && decoratorMetadata && mayBe(imported, "value"))
    );
  };
  return [
    ...bindings.filter((each) => !each.typeOnly && isUsed(each)),
    ...reexports.filter((each) => !each.typeOnly && canBeExported(each.imported)),
  ].map(({ imported }) => imported);
}

const USES = new WeakMap<DeclarationTable, Map<string, Set<Use["as"]>>>();

function usesByName(table: DeclarationTable): ReadonlyMap<string, ReadonlySet<Use["as"]>> {
  return entry(USES, table, () => {
    const uses = new Map<string, Set<Use["as"]>>();
    for (const { name, as } of table.statements.flatMap((each) => each.uses))
      entry(uses, name, () => new Set()).add(as);
    return uses;
  });
}

function isEvidentValue(source: DeclarationQueries, file: string, place: Position, name: string): boolean {
  return source
    .filesImportedAt(file, place)
    .some((target) => source.evidentUsesOf(target)?.valueExports.includes(name));
}

/** What the declarations of an imported name are. Whatever cannot be found out is taken for a value. */
function kindsOf(
  source: DeclarationQueries,
  file: string,
  place: Position,
  name: string,
): TopLevelStatement["kind"][] {
  if (name === "*" || isEvidentValue(source, file, place, name)) return ["value"];
  const origins = source.filesImportedAt(file, place).flatMap((target) => originsOf(source, target, name));
  if (origins.length === 0) return ["value"];
  return origins.flatMap(({ file, local, via }) => {
    if (via.some(({ typeOnly }) => typeOnly)) return ["type"];
    const statements = local === undefined ? [] : (source.tableOf(file)?.statements ?? []);
    const kinds = statements.filter(({ names }) => names.includes(local ?? "")).map(({ kind }) => kind);
    return kinds.length > 0 ? kinds : ["value"];
  });
}

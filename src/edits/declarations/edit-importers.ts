import { reachableFrom } from "../../base/collections.js";
import type { Diagnostic } from "../../base/diagnostic.js";
import { offsetFinder } from "../../base/lines.js";
import { ancestorsOf, isWithin } from "../../graph/hierarchy.js";
import { flagsAt, importsAt, REEXPORT, rowsTo } from "../../graph/store.js";
import type { ImportDetails } from "../../graph/types.js";
import { baseName, folderOf } from "../../scan/disk/paths.js";
import { isKnownByPath } from "../../scan/entry-points/known-by-path.js";
import type { ModuleName, ModuleStatement } from "../../scan/parse/module-syntax.js";
import { moduleNameOf } from "../../scan/source-files.js";
import type { TextEdit } from "../change.js";
import type { ImportEditor } from "../imports/import-editor.js";
import { findSpecifiers, replaceSpecifier, type WrittenSpecifier } from "../specifiers/find-specifiers.js";
import { writeSpecifier } from "../specifiers/write-specifier.js";
import { isEmptied } from "./edit-source.js";
import { declarationOf, editorOf, type Move, specifierFor } from "./move.js";
import { moduleOf, type SourceModule } from "./source-module.js";

/** A place where a file names the source. */
export interface Mention {
  readonly file: string;
  readonly written: WrittenSpecifier;
}

export interface ImporterPlan {
  /** The moved names that the source goes on exporting, for those who cannot be sent to the target. */
  readonly stillExported: ReadonlySet<string>;
  /** Whether the source has nothing left, and nothing names it any more. */
  readonly deletesSource: boolean;
  readonly mentions: readonly Mention[];
  /** The files that take moved names from a barrel, and that the code has come nearer to than that barrel is. */
  readonly nearer: readonly ImportDetails[];
  readonly notes: readonly Diagnostic[];
}

/** `candidates` are the files that may name the source. */
export function planImporters(move: Move, candidates: Iterable<string>): ImporterPlan {
  const { project, source, target, exports } = move;
  const all = [...candidates].flatMap((file) =>
    findSpecifiers(file, project.text(file))
      .filter((written) =>
        project.resolve(file, written)?.some(({ kind, name }) => kind === "file" && name === source.file),
      )
      .map((written) => ({ file, written })),
  );
  const isEntryPoint = isKnownByPath(project.layout(), source.file);
  const isBarrel =
    isIndex(source.file) &&
    (isWithin(target.file, folderOf(source.file)) ||
      source.syntax.statements.some((each) => each.keyword === "export" && each.specifier !== undefined));
  const stillExported = new Set(isEntryPoint || isBarrel ? exports.keys() : []);
  const notes: Diagnostic[] = [];
  const mentions: Mention[] = [];
  for (const mention of all) {
    const { file, written } = mention;
    const { names = [], line, callee } = written;
    const taken = [...exports.keys()].filter((name) => names.includes(name) || names.includes("*"));
    const before = project.text(file).slice(Math.max(0, written.start - 30), written.start);
    if (
      /\bdeclare\s+module\s*.$/.test(before) &&
      [...exports.keys()].some((name) => project.text(file).includes(`interface ${name}`))
    )
      throw moduleOf(project, file).refusal(
        "unsupported-declaration",
        `This adds to the declarations of ${source.file}, and would not follow them. Merge it into them first.`,
        written.start,
      );
    if (callee && /mock/i.test(callee) && exports.size > 0)
      notes.push({
        code: "stale-mock",
        file,
        line,
        message: `This mocks ${source.file}, and no longer replaces the code that moves to ${target.file}.`,
      });
    if (taken.length === 0) continue;
    if (canFollow(move, mention)) mentions.push(mention);
    else for (const name of taken) stillExported.add(name);
  }
  const isNamedInSettings = project
    .text(
      project.original.configuration?.path ? baseName(project.original.configuration.path) : "package.json",
    )
    .includes(moduleNameOf(source.file));
  const deletesSource =
    isEmptied(move) &&
    stillExported.size === 0 &&
    mentions.length === all.length &&
    !isEntryPoint &&
    !isNamedInSettings &&
    !move.keepsLoading;
  if (deletesSource)
    notes.push({
      code: "emptied-file",
      file: source.file,
      message: "Nothing is left in this file, so it is deleted.",
    });
  return { stillExported, deletesSource, mentions, nearer: nearerThanBarrels(move), notes };
}

/** The edits to one importer, other than the target. `usesStar` lets a barrel pass on the whole target. */
export function editImporter(move: Move, plan: ImporterPlan, file: string, usesStar: boolean): TextEdit[] {
  const { project, source, target, exports, keepsLoading } = move;
  const module = moduleOf(project, file);
  const editor = editorOf(move, module);
  const edits: TextEdit[] = [];
  const side = keepsLoading && (move.side ?? "after");
  for (const { written } of plan.mentions.filter((each) => each.file === file)) {
    const example = { ...written, importer: file, target: source.file };
    const statement = statementOf(module, written);
    const isServed = (name: string): boolean => plan.stillExported.has(name) && staysWithSource(move, file);
    if (!statement) {
      const specifier =
        writeSpecifier(project, file, target.file, example) ?? specifierFor(move, module, target.file);
      if (!written.names?.every(isServed))
        edits.push(replaceSpecifier(module.syntax.text, written, specifier));
      continue;
    }
    const specifier = (): string => specifierFor(move, module, target.file, example);
    const moved = statement.names.filter(({ name }) => exports.has(name) && !isServed(name));
    if (moved.length > 0)
      editor.redirect(statement, moved, specifier(), {
        rename: ({ name }) => exports.get(name) ?? name,
        side,
      });
    const star = statement.names.find(({ name }) => name === "*");
    let isLeft = statement.names.some((each) => !moved.includes(each) && !each.isType);
    if (star && statement.keyword === "export") {
      passOn(move, plan, editor, module, statement, usesStar ? star : undefined, specifier);
    } else if (star) {
      const uses = module.code.flatMap((each) => each.uses).filter(({ name }) => name === star.alias);
      const ofMoved = uses.filter(
        ({ member }) => member && exports.has(member.name) && !isServed(member.name),
      );
      if (ofMoved.length === 0) continue;
      isLeft = ofMoved.length < uses.length;
      const alias = isLeft ? namespaceFor(module, target.file) : star.alias;
      if (!isLeft) editor.remove(statement, [star]);
      editor.add(
        { keyword: "import", specifier: specifier(), names: [{ ...star, alias }] },
        { near: statement, side },
      );
      for (const { start, end } of ofMoved) edits.push({ start, end, text: alias });
    }
    if (!isLeft && !written.typeOnly && keepsLoading?.(source.file))
      editor.add(
        { keyword: "import", specifier: written.specifier, names: [] },
        { near: statement, side: side === "after" ? "before" : "after" },
      );
  }
  for (const { line, column } of plan.nearer.filter((each) => each.file === file)) {
    const statement = editor.statementAt(offsetFinder(module.syntax.text)({ line, column }));
    const exportOf = (name: ModuleName): string | undefined => {
      const origin = statement && declarationOf(move, module, { statement, name });
      return origin?.file === source.file ? exports.get(origin.exported) : undefined;
    };
    const moved = statement?.keyword === "import" && !keepsLoading ? statement.names.filter(exportOf) : [];
    if (statement && moved.length > 0)
      editor.redirect(statement, moved, specifierFor(move, module, target.file), {
        rename: (name) => exportOf(name) ?? "",
      });
  }
  return [...edits, ...editor.edits()];
}

function nearerThanBarrels({ scan: { store, files }, source, target, exports }: Move): ImportDetails[] {
  const incoming = (file: string): readonly number[] => rowsTo(store, files.get(file));
  const barrels = reachableFrom([source.file], (file) =>
    importsAt(
      store,
      incoming(file).filter((row) => flagsAt(store, row) & REEXPORT),
    ).map((each) => each.file),
  );
  barrels.delete(source.file);
  return [...barrels].flatMap((barrel) => {
    const side = ancestorsOf(target.file).findLast((folder) => !isWithin(barrel, folder));
    return side === undefined || isWithin(target.file, folderOf(barrel))
      ? []
      : importsAt(store, incoming(barrel)).filter(
          ({ file, names }) => isWithin(file, side) && names.some((name) => exports.has(name)),
        );
  });
}

/** Makes a barrel with `export * from` the source go on giving out the moved names. */
function passOn(
  move: Move,
  plan: ImporterPlan,
  editor: ImportEditor,
  barrel: SourceModule,
  statement: ModuleStatement,
  star: ModuleName | undefined,
  specifier: () => string,
): void {
  const { source, target, exports } = move;
  if (plan.deletesSource) editor.remove(statement);
  const others = barrel.syntax.statements.filter(({ keyword }) => keyword === "export");
  const passesOnTarget = others.some(
    (each) =>
      each.names[0]?.alias === "*" &&
      each.modifier === statement.modifier &&
      barrel.targetOf(each) === target.file,
  );
  const own = new Set([
    ...barrel.exports().keys(),
    ...others.flatMap(({ names }) => names.map(({ alias }) => alias)),
  ]);
  const names = [...exports]
    .filter(([old]) => old !== "default" && !own.has(old) && !plan.stillExported.has(old))
    .map(([alias, name]) => ({
      name,
      alias,
      isType: statement.modifier === "type" || source.isType(source.exports().get(alias) ?? alias),
    }));
  const side = move.keepsLoading && move.side;
  if (names.length > 0 && !passesOnTarget)
    editor.add(
      { keyword: "export", specifier: specifier(), names: star ? [star] : names },
      { near: statement, side },
    );
}

/** Whether every use that a mention makes of the moved names can be seen, and can be sent to the target. */
function canFollow({ project, exports }: Move, { file, written }: Mention): boolean {
  const module = moduleOf(project, file);
  const statement = statementOf(module, written);
  if (!statement)
    return !written.patterns && (written.names ?? []).every((name) => exports.get(name) === name);
  const star = statement.names.find(({ name }) => name === "*");
  if (!star || star.alias === "*") return true;
  // The markup of a component may use a namespace too.
  const isPlainScript = module.syntax.scripts[0]?.start === 0 && !/\.(?:mdx|g[jt]s)$/.test(file);
  if (
    statement.keyword === "export" ||
    !isPlainScript ||
    module.listedExports.some(({ name }) => name.name === star.alias)
  )
    return false;
  const uses = module.code.flatMap((each) => each.uses).filter(({ name }) => name === star.alias);
  return uses.every(({ member }) => member && (exports.get(member.name) ?? member.name) === member.name);
}

/** An importer keeps using an entry point or a barrel, unless it is as near to the target as the source is. */
function staysWithSource({ project, source, target }: Move, importer: string): boolean {
  const packageOf = (file: string): unknown => project.layout().packages.ofFile(file);
  const folder = folderOf(source.file);
  if (isIndex(source.file) && isWithin(target.file, folder)) return !isWithin(importer, folder);
  return packageOf(source.file) === packageOf(target.file) && packageOf(importer) !== packageOf(source.file);
}

function statementOf({ syntax }: SourceModule, { start }: WrittenSpecifier): ModuleStatement | undefined {
  return syntax.statements.find(({ literal }) => literal?.start === start - 1);
}

/** The name that the file has for the target as a namespace, or else a free one after the target's own name. */
function namespaceFor(module: SourceModule, target: string): string {
  const existing = [...module.imports.values()].find(
    ({ statement, name }) => name.name === "*" && module.targetOf(statement) === target,
  );
  if (existing) return existing.name.alias;
  const name = baseName(moduleNameOf(target))
    .replace(/[^\w$]+(.?)/g, (_, letter: string) => letter.toUpperCase())
    .replace(/^\d/, "_$&");
  const words = new Set([...(module.syntax.text.match(/(?<![\w$/])[\w$]+/g) ?? []), ...RESERVED_WORDS]);
  let free = words.has(name) ? `${name}Module` : name;
  while (words.has(free)) free += "_";
  return free;
}

/** Those that a file is likely to be named after. */
const RESERVED_WORDS =
  "case class const debugger default delete enum export function import interface new package private public static switch".split(
    " ",
  );

function isIndex(file: string): boolean {
  return moduleNameOf(file) === folderOf(file);
}

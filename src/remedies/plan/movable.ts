/** Works out what has to move together, and which imports would then lead to it and from it. */
import { entry, reachableFrom } from "../../base/collections.js";
import { originsOf } from "../../declarations/origins.js";
import { select } from "../../edits/declarations/selection.js";
import { moduleOf, ownersOf, type SourceModule } from "../../edits/declarations/source-module.js";
import type { EditedProject } from "../../edits/edited-project.js";
import { isWithin } from "../../graph/hierarchy.js";
import { importsFrom, importsTo, infoOf } from "../../graph/store.js";
import { isKnownByPath } from "../../scan/entry-points/known-by-path.js";
import type { Scan } from "../../scan/scan.js";

/** A step that is larger than this is too much to review. */
export const MAX_LINES = 200;
const MAX_LINES_OF_FILES = 500;
const MAX_FILES = 3;

/** One state of the project. */
export interface State {
  readonly project: EditedProject;
  readonly scan: Scan;
}

/** The other end of an import. It is a file, or else a package's specifier. */
export interface ImportEnd {
  readonly name: string;
  readonly isFile: boolean;
  readonly typeOnly: boolean;
}

/** Declarations, or whole files, that could move together. */
export interface Movable {
  /** The names that `move` is given, by file. A whole file has none. The first file is the main one. */
  readonly parts: ReadonlyMap<string, readonly string[]>;
  /** The names under which the main file exports what moves. */
  readonly exported: ReadonlySet<string>;
  readonly users: readonly ImportEnd[];
  readonly needs: readonly ImportEnd[];
  readonly lines: number;
  readonly hasJsx: boolean;
}

export interface Reach {
  /** What the code needs from this folder moves along. Without one, only that from its own file does. */
  readonly folder?: string | undefined;
  /** Whether what it needs only as a type may stay behind. */
  readonly leavesTypes?: boolean | undefined;
}

/** Exported declarations with all that they need from their surroundings. It is `undefined` if that is too much. */
export function withNeeds(
  state: State,
  file: string,
  names: readonly string[],
  reach: Reach = {},
): Movable | undefined {
  const { project, scan } = state;
  const main = moduleOf(project, file);
  const seeds = names.map((name) => main.exports().get(name) ?? "");
  if (seeds.length === 0 || !seeds.every((name) => main.declares(name))) return undefined;
  const parts = new Map([[file, new Set(seeds)]]);
  for (let size = 0; size < countNames(parts);) {
    size = countNames(parts);
    for (const [own, locals] of parts) {
      const module = moduleOf(project, own);
      const { needs, moved } = select(module, [...locals], scan);
      if (parts.size > MAX_FILES || linesOf(module, moved) > MAX_LINES) return undefined;
      for (const [name, as] of needs) {
        if (as === "type" && reach.leavesTypes) continue;
        if (module.declares(name)) locals.add(name);
        const imported = module.imports.get(name);
        const target = imported && module.targetOf(imported.statement);
        if (
          !imported ||
          target === undefined ||
          reach.folder === undefined ||
          !isWithin(target, reach.folder)
        )
          continue;
        const [origin] = originsOf(scan, target, imported.name.name);
        if (origin?.kind !== "declaration") return undefined;
        entry(parts, origin.file, () => new Set<string>()).add(origin.local ?? "default");
      }
    }
  }
  return toMovable(state, parts);
}

/** The declarations of a file that use its imports of another file, and those that use them in turn. */
export function withUsers(state: State, file: string, imported: string): Movable | undefined {
  const module = moduleOf(state.project, file);
  const locals = [...module.imports].flatMap(([local, { statement }]) =>
    module.targetOf(statement) === imported ? local : [],
  );
  const usersOf = (name: string) => module.code.filter(({ uses }) => uses.some((use) => use.name === name));
  const names = reachableFrom(locals, (name) => usersOf(name).flatMap(ownersOf));
  const isLoose = [...names]
    .flatMap(usersOf)
    .some((each) => !ownersOf(each).some((name) => module.declares(name)));
  const declared = [...names].filter((name) => module.declares(name));
  const exported = new Set(module.exports().values());
  const seeds = declared.filter((name) => exported.has(name));
  return isLoose || seeds.length === 0 ? undefined : toMovable(state, new Map([[file, new Set(seeds)]]));
}

/** A whole file, with the files of `folder` that it needs. */
export function wholeFile({ project, scan }: State, file: string, folder?: string): Movable | undefined {
  const { store } = scan;
  const needsOf = (own: string): ImportEnd[] =>
    importsFrom(store, scan.files.get(own)).map(({ imported, specifier, typeOnly }) => {
      const target = infoOf(store, imported)?.file;
      return { name: target ?? specifier, isFile: target !== undefined, typeOnly };
    });
  const files = new Set([file]);
  for (const own of files) {
    if (files.size > MAX_FILES || !scan.files.has(own)) return undefined;
    for (const { name, isFile } of needsOf(own))
      if (isFile && folder !== undefined && isWithin(name, folder)) files.add(name);
  }
  const incoming = [...files].map((own) => importsTo(store, scan.files.get(own)));
  // A framework, a tool or a glob finds some files by their place.
  const isFoundByPlace =
    incoming.some((all) => all.length === 0 || all.some(({ specifier }) => specifier.includes("*"))) ||
    [...files].some((own) => isKnownByPath(project.layout(), own) || /(?:^|\/)index\.\w+$/.test(own));
  const lines = [...files].reduce((sum, own) => sum + project.text(own).trimEnd().split("\n").length, 0);
  if (isFoundByPlace || lines > MAX_LINES_OF_FILES) return undefined;
  return {
    parts: new Map([...files].map((own) => [own, []])),
    exported: new Set(["*"]),
    users: incoming
      .flat()
      .flatMap(({ file: name, typeOnly }) => (files.has(name) ? [] : { name, isFile: true, typeOnly })),
    needs: [...files].flatMap(needsOf).filter(({ name }) => !files.has(name)),
    lines,
    hasJsx: false,
  };
}

export function isWholeFile({ exported }: Movable): boolean {
  return exported.has("*");
}

export function mainFileOf({ parts }: Movable): string {
  return [...parts.keys()][0] ?? "";
}

/** It is `undefined` if the code is too long, or is nearly all of its file, which should then move as a whole. */
function toMovable(
  { project, scan }: State,
  parts: ReadonlyMap<string, ReadonlySet<string>>,
): Movable | undefined {
  const [users, needs]: [ImportEnd[], ImportEnd[]] = [[], []];
  const exported: Set<string>[] = [];
  let [lines, hasJsx] = [0, false];
  for (const [file, locals] of parts) {
    const module = moduleOf(project, file);
    const selection = select(module, [...locals], scan);
    const names = new Set(
      [...module.exports()].flatMap(([name, local]) => (selection.names.has(local) ? name : [])),
    );
    const hasReexports = module.syntax.statements.some(
      ({ keyword, specifier }) => keyword === "export" && specifier !== undefined,
    );
    if (module.syntax.hasErrors || (names.size === module.exports().size && !hasReexports)) return undefined;
    exported.push(names);
    lines += linesOf(module, selection.moved);
    hasJsx ||= selection.moved.some((each) => each.hasJsx);
    for (const { file: name, names: taken, typeOnly } of importsTo(scan.store, scan.files.get(file)))
      if (taken.some((each) => names.has(each))) users.push({ name, isFile: true, typeOnly });
    const usedBehind = [...selection.names].flatMap((name) => selection.stillUsed.get(name) ?? []);
    if (usedBehind.length > 0)
      users.push({ name: file, isFile: true, typeOnly: !usedBehind.includes("value") });
    for (const [name, as] of selection.needs) {
      const { statement } = module.imports.get(name) ?? {};
      const target = module.declares(name) ? file : statement && module.targetOf(statement);
      const other = target ?? statement?.specifier;
      if (other !== undefined && (target === file || !parts.has(other)))
        needs.push({ name: other, isFile: target !== undefined, typeOnly: as === "type" });
    }
  }
  const names = new Map([...parts].map(([file, locals]) => [file, [...locals]]));
  return lines > MAX_LINES
    ? undefined
    : { parts: names, exported: exported[0] ?? new Set(), users, needs, lines, hasJsx };
}

function linesOf({ syntax }: SourceModule, code: SourceModule["code"]): number {
  return code.reduce((sum, { start, end }) => sum + syntax.text.slice(start, end).split("\n").length, 0);
}

function countNames(parts: ReadonlyMap<string, ReadonlySet<string>>): number {
  return [...parts.values()].reduce((sum, { size }) => sum + size, 0);
}

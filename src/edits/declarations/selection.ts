import { didYouMean } from "../../base/wording.js";
import type { CodeStatement } from "../../scan/parse/top-level.js";
import type { Scan } from "../../scan/scan.js";
import { ownersOf, type SourceModule } from "./source-module.js";

/** The code that leaves a file, and the names that then cross between it and the code that stays. */
export interface Selection {
  readonly moved: readonly CodeStatement[];
  readonly staying: readonly CodeStatement[];
  /** The local names that the moved code declares. */
  readonly names: ReadonlySet<string>;
  /** All that the moved code takes from outside itself: imports, names that stay, and globals. */
  readonly needs: ReadonlyMap<string, "type" | "value">;
  /** All that the code which stays uses, its own names included. */
  readonly stillUsed: ReadonlyMap<string, "type" | "value">;
}

/** The local name of a declaration, which may be asked for by that name or by the one that it is exported under. */
export function localNameOf(source: SourceModule, name: string): string {
  const local = source.exports().get(name) ?? name;
  if (source.declares(local)) return local;
  const statement =
    source.imports.get(local)?.statement ??
    source.syntax.statements.find(({ names }) => names.some(({ alias }) => alias === name));
  if (statement) {
    const home = source.targetOf(statement) ?? `"${statement.specifier ?? ""}"`;
    const message = `'${name}' is not declared here, but comes from ${home}. Move it from the file that declares it.`;
    throw source.refusal("no-such-declaration", message, statement.start);
  }
  const hint = didYouMean(
    name,
    source.code.flatMap(({ names }) => names),
  );
  throw source.refusal(
    "no-such-declaration",
    `Nothing named '${name}' is declared at the top level of this file.${hint}`,
  );
}

/** Selects declarations together with the private helpers that only they use. */
export function select(source: SourceModule, locals: readonly string[], scan: Scan): Selection {
  const exported = new Set(source.exports().values());
  const needsOf = (name: string): string[] =>
    source.statementsOf(name).flatMap((each) => [...each.names, ...source.needsOf(each, scan).keys()]);
  const isPrivate = (name: string): boolean =>
    source.declares(name) &&
    source.statementsOf(name).every((each) => !each.names.some((it) => exported.has(it)));
  const closure = (start: Iterable<string>, follows: (name: string) => boolean): Set<string> => {
    const found = new Set(start);
    for (const name of found) for (const next of needsOf(name)) if (follows(next)) found.add(next);
    return found;
  };
  const split = (names: ReadonlySet<string>): Selection => {
    const goes = (each: CodeStatement): boolean => ownersOf(each).some((name) => names.has(name));
    const [moved, staying] = [source.code.filter(goes), source.code.filter((each) => !goes(each))];
    const needs = needsOfAll(source, moved, scan);
    for (const name of names) needs.delete(name);
    const stillUsed = needsOfAll(source, staying, scan);
    for (const { name } of source.listedExports) if (!names.has(name.name)) stillUsed.set(name.name, "value");
    return { moved, staying, names, needs, stillUsed };
  };

  // The names of one destructuring cannot part.
  const wanted = new Set(locals);
  for (const name of wanted)
    for (const { names } of source.statementsOf(name)) names.forEach((each) => wanted.add(each));
  const withAllHelpers = split(closure(wanted, isPrivate));
  const isHelper = (name: string): boolean => withAllHelpers.names.has(name) && !wanted.has(name);
  const shared = closure([...withAllHelpers.stillUsed.keys()].filter(isHelper), isHelper);
  const withOwnHelpers = split(new Set([...withAllHelpers.names].filter((name) => !shared.has(name))));

  // A shared helper stays, unless the two files would then import each other or a variable would be assigned across them.
  const isUsedBehind = [...withOwnHelpers.names].some((name) => withOwnHelpers.stillUsed.has(name));
  const choices = isUsedBehind ? [withAllHelpers, withOwnHelpers] : [withOwnHelpers, withAllHelpers];
  return choices.find((each) => !assignmentAcross(source, each)) ?? withOwnHelpers;
}

export function isMoved({ moved }: Selection, { start }: { readonly start: number }): boolean {
  return moved.some((each) => each.start <= start && start < each.end);
}

/** An assignment to a variable that would be an import afterwards. */
export function assignmentAcross(
  source: SourceModule,
  { moved, staying, names }: Selection,
): CodeStatement["uses"][number] | undefined {
  const assignments = (code: readonly CodeStatement[]) =>
    code
      .flatMap(({ uses }) => uses)
      .filter(({ access, name }) => access === "assign" && source.declares(name));
  return (
    assignments(staying).find(({ name }) => names.has(name)) ??
    assignments(moved).find(({ name }) => !names.has(name))
  );
}

function needsOfAll(
  source: SourceModule,
  code: readonly CodeStatement[],
  scan: Scan,
): Map<string, "type" | "value"> {
  const needs = new Map<string, "type" | "value">();
  for (const each of code)
    for (const [name, as] of source.needsOf(each, scan)) if (needs.get(name) !== "value") needs.set(name, as);
  return needs;
}

/**
 * Works out which state a piece of top-level code reads and changes as its file loads. It follows calls through
 * the project. A call of a package counts as a change only if its result is thrown away.
 */
import { entry } from "../../base/collections.js";
import { originsOf } from "../../declarations/origins.js";
import type { CodeStatement, NameUse } from "../../scan/parse/top-level.js";
import type { Scan } from "../../scan/scan.js";
import type { EditedProject } from "../edited-project.js";
import { HOST_GLOBAL } from "./refusals.js";
import { moduleOf, type SourceModule } from "./source-module.js";

/** State is named `file#name`, by a package's name, or as a global with `GLOBAL` before it. */
export interface Footprint {
  readonly reads: ReadonlySet<string>;
  readonly writes: ReadonlySet<string>;
}

/** What a package's side effect changes is unknown, so it stands for every global. */
export const OUTSIDE = "";
const GLOBAL = "\0";

/** Whether it matters which of the two runs first. */
export function interfere(a: Footprint, b: Footprint): boolean {
  const affects = ({ writes }: Footprint, { reads }: Footprint): boolean =>
    [...writes].some((key) => reads.has(key)) ||
    (writes.has(OUTSIDE) && [...reads].some((key) => key.startsWith(GLOBAL)));
  return affects(a, b) || affects(b, a);
}

/** What is written is also among the `reads`. */
export function footprintOf(
  project: EditedProject,
  scan: Scan,
  module: SourceModule,
  code: readonly CodeStatement[],
): Footprint {
  const [reads, writes] = [new Set<string>(), new Set<string>()];
  const called = new Map<string, { home: SourceModule; uses: readonly NameUse[]; isCommand: boolean }>();
  called.set(OUTSIDE, {
    home: module,
    isCommand: true,
    uses: code.flatMap(({ uses }) => uses).filter(({ isAtLoad }) => isAtLoad),
  });
  for (const { home, uses, isCommand } of called.values())
    for (const use of uses) {
      const state = use.as === "value" ? stateOf(scan, home, use) : undefined;
      if (!state) continue;
      const { key, file, local } = state;
      const declaration =
        file === undefined || use.access === "read" ? [] : moduleOf(project, file).statementsOf(local);
      const isObject = declaration.some((each) =>
        each.uses.some(({ isAtLoad, access }) => isAtLoad && access === "call"),
      );
      // A command to a package, or to an object that some call made, has an effect that cannot be seen from here.
      const isUnseen =
        use.access === "command" &&
        (isCommand || key.startsWith(GLOBAL)) &&
        (file === undefined || (isObject && use.member !== undefined));
      const changed = isUnseen || use.access === "assign" || use.access === "mutate" ? [key] : [];
      if (isUnseen && file === undefined && !key.startsWith(GLOBAL)) changed.push(OUTSIDE);
      for (const each of [key, ...changed]) reads.add(each);
      for (const each of changed) writes.add(each);
      if (file === undefined || (use.access !== "call" && use.access !== "command")) continue;
      const body = declaration.flatMap((each) => each.uses.filter(({ isAtCall }) => isAtCall));
      entry(called, key, () => ({
        home: moduleOf(project, file),
        uses: body,
        isCommand: isCommand && use.access === "command",
      }));
    }
  return { reads, writes };
}

function stateOf(
  scan: Scan,
  home: SourceModule,
  { name, member, access }: NameUse,
): { key: string; file?: string; local: string } | undefined {
  if (home.declares(name)) return { key: `${home.file}#${name}`, file: home.file, local: name };
  const imported = home.imports.get(name);
  if (!imported) {
    // The language's own globals, such as `Object` and `Map`, have no state.
    const isState =
      HOST_GLOBAL.test(name) ||
      access === "mutate" ||
      access === "assign" ||
      (access === "command" && /^[a-z]/.test(name));
    const own = /^(?:window|globalThis|global|self)$/.test(name) ? (member?.name ?? name) : name;
    return isState ? { key: GLOBAL + own, local: name } : undefined;
  }
  const target = home.targetOf(imported.statement);
  const exported = imported.name.name === "*" ? (member?.name ?? "*") : imported.name.name;
  const [origin] = target === undefined ? [] : originsOf(scan, target, exported);
  if (origin?.kind !== "declaration")
    return { key: target ?? imported.statement.specifier ?? name, local: name };
  const local = origin.local ?? "default";
  return { key: `${origin.file}#${local}`, file: origin.file, local };
}

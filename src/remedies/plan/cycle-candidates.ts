/** Finds the declarations that, in a file of their own, would take the most files off cycles. */
import { at } from "../../base/collections.js";
import { pairKey } from "../../base/report.js";
import { moduleOf } from "../../edits/declarations/source-module.js";
import type { Session } from "../../engine/session.js";
import { findKnots } from "../../graph/cycles.js";
import { findComponents } from "../../graph/digraph.js";
import { importsAt, infoOf, rowsBetween } from "../../graph/store.js";
import type { Knot, ModulePair } from "../../graph/types.js";
import { type Candidate, ignoresTypes } from "./candidates.js";
import type { Debt } from "./debt.js";
import { type Movable, type State, withNeeds, withUsers } from "./movable.js";

/** `skipped` counts the violations in knots that it has not searched in full. */
export function findCycleCandidates(
  state: State,
  session: Session,
  debt: readonly Debt[],
  maxFiles: number,
): { candidates: Candidate[]; skipped: number } {
  const cuts = debt.filter(({ cycle }) => cycle === "files");
  // An import that another contract forbids has to go anyway, so no allowed one is cut in its place.
  const forbidden = new Set(
    debt.flatMap(({ cycle, imports }) => (cycle || imports.length > 1 ? [] : imports.map(pairKey))),
  );
  const candidates: Candidate[] = [];
  let [room, skipped] = [maxFiles, 0];
  for (const run of new Set(cuts.map((each) => each.run))) {
    const knots = findKnots(run.store, state.scan.files.values()).sort(
      (a, b) => b.modules.length - a.modules.length,
    );
    for (const knot of knots) {
      const members = new Set(knot.modules);
      const own = cuts.filter((each) => each.run === run && members.has(each.imports[0]?.importer ?? ""));
      if (own.length === 0) continue;
      if (room < knot.modules.length) skipped += own.length;
      if (room <= 0) continue;
      const dependencies = knot.dependencies.filter((each) => !forbidden.has(pairKey(each)));
      const search = new KnotSearch(
        state,
        { modules: knot.modules, dependencies },
        own,
        ignoresTypes(session, run),
      );
      candidates.push(...search.candidates(room));
      room -= knot.modules.length;
    }
  }
  return { candidates, skipped };
}

class KnotSearch {
  readonly #ids: Map<string, number>;
  readonly #files: Set<string>;
  readonly #onCycles: number;

  constructor(
    private readonly state: State,
    private readonly knot: Pick<Knot, "modules" | "dependencies">,
    private readonly cuts: readonly Debt[],
    private readonly leavesTypes: boolean,
  ) {
    this.#ids = new Map(knot.modules.map((name, id) => [name, id]));
    this.#files = new Set(knot.modules.map((name) => this.#fileOf(name)));
    this.#onCycles = this.#without([]).onCycles;
  }

  /** The most imported files are looked at first. */
  candidates(maxFiles: number): Candidate[] {
    const incoming = new Map<string, ModulePair[]>(this.knot.modules.map((name) => [name, []]));
    for (const each of this.knot.dependencies) incoming.get(each.imported)?.push(each);
    const busiest = [...incoming].sort((a, b) => b[1].length - a[1].length).slice(0, maxFiles);
    const cutPairs = new Set(this.cuts.flatMap(({ imports }) => imports.slice(0, 2).map(pairKey)));
    return [
      ...busiest.flatMap(([module, pairs]) => this.#splitOffNeeded(this.#fileOf(module), pairs)),
      ...this.knot.dependencies
        .filter((each) => cutPairs.has(pairKey(each)))
        .slice(0, maxFiles)
        .flatMap((pair) => this.#splitOffUsers(pair)),
    ];
  }

  /** Moves out what the knot takes from a file, as far as that needs nothing of the knot. */
  #splitOffNeeded(file: string, pairs: readonly ModulePair[]): Candidate[] {
    if (pairs.length === 0 || this.#without(pairs).onCycles === this.#onCycles) return [];
    const module = moduleOf(this.state.project, file);
    const counts = (name: string): boolean =>
      !this.leavesTypes || !module.exports().has(name) || !module.isType(module.exports().get(name) ?? "");
    const taken = new Map(pairs.map((pair) => [pair, this.#namesOf(pair).filter(counts)]));
    const movableOf = (names: readonly string[]): Movable | undefined => {
      const movable = withNeeds(this.state, file, names, { leavesTypes: this.leavesTypes });
      return movable?.needs.some(
        ({ name, typeOnly }) => this.#files.has(name) && !(typeOnly && this.leavesTypes),
      )
        ? undefined
        : movable;
    };
    const removedBy = (names: readonly string[]): ModulePair[] =>
      [...taken].flatMap(([pair, all]) =>
        all.length > 0 && all.every((name) => names.includes(name)) ? pair : [],
      );
    const sizes = new Map(
      [...new Set([...taken.values()].flat())].map((name) => [name, movableOf([name])?.lines ?? 0]),
    );
    let names = [...sizes]
      .filter(([, lines]) => lines > 0)
      .sort((a, b) => b[1] - a[1])
      .map(([name]) => name);
    while (names.length > 1 && !movableOf(names)) names = names.slice(1);
    // A name stays where it is unless moving it frees a file.
    const best = this.#without(removedBy(names)).onCycles;
    for (const name of best < this.#onCycles ? names : []) {
      const rest = names.filter((each) => each !== name);
      if (this.#without(removedBy(rest)).onCycles === best) names = rest;
    }
    return this.#candidate(movableOf(names), removedBy(names));
  }

  /** Moves out the code that needs an import, if nothing in the knot needs that code. */
  #splitOffUsers(pair: ModulePair): Candidate[] {
    const movable = withUsers(this.state, this.#fileOf(pair.importer), this.#fileOf(pair.imported));
    const isNeeded = movable?.users.some(
      ({ name, typeOnly }) => this.#files.has(name) && !(typeOnly && this.leavesTypes),
    );
    return isNeeded ? [] : this.#candidate(movable, [pair]);
  }

  #candidate(movable: Movable | undefined, removed: readonly ModulePair[]): Candidate[] {
    const [pair] = removed;
    if (!movable || !pair) return [];
    const { onCycles, isOnCycle } = this.#without(removed);
    if (onCycles >= this.#onCycles) return [];
    const gone = new Set(removed.map(pairKey));
    const mended = this.cuts.filter(
      ({ imports: [first] }) => first && (gone.has(pairKey(first)) || !isOnCycle(first)),
    );
    const [importer, imported] = [this.#fileOf(pair.importer), this.#fileOf(pair.imported)];
    const debt = mended.length > 0 ? mended : this.cuts.slice(0, 1);
    return [{ movable, direction: "apart", importer, imported, debt, frees: this.#onCycles - onCycles }];
  }

  #without(removed: readonly ModulePair[]): { onCycles: number; isOnCycle: (pair: ModulePair) => boolean } {
    const gone = new Set(removed);
    const idOf = (name: string): number => this.#ids.get(name) ?? 0;
    const successors = this.knot.modules.map((): number[] => []);
    for (const pair of this.knot.dependencies)
      if (!gone.has(pair)) at(successors, idOf(pair.importer)).push(idOf(pair.imported));
    const heads = findComponents(successors);
    const sizes = new Int32Array(heads.length);
    for (const head of heads) sizes[head] = at(sizes, head) + 1;
    return {
      onCycles: heads.filter((head) => at(sizes, head) > 1).length,
      isOnCycle: ({ importer, imported }) => heads[idOf(importer)] === heads[idOf(imported)],
    };
  }

  /** An import for side effects counts as one of everything. */
  #namesOf({ importer, imported }: ModulePair): string[] {
    const { store } = at(this.cuts, 0).run;
    return importsAt(store, rowsBetween(store, importer, imported)).flatMap(({ names }) =>
      names.length > 0 ? names : "*",
    );
  }

  #fileOf(module: string): string {
    return infoOf(this.state.scan.store, module)?.file ?? module;
  }
}

import { at, entry, groupBy, once, trimmed } from "../base/collections.js";
import { findUpstream } from "./reach.js";
import { type GraphStore, idsOf, nameOf, rowsBetween, STARTS_CHAINS_ONLY, THROUGH_BARRELS } from "./store.js";
import type { ChainLink, ChainSearch, FoldedChains, IllegalChain, ModuleSet } from "./types.js";

const FEW_TARGETS = 3;

/** A path from a module to a target, as a linked list. Paths with the same end share those links. */
interface Path {
  readonly module: number;
  /** The import to take next, and the path on from there. A module of the target has neither. */
  readonly row: number;
  readonly rest: Path | undefined;
  readonly passesFocus: boolean;
  /** The search finds nearer modules first. */
  readonly rank: number;
  link?: ChainLink;
}

/** The shortest path from a module, and the shortest that passes the focus if that is another. */
interface Paths {
  readonly shortest: Path;
  throughFocus?: Path;
}

/** An import that leaves a source, and its path on to one target. */
interface ChainStart<Source, Target> {
  readonly source: Source;
  readonly row: number;
  readonly target: Target;
  readonly path: Path;
  readonly folded?: FoldedChains<Source, Target>;
}

/**
 * Finds each import that leaves a source and leads to a target, by one backward search for each
 * target. A chain never returns to its own source: the later import is the one to blame then.
 */
export function findIllegalChains<Source extends ModuleSet, Target extends ModuleSet>(
  store: GraphStore,
  search: ChainSearch<Source, Target>,
): IllegalChain<Source, Target>[] {
  return new ChainFinder(store, search).findAll();
}

class ChainFinder<Source extends ModuleSet, Target extends ModuleSet> {
  readonly #ids = new Map<ModuleSet, number[]>();
  readonly #sourcesOf: (Source[] | undefined)[];
  /** Marks the modules that a source imports. Only their paths are kept. */
  readonly #isImported = once(() => this.#importedBy(this.search.sources));
  readonly #passable: Uint8Array;
  readonly #verdicts = new Map<Target, Map<Source, boolean>>();
  readonly #pathsAround = new Map<Source, Map<Target, Map<number, Paths>>>();

  constructor(
    private readonly store: GraphStore,
    private readonly search: ChainSearch<Source, Target>,
  ) {
    const { sources, targets, avoiding, directOnly } = search;
    const size = store.modules.length;
    this.#sourcesOf = new Array<Source[] | undefined>(size);
    for (const source of sources) {
      const alone = [source];
      for (const id of this.#idsOf(source))
        this.#sourcesOf[id] = this.#sourcesOf[id]?.concat(source) ?? alone;
    }

    // Only what the sources reach can lie on a chain. Computing that first is worthwhile if the searches are many or wide.
    const isWorthPruning = !directOnly && (!avoiding || targets.length > FEW_TARGETS);
    const starts = isWorthPruning && this.#idsIn(sources);
    this.#passable = starts ? findUpstream(store, starts) : new Uint8Array(size).fill(directOnly ? 0 : 1);
    for (const set of avoiding ?? []) for (const id of this.#idsOf(set)) this.#passable[id] = 0;
  }

  /** The chains are ordered by target, then by source with the nearest first, then by import. */
  findAll(): IllegalChain<Source, Target>[] {
    const { sources, targets } = this.search;
    const reach = new Map<number, Map<Target, Paths>>();
    for (const target of targets) {
      if (!this.#isAnyForbidden(sources, target) || !this.#mayBeReached(target)) continue;
      for (const [module, paths] of this.#searchBackward(target, this.#passable))
        entry(reach, module, () => new Map<Target, Paths>()).set(target, paths);
    }
    const starts = [...reach].flatMap(([module, paths]) => this.#startsInto(module, paths));
    const byTarget = groupBy(starts, ({ target }) => target);
    return targets.flatMap((target) => {
      const nearestFirst = byTarget.get(target)?.sort((a, b) => a.path.rank - b.path.rank || a.row - b.row);
      return [...groupBy(nearestFirst ?? [], ({ source }) => source).values()]
        .flatMap((group) => group.sort((a, b) => a.row - b.row))
        .map((start) => this.#chainOf(start));
    });
  }

  /** Most targets have no chain. This finds that out without building any path. */
  #mayBeReached(target: Target): boolean {
    const { incoming, table } = this.store;
    const { importers } = table;
    const passable = this.#passable.slice();
    const queue = this.#idsOf(target).slice();
    for (const id of queue) passable[id] = 0;
    let allowed: readonly Source[] | undefined;
    for (let next = 0; next < queue.length; next++) {
      const rows = incoming[queue[next] as number] ?? [];
      for (let index = 0; index < rows.length; index++) {
        const importer = importers[rows[index] as number] as number;
        const sources = this.#sourcesOf[importer];
        if (sources !== allowed && sources) {
          if (this.#isAnyForbidden(sources, target)) return true;
          allowed = sources;
        }
        if (passable[importer] === 0) continue;
        passable[importer] = 0;
        queue.push(importer);
      }
    }
    return false;
  }

  /** The illegal imports of one module, given its paths to each target that it lies in or leads to. */
  #startsInto(module: number, reach: ReadonlyMap<Target, Paths>): ChainStart<Source, Target>[] {
    const { maxTargets = Infinity } = this.search;
    const own: Target[] = [];
    const inFocus: Target[] = [];
    const others: Target[] = [];
    for (const [target, { shortest, throughFocus }] of reach)
      (!shortest.rest ? own : throughFocus || shortest.passesFocus ? inFocus : others).push(target);
    const onward = [...inFocus, ...others];

    const starts: ChainStart<Source, Target>[] = [];
    const folds: ChainStart<Source, Target>[] = [];
    for (const row of at(this.store.incoming, module)) {
      for (const source of this.#sourcesOf[this.store.table.importers[row] as number] ?? []) {
        for (const target of own) {
          const start = this.#chainStart(source, row, target, reach);
          if (start) starts.push(start);
        }
        if (this.#sourcesOf[module]?.includes(source)) continue;
        const found: ChainStart<Source, Target>[] = [];
        for (const target of onward) {
          const start = this.#chainStart(source, row, target, reach);
          if (start && found.push(start) > maxTargets) break;
        }
        if (found.length > maxTargets) folds.push(at(found, 0));
        else for (const start of found) starts.push(start);
      }
    }
    return folds.length > 0 ? [...starts, ...this.#fold(folds, onward, reach)] : starts;
  }

  /** Lets each of these imports of one module stand for all its chains, which are then found on demand. */
  #fold(
    starts: readonly ChainStart<Source, Target>[],
    onward: readonly Target[],
    reach: ReadonlyMap<Target, Paths>,
  ): ChainStart<Source, Target>[] {
    const sources = [...new Set(starts.map(({ source }) => source))];
    const targets = onward.filter((target) => this.#isAnyForbidden(sources, target));
    const hub = nameOf(this.store, hubOf(targets.flatMap((target) => reach.get(target)?.shortest ?? [])));
    return starts.map((start) => ({
      ...start,
      folded: {
        targets,
        hub,
        chainTo: (target) => {
          const other = this.#chainStart(start.source, start.row, target, reach);
          return other?.path.rest && this.#chainOf(other);
        },
      },
    }));
  }

  #chainStart(
    source: Source,
    row: number,
    target: Target,
    reach: ReadonlyMap<Target, Paths>,
  ): ChainStart<Source, Target> | undefined {
    const { store } = this;
    let path = this.#isForbidden(source, target) ? this.#choose(row, reach.get(target)) : undefined;
    if (!path || target.modules.has(nameOf(store, store.table.importers[row] as number))) return undefined;
    if (!path.rest && target.accepts?.(store.table.details(row)) === false) return undefined;
    if (this.#passesThrough(path, source))
      path = this.#choose(row, this.#searchAround(source, target).get(path.module));
    return path && { source, row, target, path };
  }

  #choose(row: number, paths: Paths | undefined): Path | undefined {
    return paths?.throughFocus && !isInFocus(this.store, row) ? paths.throughFocus : paths?.shortest;
  }

  #passesThrough(path: Path, source: Source): boolean {
    for (let step = path; step.rest; step = step.rest)
      if (this.#sourcesOf[step.module]?.includes(source)) return true;
    return false;
  }

  #searchAround(source: Source, target: Target): Map<number, Paths> {
    const searches = entry(this.#pathsAround, source, () => new Map<Target, Map<number, Paths>>());
    return entry(searches, target, () => {
      const passable = this.#passable.slice();
      for (const id of this.#idsOf(source)) passable[id] = 0;
      return this.#searchBackward(target, passable, this.#importedBy([source]));
    });
  }

  #importedBy(sources: readonly Source[]): Uint8Array {
    const { outgoing, table } = this.store;
    const isImported = new Uint8Array(outgoing.length);
    for (const id of this.#idsIn(sources)) {
      const rows = at(outgoing, id);
      for (let index = 0; index < rows.length; index++)
        isImported[table.importeds[rows[index] as number] as number] = 1;
    }
    return isImported;
  }

  /** The paths to the target from each wanted module that has any. */
  #searchBackward(target: Target, passable: Uint8Array, isWanted = this.#isImported()): Map<number, Paths> {
    const [SEEN, SETTLED] = [1, 2];
    const { store } = this;
    const { table, focus } = store;
    const { importers, flags } = table;
    const state = new Uint8Array(passable.length);
    const queue = this.#idsOf(target).map((module, rank): Path => {
      state[module] = SETTLED;
      return { module, row: -1, rest: undefined, passesFocus: focus?.has(module) ?? false, rank };
    });
    const found = new Map<number, Paths>();
    for (const rest of queue) {
      if (isWanted[rest.module]) {
        const known = found.get(rest.module);
        if (known) known.throughFocus = rest;
        else found.set(rest.module, { shortest: rest });
      }
      for (const row of store.incoming[rest.module] ?? []) {
        const module = importers[row] as number;
        if (!passable[module] || state[module] === SETTLED || (flags[row] as number) & STARTS_CHAINS_ONLY)
          continue;
        const passesFocus = focus !== undefined && (rest.passesFocus || isInFocus(store, row));
        if (state[module] === SEEN && !passesFocus) continue;
        if (!rest.rest && target.accepts?.(table.details(row)) === false) continue;
        state[module] = focus && !passesFocus ? SEEN : SETTLED;
        queue.push({ module, row, rest, passesFocus, rank: queue.length });
      }
    }
    return found;
  }

  #chainOf({ source, row, target, path, folded }: ChainStart<Source, Target>): IllegalChain<Source, Target> {
    const links: [ChainLink, ...ChainLink[]] = [this.store.table.details(row)];
    for (let step = path; step.rest; step = step.rest)
      links.push((step.link ??= linkOf(this.store, step, target)));
    const imports = trimmed(links);
    return folded ? { source, target, imports, folded } : { source, target, imports };
  }

  #isForbidden(source: Source, target: Target): boolean {
    const { isIllegal } = this.search;
    if (!isIllegal) return true;
    let verdicts = this.#verdicts.get(target);
    if (!verdicts) this.#verdicts.set(target, (verdicts = new Map<Source, boolean>()));
    let verdict = verdicts.get(source);
    if (verdict === undefined) verdicts.set(source, (verdict = isIllegal(source, target)));
    return verdict;
  }

  #isAnyForbidden(sources: readonly Source[], target: Target): boolean {
    for (const source of sources) if (this.#isForbidden(source, target)) return true;
    return false;
  }

  #idsIn(sets: readonly ModuleSet[]): number[] {
    const ids: number[] = [];
    for (const set of sets) this.#idsOf(set).forEach((id) => ids.push(id));
    return ids;
  }

  #idsOf(set: ModuleSet): number[] {
    return entry(this.#ids, set, () => idsOf(this.store, set.modules));
  }
}

function isInFocus({ table, focus, ids }: GraphStore, row: number): boolean {
  if (focus?.has(at(table.importers, row))) return true;
  if (!(at(table.flags, row) & THROUGH_BARRELS)) return false;
  return table.details(row).via?.some(({ importer }) => focus?.has(ids.get(importer) ?? -1)) ?? false;
}

function linkOf(store: GraphStore, { module, row, rest }: Path, { accepts }: ModuleSet): ChainLink {
  const { table } = store;
  const repeats = rowsBetween(store, module, at(table.importeds, row))
    .filter((other) => other !== row)
    .map((other) => table.details(other))
    .filter((details) => rest?.rest !== undefined || (accepts?.(details) ?? true));
  if (repeats.length === 0) return table.details(row);
  // A spread would read the file, for `lineContents`.
  const copy = Object.defineProperties({}, Object.getOwnPropertyDescriptors(table.details(row)));
  return Object.assign(copy as ChainLink, { repeats });
}

/** These paths start at one module. This returns the last module that most of them have in common. */
function hubOf(paths: readonly Path[]): number {
  for (let together = paths; ;) {
    const onward = together.flatMap(({ rest }) => (rest?.rest ? rest : []));
    const branches = [...groupBy(onward, ({ module }) => module).values()];
    const main = branches.find(({ length }) => length > paths.length / 2);
    if (!main) return at(together, 0).module;
    together = main;
  }
}

// A search for illegal chains shows one chain for each first import and target, though many modules may lie between
// the two. This file finds all of those modules. The editor marks them, and a baseline records their last imports.
import { at, entry, groupBy, once } from "../base/collections.js";
import type { CompletedSearch } from "./import-graph.js";
import {
  type GraphStore,
  idOf,
  idsOf,
  importAt,
  importedAt,
  importsAt,
  nameOf,
  rowsBetween,
  STARTS_CHAINS_ONLY,
} from "./store.js";
import type { ImportDetails, ModuleSet } from "./types.js";

type FoundChain = CompletedSearch["chains"][number];

/** An import that enters a target, at the end of some indirect chain from a source. */
export interface LastImport {
  readonly details: ImportDetails;
  readonly target: ModuleSet;
  /** A chain that the search found, whose first import leads to this one. */
  readonly start: FoundChain;
  /** The whole chain from that first import. */
  readonly imports: () => ImportDetails[];
}

/** A chain with the same first import and target as one that was found, but led through a given module. */
export interface ChainThrough {
  readonly found: FoundChain;
  /** The module's statements that continue the chain. */
  readonly own: readonly ImportDetails[];
  readonly imports: () => ImportDetails[];
}

/** A module between a first import and a target. */
interface Visit {
  readonly module: number;
  readonly start: FoundChain;
  /** The visit before this one, and the row that leads from there to here. */
  readonly before: Visit | undefined;
  readonly row: number;
  /** The row that leads on to the target by a shortest path. */
  readonly onward: number;
  readonly passesFocus: boolean;
}

const [UNREACHED, IN_TARGET] = [-1, -2];

/** Finds every import by which the chosen first imports enter a target, one for each pair of modules. */
export function findLastImports(
  made: CompletedSearch,
  isStart: (chain: FoundChain, target: ModuleSet) => boolean,
): LastImport[] {
  const { store, search } = made;
  const startsByTarget = indirectChainsByTarget(made, isStart);
  if (startsByTarget.size === 0) return [];
  const avoided = markModules(store, search.avoiding);
  const avoidedSets = new Set(search.avoiding);
  const sourcesOf = new Map<number, ModuleSet[]>();
  for (const source of search.sources.filter((each) => !avoidedSets.has(each)))
    for (const id of idsOf(store, source.modules)) entry(sourcesOf, id, () => []).push(source);

  return [...startsByTarget].flatMap(([target, starts]) => {
    // The walk stops at a source, since that source's own imports start chains.
    const isPassable = (id: number): boolean =>
      avoided[id] === 0 && !sourcesOf.get(id)?.some((source) => search.isIllegal?.(source, target) ?? true);
    const { visits, lastRows } = walkBetween(store, starts, target, isPassable);
    return [...visits.values()].flatMap((visit) =>
      importsAt(store, lastRows.get(visit.module)?.values() ?? []).map((details) => ({
        details,
        target,
        start: visit.start,
        imports: () => [...importsUpTo(store, visit), details],
      })),
    );
  });
}

/** Gives, for any module, what a search with its focus on that module would show of the chains that count. */
export function indexChainsThrough(
  made: CompletedSearch,
  counts: (chain: FoundChain) => boolean,
): (module: string) => ChainThrough[] {
  const { store, search } = made;
  if (made.chains.every(({ imports }) => imports.length === 1)) return () => [];
  const avoided = markModules(store, search.avoiding);
  const avoidedSets = new Set(search.avoiding);
  // A folded chain has hundreds of targets, and is tested only once.
  const counted = once(
    () => new Set(made.chains.filter((chain) => chain.imports.length > 1 && counts(chain))),
  );
  const regions = once(() =>
    [...indirectChainsByTarget(made, (chain) => counted().has(chain))].flatMap(([target, chains]) => {
      // A chain never returns to its own source. Sources that are avoided anyway can share one walk.
      const bySource = groupBy(chains, ({ source }) => (avoidedSets.has(source) ? undefined : source));
      return Array.from(bySource, ([source, starts]) => {
        const isPassable = (id: number): boolean =>
          avoided[id] === 0 && !source?.modules.has(nameOf(store, id));
        return { target, visits: walkBetween(store, starts, target, isPassable).visits };
      });
    }),
  );

  return (module) => {
    const id = store.ids.get(module) ?? -1;
    if (avoided[id] !== 0) return [];
    return regions().flatMap(({ target, visits }) => {
      const visit = visits.get(id);
      if (!visit) return [];
      const next = importedAt(store, visit.onward);
      const own = importsAt(store, rowsBetween(store, id, next)).filter(
        (details) => visits.has(next) || (target.accepts?.(details) ?? true),
      );
      const imports = (): ImportDetails[] => {
        const chain = importsUpTo(store, visit);
        for (let step: Visit | undefined = visit; step; step = visits.get(importedAt(store, step.onward)))
          chain.push(importAt(store, step.onward));
        return chain;
      };
      return { found: visit.start, own, imports };
    });
  };
}

function indirectChainsByTarget(
  { search, chains }: CompletedSearch,
  isWanted: (chain: FoundChain, target: ModuleSet) => boolean,
): Map<ModuleSet, FoundChain[]> {
  const byTarget = new Map<ModuleSet, FoundChain[]>();
  for (const chain of chains) {
    if (chain.imports.length === 1) continue;
    for (const target of chain.folded?.targets ?? [chain.target])
      if ((search.isIllegal?.(chain.source, target) ?? true) && isWanted(chain, target))
        entry(byTarget, target, () => []).push(chain);
  }
  return byTarget;
}

/**
 * Walks backward from the target, and then forward from the first imports through the modules that lead there.
 * Each is visited by its shortest path, or by the shortest that passes the graph's focus if there is one.
 * `lastRows` has the rows that enter the target, by importer and imported.
 */
function walkBetween(
  store: GraphStore,
  starts: readonly FoundChain[],
  target: ModuleSet,
  isPassable: (id: number) => boolean,
): { visits: Map<number, Visit>; lastRows: Map<number, Map<number, number>> } {
  const { table, incoming, outgoing, focus } = store;
  const onward = new Int32Array(store.modules.length).fill(UNREACHED);
  const lastRows = new Map<number, Map<number, number>>();
  const backward = idsOf(store, target.modules);
  for (const id of backward) onward[id] = IN_TARGET;
  for (const id of backward) {
    for (const row of at(incoming, id)) {
      const importer = table.importers[row] as number;
      if (onward[importer] === IN_TARGET || (table.flags[row] as number) & STARTS_CHAINS_ONLY) continue;
      if (onward[importer] === UNREACHED && !isPassable(importer)) continue;
      if (onward[id] === IN_TARGET) {
        if (target.accepts?.(table.details(row)) === false) continue;
        const rows = entry(lastRows, importer, () => new Map<number, number>());
        if (!rows.has(id)) rows.set(id, row);
      }
      if (onward[importer] !== UNREACHED) continue;
      onward[importer] = row;
      backward.push(importer);
    }
  }

  const visits = new Map<number, Visit>();
  const forward: Visit[] = [];
  const visit = (module: number, start: FoundChain, before: Visit | undefined, row: number): void => {
    if ((onward[module] as number) < 0) return;
    const cameThroughFocus = before?.passesFocus ?? focus?.has(idOf(store, start.imports[0].importer));
    const passesFocus = focus !== undefined && (cameThroughFocus === true || focus.has(module));
    const known = visits.get(module);
    if (known && (known.passesFocus || !passesFocus)) return;
    const next = { module, start, before, row, onward: onward[module] as number, passesFocus };
    visits.set(module, next);
    forward.push(next);
  };
  for (const start of starts) visit(idOf(store, start.imports[0].imported), start, undefined, -1);
  for (const before of forward)
    for (const row of at(outgoing, before.module))
      if (!((table.flags[row] as number) & STARTS_CHAINS_ONLY))
        visit(table.importeds[row] as number, before.start, before, row);
  return { visits, lastRows };
}

function importsUpTo(store: GraphStore, visit: Visit): ImportDetails[] {
  const rows: number[] = [];
  for (let step = visit; step.before; step = step.before) rows.push(step.row);
  return [visit.start.imports[0], ...importsAt(store, rows.reverse())];
}

function markModules(store: GraphStore, sets: readonly ModuleSet[] = []): Uint8Array {
  const marks = new Uint8Array(store.modules.length);
  for (const set of sets) for (const id of idsOf(store, set.modules)) marks[id] = 1;
  return marks;
}

import { at, entry, groupBy, once } from "../base/collections.js";
import type { CompletedSearch } from "./import-graph.js";
import { type GraphStore, idsOf, rowsBetween, STARTS_CHAINS_ONLY } from "./store.js";
import type { ImportDetails, ModuleSet } from "./types.js";

type FoundChain = CompletedSearch["chains"][number];
type Test = (chain: FoundChain) => boolean;

/** A chain with the same first import and target as one that was found, led through a given module. */
export interface ChainThrough {
  readonly found: FoundChain;
  /** The module's statements that carry it on. */
  readonly own: readonly ImportDetails[];
  imports(): ImportDetails[];
}

/** A module between a source and a target, with the imports by which a chain enters and leaves it. */
interface Stop {
  readonly found: FoundChain;
  readonly before: { readonly stop: Stop; readonly row: number } | undefined;
  readonly onward: number;
}

interface Region {
  readonly target: ModuleSet;
  readonly stops: ReadonlyMap<number, Stop>;
}

const [UNREACHED, END, BLOCKED] = [-1, -2, -3];

/**
 * A search shows one chain for each import and target, though many modules may lie between the two.
 * The editor marks those modules too. This index gives, for any module, the chains that could be led through it.
 * `counts` selects the chains that are of interest.
 */
export function indexChainsThrough(made: CompletedSearch, counts: Test): (module: string) => ChainThrough[] {
  const { store, search } = made;
  if (made.chains.every(({ imports }) => imports.length === 1)) return () => [];
  const start = new Int32Array(store.modules.length).fill(UNREACHED);
  for (const set of search.avoiding ?? []) for (const id of idsOf(store, set.modules)) start[id] = BLOCKED;
  const regions = once(() => regionsOf(made, counts, start));

  return (module) => {
    const id = store.ids.get(module) ?? -1;
    if (start[id] !== UNREACHED) return [];
    return regions().flatMap(({ target, stops }) => {
      const stop = stops.get(id);
      if (!stop) return [];
      const next = at(store.table.importeds, stop.onward);
      const own = rowsBetween(store, id, next)
        .map((row) => store.table.details(row))
        .filter((details) => stops.has(next) || (target.accepts?.(details) ?? true));
      return { found: stop.found, own, imports: () => importsThrough(store, stop, stops) };
    });
  };
}

/** For each target, the modules between it and the chains' first imports. */
function regionsOf({ store, search, chains }: CompletedSearch, counts: Test, start: Int32Array): Region[] {
  const avoided = new Set(search.avoiding);
  const byTarget = new Map<ModuleSet, FoundChain[]>();
  for (const chain of chains) {
    if (chain.imports.length === 1) continue;
    for (const target of chain.folded?.targets ?? [chain.target])
      if (search.isIllegal?.(chain.source, target) ?? true) entry(byTarget, target, () => []).push(chain);
  }
  return [...byTarget].flatMap(([target, toTarget]) =>
    // A chain never returns to its own source. Sources that are avoided anyway can share one search.
    Array.from(
      groupBy(toTarget, ({ source }) => (avoided.has(source) ? undefined : source)),
      ([source, found]) => {
        if (!found.some(counts)) return { target, stops: new Map() };
        const onward = start.slice();
        for (const id of source ? idsOf(store, source.modules) : []) onward[id] = BLOCKED;
        searchBackward(store, target, onward);
        return { target, stops: searchForward(store, found, counts, onward) };
      },
    ),
  );
}

/** For each module that leads to the target, stores in `onward` the row of the import to take next. */
function searchBackward(store: GraphStore, target: ModuleSet, onward: Int32Array): void {
  const { table } = store;
  const queue = idsOf(store, target.modules);
  for (const id of queue) onward[id] = END;
  for (const id of queue) {
    for (const row of at(store.incoming, id)) {
      const importer = table.importers[row] as number;
      if (onward[importer] !== UNREACHED || (table.flags[row] as number) & STARTS_CHAINS_ONLY) continue;
      if (onward[id] === END && target.accepts?.(table.details(row)) === false) continue;
      onward[importer] = row;
      queue.push(importer);
    }
  }
}

/** Of the modules that lead to the target, finds those that the chains' first imports reach. */
function searchForward(
  store: GraphStore,
  chains: readonly FoundChain[],
  counts: Test,
  onward: Int32Array,
): Map<number, Stop> {
  const { importeds, flags } = store.table;
  const stops = new Map<number, Stop>();
  const isNew = (id: number): boolean => (onward[id] as number) >= 0 && !stops.has(id);
  for (const found of chains) {
    const id = store.ids.get(found.imports[0].imported) ?? -1;
    if (isNew(id) && counts(found)) stops.set(id, { found, before: undefined, onward: at(onward, id) });
  }
  for (const [id, stop] of stops) {
    for (const row of at(store.outgoing, id)) {
      const next = importeds[row] as number;
      if (isNew(next) && !((flags[row] as number) & STARTS_CHAINS_ONLY))
        stops.set(next, { found: stop.found, before: { stop, row }, onward: at(onward, next) });
    }
  }
  return stops;
}

function importsThrough(
  { table }: GraphStore,
  stop: Stop,
  stops: ReadonlyMap<number, Stop>,
): ImportDetails[] {
  const rows: number[] = [];
  for (let step = stop.before; step; step = step.stop.before) rows.push(step.row);
  rows.reverse();
  for (let step: Stop | undefined = stop; step; step = stops.get(at(table.importeds, step.onward)))
    rows.push(step.onward);
  return [stop.found.imports[0], ...rows.map((row) => table.details(row))];
}

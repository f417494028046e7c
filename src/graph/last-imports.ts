import { at, entry } from "../base/collections.js";
import type { CompletedSearch } from "./import-graph.js";
import { type GraphStore, idOf, idsOf, STARTS_CHAINS_ONLY } from "./store.js";
import type { ImportDetails, ModuleSet } from "./types.js";

type FoundChain = CompletedSearch["chains"][number];

/** An import that enters a target, at the end of some indirect chain from a source. */
export interface LastImport {
  readonly details: ImportDetails;
  readonly target: ModuleSet;
  /** A chain that the search found, whose first import leads to this one. */
  readonly start: FoundChain;
  /** The whole chain from that first import. */
  imports(): ImportDetails[];
}

/** A module on the way, and how the walk came to it. */
interface Visit {
  readonly module: number;
  readonly start: FoundChain;
  readonly before: Visit | undefined;
  readonly row: number;
  readonly passesFocus: boolean;
}

/**
 * A search shows one chain for each first import and target. This finds every import by which those first
 * imports enter the target, one for each pair of modules. It walks once for each target, in linear time.
 */
export function findLastImports(
  { store, search, chains }: CompletedSearch,
  isStart: (chain: FoundChain, target: ModuleSet) => boolean,
): LastImport[] {
  const isIllegal = (source: ModuleSet, target: ModuleSet): boolean =>
    search.isIllegal?.(source, target) ?? true;
  const startsByTarget = new Map<ModuleSet, FoundChain[]>();
  for (const chain of chains) {
    if (chain.imports.length === 1) continue;
    for (const target of chain.folded?.targets ?? [chain.target])
      if (isIllegal(chain.source, target) && isStart(chain, target))
        entry(startsByTarget, target, () => []).push(chain);
  }
  if (startsByTarget.size === 0) return [];

  const avoided = new Uint8Array(store.modules.length);
  const avoidedSets = new Set(search.avoiding);
  for (const set of avoidedSets) for (const id of idsOf(store, set.modules)) avoided[id] = 1;
  const sourcesOf = new Map<number, ModuleSet[]>();
  for (const source of search.sources.filter((each) => !avoidedSets.has(each)))
    for (const id of idsOf(store, source.modules)) entry(sourcesOf, id, () => []).push(source);

  // Each target marks the modules that lead to it with a number of its own, so one array serves them all.
  const marks = new Int32Array(store.modules.length);
  return [...startsByTarget].flatMap(([target, starts], index) => {
    // The walk stops at a source, since that source's own imports start chains.
    const isPassable = (id: number): boolean =>
      avoided[id] === 0 && !sourcesOf.get(id)?.some((source) => isIllegal(source, target));
    const lastRows = markWaysTo(store, target, isPassable, marks, index + 1);
    return walkForward(store, starts, (id) => marks[id] === index + 1).flatMap((visit) =>
      Array.from(lastRows.get(visit.module)?.values() ?? [], (row) => ({
        details: store.table.details(row),
        target,
        start: visit.start,
        imports: () => [...importsUpTo(store, visit), store.table.details(row)],
      })),
    );
  });
}

/** Marks the passable modules that lead to the target. It returns their rows into it, by importer and imported. */
function markWaysTo(
  store: GraphStore,
  target: ModuleSet,
  isPassable: (id: number) => boolean,
  marks: Int32Array,
  mark: number,
): Map<number, Map<number, number>> {
  const { table, incoming } = store;
  const lastRows = new Map<number, Map<number, number>>();
  const queue = idsOf(store, target.modules);
  for (const id of queue) marks[id] = -mark;
  for (const id of queue) {
    const isInTarget = marks[id] === -mark;
    for (const row of at(incoming, id)) {
      const importer = at(table.importers, row);
      if (marks[importer] === -mark || at(table.flags, row) & STARTS_CHAINS_ONLY) continue;
      if (marks[importer] !== mark && !isPassable(importer)) continue;
      if (isInTarget) {
        if (target.accepts?.(table.details(row)) === false) continue;
        entry(
          entry(lastRows, importer, () => new Map<number, number>()),
          id,
          () => row,
        );
      }
      if (marks[importer] !== mark) queue.push(importer);
      marks[importer] = mark;
    }
  }
  return lastRows;
}

/** The shortest way to each module, or the shortest that passes the graph's focus if there is one. */
function walkForward(
  store: GraphStore,
  starts: readonly FoundChain[],
  isOnTheWay: (id: number) => boolean,
): Visit[] {
  const { table, outgoing, focus } = store;
  const visits = new Map<number, Visit>();
  const queue: Visit[] = [];
  const visit = (module: number, start: FoundChain, before: Visit | undefined, row: number): void => {
    if (!isOnTheWay(module)) return;
    const cameThroughFocus = before?.passesFocus ?? focus?.has(idOf(store, start.imports[0].importer));
    const passesFocus = focus !== undefined && (cameThroughFocus === true || focus.has(module));
    const known = visits.get(module);
    if (known && (known.passesFocus || !passesFocus)) return;
    const next = { module, start, before, row, passesFocus };
    visits.set(module, next);
    queue.push(next);
  };
  for (const start of starts) visit(idOf(store, start.imports[0].imported), start, undefined, -1);
  for (const before of queue)
    for (const row of at(outgoing, before.module))
      if (!(at(table.flags, row) & STARTS_CHAINS_ONLY))
        visit(at(table.importeds, row), before.start, before, row);
  return [...visits.values()];
}

function importsUpTo({ table }: GraphStore, visit: Visit): ImportDetails[] {
  const imports: ImportDetails[] = [];
  for (let step = visit; step.before; step = step.before) imports.push(table.details(step.row));
  return [visit.start.imports[0], ...imports.reverse()];
}

import { at, entry, groupBy, once } from "../base/collections.js";
import { type Arc, Digraph, findComponents } from "./digraph.js";
import { findFeedbackArcs } from "./feedback-arcs.js";
import { type GraphStore, idOf, nameOf } from "./store.js";
import type { Knot, ModulePair } from "./types.js";

/** A cycle is led through the focus by trying its modules in turn. The dependencies of a knot share these tries. */
const MOST_DETOURS = 100_000;

/** The rows that lead from one node to another. */
export interface RowArc extends Arc {
  readonly rows: readonly number[];
}

/** Numbers the nodes that the rows touch from 0, and joins the rows between the same two. */
export function toArcs(
  rows: Iterable<number>,
  fromOf: ArrayLike<number>,
  toOf: ArrayLike<number>,
): { nodes: number[]; arcs: RowArc[] } {
  const numbers = new Map<number, number>();
  const numberOf = (id: number): number => entry(numbers, id, () => numbers.size);
  const byPair = groupBy(rows, (row) => at(fromOf, row) * 2 ** 26 + at(toOf, row));
  const arcs = Array.from(byPair.values(), (group) => ({
    from: numberOf(at(fromOf, at(group, 0))),
    to: numberOf(at(toOf, at(group, 0))),
    weight: group.length,
    rows: group,
  }));
  return { nodes: [...numbers.keys()], arcs };
}

export function findKnots(store: GraphStore, modules: Iterable<string>): Knot[] {
  const { importers, importeds } = store.table;
  const included = new Uint8Array(store.modules.length);
  for (const name of modules) included[idOf(store, name)] = 1;
  const rowsWithin = store.outgoing.map((rows, id) =>
    included[id] ? rows.filter((row) => included[at(importeds, row)]) : [],
  );
  const component = findComponents(rowsWithin.map((rows) => rows.map((row) => at(importeds, row))));
  const onCycles = rowsWithin.flatMap((rows, id) =>
    rows.filter((row) => component[at(importeds, row)] === component[id]),
  );
  const byKnot = groupBy(onCycles, (row) => component[at(importers, row)]);
  return Array.from(byKnot.values(), (rows) => describeKnot(store, rows));
}

function describeKnot(store: GraphStore, rows: readonly number[]): Knot {
  const { nodes, arcs } = toArcs(rows, store.table.importers, store.table.importeds);
  const names = nodes.map((id) => nameOf(store, id));
  const numbers = new Map(names.map((name, number) => [name, number]));
  const digraph = new Digraph(nodes.length, arcs);
  const focused = nodes.flatMap((id, number) => (store.focus?.has(id) ? [number] : []));
  const stops = focused.slice(0, Math.ceil(MOST_DETOURS / arcs.length));
  const pairOf = ({ from, to }: Arc): ModulePair => ({ importer: at(names, from), imported: at(names, to) });
  const cuts = once(() => {
    const feedback = findFeedbackArcs(nodes.length, arcs);
    return arcs.filter((arc) => feedback.has(arc)).map(pairOf);
  });

  function wayBack(from: number, to: number, mostArcs: number): number[] | undefined {
    const shortest = digraph.shortestPath(from, to, mostArcs);
    if (!shortest || shortest.some((number) => store.focus?.has(at(nodes, number)))) return shortest;
    for (const stop of stops) {
      const there = digraph.shortestPath(from, stop, mostArcs);
      const back = there && digraph.shortestPath(stop, to, mostArcs - there.length + 1);
      const detour = back && [...there, ...back.slice(1)];
      if (detour && new Set(detour).size === detour.length) return detour;
    }
    return shortest;
  }

  return {
    modules: names.toSorted(),
    dependencies: arcs.map(pairOf),
    get cuts() {
      return cuts();
    },
    cycleThrough({ importer, imported }, mostImports = Infinity) {
      const ids = { ids: numbers };
      const way = wayBack(idOf(ids, imported), idOf(ids, importer), mostImports - 1);
      return way ? [importer, ...way.map((number) => at(names, number))] : [];
    },
  };
}

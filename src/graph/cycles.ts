// Finds cycles between files, and between the children of a folder. A knot is a strongly connected component: a set
// of modules that all reach each other. Its cuts are a few dependencies whose removal leaves no cycle.
import { at, compareText, entry, groupBy, once } from "../base/collections.js";
import { cutPreferenceOf } from "./cut-preferences.js";
import { type Arc, Digraph, findComponents } from "./digraph.js";
import { findFeedbackArcs } from "./feedback-arcs.js";
import { flagsAt, type GraphStore, idOf, isExternal, nameOf, REEXPORT } from "./store.js";
import type { Knot, ModulePair, SiblingDependency } from "./types.js";
import { type Hierarchy, isChildOf, parentOf } from "./hierarchy.js";

/** To lead a cycle through the focus, each focused module is tried in turn. This limits the tries for a whole knot. */
const MAX_DETOURS = 100_000;
/** An import of a barrel can usually just name the declaring file instead. Any other costs this much more to remove. */
const COST_OF_A_REAL_CUT = 4;

/** The rows that lead from one node to another. */
export interface RowArc extends Arc {
  readonly rows: readonly number[];
}

/** Numbers the nodes that the rows touch from 0, and joins the rows between the same two. */
function toArcs(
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

function findCuts(
  store: GraphStore,
  size: number,
  arcs: readonly RowArc[],
  costOf: (arc: Arc) => number = () => 1,
): Set<RowArc> {
  const ranked = arcs.map((arc) => {
    const { from, to, weight, rows } = arc;
    return { from, to, weight: weight * costOf(arc), preference: cutPreferenceOf(store, rows), arc };
  });
  return new Set(Array.from(findFeedbackArcs(size, ranked), ({ arc }) => arc));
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
  const stops = focused.slice(0, Math.ceil(MAX_DETOURS / arcs.length));
  const pairOf = ({ from, to }: Arc): ModulePair => ({ importer: at(names, from), imported: at(names, to) });
  const cuts = once(() => {
    const isReexport = (row: number): boolean => (flagsAt(store, row) & REEXPORT) !== 0;
    const barrels = new Set(arcs.filter(({ rows }) => rows.some(isReexport)).map(({ from }) => from));
    const feedback = findCuts(store, nodes.length, arcs, ({ to }) =>
      barrels.has(to) ? 1 : COST_OF_A_REAL_CUT,
    );
    return arcs.filter((arc) => feedback.has(arc)).map(pairOf);
  });

  function wayBack(from: number, to: number, maxArcs: number): number[] | undefined {
    const shortest = digraph.shortestPath(from, to, maxArcs);
    if (!shortest || shortest.some((number) => store.focus?.has(at(nodes, number)))) return shortest;
    for (const stop of stops) {
      const there = digraph.shortestPath(from, stop, maxArcs);
      if (!there || there.slice(0, -1).includes(to)) continue;
      const back = digraph.shortestPath(stop, to, maxArcs - there.length + 1);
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
    cycleThrough({ importer, imported }, maxImports = Infinity) {
      const ids = { ids: numbers };
      const way = wayBack(idOf(ids, imported), idOf(ids, importer), maxImports - 1);
      return way ? [importer, ...way.map((number) => at(names, number))] : [];
    },
  };
}

/** Views of a graph, and its later states with the same modules, share a hierarchy. */
const foldersByHierarchy = new WeakMap<Hierarchy, ReturnType<typeof numberFolders>>();

interface RowsOnSiblingCycles {
  /** The names of modules and folders. The other columns hold indexes into this list. */
  readonly names: readonly string[];
  readonly fromSibling: Int32Array;
  readonly toSibling: Int32Array;
  readonly component: Int32Array;
  readonly rowsByParent: ReadonlyMap<string, readonly number[]>;
}

/**
 * Every import is a dependency between exactly one pair of siblings: the two under the nearest
 * folder that holds both its ends. So one pass finds the cycles of every folder.
 */
function findRowsOnSiblingCycles(store: GraphStore): RowsOnSiblingCycles {
  const { names, parents, depths } = entry(foldersByHierarchy, store.hierarchy, () => numberFolders(store));
  const { importeds } = store.table;
  const fromSibling = new Int32Array(importeds.length).fill(-1);
  const toSibling = new Int32Array(importeds.length);
  const successors = names.map((): number[] => []);
  store.outgoing.forEach((rows, importer) => {
    for (let index = 0; index < rows.length; index++) {
      const row = rows[index] as number;
      let from = importer;
      let to = importeds[row] as number;
      while ((depths[from] as number) > (depths[to] as number)) from = parents[from] as number;
      while ((depths[to] as number) > (depths[from] as number)) to = parents[to] as number;
      while (parents[from] !== parents[to]) {
        from = parents[from] as number;
        to = parents[to] as number;
      }
      if (from === to || parents[from] === -1) continue;
      fromSibling[row] = from;
      toSibling[row] = to;
      successors[from]?.push(to);
    }
  });

  const component = findComponents(successors);
  const rowsByParent = new Map<string, number[]>();
  for (let row = 0; row < fromSibling.length; row++) {
    const from = fromSibling[row] as number;
    if (from === -1 || component[from] !== component[toSibling[row] as number]) continue;
    entry(rowsByParent, at(names, at(parents, from)), (): number[] => []).push(row);
  }
  return { names, fromSibling, toSibling, component, rowsByParent };
}

/** The rows that lie on a cycle between the children of any folder. */
export function rowsOnSiblingCycles(store: GraphStore): number[] {
  return [...findRowsOnSiblingCycles(store).rowsByParent.values()].flat();
}

export function indexSiblingCycles(store: GraphStore): (parent: string) => SiblingDependency[] {
  // The search is a function of its own, so that the closure below does not keep its working data in memory.
  const { names, fromSibling, toSibling, component, rowsByParent } = findRowsOnSiblingCycles(store);
  return (parent) => {
    const rows = rowsByParent.get(parent);
    if (!rows) return [];
    const { nodes, arcs } = toArcs(rows, fromSibling, toSibling);
    const cuts = once(() => findCuts(store, nodes.length, arcs));
    return arcs
      .map((arc) => ({
        importer: at(names, at(nodes, arc.from)),
        imported: at(names, at(nodes, arc.to)),
        knot: at(names, at(component, at(nodes, arc.from))),
        get isCut() {
          return cuts().has(arc);
        },
        get imports() {
          return arc.rows.map((row) => store.table.details(row));
        },
      }))
      .sort((a, b) => compareText(a.importer, b.importer) || compareText(a.imported, b.imported));
  };
}

/** Each module's parent and depth. Folders that are no modules are numbered after the modules. */
function numberFolders(store: GraphStore): { names: string[]; parents: number[]; depths: number[] } {
  const names = store.modules.map(({ name }) => name);
  const unlisted = new Map<string, number>();
  const parents: number[] = [];
  const idOfFolder = (name: string | undefined): number =>
    name === undefined ? -1 : (store.ids.get(name) ?? entry(unlisted, name, () => names.push(name) - 1));
  for (let id = 0, last = -1; id < names.length; id++) {
    const name = at(names, id);
    const module = store.modules[id];
    if (module && isExternal(module)) last = -1;
    else if (last === -1 || !isChildOf(name, at(names, last))) last = idOfFolder(parentOf(name));
    parents.push(last);
  }
  const depthOf = (id: number): number => (id === -1 ? 0 : depthOf(parents[id] as number) + 1);
  return { names, parents, depths: parents.map(depthOf) };
}

import { at, compareText, entry, once } from "../base/collections.js";
import { findComponents } from "./digraph.js";
import { findFeedbackArcs } from "./feedback-arcs.js";
import { isChildOf, parentOf } from "./hierarchy.js";
import { toArcs } from "./knots.js";
import { type GraphStore, isExternal } from "./store.js";
import type { SiblingDependency } from "./types.js";

/**
 * Every import is a dependency between exactly one pair of siblings: the two under the nearest
 * folder that holds both its ends. So one pass finds the cycles of every folder.
 */
export function indexSiblingCycles(store: GraphStore): (parent: string) => SiblingDependency[] {
  const { names, parents, depths } = numberFolders(store);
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

  return (parent) => {
    const rows = rowsByParent.get(parent);
    if (!rows) return [];
    const { nodes, arcs } = toArcs(rows, fromSibling, toSibling);
    const cuts = once(() => findFeedbackArcs(nodes.length, arcs));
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

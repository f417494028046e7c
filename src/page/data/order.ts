import { at, entry } from "../../base/collections.js";
import { type Arc, Digraph, findComponents } from "../../graph/digraph.js";
import { findFeedbackArcs, fitIn } from "../../graph/feedback-arcs.js";

/**
 * The arcs to remove so that no cycle is left. Those between siblings are found as `acyclic_siblings`
 * finds them, so that both suggest the same. The folder's own file is no sibling, and is fitted in after.
 */
export function findCuts<T extends Arc>(size: number, arcs: readonly T[], ownFile: number): Set<T> {
  const isOwn = ({ from, to }: Arc): boolean => from === ownFile || to === ownFile;
  const siblings = arcs.filter((arc) => !isOwn(arc));
  const component = findComponents(new Digraph(size, siblings).successors);
  const numbers = new Map<number, number>();
  const numberOf = (node: number): number => entry(numbers, node, () => numbers.size);
  const knotted = siblings
    .filter(({ from, to }) => component[from] === component[to])
    .map((arc) => ({ from: numberOf(arc.from), to: numberOf(arc.to), weight: arc.weight, arc }));
  const cuts = new Set(Array.from(findFeedbackArcs(numbers.size, knotted), ({ arc }) => arc));

  const kept = new Digraph(
    size,
    siblings.filter((arc) => !cuts.has(arc)),
  );
  return new Set([...cuts, ...fitIn(kept, arcs.filter(isOwn))]);
}

/**
 * The nodes in tiers, importers first, given arcs without a cycle. Then those that have nothing to
 * do with their siblings, then the packages, the most used first.
 */
export function orderNodes(
  size: number,
  arcs: readonly Arc[],
  isPackage: (node: number) => boolean,
): number[] {
  const uses = new Int32Array(size);
  for (const { to, weight } of arcs) uses[to] = at(uses, to) + weight;
  const { successors, predecessors } = new Digraph(
    size,
    arcs.filter(({ to }) => !isPackage(to)),
  );
  const nodes = [...successors.keys()];
  const waiting = predecessors.map(({ length }) => length);
  const sources = nodes.filter((node) => waiting[node] === 0 && !isPackage(node));
  const order = sources.filter((node) => at(successors, node).length > 0);
  for (const node of order) {
    for (const next of at(successors, node))
      if ((waiting[next] = at(waiting, next) - 1) === 0) order.push(next);
  }
  return [
    ...order,
    ...sources.filter((node) => at(successors, node).length === 0),
    ...nodes.filter(isPackage).sort((a, b) => at(uses, b) - at(uses, a)),
  ];
}

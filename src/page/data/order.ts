import { at, entry } from "../../graph/collections.js";
import { type Arc, Digraph, findComponents } from "../../graph/digraph.js";
import { findFeedbackArcs, orderByDependency } from "../../graph/feedback-arcs.js";

interface Orderable {
  readonly module: number;
  readonly kind: string;
}

/**
 * The arcs to remove so that no cycle is left. Those between siblings are found as `acyclic_siblings`
 * finds them, so that both suggest the same. The folder's own file is no sibling, and is fitted in after.
 */
export function findCuts<T extends Arc>(arcs: readonly T[], ownFile: number): Set<T> {
  const isOwn = ({ from, to }: Arc): boolean => from === ownFile || to === ownFile;
  const siblings = renumber(arcs.filter((arc) => !isOwn(arc)));
  const component = findComponents(new Digraph(siblings.size, siblings.arcs).successors);
  const knotted = renumber(
    siblings.arcs.filter(({ from, to }) => component[from] === component[to]).map(({ original }) => original),
  );
  const cuts = new Set(Array.from(findFeedbackArcs(knotted.size, knotted.arcs), ({ original }) => original));

  const rest = renumber(arcs.filter((arc) => !cuts.has(arc)));
  const kept = new Digraph(
    rest.size,
    rest.arcs.filter(({ original }) => !isOwn(original)),
  );
  for (const arc of rest.arcs.filter(({ original }) => isOwn(original)).sort((a, b) => b.weight - a.weight)) {
    if (kept.shortestPath(arc.to, arc.from)) cuts.add(arc.original);
    else kept.add(arc);
  }
  return cuts;
}

/** Importers first. Then what has nothing to do with its siblings, then packages, the most used first. */
export function orderItems<T extends Orderable>(
  items: readonly T[],
  links: readonly (Arc & { readonly isCut: boolean })[],
): T[] {
  const packages = items.filter(({ kind }) => kind === "package");
  const uses = new Map(packages.map(({ module }) => [module, 0]));
  for (const { to, weight } of links) if (uses.has(to)) uses.set(to, (uses.get(to) ?? 0) + weight);
  const { numbers, size, arcs } = renumber(links.filter(({ to, isCut }) => !isCut && !uses.has(to)));
  const linked: T[] = [];
  for (const item of items) {
    const number = numbers.get(item.module);
    if (number !== undefined) linked[number] = item;
  }
  return [
    ...orderByDependency(size, arcs).map((number) => at(linked, number)),
    ...items.filter(({ module }) => !numbers.has(module) && !uses.has(module)),
    ...packages.sort((a, b) => (uses.get(b.module) ?? 0) - (uses.get(a.module) ?? 0)),
  ];
}

/** Numbers the nodes from 0, as the arcs come to them. */
function renumber<T extends Arc>(
  originals: readonly T[],
): { numbers: Map<number, number>; size: number; arcs: (Arc & { original: T })[] } {
  const numbers = new Map<number, number>();
  const numberOf = (id: number): number => entry(numbers, id, () => numbers.size);
  const arcs = originals.map((original) => ({
    from: numberOf(original.from),
    to: numberOf(original.to),
    weight: original.weight,
    original,
  }));
  return { numbers, size: numbers.size, arcs };
}

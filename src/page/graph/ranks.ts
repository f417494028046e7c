import { at, groupBy } from "../../base/collections.js";
import type { Arc } from "../../graph/digraph.js";

export interface Size {
  readonly width: number;
  readonly height: number;
  /** It belongs under all the others. */
  readonly sinks: boolean;
}

export const BOX_GAP = 18;
const SETTLING_PASSES = 6;

/** Rows of nodes, top first, such that every arc leads down. Each arc must lead to a higher number. */
export function assignRows(sizes: readonly Size[], arcs: readonly Arc[], mostWidth: number): number[][] {
  const inner = arcs.filter(({ to }) => !at(sizes, to).sinks);
  const [above, below] = [groupBy(inner, ({ to }) => to), groupBy(inner, ({ from }) => from)];
  const ranks = sizes.map(() => 0);
  const highest = (node: number): number =>
    Math.max(0, ...(above.get(node) ?? []).map(({ from }) => at(ranks, from) + 1));
  const lowest = (node: number): number =>
    Math.min(...(below.get(node) ?? []).map(({ to }) => at(ranks, to) - 1));
  sizes.forEach((_, node) => (ranks[node] = highest(node)));

  // Each node moves towards the side that has more of its arcs, which makes them shorter.
  for (let pass = 0; pass < SETTLING_PASSES; pass++) {
    for (let node = sizes.length - 1; node >= 0; node--) {
      const pull = (below.get(node)?.length ?? 0) - (above.get(node)?.length ?? 0);
      if (pull !== 0) ranks[node] = pull > 0 ? lowest(node) : highest(node);
    }
  }
  const byRank = groupBy(sizes.keys(), (node) => (at(sizes, node).sinks ? sizes.length : at(ranks, node)));
  return [...byRank].sort(([a], [b]) => a - b).flatMap(([, nodes]) => wrap(nodes, sizes, mostWidth));
}

/** Parts nodes into rows of about the same width. */
export function wrap(nodes: readonly number[], sizes: readonly Size[], mostWidth: number): number[][] {
  const widthOf = (node: number): number => at(sizes, node).width + BOX_GAP;
  const total = nodes.reduce((sum, node) => sum + widthOf(node), 0);
  const rowWidth = total / Math.ceil(total / mostWidth);
  let used = 0;
  const rowOf = (node: number): number =>
    Math.floor(((used += widthOf(node)) - widthOf(node) / 2) / rowWidth);
  return [...groupBy(nodes, rowOf).values()];
}

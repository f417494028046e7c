// Which row each box is in, and where in its row.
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
export function assignRows(sizes: readonly Size[], arcs: readonly Arc[], maxWidth: number): number[][] {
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
  return [...byRank].sort(([a], [b]) => a - b).flatMap(([, nodes]) => wrap(nodes, sizes, maxWidth));
}

/** Parts nodes into rows of about the same width. */
export function wrap(nodes: readonly number[], sizes: readonly Size[], maxWidth: number): number[][] {
  const widthOf = (node: number): number => at(sizes, node).width + BOX_GAP;
  const total = nodes.reduce((sum, node) => sum + widthOf(node), 0);
  const rowWidth = total / Math.ceil(total / maxWidth);
  let used = 0;
  const rowOf = (node: number): number =>
    Math.floor(((used += widthOf(node)) - widthOf(node) / 2) / rowWidth);
  return [...groupBy(nodes, rowOf).values()];
}

/** A box, or the lane in which arrows pass between the boxes of a row. */
export interface Slot {
  x: number;
  readonly width: number;
  readonly row: number;
  readonly isLane: boolean;
  /** The slots that it is joined to in the rows next to it, and how hard each pulls. */
  readonly pulls: Map<Slot, number>;
}

const LANE_GAP = 6;
const ORDERING_SWEEPS = 12;
const STRAIGHTENING_SWEEPS = 30;
/** A slight pull to the middle keeps a tall graph from leaning. */
const CENTRING = 0.04;

/** Orders each row so that few arrows cross, then moves the slots so that arrows run straight. */
export function spreadRows(rows: readonly Slot[][]): void {
  for (const row of rows) settle(row, () => 0);
  for (let sweep = 0; sweep < ORDERING_SWEEPS + STRAIGHTENING_SWEEPS; sweep++) {
    const direction = sweep % 2 === 0 ? 1 : -1;
    for (const row of direction === 1 ? rows : rows.toReversed()) {
      const side = sweep < ORDERING_SWEEPS / 2 ? -direction : 0;
      const wishes = new Map(row.map((slot) => [slot, preferredX(slot, side)]));
      const wish = (slot: Slot): number => wishes.get(slot) ?? 0;
      if (sweep < ORDERING_SWEEPS) row.sort((a, b) => wish(a) - wish(b));
      settle(row, wish);
    }
  }
}

/** Amid its neighbours in the row above (-1), the row below (1) or both (0). */
function preferredX(slot: Slot, side: number): number {
  let [sum, total] = [0, 0];
  for (const [{ x, row }, pull] of slot.pulls) {
    if (side !== 0 && row !== slot.row + side) continue;
    sum += x * pull;
    total += pull;
  }
  return (total === 0 ? slot.x : sum / total) * (1 - CENTRING);
}

/** As near to their wishes as they can be, in order and apart: neighbours that collide move as one block. */
function settle(row: readonly Slot[], wish: (slot: Slot) => number): void {
  const offsets: number[] = [];
  const blocks: { start: number; sum: number; mass: number }[] = [];
  row.forEach((slot, index) => {
    const left = row[index - 1];
    const gap =
      left?.isLane && slot.isLane ? LANE_GAP : left?.isLane || slot.isLane ? BOX_GAP * 0.6 : BOX_GAP;
    offsets.push(left ? at(offsets, index - 1) + (left.width + slot.width) / 2 + gap : 0);
    let mass = 0.01;
    for (const pull of slot.pulls.values()) mass += pull;
    const block = { start: index, sum: (wish(slot) - at(offsets, index)) * mass, mass };
    for (
      let last = blocks.at(-1);
      last && last.sum / last.mass > block.sum / block.mass;
      last = blocks.at(-1)
    ) {
      blocks.pop();
      block.start = last.start;
      block.sum += last.sum;
      block.mass += last.mass;
    }
    blocks.push(block);
  });
  blocks.forEach(({ start, sum, mass }, index) => {
    const end = blocks[index + 1]?.start ?? row.length;
    for (let each = start; each < end; each++) at(row, each).x = sum / mass + at(offsets, each);
  });
}

import { at } from "../../base/collections.js";
import { BOX_GAP } from "./ranks.js";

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
      const wishes = new Map(row.map((slot) => [slot, wishOf(slot, side)]));
      const wish = (slot: Slot): number => wishes.get(slot) ?? 0;
      if (sweep < ORDERING_SWEEPS) row.sort((a, b) => wish(a) - wish(b));
      settle(row, wish);
    }
  }
}

/** Amid its neighbours in the row above (-1), the row below (1) or both (0). */
function wishOf(slot: Slot, side: number): number {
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

import { at, entry, groupBy } from "../../base/collections.js";
import type { Arc } from "../../graph/digraph.js";
import { assignRows, BOX_GAP, type Size, type Slot, spreadRows, wrap } from "./rows.js";

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** Its weight is how much it matters that it runs straight. One to a lower number leads up. */
interface Arrow extends Arc {
  /** Arrows to the same node run together if they have the same `lane`, which keeps a dense graph legible. */
  readonly lane: string;
  /** It goes straight to its end, behind any box, and takes no room. */
  readonly isDirect: boolean;
}

export interface Layout {
  readonly width: number;
  readonly height: number;
  /** The middle of each node. */
  readonly centres: readonly Point[];
  /** For each arrow, the points that it passes, upright at both ends. */
  readonly routes: readonly (readonly Point[])[];
  /** Where the nodes without any arrow begin, under the rest. */
  readonly looseTop: number | undefined;
}

const MARGIN = 28;
const ROW_GAP = { least: 26, most: 90, loose: 10 };
const LOOSE_HEADING = 52;
const MAX_STRETCH = 1.7;

/** Lays the nodes out in rows, to fit the room if they can. */
export function layOut(
  sizes: readonly Size[],
  arrows: readonly Arrow[],
  room: Pick<Size, "width" | "height">,
): Layout {
  const maxWidth = Math.max(500, room.width * 1.15, Math.sqrt(sizes.length) * 130);
  const joined = new Set(arrows.flatMap(({ from, to }) => [from, to]));
  const { rows, boxes } = placeBoxes(sizes, arrows, joined, maxWidth);
  const paths = addLanes(rows, boxes, arrows);
  spreadRows(rows);

  const looseRows = wrap(
    [...sizes.keys()].filter((node) => !joined.has(node)),
    sizes,
    maxWidth * 0.8,
  );
  const heights = rows.map(() => 0);
  for (const [node, { row }] of boxes) heights[row] = Math.max(at(heights, row), at(sizes, node).height);
  const looseStep = Math.max(0, ...sizes.map(({ height }) => height)) + ROW_GAP.loose;
  const looseHeight = looseRows.length > 0 ? LOOSE_HEADING + looseRows.length * looseStep : 0;
  const spare = room.height - 2 * MARGIN - looseHeight - heights.reduce((sum, height) => sum + height, 0);
  const gap = Math.min(ROW_GAP.most, Math.max(ROW_GAP.least, spare / Math.max(1, rows.length - 1)));
  let bottom = MARGIN - gap;
  const middles = heights.map((height) => (bottom += gap + height) - height / 2);
  bottom = Math.max(bottom, 0);

  const slots = rows.flat();
  const shrink = Math.min(1, room.height / (bottom + looseHeight + MARGIN));
  const { left, right } = stretch(slots, (0.92 * room.width) / Math.max(0.75, shrink) - 2 * MARGIN);
  const widthOf = (row: readonly number[]): number =>
    row.reduce((sum, node) => sum + at(sizes, node).width + BOX_GAP, -BOX_GAP);
  const width = Math.max(260, right - left, ...looseRows.map(widthOf)) + 2 * MARGIN;
  for (const slot of slots) slot.x += (width - left - right) / 2;

  const centres: Point[] = [];
  for (const [node, { x, row }] of boxes) centres[node] = { x, y: at(middles, row) };
  looseRows.forEach((row, index) => {
    let x = (width - widthOf(row)) / 2;
    for (const node of row) {
      centres[node] = {
        x: x + at(sizes, node).width / 2,
        y: bottom + LOOSE_HEADING + (index + 0.5) * looseStep,
      };
      x += at(sizes, node).width + BOX_GAP;
    }
  });

  const portOf = findPorts(paths);
  const routes = arrows.map(({ from, to }, index) => {
    const path = at(paths, index);
    const down = Math.sign(to - from);
    const edgeOf = (slot: Slot, side: number, height: number): number =>
      at(middles, slot.row) + (side * height) / 2;
    const [first, last] = [at(path, 0), at(path, path.length - 1)];
    const end = (box: Slot, next: Slot, node: number, side: number): Point[] =>
      [at(sizes, node).height, at(heights, box.row)].map((height) => ({
        x: portOf(box, next, down),
        y: edgeOf(box, side, height),
      }));
    return [
      ...end(first, at(path, 1), from, down),
      ...path.slice(1, -1).flatMap((lane, before) => {
        // A wide turn keeps to the gap between the rows, or it would cut across a box.
        const bend = (other: Slot, side: number): Point[] =>
          Math.abs(other.x - lane.x) > gap * 1.5
            ? [{ x: lane.x, y: edgeOf(lane, side, at(heights, lane.row)) }]
            : [];
        return [
          ...bend(at(path, before), -down),
          { x: lane.x, y: at(middles, lane.row) },
          ...bend(at(path, before + 2), down),
        ];
      }),
      ...end(last, at(path, path.length - 2), to, -down).reverse(),
    ];
  });
  const looseTop = looseRows.length > 0 ? bottom + LOOSE_HEADING : undefined;
  return { width, height: bottom + looseHeight + MARGIN, centres, routes, looseTop };
}

/** Moves the slots apart where there is room to spare, and says how far they reach. */
function stretch(slots: readonly Slot[], room: number): { left: number; right: number } {
  const measure = (): { left: number; right: number } => ({
    left: slots.reduce((least, { x, width }) => Math.min(least, x - width / 2), Infinity),
    right: slots.reduce((most, { x, width }) => Math.max(most, x + width / 2), -Infinity),
  });
  const { left, right } = measure();
  const factor = Math.max(1, Math.min(MAX_STRETCH, room / (right - left)));
  for (const slot of slots) slot.x *= factor;
  return measure();
}

function placeBoxes(
  sizes: readonly Size[],
  arrows: readonly Arrow[],
  joined: ReadonlySet<number>,
  maxWidth: number,
): { rows: Slot[][]; boxes: Map<number, Slot> } {
  const nodes = [...joined].sort((a, b) => a - b);
  const numbers = new Map(nodes.map((node, number) => [node, number]));
  const downwards = arrows.map(({ from, to, weight }) => ({
    from: numbers.get(Math.min(from, to)) ?? 0,
    to: numbers.get(Math.max(from, to)) ?? 0,
    weight,
  }));
  const boxes = new Map<number, Slot>();
  const rows = assignRows(
    nodes.map((node) => at(sizes, node)),
    downwards,
    maxWidth,
  ).map((members, row) =>
    members
      .map((number) => at(nodes, number))
      .map((node) => entry(boxes, node, () => createSlot(row, at(sizes, node).width))),
  );
  return { rows, boxes };
}

/** The slots that each arrow goes through, one in each row from its start to its end. */
function addLanes(
  rows: readonly Slot[][],
  boxes: ReadonlyMap<number, Slot>,
  arrows: readonly Arrow[],
): Slot[][] {
  const lanes = new Map<string, Slot>();
  return arrows.map(({ from, to, weight, lane, isDirect }) => {
    const [start, end] = [boxes.get(from) as Slot, boxes.get(to) as Slot];
    if (isDirect) return [start, end];
    const path = [start];
    const step = Math.sign(end.row - start.row);
    for (let row = start.row + step; row !== end.row; row += step) {
      const add = (): Slot => at(at(rows, row), at(rows, row).push(createSlot(row, 0)) - 1);
      path.push(entry(lanes, `${to} ${row} ${lane}`, add));
    }
    path.push(end);
    path.slice(1).forEach((slot, index) => {
      const before = at(path, index);
      const pull = Math.max(slot.pulls.get(before) ?? 0, weight * (slot.isLane && before.isLane ? 2 : 1));
      slot.pulls.set(before, pull);
      before.pulls.set(slot, pull);
    });
    return path;
  });
}

/** Spreads the arrows along a box's top and bottom, in the order of the slots that they lead to. */
function findPorts(paths: readonly (readonly Slot[])[]): (box: Slot, next: Slot, down: number) => number {
  const ends = paths.flatMap((path) => {
    const down = Math.sign(at(path, 1).row - at(path, 0).row);
    return [
      { box: at(path, 0), next: at(path, 1), down },
      { box: at(path, path.length - 1), next: at(path, path.length - 2), down },
    ];
  });
  const byBox = groupBy(ends, ({ box }) => box);
  return (box, next, down) => {
    const alike = (byBox.get(box) ?? []).filter((end) => end.next.row > box.row === next.row > box.row);
    const turns = [...new Set(alike.map((end) => end.next.x + end.down))].sort((a, b) => a - b);
    const step = Math.min(22, (box.width - 16) / turns.length);
    return box.x + (turns.indexOf(next.x + down) - (turns.length - 1) / 2) * step;
  };
}

function createSlot(row: number, width: number): Slot {
  return { x: 0, width, row, isLane: width === 0, pulls: new Map() };
}

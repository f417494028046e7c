import { at } from "../../base/collections.js";

/** Nodes that share a place in an order. */
export type Group = readonly number[];
/** What it is worth that one node is above another. Two nodes in one group are worth nothing. */
export type Gain = (upper: number, lower: number) => number;

const MOST_ROUNDS = 20;
/** Rounding must not pass for an improvement. */
const LEAST_GAIN = 1e-6;

/** An order of groups that is worth much, found by local search from an order of the nodes. */
export function partition(order: readonly number[], gain: Gain): Group[] {
  const improve = (start: Group[]): Group[] => {
    let groups = start;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const moved = order.reduce<readonly Group[]>((current, node) => relocate(current, node, gain), groups);
      const next = cut(
        moved.flatMap((group) => order.filter((node) => group.includes(node))),
        gain,
      );
      if (worthOf(next, gain) < worthOf(groups, gain) + LEAST_GAIN) break;
      groups = next;
    }
    return groups;
  };
  const [fromApart, fromTogether] = [improve(cut(order, gain)), improve([order])];
  return worthOf(fromTogether, gain) > worthOf(fromApart, gain) + LEAST_GAIN ? fromTogether : fromApart;
}

export function worthOf(groups: readonly Group[], gain: Gain): number {
  return groups.reduce(
    (sum, upper, index) => sum + gainBetween(upper, groups.slice(index + 1).flat(), gain),
    0,
  );
}

function gainBetween(uppers: Group, lowers: Group, gain: Gain): number {
  return uppers.reduce((sum, upper) => lowers.reduce((inner, lower) => inner + gain(upper, lower), sum), 0);
}

/** The best places to cut a fixed order into groups. */
function cut(order: readonly number[], gain: Gain): Group[] {
  // For each place at which the last group may start: the best groups before it, and the worth with that group.
  const starts = [{ before: [] as Group[], worth: 0 }];
  for (const [index, node] of order.entries()) {
    let fromAbove = 0;
    let best = 0;
    for (const [start, candidate] of starts.entries()) {
      candidate.worth += fromAbove;
      if (candidate.worth > at(starts, best).worth - LEAST_GAIN) best = start;
      fromAbove += gain(at(order, start), node);
    }
    const { before, worth } = at(starts, best);
    starts.push({ before: [...before, order.slice(best, index + 1)], worth });
  }
  return at(starts, order.length).before;
}

/** Moves a node into the group, or the gap between two, where it is worth most. */
function relocate(groups: readonly Group[], node: number, gain: Gain): readonly Group[] {
  const rest = groups.map((group) => group.filter((other) => other !== node));
  // The worth of each place, against that of the gap at the top.
  const inGap = [0];
  const inGroup = rest.map((group, index) => {
    const joined = at(inGap, index) - gainBetween([node], group, gain);
    inGap.push(joined + gainBetween(group, [node], gain));
    return joined;
  });
  const places = [...inGap, ...inGroup];
  const home = inGap.length + groups.findIndex((group) => group.includes(node));
  const best = places.reduce((a, worth, b) => (worth > at(places, a) + LEAST_GAIN ? b : a), home);
  if (best === home) return groups;
  const index = best - inGap.length;
  const moved = index < 0 ? rest.toSpliced(best, 0, [node]) : rest.with(index, [...at(rest, index), node]);
  return moved.filter(({ length }) => length > 0);
}

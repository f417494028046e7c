import { at } from "../../graph/collections.js";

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
      const moved = order.reduce((current, node) => relocate(current, node, gain), groups);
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
  const best = [{ worth: 0, groups: [] as Group[] }];
  for (let end = 1; end <= order.length; end++) {
    const endings = best.map(({ worth, groups }, start) => {
      const last = order.slice(start, end);
      return { worth: worth + gainBetween(order.slice(0, start), last, gain), groups: [...groups, last] };
    });
    best.push(endings.reduce((a, b) => (b.worth >= a.worth ? b : a)));
  }
  return at(best, order.length).groups;
}

/** Moves a node into the group, or the gap between two, where it is worth most. */
function relocate(groups: readonly Group[], node: number, gain: Gain): Group[] {
  const rest = groups
    .map((group) => group.filter((other) => other !== node))
    .filter(({ length }) => length > 0);
  const worthAt = (arranged: readonly Group[]): number => {
    const place = arranged.findIndex((group) => group.includes(node));
    return (
      gainBetween(arranged.slice(0, place).flat(), [node], gain) +
      gainBetween([node], arranged.slice(place + 1).flat(), gain)
    );
  };
  const options = [
    ...Array.from({ length: rest.length + 1 }, (_, gap) => rest.toSpliced(gap, 0, [node])),
    ...rest.map((group, index) => rest.with(index, [...group, node])),
  ];
  return options.reduce(
    (best, option) => (worthAt(option) > worthAt(best) + LEAST_GAIN ? option : best),
    [...groups],
  );
}

import { at, reachableFrom } from "../../base/collections.js";
import { orderByDependency } from "../../graph/feedback-arcs.js";
import { totalOf, type ImportCounts } from "../codebase.js";
import { THRESHOLDS } from "../thresholds.js";

/** One line of layers. Its members are indexes into the counts. */
export interface Line {
  readonly members: readonly number[];
  /** Its members import each other. If this is false, none of them imports another. */
  readonly tangled: boolean;
}

export interface Arrangement {
  /** From high to low. */
  readonly lines: readonly Line[];
  /** How many imports go against it. */
  readonly against: number;
}

export interface Constraints {
  /** These keep their order, from high to low. */
  readonly order?: readonly number[];
  /** These share the lowest line. */
  readonly utilities?: readonly number[];
}

/** Orders modules as most imports go. Those that import each other freely have no order, and share a line. */
export function arrange(
  counts: ImportCounts,
  { order = [], utilities: marked = [] }: Constraints = {},
): Arrangement {
  const flow = (from: number, to: number): number => at(at(counts, from), to);
  const isFixedAbove = (upper: number, lower: number): boolean =>
    order.includes(upper) && order.indexOf(upper) < order.indexOf(lower);
  const utilities = withTheirDependencies(counts, marked, order);
  const overwhelming = (totalOf(counts) + counts.length ** 2) * 10;
  const against = (groups: readonly Group[]): number => worthOf(groups, (upper, lower) => flow(lower, upper));

  const arcs = counts
    .flatMap((row, from) =>
      row.map((count, to) => ({ from, to, weight: isFixedAbove(from, to) ? overwhelming : count })),
    )
    .filter(({ weight }) => weight > 0);
  const nodes = orderByDependency(counts.length, arcs).filter((node) => !utilities.includes(node));

  const groupsAt = (cost: number): Group[] =>
    partition(nodes, (upper, lower) =>
      isFixedAbove(upper, lower) ? overwhelming : worthOfRule(flow(upper, lower), flow(lower, upper), cost),
    );
  const cost =
    THRESHOLDS.exceptionCost * Math.min(1, against(nodes.map((node) => [node])) / THRESHOLDS.fewExceptions);
  let groups = groupsAt(cost);
  // A longer baseline is better than no order at all.
  if (groups.length === 1) groups = groupsAt(cost * THRESHOLDS.fallbackCostFactor);

  const lines = toLines(groups, (uppers, lowers) =>
    uppers.some((a) => lowers.some((b) => flow(a, b) + flow(b, a) > 0 || isFixedAbove(a, b))),
  );
  const bottom = utilities.length > 0 ? [utilities] : [];
  return {
    lines: [...lines, ...bottom.map((members) => ({ members, tangled: true }))],
    against: against([...groups, ...bottom]),
  };
}

/** The utilities, and those of their dependencies that import nothing higher. */
function withTheirDependencies(
  counts: ImportCounts,
  utilities: readonly number[],
  fixed: readonly number[],
): number[] {
  const importsOf = (node: number): number[] =>
    at(counts, node).flatMap((count, to) => (count > 0 ? [to] : []));
  const low = new Set<number>(utilities);
  for (let before = 0; low.size > before;) {
    before = low.size;
    for (const node of counts.keys()) {
      if (!fixed.includes(node) && importsOf(node).every((to) => low.has(to) && !utilities.includes(to)))
        low.add(node);
    }
  }
  const reached = reachableFrom(utilities, (node) => importsOf(node).filter((to) => low.has(to)));
  return [...reached].sort((a, b) => a - b);
}

/** A rule is worth more the more imports follow it, less what those that go against it cost. */
function worthOfRule(forth: number, back: number, cost: number): number {
  const lead = Math.max(0, forth - back);
  const isMutual = forth > 0 && lead === 0;
  const worth = isMutual ? 0 : 1 + Math.sqrt(lead) + lead / THRESHOLDS.importsPerWorth;
  const isHabit = back >= THRESHOLDS.manyImports && back > forth * THRESHOLDS.minHabitShare;
  return worth - back * cost * (isHabit ? THRESHOLDS.habitCostFactor : 1);
}

/** Each group sinks as low as its imports let it, except that entry points rise to the top. */
function toLines(groups: readonly Group[], mustBeAbove: (upper: Group, lower: Group) => boolean): Line[] {
  const heights = new Map<Group, number>();
  for (const group of groups.toReversed()) {
    const below = [...heights].filter(([lower]) => mustBeAbove(group, lower));
    heights.set(group, Math.max(-1, ...below.map(([, height]) => height)) + 1);
  }
  const top = Math.max(0, ...heights.values());
  groups.forEach((group, index) => {
    const isImported = groups.slice(0, index).some((upper) => mustBeAbove(upper, group));
    if (!isImported && heights.get(group) !== 0) heights.set(group, top);
  });

  const byIndex = (members: Group): number[] => members.toSorted((a, b) => a - b);
  return Array.from({ length: top + 1 }, (_, depth) =>
    groups.filter((group) => heights.get(group) === top - depth),
  )
    .flatMap((level) => [
      { members: byIndex(level.filter(({ length }) => length === 1).flat()), tangled: false },
      ...level
        .filter(({ length }) => length > 1)
        .map((group) => ({ members: byIndex(group), tangled: true })),
    ])
    .filter(({ members }) => members.length > 0);
}

/** Nodes that share a place in an order. */
type Group = readonly number[];
/** What it is worth that one node is above another. Two nodes in one group are worth nothing. */
type Gain = (upper: number, lower: number) => number;

/** Rounding must not pass for an improvement. */
const EPSILON = 1e-6;

/** Groups the nodes and orders the groups, by a local search for the highest worth that starts from the given order. */
function partition(order: readonly number[], gain: Gain): Group[] {
  const improve = (start: Group[]): Group[] => {
    let groups = start;
    for (let round = 0; round < THRESHOLDS.maxSearchRounds; round++) {
      const moved = order.reduce<readonly Group[]>((current, node) => relocate(current, node, gain), groups);
      const next = cut(
        moved.flatMap((group) => order.filter((node) => group.includes(node))),
        gain,
      );
      if (worthOf(next, gain) < worthOf(groups, gain) + EPSILON) break;
      groups = next;
    }
    return groups;
  };
  const [fromApart, fromTogether] = [improve(cut(order, gain)), improve([order])];
  return worthOf(fromTogether, gain) > worthOf(fromApart, gain) + EPSILON ? fromTogether : fromApart;
}

function worthOf(groups: readonly Group[], gain: Gain): number {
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
      if (candidate.worth > at(starts, best).worth - EPSILON) best = start;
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
  const best = places.reduce((a, worth, b) => (worth > at(places, a) + EPSILON ? b : a), home);
  if (best === home) return groups;
  const index = best - inGap.length;
  const moved = index < 0 ? rest.toSpliced(best, 0, [node]) : rest.with(index, [...at(rest, index), node]);
  return moved.filter(({ length }) => length > 0);
}

import { at } from "../../base/collections.js";
import { orderByDependency } from "../../graph/feedback-arcs.js";
import { type Group, partition, worthOf } from "./partition.js";
import { totalOf, type Traffic } from "./survey.js";

/** One line of layers. Its members are indexes into the traffic. */
export interface Line {
  readonly members: readonly number[];
  /** Its members import each other. Otherwise they do not touch. */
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

/** What a baselined import costs, where a rule for one pair of modules is worth 1 or more. */
const COST_OF_EXCEPTION = 1.5;
/** With fewer imports than this against the whole order, each costs less: they are soon fixed. */
const FEW_EXCEPTIONS = 20;
/** So many imports are a habit of the team and no slips, so a rule against them costs more. */
export const HABIT = 10;
/** Two modules have no order if a habit one way is more than this share of the imports the other way. */
const MUTUAL = 2 / 3;

/** Orders modules as most imports go. Those that import each other freely have no order, and share a line. */
export function arrange(
  traffic: Traffic,
  { order = [], utilities: marked = [] }: Constraints = {},
): Arrangement {
  const flow = (from: number, to: number): number => at(at(traffic, from), to);
  const isFixedAbove = (upper: number, lower: number): boolean =>
    order.includes(upper) && order.indexOf(upper) < order.indexOf(lower);
  const utilities = withFoundations(traffic, marked, order);
  const overwhelming = (totalOf(traffic) + traffic.length ** 2) * 10;
  const against = (groups: readonly Group[]): number => worthOf(groups, (upper, lower) => flow(lower, upper));

  const arcs = traffic
    .flatMap((row, from) =>
      row.map((count, to) => ({ from, to, weight: isFixedAbove(from, to) ? overwhelming : count })),
    )
    .filter(({ weight }) => weight > 0);
  const nodes = orderByDependency(traffic.length, arcs).filter((node) => !utilities.includes(node));

  const groupsAt = (cost: number): Group[] =>
    partition(nodes, (upper, lower) =>
      isFixedAbove(upper, lower) ? overwhelming : worthOfRule(flow(upper, lower), flow(lower, upper), cost),
    );
  const cost = COST_OF_EXCEPTION * Math.min(1, against(nodes.map((node) => [node])) / FEW_EXCEPTIONS);
  let groups = groupsAt(cost);
  // A longer baseline is better than no order at all.
  if (groups.length === 1) groups = groupsAt(cost / 10);

  const lines = toLines(groups, (uppers, lowers) =>
    uppers.some((a) => lowers.some((b) => flow(a, b) + flow(b, a) > 0 || isFixedAbove(a, b))),
  );
  const bottom = utilities.length > 0 ? [utilities] : [];
  return {
    lines: [...lines, ...bottom.map((members) => ({ members, tangled: true }))],
    against: against([...groups, ...bottom]),
  };
}

/** The utilities, and the modules that they rest on and that need nothing higher. */
function withFoundations(traffic: Traffic, utilities: readonly number[], fixed: readonly number[]): number[] {
  const importsOf = (node: number): number[] =>
    at(traffic, node).flatMap((count, to) => (count > 0 ? [to] : []));
  const low = new Set<number>(utilities);
  for (let before = 0; low.size > before;) {
    before = low.size;
    for (const node of traffic.keys()) {
      if (!fixed.includes(node) && importsOf(node).every((to) => low.has(to) && !utilities.includes(to)))
        low.add(node);
    }
  }
  const reached = new Set(utilities);
  for (const node of reached) for (const to of importsOf(node)) if (low.has(to)) reached.add(to);
  return [...reached].sort((a, b) => a - b);
}

/** A rule is worth more the more imports follow it, less what those that go against it cost. */
function worthOfRule(forth: number, back: number, cost: number): number {
  const lead = Math.max(0, forth - back);
  const isMutual = forth > 0 && (lead === 0 || (back >= HABIT && back > forth * MUTUAL));
  const worth = isMutual ? 0 : 1 + Math.sqrt(lead) + lead / 25;
  const isHabit = back >= HABIT && back > forth / 20;
  return worth - back * cost * (isHabit ? 3 : 1);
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

import { at } from "../../graph/collections.js";
import type { Arc } from "../../graph/digraph.js";
import { orderByDependency } from "../../graph/feedback-arcs.js";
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

type Group = readonly number[];

/** So few imports against the order are slips, however small the project. */
const SLIPS = 3;
/** Between two layers, and in all, the share of imports that may go the wrong way. */
const PAIR_TOLERANCE = 0.15;
const TOTAL_TOLERANCE = 0.02;

/** Orders modules as most imports go. Those that import each other freely have no order, and share a line. */
export function arrange(traffic: Traffic, { order = [], utilities = [] }: Constraints = {}): Arrangement {
  const flow = (from: Group, to: Group): number =>
    from.reduce((sum, a) => to.reduce((inner, b) => inner + at(at(traffic, a), b), sum), 0);
  const rankOf = (group: Group): number => order.findIndex((member) => group.includes(member));
  const isFixedAbove = (upper: Group, lower: Group): boolean =>
    rankOf(upper) !== -1 && rankOf(upper) < rankOf(lower);
  const total = totalOf(traffic);
  const budget = Math.max(SLIPS * 3, total * TOTAL_TOLERANCE);

  function sorted(groups: readonly Group[]): Group[] {
    const arcs = groups.flatMap((upper, from) =>
      groups.flatMap((lower, to): Arc[] => {
        const weight = isFixedAbove(upper, lower)
          ? total + 1
          : isFixedAbove(lower, upper)
            ? 0
            : flow(upper, lower);
        return from !== to && weight > 0 ? [{ from, to, weight }] : [];
      }),
    );
    const result = orderByDependency(groups.length, arcs).map((index) => at(groups, index));
    // The ordering is a heuristic, and what was asked for must hold.
    const fixed = result.filter((group) => rankOf(group) !== -1).sort((a, b) => rankOf(a) - rankOf(b));
    return result.map((group) => (rankOf(group) === -1 ? group : (fixed.shift() ?? group)));
  }

  function backflows(
    groups: readonly Group[],
  ): { upper: Group; lower: Group; back: number; forth: number }[] {
    return groups
      .flatMap((upper, index) =>
        groups
          .slice(index + 1)
          .map((lower) => ({ upper, lower, back: flow(lower, upper), forth: flow(upper, lower) })),
      )
      .filter(({ back }) => back > 0);
  }

  function worstPair(groups: readonly Group[]): { upper: Group; lower: Group } | undefined {
    const open = backflows(groups).filter(({ upper, lower }) => rankOf(upper) === -1 || rankOf(lower) === -1);
    const isOverBudget = open.reduce((sum, { back }) => sum + back, 0) > budget;
    return open
      .filter(
        ({ back, forth }) => isOverBudget || back === forth || back > Math.max(SLIPS, forth * PAIR_TOLERANCE),
      )
      .sort((a, b) => b.back - a.back)[0];
  }

  let groups = sorted(traffic.flatMap((_, index) => (utilities.includes(index) ? [] : [[index]])));
  for (let pair = worstPair(groups); pair; pair = worstPair(groups)) {
    const { upper, lower } = pair;
    groups = sorted([...groups.filter((group) => group !== upper && group !== lower), [...upper, ...lower]]);
  }

  const lines = toLines(
    groups,
    (upper, lower) => flow(upper, lower) + flow(lower, upper) > 0 || isFixedAbove(upper, lower),
  );
  const bottom = utilities.length > 0 ? [utilities] : [];
  return {
    lines: [...lines, ...bottom.map((members) => ({ members, tangled: true }))],
    against: backflows([...groups, ...bottom]).reduce((sum, { back }) => sum + back, 0),
  };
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

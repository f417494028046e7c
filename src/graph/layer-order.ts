import type { ChainSearch, ModuleSet } from "./types.js";

/** One line of a list of layers. */
export interface Level<Member extends ModuleSet> {
  readonly members: readonly Member[];
  /** Whether its members may not import each other. */
  readonly independent: boolean;
  /** Whether higher layers must go through it to reach lower ones. */
  readonly closed: boolean;
}

/** The search for all that breaks an order of levels, given from high to low. */
export function layerSearch<Member extends ModuleSet>(
  levels: readonly Level<Member>[],
): ChainSearch<Member, Member> {
  const members = levels.flatMap((level) => level.members);
  const depths = new Map(levels.flatMap((level, depth) => level.members.map((member) => [member, depth])));
  return {
    sources: members,
    targets: members,
    // A chain through a third layer is left to that layer's own violation.
    avoiding: members,
    isIllegal(source, target) {
      const [from = 0, to = 0] = [depths.get(source), depths.get(target)];
      if (from === to) return source !== target && (levels[from]?.independent ?? false);
      return from > to || levels.slice(from + 1, to).some((level) => level.closed);
    },
  };
}

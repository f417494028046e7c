/** What a violation means for the check, the worst first. Only a new one fails it. */
export const STATUSES = ["new", "warning", "baselined"] as const;
export type ViolationStatus = (typeof STATUSES)[number];
export type StatusCounts = Record<ViolationStatus, number>;

/** Each status has a sign, so that no meaning depends on colour alone. U+FE0E keeps the warning sign from becoming an emoji. */
export const STATUS_SIGNS: Readonly<Record<ViolationStatus, string>> = {
  new: "✕",
  warning: "\u26a0\ufe0e",
  baselined: "⚑",
};

export function countByStatus(items: Iterable<{ readonly status: ViolationStatus }> = []): StatusCounts {
  const counts = { new: 0, warning: 0, baselined: 0 };
  for (const { status } of items) counts[status]++;
  return counts;
}

export function worstOf(counts: StatusCounts): ViolationStatus | undefined {
  return STATUSES.find((status) => counts[status] > 0);
}

/** Sorts the worst first, and what has no status last. */
export function compareStatuses(a: ViolationStatus | undefined, b: ViolationStatus | undefined): number {
  const rank = (status: typeof a): number => (status ? STATUSES.indexOf(status) : STATUSES.length);
  return rank(a) - rank(b);
}

/** Sorts the worst first: one new violation outweighs any number of others. */
export function compareCounts(a: StatusCounts, b: StatusCounts): number {
  return b.new - a.new || b.warning - a.warning || b.baselined - a.baselined;
}

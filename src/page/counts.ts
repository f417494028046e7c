// Numbers and statuses in words.
import {
  countByStatus,
  STATUS_SIGNS,
  type StatusCounts,
  STATUSES,
  type ViolationStatus,
} from "../base/violation-status.js";
import { element } from "./dom.js";

type WithStatus = Iterable<{ readonly status: ViolationStatus }>;

export interface SignedCount {
  readonly status: ViolationStatus;
  readonly text: string;
}

export function formatted(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** Such as "3 of 5", or "5" if it is all. */
export function partOf(part: number, all: number): string {
  return part < all ? `${formatted(part)} of ${formatted(all)}` : formatted(all);
}

/** Such as "3 imports", or "3 of 5 imports" if the filters hide two. */
export function countedOfAll(shown: number, hidden: number, noun: string): string {
  return `${partOf(shown, shown + hidden)} ${noun}${shown + hidden === 1 ? "" : "s"}`;
}

export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatted(count)} ${count === 1 ? singular : plural}`;
}

/** Such as "2 files and 1 import", without the kinds of which there are none. */
export function countedKinds(counts: Readonly<Record<string, number>>): string {
  return Object.entries(counts)
    .flatMap(([noun, count]) => (count > 0 ? counted(count, noun) : []))
    .join(" and ");
}

/** Such as "✕1" and "⚑28", the worst first. */
export function signedCounts(items: WithStatus): SignedCount[] {
  const counts = countByStatus(items);
  return STATUSES.filter((status) => counts[status] > 0).map((status) => ({
    status,
    text: STATUS_SIGNS[status] + formatted(counts[status]),
  }));
}

export function countBadges(items: WithStatus): HTMLElement[] {
  return signedCounts(items).map(({ status, text }) => element("span", { class: status }, text));
}

/** Such as "1 new, 28 baselined". */
export function describeCounts(counts: StatusCounts): string {
  return STATUSES.filter((status) => counts[status] > 0)
    .map((status) => counted(counts[status], status, status === "warning" ? "warnings" : status))
    .join(", ");
}

export function describeStatuses(items: WithStatus): string {
  return describeCounts(countByStatus(items));
}

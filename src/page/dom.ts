import {
  countByStatus,
  STATUS_SIGNS,
  type StatusCounts,
  STATUSES,
  type ViolationStatus,
} from "../base/violation-status.js";

export type Child = Node | string | false | undefined;
type Attributes = Readonly<Record<string, string | number | undefined>>;

type WithStatus = Iterable<{ readonly status: ViolationStatus }>;

export interface SignedCount {
  readonly status: ViolationStatus;
  readonly text: string;
}

/** Strings become text nodes. Nothing in the page is ever parsed as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return fill(document.createElement(tag), attributes, children);
}

export function shape<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** A path that wraps after a slash if it can. */
export function wrappable(path: string): Child[] {
  return path.split(/(?<=\/)/).flatMap((part) => [part, element("wbr")]);
}

export function placeCode(place: string): HTMLElement {
  return element("code", {}, ...wrappable(place));
}

export function button(label: string, onClick: () => void, attributes: Attributes = {}): HTMLButtonElement {
  const made = element("button", { type: "button", ...attributes }, label);
  made.addEventListener("click", onClick);
  return made;
}

export function isArrowKey({ key, altKey, ctrlKey, metaKey }: KeyboardEvent): boolean {
  return key.startsWith("Arrow") && !altKey && !ctrlKey && !metaKey;
}

export function classes(flags: Readonly<Record<string, boolean>>): string {
  return Object.keys(flags)
    .filter((name) => flags[name])
    .join(" ");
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

function fill<T extends Element>(made: T, attributes: Attributes, children: readonly Child[]): T {
  for (const [name, value] of Object.entries(attributes))
    if (value !== undefined) made.setAttribute(name, String(value));
  for (const child of children) if (child) made.append(child);
  return made;
}

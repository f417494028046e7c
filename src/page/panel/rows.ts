import type { ExplorerContract } from "../data/explorer-data.js";
import { brokenIn, type Link, weightOf } from "../data/level.js";
import { ALARM, counted, element, formatted, pagedList } from "../dom.js";

/** A part of the panel, or nothing. */
export type Part = HTMLElement | false | undefined;

const FIRST_LINKS = 6;

export function section<T>(
  title: string,
  items: readonly T[],
  render: (item: T) => HTMLElement,
  note?: string,
): Part {
  return (
    items.length > 0 &&
    element(
      "section",
      {},
      element("h3", {}, `${title} `, element("span", { class: "count" }, formatted(items.length))),
      note !== undefined && element("p", { class: "muted" }, note),
      pagedList(items, render, items.length > FIRST_LINKS + 1 ? FIRST_LINKS : items.length),
    )
  );
}

export function linkRow(label: string, href: string, links: readonly Link[]): HTMLElement {
  const broken = brokenIn(links);
  return element(
    "a",
    { class: "row", href },
    element("span", { class: "label" }, label),
    broken > 0 && element("span", { class: "bad" }, `${ALARM}${formatted(broken)}`),
    element("span", { class: "muted" }, counted(weightOf(links), "import")),
  );
}

export function baselinedTag({ failing }: ExplorerContract, violation: number): Part {
  return violation >= failing && element("span", { class: "count" }, "baselined");
}

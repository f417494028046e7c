import { formatted } from "../counts.js";
import { button, element } from "../dom.js";

const PAGE_SIZE = 100;

const lengtheners = new WeakMap<Element, (length: number) => void>();

/** Makes only the first items, and more when asked, so that a list of any length opens at once. */
export function pagedList<T>(
  items: readonly T[],
  render: (item: T) => HTMLElement,
  first = PAGE_SIZE,
): HTMLElement {
  const list = element("ul", { class: "rows" });
  const more = button(
    "",
    () => {
      const shown = list.children.length;
      lengthen(shown + PAGE_SIZE);
      list.children[shown]?.querySelector("a")?.focus();
    },
    { class: "more" },
  );
  function lengthen(length: number): void {
    list.append(...items.slice(list.children.length, length).map((item) => element("li", {}, render(item))));
    more.textContent = `Show more (${formatted(items.length - list.children.length)} left)`;
    more.hidden = list.children.length >= items.length;
  }
  lengtheners.set(list, lengthen);
  lengthen(first);
  return element("div", {}, list, more);
}

/** How many items each list in the element shows. */
export function listLengths(within: Element): number[] {
  return Array.from(within.querySelectorAll(".rows"), (list) => list.children.length);
}

/** Makes each list in the element show at least so many items. */
export function lengthenLists(within: Element, lengths: readonly number[]): void {
  within.querySelectorAll(".rows").forEach((list, index) => {
    lengtheners.get(list)?.(lengths[index] ?? 0);
  });
}

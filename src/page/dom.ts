type Child = Node | string | false | undefined;
type Attributes = Readonly<Record<string, string | number | undefined>>;

/** A warning sign, as text and not as an emoji. It marks what breaks a contract. */
export const ALARM = "\u26a0\ufe0e";
const PAGE_SIZE = 100;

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
      showUpTo(shown + PAGE_SIZE);
      list.children[shown]?.querySelector<HTMLElement>("a, summary")?.focus();
    },
    { class: "more" },
  );
  function showUpTo(end: number): void {
    list.append(...items.slice(list.children.length, end).map((item) => element("li", {}, render(item))));
    more.textContent = `Show more (${formatted(items.length - end)} left)`;
    more.hidden = end >= items.length;
  }
  showUpTo(first);
  return element("div", {}, list, more);
}

export function classes(flags: Readonly<Record<string, boolean>>): string {
  return Object.keys(flags)
    .filter((name) => flags[name])
    .join(" ");
}

export function formatted(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatted(count)} ${count === 1 ? singular : plural}`;
}

function fill<T extends Element>(made: T, attributes: Attributes, children: readonly Child[]): T {
  for (const [name, value] of Object.entries(attributes))
    if (value !== undefined) made.setAttribute(name, String(value));
  for (const child of children) if (child) made.append(child);
  return made;
}

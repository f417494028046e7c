export type Child = Node | string | false | undefined;
type Attributes = Readonly<Record<string, string | number | undefined>>;

/** Strings become text nodes. Nothing in the page is ever parsed as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  name: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return fill(document.createElement(name), attributes, children);
}

export function shape<Tag extends keyof SVGElementTagNameMap>(
  name: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", name), attributes, children);
}

/** A path that wraps after a slash if it can. */
export function wrappable(path: string): Child[] {
  return path.split(/(?<=\/)/).flatMap((part) => [part, element("wbr")]);
}

export function tag(text: string): HTMLElement {
  return element("span", { class: "tag" }, text);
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

function fill<T extends Element>(made: T, attributes: Attributes, children: readonly Child[]): T {
  for (const [name, value] of Object.entries(attributes))
    if (value !== undefined) made.setAttribute(name, String(value));
  for (const child of children) if (child) made.append(child);
  return made;
}

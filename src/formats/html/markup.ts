import { escapeMarkup } from "../markup.js";

/** HTML that is safe to write out as it is. */
export class Markup {
  constructor(readonly text: string) {}
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

const unindented = new WeakMap<TemplateStringsArray, string[]>();

/** A template whose values stay text, unless they are markup already. Its own indentation is dropped. */
export function markup(template: TemplateStringsArray, ...values: readonly Content[]): Markup {
  let parts = unindented.get(template);
  if (!parts) unindented.set(template, (parts = template.map((part) => part.replace(/\n +/g, "\n"))));
  return new Markup(parts.reduce((text, part, index) => text + part + render(values[index]), ""));
}

function render(content: Content): string {
  if (content === undefined || content === false) return "";
  if (content instanceof Markup) return content.text;
  if (typeof content !== "object") return escapeMarkup(String(content));
  // `join` would copy a large page once for each level of its nesting.
  return content.reduce<string>((text, item) => text + render(item), "");
}

import { escapeMarkup } from "../markup.js";
import { createHash } from "node:crypto";
import type { ExplorerData } from "../../page/data/explorer-data.js";

/** HTML that is safe to write out as it is. */
export class Markup {
  constructor(readonly text: string) {}
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

const unindented = new WeakMap<TemplateStringsArray, string[]>();

/** A template tag that escapes its values, unless they are `Markup` already. Its own indentation is dropped. */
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

export interface HtmlDocument {
  readonly title: string;
  readonly body: Markup;
  readonly style: string;
  readonly script?: string;
}

/** A self-contained page. Its policy lets the browser run this style and this script, and fetch nothing. */
export function renderDocument({ title, body, style, script }: HtmlDocument): string {
  const policy = [
    "default-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
    "img-src data:",
    `style-src ${hashOf(style)}`,
    ...(script === undefined ? [] : [`script-src ${hashOf(script)}`]),
  ];
  return markup`<!doctype html>
    <html lang="en">
    <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${new Markup(policy.join("; "))}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <link rel="icon" href="data:,">
    <title>${title}</title>
    <style>${new Markup(style)}</style>
    </head>
    <body>
    ${body}
    ${script !== undefined && markup`<script>${new Markup(script)}</script>`}
    </body>
    </html>
    `.text;
}

function hashOf(source: string): string {
  return `'sha256-${createHash("sha256").update(source).digest("base64")}'`;
}

export function renderExplorer(data: ExplorerData, assets: { style: string; script: string }): string {
  // Without a "<", no name can end the element or start a comment in it.
  const json = new Markup(JSON.stringify(data).replaceAll("<", "\\u003c"));
  const body = markup`<noscript>This page needs JavaScript. If a server forbids it, save the file and open it from disk.</noscript>
    <script type="application/json" id="data">${json}</script>`;
  return renderDocument({ title: data.project, body, ...assets });
}

import { createHash } from "node:crypto";
import { Markup, markup } from "./markup.js";

export interface HtmlDocument {
  readonly title: string;
  readonly body: Markup;
  readonly style: string;
  readonly script?: string;
}

/** One file. Its policy lets the browser run this style and this script, and fetch nothing. */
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

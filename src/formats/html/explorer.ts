import type { ExplorerData } from "../../page/data/explorer-data.js";
import { renderDocument } from "./document.js";
import { Markup, markup } from "./markup.js";

export function renderExplorer(data: ExplorerData, assets: { style: string; script: string }): string {
  // Without a "<", no name can end the element or start a comment in it.
  const json = new Markup(JSON.stringify(data).replaceAll("<", "\\u003c"));
  const body = markup`<noscript>This page needs JavaScript. If a server forbids it, save the file and open it from disk.</noscript>
    <script type="application/json" id="data">${json}</script>`;
  return renderDocument({ title: data.project, body, ...assets });
}

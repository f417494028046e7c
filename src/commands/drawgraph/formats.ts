import path from "node:path";
import type { Diagram } from "../../formats/diagram/diagram.js";
import { type Diagnostic, UserError } from "../../base/diagnostic.js";
import { countOf } from "../../base/wording.js";
import { renderDot } from "../../formats/diagram/dot.js";
import { fitMermaid } from "../../formats/diagram/mermaid.js";
import { mermaidBlock } from "../../base/markdown.js";

export type DiagramFormat = "dot" | "mermaid" | "svg";

const FORMATS_BY_EXTENSION = new Map<string, DiagramFormat>([
  [".svg", "svg"],
  [".mmd", "mermaid"],
  [".mermaid", "mermaid"],
  [".md", "mermaid"],
]);
const MAX_SVG_EDGES = 2000;
const DRAW_LESS = "Draw less with --depth, --fold, --hide or --focus";

export function formatFor(output = ""): DiagramFormat {
  const extension = path.extname(output).toLowerCase();
  if (/^\.(png|jpe?g|gif|webp|pdf)$/.test(extension))
    throw new UserError({
      code: "unknown-format",
      message: `drawgraph writes no ${extension} files. Write an .svg file, or pipe its output into Graphviz's 'dot'.`,
    });
  return FORMATS_BY_EXTENSION.get(extension) ?? "dot";
}

export async function formatDiagram(
  diagram: Diagram,
  format: DiagramFormat,
  output = "",
): Promise<{ text: string; warnings: Diagnostic[] }> {
  const arrows = diagram.edges.length;
  if (format === "dot") return { text: renderDot(diagram), warnings: [] };
  if (format === "mermaid") {
    const { text, leftOut } = fitMermaid(diagram);
    const message = `The picture has ${countOf(arrows, "arrow")}, and leaves out ${leftOut ?? ""} to fit Mermaid's maxEdges and maxTextSize. ${DRAW_LESS}, or get it all with --format dot.`;
    return {
      text: /\.md$/i.test(output) ? `${mermaidBlock(text)}\n` : text,
      warnings: leftOut === undefined ? [] : [{ code: "format-limit", message }],
    };
  }
  if (arrows > MAX_SVG_EDGES)
    throw new UserError({
      code: "too-large",
      message: `The picture has ${arrows} arrows, too many to lay out. ${DRAW_LESS}, or use 'import-linter explore'.`,
    });
  const { renderSvg } = await import("../../formats/diagram/svg.js");
  return { text: await renderSvg(diagram), warnings: [] };
}

import { printable } from "../../base/printable.js";
import {
  BORDER_COLOUR,
  BREAKING_SIGN,
  breakingLegend,
  type Diagram,
  type DiagramEdge,
  type DiagramFolder,
  type DiagramNode,
  emphasisIn,
  fillOf,
  labelOfEdge,
  linesOfNode,
  TEXT_COLOUR,
} from "./diagram.js";
import { escapeMarkup } from "../markup.js";

type Attributes = Readonly<Record<string, string | number | undefined>>;

const FONT = "Helvetica";
/** With more arrows than this, they run closer, and the light ones fade so that the heavy ones can be followed. */
const CROWDED = 50;

export function renderDot(diagram: Diagram): string {
  const emphasisOf = emphasisIn(diagram);
  const isCrowded = diagram.edges.length > CROWDED;
  const [gap, fontSize] = isCrowded ? [0.12, 18] : [0.35, 14];
  const lines = [
    `graph [fontname="${FONT}", fontsize=${fontSize - 2}, labelloc=t, labeljust=l, newrank=true, outputorder=edgesfirst, nodesep=${gap}, ranksep=0.45, pad=0.2];`,
    `node [fontname="${FONT}", fontsize=${fontSize}, fontcolor="${TEXT_COLOUR}", color="${BORDER_COLOUR}", shape=box, style="filled,rounded", margin="0.16,0.06", height=0.4];`,
    `edge [fontname="${FONT}", fontsize=${fontSize - 2}, arrowsize=0.8];`,
    `label=<${legendOf(diagram)}>;`,
    ...folderLines(diagram.folder),
    ...diagram.packages.map(nodeLine),
    ...diagram.edges.map((edge) => edgeLine(edge, labelOfEdge(edge, diagram), emphasisOf(edge), isCrowded)),
  ];
  return `digraph ${quote(diagram.folder.id)} {\n${lines.map((line) => `  ${line}\n`).join("")}}\n`;
}

function folderLines({ nodes, folders }: DiagramFolder): string[] {
  return [
    ...nodes.map(nodeLine),
    ...folders.flatMap((folder) => [
      `subgraph ${quote(`cluster_${folder.id}`)} {`,
      `  graph [label=${quote(folder.label)}, style="filled,rounded", color="#afb8c1", fillcolor="#8c959f14"];`,
      ...folderLines(folder).map((line) => `  ${line}`),
      "}",
    ]),
  ];
}

function nodeLine(node: DiagramNode): string {
  const { id, kind, layer, isFocus, undrawnBreaking } = node;
  return `${quote(id)} ${formatAttributes({
    label: quote(...linesOfNode(node)),
    shape: { file: undefined, folder: "folder", package: "ellipse" }[kind],
    style: kind === "folder" ? "filled" : undefined,
    fillcolor: quote(kind === "package" && layer === undefined ? "white" : fillOf(layer)),
    color: undrawnBreaking > 0 ? "red" : isFocus ? "black" : undefined,
    penwidth: isFocus ? 3 : undefined,
  })};`;
}

function edgeLine(
  edge: DiagramEdge,
  label: string | undefined,
  emphasis: number,
  isCrowded: boolean,
): string {
  const isBreaking = edge.breaking > 0;
  const faintest = edge.isCycleBreaker ? 0.8 : isCrowded ? 0.22 : 0.5;
  const opacity = faintest + (0.9 - faintest) * emphasis ** 2;
  const grey = `"#424a53${Math.round(opacity * 255)
    .toString(16)
    .padStart(2, "0")}"`;
  return `${quote(edge.from)} -> ${quote(edge.to)} ${formatAttributes({
    // A plain label gets room of its own, which would double the size of a crowded picture.
    [isCrowded && label === BREAKING_SIGN ? "xlabel" : "label"]:
      label === undefined ? undefined : quote(label),
    color: isBreaking ? "red" : grey,
    fontcolor: isBreaking ? "red" : undefined,
    style: edge.isCycleBreaker ? "dashed" : undefined,
    arrowhead: isBreaking ? "onormal" : undefined,
    penwidth: Math.max(0.8 + 2.4 * emphasis ** 2, isBreaking ? 1.6 : 0).toFixed(1),
    weight: edge.isAgainstOrder ? undefined : 1 + Math.round(9 * emphasis ** 2),
    constraint: edge.isAgainstOrder ? "false" : undefined,
  })};`;
}

function legendOf(diagram: Diagram): string {
  const { folder, layers, edges, brokenContracts } = diagram;
  // Graphviz reads backslash escapes in these labels too.
  const text = (words: string): string => escapeMarkup(printable(words)).replaceAll("\\", "\\\\");
  const row = (content: string, attributes = ""): string =>
    `<tr><td align="left"${attributes}>${content}</td></tr>`;
  const rows = [
    row(`<font point-size="18"><b>${text(folder.id === "." ? "The project" : folder.id)}</b></font>`),
    row("An arrow leads to what is imported. The heavier it is, the more imports."),
    ...(edges.some(({ isCycleBreaker }) => isCycleBreaker)
      ? [row("Without the dashed arrows there would be no cycle between siblings.")]
      : []),
    ...(brokenContracts.length > 0 ? [row(`<font color="red">${text(breakingLegend(diagram))}</font>`)] : []),
    ...layers.map((name, index) => row(`Layer ${text(name)}`, ` bgcolor="${fillOf(index)}"`)),
    row(" "),
  ];
  return `<table border="0" cellspacing="2" cellpadding="3">${rows.join("")}</table>`;
}

function formatAttributes(attributes: Attributes): string {
  const pairs = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : `${key}=${value}`,
  );
  return `[${pairs.join(", ")}]`;
}

/** Graphviz reads entities in quoted text too, so an ampersand needs escaping as well. */
function quote(...lines: string[]): string {
  const escaped = lines.map((line) =>
    printable(line)
      .replace(/[\ufffe\uffff]/g, "\ufffd")
      .replace(/["\\]/g, "\\$&")
      .replace(/&(?=#?\w*;)/g, "&amp;"),
  );
  return `"${escaped.join("\\n")}"`;
}

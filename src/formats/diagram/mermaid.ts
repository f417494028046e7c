import { entry, groupBy } from "../../base/collections.js";
import { type Diagram, type DiagramEdge, type DiagramFolder, type DiagramNode, nodesIn } from "./diagram.js";
import { mermaidLabel } from "./mermaid-text.js";
import { BORDER_COLOUR, breakingLegend, fillOf, labelOfEdge, linesOfNode, TEXT_COLOUR } from "./style.js";

/** Unless its `maxEdges` is raised, Mermaid refuses a diagram with more. */
export const MOST_MERMAID_EDGES = 500;

const BRACKETS = { file: ["(", ")"], folder: ["[", "]"], package: ["([", "])"] } as const;

export function renderMermaid(diagram: Diagram): string {
  // Names never serve as ids, where a word such as `end` would be syntax.
  const ids = new Map<string, string>();
  const idOf = (name: string): string => entry(ids, name, () => `n${ids.size}`);
  const nodeLine = (node: DiagramNode): string => {
    const [open, close] = BRACKETS[node.kind];
    return `${idOf(node.id)}${open}${mermaidLabel(...linesOfNode(node))}${close}`;
  };
  const folderLines = ({ nodes, folders }: DiagramFolder): string[] => [
    ...nodes.map(nodeLine),
    ...folders.flatMap((folder) => subgraph(idOf(`${folder.id}/`), folder.label, folderLines(folder))),
  ];
  const edgeLine = (edge: DiagramEdge): string => {
    const label = labelOfEdge(edge, diagram);
    const arrow = edge.isCycleBreaker ? "-.->" : "-->";
    return `${idOf(edge.from)} ${arrow}${label === undefined ? "" : `|${mermaidLabel(label)}|`} ${idOf(edge.to)}`;
  };

  // Mermaid breaks cycles in the order in which it meets them, so those that point down go first.
  const edges = diagram.edges.toSorted((a, b) => Number(a.isAgainstOrder) - Number(b.isAgainstOrder));
  const breaking = edges.flatMap((edge, index) => (edge.breaking > 0 ? index : []));
  const lines = [
    ...folderLines(diagram.folder),
    ...diagram.packages.map(nodeLine),
    ...edges.map(edgeLine),
    ...legendLines(diagram),
    ...styleLines([...nodesIn(diagram.folder), ...diagram.packages], idOf),
    ...(breaking.length > 0 ? [`linkStyle ${breaking.join(",")} stroke:red,stroke-width:3px,color:red`] : []),
  ];
  return `flowchart TD\n${lines.map((line) => `  ${line}\n`).join("")}`;
}

/** Left to itself, Mermaid would colour it, which could be taken for a layer. */
function subgraph(id: string, label: string, lines: readonly string[]): string[] {
  return [
    `subgraph ${id}[${mermaidLabel(label)}]`,
    ...lines.map((line) => `  ${line}`),
    "end",
    `style ${id} fill:none,stroke:${BORDER_COLOUR}`,
  ];
}

function legendLines(diagram: Diagram): string[] {
  const lines = [
    ...diagram.layers.map((name, index) => `key${index}[${mermaidLabel(`Layer ${name}`)}]:::layer${index}`),
    ...(diagram.brokenContracts.length > 0
      ? [`broken[${mermaidLabel(breakingLegend(diagram))}]`, "style broken fill:none,stroke:none,color:red"]
      : []),
  ];
  return lines.length > 0 ? subgraph("legend", "Legend", ["direction LR", ...lines]) : [];
}

function styleLines(nodes: readonly DiagramNode[], idOf: (name: string) => string): string[] {
  return [
    ...[...groupBy(nodes, ({ layer }) => layer)].flatMap(([layer, members]) => {
      const name = layer === undefined ? "plain" : `layer${layer}`;
      return [
        `classDef ${name} fill:${fillOf(layer)},stroke:${BORDER_COLOUR},color:${TEXT_COLOUR}`,
        `class ${members.map(({ id }) => idOf(id)).join(",")} ${name}`,
      ];
    }),
    ...nodes.filter(({ isFocus }) => isFocus).map(({ id }) => `style ${idOf(id)} stroke-width:4px`),
    ...nodes
      .filter(({ undrawnBreaking }) => undrawnBreaking > 0)
      .map(({ id }) => `style ${idOf(id)} stroke:red`),
  ];
}

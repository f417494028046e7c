import { entry, groupBy } from "../../base/collections.js";
import { printable } from "../../base/printable.js";
import { countOf, withRestCounted } from "../../base/wording.js";
import {
  BORDER_COLOUR,
  breakingLegend,
  type Diagram,
  type DiagramEdge,
  type DiagramFolder,
  type DiagramNode,
  fillOf,
  labelOfEdge,
  linesOfNode,
  nodesIn,
  TEXT_COLOUR,
} from "./diagram.js";
import type { SketchArrow } from "../../contracts/kit/description.js";

const BRACKETS = { file: ["(", ")"], folder: ["[", "]"], package: ["([", "])"] } as const;

export function renderMermaid(diagram: Diagram): string {
  return fitMermaid(diagram).text;
}

/** If the diagram exceeds Mermaid's limits, this keeps the arrows that break a contract, then those with most imports. */
export function fitMermaid(diagram: Diagram): { text: string; leftOut: string | undefined } {
  const whole = flowchart(diagramLines(diagram), undefined);
  if (diagram.edges.length <= MERMAID_LIMITS.arrows && whole.length <= MERMAID_LIMITS.characters)
    return { text: whole, leftOut: undefined };

  const ranked = diagram.edges.toSorted((a, b) => b.breaking - a.breaking || b.imports - a.imports);
  const boxes = [...nodesIn(diagram.folder), ...diagram.packages].map(({ id }) => id);
  const allBoxesFit =
    diagramLines({ ...diagram, edges: [] }).join("\n  ").length < MERMAID_LIMITS.characters / 2;
  return fitted(Math.max(ranked.length, boxes.length), (count) => {
    const arrows = new Set(ranked.slice(0, count));
    const shown = new Set([...arrows].flatMap(({ from, to }) => [from, to]));
    for (const id of allBoxesFit ? boxes : boxes.slice(0, count - arrows.size)) shown.add(id);
    const isShown = ({ id }: DiagramNode): boolean => shown.has(id);
    const prune = (folder: DiagramFolder): DiagramFolder => ({
      ...folder,
      nodes: folder.nodes.filter(isShown),
      folders: folder.folders.map(prune).filter(({ nodes, folders }) => nodes.length + folders.length > 0),
    });
    const part = {
      ...diagram,
      folder: prune(diagram.folder),
      packages: diagram.packages.filter(isShown),
      edges: diagram.edges.filter((edge) => arrows.has(edge)),
    };
    const leftOut = [
      ...(ranked.length > arrows.size ? [countOf(ranked.length - arrows.size, "arrow")] : []),
      ...(boxes.length > shown.size ? [countOf(boxes.length - shown.size, "box", "boxes")] : []),
    ].join(" and ");
    return { text: flowchart(diagramLines(part), leftOut), leftOut };
  });
}

function diagramLines(diagram: Diagram): string[] {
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
  return [
    ...folderLines(diagram.folder),
    ...diagram.packages.map(nodeLine),
    ...edges.map(edgeLine),
    ...legendLines(diagram),
    ...styleLines([...nodesIn(diagram.folder), ...diagram.packages], idOf),
    ...(breaking.length > 0 ? [`linkStyle ${breaking.join(",")} stroke:red,stroke-width:3px,color:red`] : []),
  ];
}

/** The style removes Mermaid's default fill, which could be taken for a layer's colour. */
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

const MAX_LINES = 6;
const ARROWS: Record<SketchArrow["kind"], string> = {
  "may import": "-->",
  "may not import": '-.-x|"may not import"|',
  "alone may import": '==>|"alone may import"|',
  independent: 'x-.-x|"independent"|',
};

/** What the contracts allow and forbid, in Mermaid. It changes with the contracts, and not with the code. */
export function renderSketch(arrows: readonly SketchArrow[]): string {
  const distinct = [...new Map(arrows.map((arrow) => [JSON.stringify(arrow), arrow])).values()];
  return fitted(distinct.length, (count) => {
    const leftOut = count < distinct.length ? countOf(distinct.length - count, "arrow") : undefined;
    return { text: flowchart(sketchLines(distinct.slice(0, count)), leftOut) };
  }).text;
}

function sketchLines(arrows: readonly SketchArrow[]): string[] {
  const ids = new Map<string, string>();
  const idOf = (lines: readonly string[]): string => {
    const shown = lines.length > MAX_LINES ? withRestCounted(lines, MAX_LINES - 1) : lines;
    return entry(ids, mermaidLabel(...shown), () => `n${ids.size}`);
  };
  const edges = new Set(arrows.map(({ from, kind, to }) => `${idOf(from)} ${ARROWS[kind]} ${idOf(to)}`));
  return [...Array.from(ids, ([label, id]) => `${id}[${label}]`), ...edges];
}

/** Mermaid reads HTML, Markdown, maths and icon names in a label, so only what is inert stays as it is. */
const ACTIVE =
  /[^\p{L}\p{N} /.,@()|×“”_:-]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|(?<!^npm|^node):|^-|(?<=^\d+)[.)]|(?<=www)\.|(?<=direction) /gu;

/** A quoted label of one line or more. */
export function mermaidLabel(...lines: string[]): string {
  const escaped = lines.map((line) =>
    printable(line).replace(ACTIVE, (character) => `#${character.codePointAt(0) ?? 0};`),
  );
  return `"${escaped.join("<br/>")}"`;
}

/** Unless its `maxEdges` and `maxTextSize` are raised, Mermaid draws nothing of a larger diagram. */
const MERMAID_LIMITS = { arrows: 500, characters: 50_000 };

/** The drawing with as many of its `count` parts as Mermaid takes. */
function fitted<T extends { text: string }>(count: number, draw: (count: number) => T): T {
  let [fits, tooMany] = [0, Math.min(count, MERMAID_LIMITS.arrows) + 1];
  for (let tried = tooMany - 1; tried > fits; tried = (fits + tooMany) >> 1) {
    if (draw(tried).text.length <= MERMAID_LIMITS.characters) fits = tried;
    else tooMany = tried;
  }
  return draw(fits);
}

function flowchart(lines: readonly string[], leftOut: string | undefined): string {
  const note = leftOut === undefined ? [] : [`note[${mermaidLabel("Left out, to fit Mermaid", leftOut)}]`];
  return `flowchart TD\n${[...lines, ...note].map((line) => `  ${line}\n`).join("")}`;
}

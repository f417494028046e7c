import { countOf, listSome } from "../../base/wording.js";

/** A picture of modules and their dependencies, before any format. */
export interface Diagram {
  /** The folder that is drawn. */
  readonly folder: DiagramFolder;
  readonly packages: readonly DiagramNode[];
  readonly edges: readonly DiagramEdge[];
  /** The names of the layers that colour a node, from high to low. */
  readonly layers: readonly string[];
  /** The names of the contracts that something in the picture breaks. */
  readonly brokenContracts: readonly string[];
  readonly showsTotals: boolean;
}

export interface DiagramFolder {
  readonly id: string;
  readonly label: string;
  readonly nodes: readonly DiagramNode[];
  readonly folders: readonly DiagramFolder[];
}

export interface DiagramNode {
  /** The module's name, or the file's where the module is an open folder. */
  readonly id: string;
  readonly label: string;
  readonly kind: "file" | "folder" | "package";
  readonly files: number;
  /** An index into the diagram's layers. */
  readonly layer: number | undefined;
  readonly isFocus: boolean;
  /** Its imports that break a contract and have no arrow: they stay inside it, or leave the picture. */
  readonly undrawnBreaking: number;
}

export interface DiagramEdge {
  readonly from: string;
  readonly to: string;
  readonly imports: number;
  /** How many of the imports break a contract. */
  readonly breaking: number;
  readonly isCycleBreaker: boolean;
  /** It goes against the order of the layers, or that of most imports, and so must not decide what is on top. */
  readonly isAgainstOrder: boolean;
}

export function nodesIn({ nodes, folders }: DiagramFolder): DiagramNode[] {
  return [...nodes, ...folders.flatMap(nodesIn)];
}

/** Marks what breaks a contract for those who cannot see that it is red. */
export const BREAKING_SIGN = "×";
export const TEXT_COLOUR = "#1f2328";
export const BORDER_COLOUR = "#6e7781";

const PLAIN_FILL = "#f6f8fa";
/** Pale enough for dark text, and none of them is red. */
const LAYER_FILLS = [
  "#bcdcf7",
  "#fbe8a6",
  "#b9e6c9",
  "#dccdf5",
  "#f9d3ae",
  "#b5e8e8",
  "#e1e8ae",
  "#c4cbf0",
  "#e3d5c3",
  "#d0d7de",
];

export function fillOf(layer: number | undefined): string {
  return (layer === undefined ? undefined : LAYER_FILLS[layer % LAYER_FILLS.length]) ?? PLAIN_FILL;
}

export function linesOfNode({ label, kind, files, undrawnBreaking }: DiagramNode): string[] {
  return [
    label,
    ...(kind === "folder" ? [countOf(files, "file")] : []),
    ...(undrawnBreaking > 0 ? [`${BREAKING_SIGN} ${countOf(undrawnBreaking, "bad import")}`] : []),
  ];
}

export function labelOfEdge(
  { imports, breaking }: DiagramEdge,
  { showsTotals }: Diagram,
): string | undefined {
  if (breaking === 0) return showsTotals ? String(imports) : undefined;
  return showsTotals ? `${BREAKING_SIGN} ${breaking} of ${imports}` : BREAKING_SIGN;
}

/** How much an arrow should stand out, from 0 to 1, by its number of imports relative to the busiest arrow's. */
export function emphasisIn({ edges }: Diagram): (edge: DiagramEdge) => number {
  const most = edges.reduce((highest, { imports }) => Math.max(highest, imports), 8);
  return ({ imports }) => Math.log(imports) / Math.log(most);
}

const MAX_CONTRACTS_NAMED = 3;

export function breakingLegend({ brokenContracts }: Diagram): string {
  const names = brokenContracts.map((name) => `“${name}”`);
  return `${BREAKING_SIGN} breaks ${listSome(names, MAX_CONTRACTS_NAMED)}`;
}

import type { Diagram, DiagramEdge, DiagramNode } from "./diagram.js";
import { countOf } from "../../base/wording.js";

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

/** From 0 to 1: how much an arrow stands out, by its imports against those of the busiest. */
export function emphasisIn({ edges }: Diagram): (edge: DiagramEdge) => number {
  const most = edges.reduce((highest, { imports }) => Math.max(highest, imports), 8);
  return ({ imports }) => Math.log(imports) / Math.log(most);
}

const MOST_CONTRACTS_NAMED = 3;

export function breakingLegend({ brokenContracts }: Diagram): string {
  const names = brokenContracts.slice(0, MOST_CONTRACTS_NAMED).map((name) => `“${name}”`);
  const others = brokenContracts.length - names.length;
  return `${BREAKING_SIGN} breaks ${names.join(", ")}${others > 0 ? ` and ${others} more` : ""}`;
}

import { entry } from "../../base/collections.js";
import { countOf } from "../../base/wording.js";
import type { SketchArrow } from "../../contracts/kit/description.js";
import { fitted, flowchart, mermaidLabel } from "./mermaid-text.js";

const MOST_LINES = 6;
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
    return { text: flowchart(linesOf(distinct.slice(0, count)), leftOut) };
  }).text;
}

function linesOf(arrows: readonly SketchArrow[]): string[] {
  const ids = new Map<string, string>();
  const idOf = (lines: readonly string[]): string => {
    const hidden = lines.length - MOST_LINES + 1;
    const shown = hidden > 1 ? [...lines.slice(0, MOST_LINES - 1), `and ${hidden} more`] : lines;
    return entry(ids, mermaidLabel(...shown), () => `n${ids.size}`);
  };
  const edges = new Set(arrows.map(({ from, kind, to }) => `${idOf(from)} ${ARROWS[kind]} ${idOf(to)}`));
  return [...Array.from(ids, ([label, id]) => `${id}[${label}]`), ...edges];
}

import { at } from "../../base/collections.js";
import type { Highlight } from "../data/highlight.js";
import type { Link } from "../data/level.js";
import { ALARM, classes, formatted, shape } from "../dom.js";
import type { Point } from "./layout.js";

const LETTER = { width: 7, height: 12 };
/** Any closer, and two numbers read as one. */
const GAP = 10;

/** A label that would crowd an earlier one slides along its arrow, or is left out. */
export function drawLabels(
  arrows: readonly [Link, { route: readonly Point[] }][],
  steps: Highlight["steps"],
): SVGElement[] {
  const taken: (Point & { width: number })[] = [];
  return arrows.flatMap(([link, { route }]) => {
    const numbers = steps.get(link);
    const text = numbers ? `step ${numbers.join(", ")}` : tallyOf(link);
    const width = text.length * LETTER.width + GAP;
    const isFree = ({ x, y }: Point): boolean =>
      taken.every(
        (other) => Math.abs(other.y - y) > LETTER.height || Math.abs(other.x - x) > (other.width + width) / 2,
      );
    const point = [0.5, 0.7, 0.3].map((share) => pointAlong(route, share)).find(isFree);
    if (!point) return [];
    taken.push({ ...point, width });
    return shape("text", { class: classes({ cut: link.isCut, broken: link.broken > 0 }), ...point }, text);
  });
}

function tallyOf({ weight, broken }: Link): string {
  if (broken === 0) return formatted(weight);
  return broken === weight ? `${ALARM}${broken}` : `${ALARM}${broken}/${weight}`;
}

/** Where an arrow's label goes: on the first stretch, which it shares with no other. */
function pointAlong(route: readonly Point[], share: number): Point {
  const [from, to] = [at(route, 1), at(route, 2)];
  const across = share * share * (3 - 2 * share);
  return { x: from.x + (to.x - from.x) * across, y: from.y + (to.y - from.y) * share };
}

import { entry } from "../../base/collections.js";
import type { Point } from "./layout.js";

/** The distance between the points at which a line is measured, in the picture's units. */
const SAMPLE_STEP = 1;

/** Where a faint arrow crosses a prominent one, the reader means the prominent one. */
const FAINT_PENALTY = 2;

const samples = new WeakMap<SVGPathElement, Point[]>();

/**
 * Of the arrows under the pointer, the one whose line is nearest. Each arrow has a wide invisible stroke that makes it
 * easy to hit. These strokes overlap, so the browser's own answer is the topmost arrow, which may be the wrong one.
 */
export function nearestArrow(
  svg: SVGSVGElement,
  underPointer: readonly Element[],
  pointer: Point,
): Element | undefined {
  const { x, y } = new DOMPoint(pointer.x, pointer.y).matrixTransform(svg.getScreenCTM()?.inverse());
  const distanceTo = (line: SVGPathElement): number =>
    samplesOf(line).reduce((least, point) => Math.min(least, Math.hypot(point.x - x, point.y - y)), Infinity);
  const candidates = underPointer.flatMap((part) => {
    const arrow = part.closest(".arrows .arrow");
    const line = arrow?.querySelector<SVGPathElement>(".line");
    if (!arrow || !line) return [];
    const distance = part.matches(".head") ? 0 : distanceTo(line);
    return { arrow, distance: distance + (arrow.matches(".minor") ? FAINT_PENALTY : 0) };
  });
  return candidates.sort((a, b) => a.distance - b.distance)[0]?.arrow;
}

function samplesOf(line: SVGPathElement): Point[] {
  return entry(samples, line, () =>
    Array.from({ length: Math.ceil(line.getTotalLength() / SAMPLE_STEP) + 1 }, (_, index) =>
      line.getPointAtLength(index * SAMPLE_STEP),
    ),
  );
}

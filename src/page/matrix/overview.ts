import { at, groupBy } from "../../base/collections.js";
import { STATUSES } from "../../base/violation-status.js";
import type { FolderGraph } from "../data/folder-graph.js";
import { shape } from "../dom.js";

const MAX_DOTS = 140;

/** The whole of a matrix that is too large to see at once, in small. A click or a drag scrolls there. */
export function createOverview(
  { items, links, positions }: FolderGraph,
  scroller: HTMLElement,
): { element: SVGElement; update(): void } {
  const dots = Math.min(MAX_DOTS, items.length);
  const dotOf = (module: number): number => Math.floor(((positions.get(module) ?? 0) * dots) / items.length);
  const byKind = groupBy(links, ({ status }): string => status ?? "plain");
  const layers = ["plain", ...STATUSES.toReversed()].map((kind) => {
    const squares = new Set(byKind.get(kind)?.map(({ from, to }) => `M${dotOf(to)} ${dotOf(from)}h1v1h-1z`));
    return shape("path", { class: kind, d: [...squares].join("") });
  });
  const sight = shape("rect");
  const diagonal = shape("path", { class: "diagonal", d: `M0 0L${dots} ${dots}` });
  const element = shape(
    "svg",
    { class: "overview", viewBox: `0 0 ${dots} ${dots}`, "aria-hidden": "true" },
    diagonal,
    ...layers,
    sight,
  );

  function jump({ clientX, clientY, buttons }: PointerEvent): void {
    if (buttons !== 1) return;
    const { left, top, width, height } = element.getBoundingClientRect();
    scroller.scrollTo(
      ((clientX - left) / width) * scroller.scrollWidth - scroller.clientWidth / 2,
      ((clientY - top) / height) * scroller.scrollHeight - scroller.clientHeight / 2,
    );
  }
  element.addEventListener("pointerdown", jump);
  element.addEventListener("pointermove", jump);

  function update(): void {
    const { scrollLeft, scrollTop, scrollWidth, scrollHeight, clientWidth, clientHeight } = scroller;
    element.toggleAttribute("hidden", scrollHeight <= clientHeight && scrollWidth <= clientWidth);
    const shares = {
      x: scrollLeft / scrollWidth,
      y: scrollTop / scrollHeight,
      width: clientWidth / scrollWidth,
      height: clientHeight / scrollHeight,
    };
    for (const [name, share] of Object.entries(shares)) sight.setAttribute(name, String(share * dots || 0));
  }
  return { element, update };
}

/** Where on the diagonal a square of this many cells holds most links. The first rows often hold none in sight. */
export function findBusiestStart({ items, links, positions }: FolderGraph, span: number): number {
  const changes = new Int32Array(items.length + 1);
  for (const { from, to } of links) {
    const ends = [from, to].map((module) => positions.get(module) ?? 0);
    const [first, last] = [Math.max(0, Math.max(...ends) - span + 1), Math.min(...ends)];
    if (first > last) continue;
    changes[first] = at(changes, first) + 1;
    changes[last + 1] = at(changes, last + 1) - 1;
  }
  let count = 0;
  const counts = changes.map((change) => (count += change));
  return counts.indexOf(counts.reduce((most, each) => Math.max(most, each)));
}

import { at, once } from "../../base/collections.js";
import { formatted, type SignedCount, signedCounts } from "../counts.js";
import type { Item, Link } from "../data/folder-graph.js";
import { classes, shape } from "../dom.js";
import { type Highlight, layerClass, type Scene } from "../scene.js";
import type { Point } from "./layout.js";
import type { Size } from "./rows.js";

const MAX_LABEL_LENGTH = 36;
const PADDING = 10;
const HEAD = 7;
const MAX_SLOPE = 0.6;
const LETTER = { width: 7, height: 12 };
/** Any closer, and two numbers read as one. */
const LABEL_GAP = 10;

const ruler = once(() => document.createElement("canvas").getContext("2d"));

export function sizeOf(scene: Scene, item: Item): Size {
  const { label, note, counts } = textsOf(scene, item);
  const isFolder = item.kind === "folder";
  const extras = [note, ...counts.map(({ text }) => text)].reduce(
    (sum, text) => sum + (text ? widthOf(text, "600 11px") + 6 : 0),
    0,
  );
  const width = widthOf(label, isFolder ? "600 15px" : "12px") + extras + 2 * PADDING;
  return { width: Math.ceil(width), height: isFolder ? 30 : 20, sinks: item.kind === "package" };
}

export function drawBox(scene: Scene, item: Item, { width, height }: Size, { x, y }: Point): SVGElement {
  const { label, note, counts } = textsOf(scene, item);
  const description = scene.describeItem(item);
  return shape(
    "g",
    {
      class: `box ${item.kind} ${layerClass(scene.depthOf(item))} ${classes({ fails: counts[0]?.status === "new" })}`,
      transform: `translate(${x.toFixed(1)} ${y.toFixed(1)})`,
      id: `box-${scene.graph.folder}-${item.module}`,
      role: "button",
      tabindex: 0,
      "aria-label": description,
    },
    shape("title", {}, description),
    shape("rect", {
      x: -width / 2,
      y: -height / 2,
      width,
      height,
      rx: item.kind === "package" ? height / 2 : 5,
    }),
    shape(
      "text",
      {},
      label,
      note && shape("tspan", { class: "note", dx: 6 }, note),
      ...counts.map(({ status, text }) => shape("tspan", { class: status, dx: 6 }, text)),
    ),
  );
}

export function drawArrow(
  scene: Scene,
  link: Link,
  route: readonly Point[],
  isMinor: boolean,
  heaviest: number,
): SVGElement {
  const tip = at(route, route.length - 1);
  const down = Math.sign(tip.y - at(route, 0).y);
  const thickness = 1 + 3.5 * Math.sqrt((link.weight - 1) / Math.max(heaviest, 20));
  const base = { x: tip.x, y: tip.y - down * HEAD };
  // From the tip back, so that the dashes of arrows that share a lane coincide.
  const line = curveThrough([base, ...route.filter(({ y }) => (base.y - y) * down > 0).reverse()]);
  const wing = 2.5 + thickness * 0.7;
  return shape(
    "g",
    {
      class: `${classes({ arrow: true, minor: isMinor, cut: link.isCut })} ${link.status ?? ""}`,
      role: "button",
      tabindex: isMinor ? -1 : 0,
      "aria-label": scene.describeLink(link),
      "stroke-width": thickness.toFixed(1),
    },
    shape("path", { class: "reach", d: line }),
    shape("path", { class: "line", d: line }),
    shape("path", { class: "head", d: `M${pair(tip)}l${-wing} ${-down * HEAD}h${2 * wing}z` }),
  );
}

function textsOf(scene: Scene, item: Item): { label: string; note: string; counts: SignedCount[] } {
  const { label, offenders } = item;
  const half = MAX_LABEL_LENGTH / 2;
  return {
    label: label.length > MAX_LABEL_LENGTH ? `${label.slice(0, half)}…${label.slice(1 - half)}` : label,
    note: scene.noteOn(item),
    counts: signedCounts(offenders),
  };
}

function widthOf(text: string, font: string): number {
  const context = ruler();
  if (!context) return text.length * 8;
  context.font = `${font} ${getComputedStyle(document.body).fontFamily}`;
  return context.measureText(text).width;
}

/** A label that would crowd an earlier one slides along its arrow, or is left out. */
export function drawLabels(
  arrows: readonly [Link, { route: readonly Point[] }][],
  steps: Highlight["steps"],
): Map<Link, SVGElement> {
  const taken: (Point & { width: number })[] = [];
  const labels = new Map<Link, SVGElement>();
  for (const [link, { route }] of arrows) {
    const numbers = steps.get(link);
    const text = numbers ? `step ${numbers.join(", ")}` : tallyOf(link);
    const width = text.length * LETTER.width + LABEL_GAP;
    const isFree = ({ x, y }: Point): boolean =>
      taken.every(
        (other) => Math.abs(other.y - y) > LETTER.height || Math.abs(other.x - x) > (other.width + width) / 2,
      );
    const point = [0.5, 0.7, 0.3].map((share) => pointAlong(route, share)).find(isFree);
    if (!point) continue;
    taken.push({ ...point, width });
    labels.set(link, shape("text", { class: link.status, ...point }, text));
  }
  return labels;
}

function tallyOf({ weight, offenders }: Link): string {
  const bad = signedCounts(offenders)
    .map(({ text }) => text)
    .join(" ");
  if (bad === "") return formatted(weight);
  return offenders.length === weight ? bad : `${bad}/${formatted(weight)}`;
}

/** Where an arrow's label goes: on the first stretch, which it shares with no other. */
function pointAlong(route: readonly Point[], share: number): Point {
  const [from, to] = [at(route, 1), at(route, 2)];
  const across = share * share * (3 - 2 * share);
  return { x: from.x + (to.x - from.x) * across, y: from.y + (to.y - from.y) * share };
}

/** A smooth curve that never swings past a point, and is steep enough at each to clear the boxes beside it. */
function curveThrough(points: readonly Point[]): string {
  const slopes = points.map(({ x, y }, index) => {
    const [before, after] = [points[index - 1], points[index + 1]];
    if (!before || !after) return 0;
    const [arriving, leaving] = [(x - before.x) / (y - before.y), (after.x - x) / (after.y - y)];
    if (!(arriving * leaving > 0)) return 0;
    return Math.sign(arriving) * Math.min(Math.abs(arriving), Math.abs(leaving), MAX_SLOPE);
  });
  const steps = points.map((point, index) => {
    const before = points[index - 1];
    if (!before) return `M${pair(point)}`;
    const half = (point.y - before.y) / 2;
    const y = before.y + half;
    return `C${pair({ x: before.x + at(slopes, index - 1) * half, y })} ${pair({ x: point.x - at(slopes, index) * half, y })} ${pair(point)}`;
  });
  return steps.join("");
}

function pair({ x, y }: Point): string {
  return `${x.toFixed(1)} ${y.toFixed(1)}`;
}

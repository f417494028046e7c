import { at } from "../../base/collections.js";
import { compareStatuses } from "../../base/violation-status.js";
import type { Item, Link } from "../data/folder-graph.js";
import { shape } from "../dom.js";
import { go, type Highlight, type Scene } from "../scene.js";
import { nearestArrow } from "./arrow-at.js";
import { DENSE_LINKS, findMinorLinks } from "./emphasis.js";
import { layOut, type Point } from "./layout.js";
import { drawArrow, drawBox, drawLabels, sizeOf } from "./shapes.js";

/** So few arrows have room for their numbers. */
const MAX_LABELLED = 24;
/** With more prominent arrows than this, a lane for each would make the picture too wide to read. */
const MAX_OWN_LANES = 100;
const CHAIN_THICKNESS = 2.5;
const DIRECTIONS: Partial<Record<string, Point>> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

/** Some of a folder's items as boxes, and the links between them as arrows. */
export class Drawing {
  readonly svg: SVGSVGElement;
  readonly width: number;
  readonly height: number;
  readonly boxes = new Map<number, { element: SVGElement; centre: Point }>();
  readonly #arrows = new Map<Link, { element: SVGElement; route: readonly Point[] }>();
  /** What is lit is drawn again here, undimmed, so that lighting restyles few elements. */
  readonly #lit = shape("g", { class: "lit", "aria-hidden": "true" });
  readonly #labels = shape("g", { class: "labels", "aria-hidden": "true" });
  /** The link that each arrow and each label stands for. */
  readonly #linkOf = new WeakMap<Element, Link>();
  readonly #minor: ReadonlySet<Link>;
  #picked: Highlight = { modules: new Set(), links: new Set(), steps: new Map() };

  constructor(scene: Scene, items: readonly Item[], room: { width: number; height: number }) {
    const numbers = new Map(items.map(({ module }, number) => [module, number]));
    const shown = scene.graph.links.filter(({ from, to }) => numbers.has(from) && numbers.has(to));
    const minor = (this.#minor = findMinorLinks(items, shown));
    const prominence = (link: Link): number => (minor.has(link) ? 0 : link.status ? 3 : link.isCut ? 1 : 2);
    const links = shown.toSorted(
      (a, b) => prominence(a) - prominence(b) || compareStatuses(b.status, a.status),
    );
    const heaviest = Math.max(1, ...links.map(({ weight }) => weight));
    const sizes = items.map((item) => sizeOf(scene, item));
    const isDense = links.length > DENSE_LINKS;
    const arrows = links.map((link) => ({
      from: numbers.get(link.from) ?? 0,
      to: numbers.get(link.to) ?? 0,
      weight: prominence(link) < 2 ? 0.15 : 1 + 3 * Math.sqrt(link.weight / heaviest),
      // Arrows that share a lane cannot be clicked apart, so they do that only where there is no room for more.
      lane: links.length - minor.size > MAX_OWN_LANES ? (link.status ?? "") : String(link.from),
      isDirect: minor.has(link) && isDense,
    }));
    const { width, height, centres, routes, looseTop } = layOut(sizes, arrows, room);
    [this.width, this.height] = [width, height];

    items.forEach((item, number) => {
      const centre = at(centres, number);
      const element = drawBox(scene, item, at(sizes, number), centre);
      const touching = new Set(links.filter(({ from, to }) => from === item.module || to === item.module));
      this.boxes.set(item.module, { element, centre });
      this.#preview(element, { modules: new Set([item.module]), links: touching, steps: new Map() });
      element.addEventListener("click", () => {
        go(scene.itemAddress(item));
      });
      goOnKey(element, (key) =>
        key === " " ? scene.pickAddress({ module: item.module }) : scene.itemAddress(item),
      );
      element.addEventListener("keydown", (event) => {
        this.#step(event, centre);
      });
    });
    links.forEach((link, number) => {
      const { from, to } = link;
      const route = at(routes, number);
      const element = drawArrow(scene, link, route, minor.has(link), heaviest);
      this.#arrows.set(link, { element, route });
      this.#linkOf.set(element, link);
      goOnKey(element, () => scene.pickAddress({ from, to }));
    });

    const arrowsOf = (isMinor: boolean): SVGElement[] =>
      [...this.#arrows].filter(([link]) => minor.has(link) === isMinor).map(([, { element }]) => element);
    this.svg = shape(
      "svg",
      { viewBox: `0 0 ${width} ${height}`, role: "group", "aria-label": "Dependency graph" },
      looseTop !== undefined &&
        shape(
          "text",
          { class: "caption", x: width / 2, y: looseTop - 12 },
          captionOfLoose(scene, items, links),
        ),
      shape("g", { class: "arrows" }, ...arrowsOf(true)),
      shape("g", { class: "boxes" }, ...Array.from(this.boxes.values(), ({ element }) => element)),
      shape("g", { class: "arrows" }, ...arrowsOf(false)),
      this.#lit,
      this.#labels,
    );
    this.#followPointer(scene);
  }

  /** Marks and describes the arrow under the pointer, and picks it on a click. */
  #followPointer(scene: Scene): void {
    const tooltip = this.svg.appendChild(shape("title"));
    let hovered: Link | undefined;
    const hover = (link: Link | undefined): void => {
      if (hovered) this.#arrows.get(hovered)?.element.classList.remove("hovered");
      if (link) this.#arrows.get(link)?.element.classList.add("hovered");
      tooltip.textContent = link ? scene.describeLink(link) : "";
      hovered = link;
    };
    // A press may redraw the labels before its click arrives, so the link is found when it begins.
    for (const type of ["pointermove", "pointerdown"] as const)
      this.svg.addEventListener(type, (event) => {
        hover(this.#linkAt({ x: event.clientX, y: event.clientY }));
      });
    this.svg.addEventListener("mouseleave", () => {
      hover(undefined);
    });
    this.svg.addEventListener("click", ({ target, detail }) => {
      if (!(target instanceof Element) || target.closest(".box")) return;
      // A screen reader clicks an element without moving the pointer.
      const link = detail === 0 ? this.#linkOf.get(target.closest(".arrow") ?? target) : hovered;
      if (link) go(scene.pickAddress({ from: link.from, to: link.to }));
    });
  }

  #linkAt(pointer: Point): Link | undefined {
    const under = document.elementsFromPoint(pointer.x, pointer.y);
    const label = [...this.#labels.children].find((each) => {
      const { left, right, top, bottom } = each.getBoundingClientRect();
      return pointer.x >= left && pointer.x <= right && pointer.y >= top && pointer.y <= bottom;
    });
    const found = under[0]?.closest(".box") ?? label ?? nearestArrow(this.svg, under, pointer);
    return found && this.#linkOf.get(found);
  }

  pick(highlight: Highlight): void {
    this.#picked = highlight;
    for (const [module, { element }] of this.boxes)
      element.classList.toggle("picked", highlight.modules.has(module));
    this.#light(highlight);
  }

  #light({ modules, links, steps }: Highlight): void {
    const isOn = modules.size > 0;
    const near = new Set([...modules, ...[...links].flatMap(({ from, to }) => [from, to])]);
    this.svg.classList.toggle("dimmed", isOn);
    for (const [module, { element }] of this.boxes) element.classList.toggle("near", near.has(module));
    const lit = [...this.#arrows].filter(([link]) => links.has(link));
    this.#lit.replaceChildren(
      ...lit.map(([{ to }, { element }]) => {
        const attributes = {
          class: element.getAttribute("class") ?? "",
          "stroke-width": Math.max(
            steps.size > 0 ? CHAIN_THICKNESS : 1,
            Number(element.getAttribute("stroke-width")),
          ),
        };
        const copy = shape(
          "g",
          attributes,
          ...Array.from(element.querySelectorAll(".line, .head"), (part) => part.cloneNode()),
        );
        copy.classList.remove("minor");
        copy.classList.toggle("arriving", modules.size === 1 && modules.has(to));
        return copy;
      }),
    );
    const isSparse = this.#arrows.size <= MAX_LABELLED;
    const labelled = isOn
      ? lit
      : [...this.#arrows].filter(
          ([link]) => isSparse || (link.status !== undefined && !this.#minor.has(link)),
        );
    const labels = drawLabels(labelled.reverse(), steps);
    for (const [link, label] of labels) this.#linkOf.set(label, link);
    this.#labels.replaceChildren(...labels.values());
  }

  #preview(element: SVGElement, highlight: Highlight): void {
    const light = (): void => {
      // A chain stays lit while the pointer crosses the picture.
      if (this.#picked.steps.size === 0) this.#light(highlight);
    };
    const restore = (): void => {
      this.#light(this.#picked);
    };
    element.addEventListener("pointerenter", light);
    element.addEventListener("focusin", light);
    element.addEventListener("pointerleave", restore);
    element.addEventListener("focusout", restore);
  }

  /** Moves the focus to the nearest box in an arrow key's direction. */
  #step(event: KeyboardEvent, from: Point): void {
    const direction = DIRECTIONS[event.key];
    if (!direction || event.altKey || event.metaKey) return;
    event.preventDefault();
    const ahead = Array.from(this.boxes.values(), ({ element, centre }) => {
      const [x, y] = [centre.x - from.x, centre.y - from.y];
      return {
        element,
        along: x * direction.x + y * direction.y,
        distance: Math.abs(x) + 1000 * Math.abs(y),
      };
    }).filter(({ along }) => along > 1);
    ahead.sort((a, b) => a.distance - b.distance)[0]?.element.focus();
  }
}

/** For the boxes without an arrow. */
function captionOfLoose({ graph }: Scene, items: readonly Item[], links: readonly Link[]): string {
  if (items.length === 1) return "";
  if (graph.hidden.imports > 0) return "No imports that the filters let through";
  if (items.length < graph.items.length) return "No imports to or from the others drawn";
  return links.length > 0 ? "No imports to or from the others" : "No imports between these";
}

function goOnKey(element: SVGElement, addressFor: (key: string) => string): void {
  element.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    go(addressFor(event.key));
  });
}

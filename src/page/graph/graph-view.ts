import { formatted } from "../counts.js";
import { button, element, isArrowKey } from "../dom.js";
import type { Highlight, Picture, Scene, Viewport } from "../scene.js";
import { Drawing } from "./drawing.js";
import { chooseItems } from "./emphasis.js";

/** Text smaller than this cannot be read, so a larger graph scrolls instead. */
const MIN_OPENING_SCALE = 0.68;
const MIN_DRAG = 5;
const SCALE = { least: 0.1, fitting: 1.3, most: 3, step: 1.25 };

/** The drawing in a frame that scrolls, zooms and can be dragged. */
export class GraphView implements Picture {
  readonly #frame = element("div", { class: "frame", tabindex: -1, role: "group", "aria-label": "Picture" });
  readonly #notice = element("p", { class: "notice" });
  readonly element = element(
    "div",
    { class: "picture" },
    this.#frame,
    element(
      "div",
      { class: "picture-bar" },
      this.#notice,
      button(
        "−",
        () => {
          this.#zoom(this.#scale / SCALE.step);
        },
        { "aria-label": "Zoom out" },
      ),
      button("Fit", () => {
        this.#zoom(this.#fittingScale());
      }),
      button(
        "+",
        () => {
          this.#zoom(this.#scale * SCALE.step);
        },
        { "aria-label": "Zoom in" },
      ),
    ),
  );
  #drawing: Drawing | undefined;
  #scale = 1;
  #picked: SVGElement | undefined;

  constructor(private readonly scene: Scene) {
    const frame = this.#frame;
    scrollByDragging(frame);
    frame.addEventListener("keydown", (event) => {
      if (event.target !== frame || !isArrowKey(event)) return;
      event.preventDefault();
      this.focusInside();
    });
    frame.addEventListener(
      "wheel",
      (event) => {
        if (!event.ctrlKey && !event.metaKey) return;
        event.preventDefault();
        this.#zoom(this.#scale * Math.exp(-event.deltaY / 400));
      },
      { passive: false },
    );
  }

  show(highlight: Highlight, viewport?: Viewport): void {
    const modules = [...highlight.modules];
    const isDrawn = modules.every((module) => this.#drawing?.boxes.has(module));
    const drawing = this.#drawing && isDrawn ? this.#drawing : this.#draw(highlight);
    drawing.pick(highlight);
    if (viewport) {
      this.#zoom(viewport.scale);
      this.#frame.scrollTo(viewport.left, viewport.top);
    }
    const boxes = modules.flatMap((module) => drawing.boxes.get(module)?.element ?? []);
    this.#picked = boxes[0];
    if (!this.#frame.querySelector(":focus"))
      for (const box of boxes.reverse()) box.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  viewport(): Viewport {
    return { left: this.#frame.scrollLeft, top: this.#frame.scrollTop, scale: this.#scale };
  }

  /** A box with the focus dims the others, so unless one is picked the frame takes it. */
  focus(): void {
    (this.#picked ?? this.#frame).focus();
  }

  focusInside(): void {
    (this.#picked ?? this.#frame.querySelector<SVGElement>(".box"))?.focus();
  }

  #draw(highlight: Highlight): Drawing {
    const { graph } = this.scene;
    const items = chooseItems(graph, highlight);
    this.#notice.textContent =
      items.length === graph.items.length
        ? "Arrows lead down, from importer to imported. One that leads up closes a cycle."
        : `Only the ${items.length} most connected of ${formatted(graph.items.length)} are drawn. The matrix has them all.`;
    this.#notice.classList.toggle("muted", items.length === graph.items.length);
    const frame = this.#frame;
    const drawing = new Drawing(this.scene, items, { width: frame.clientWidth, height: frame.clientHeight });
    this.#drawing = drawing;
    frame.replaceChildren(drawing.svg);
    this.#zoom(Math.max(MIN_OPENING_SCALE, this.#fittingScale()));
    frame.scrollTo((frame.scrollWidth - frame.clientWidth) / 2, 0);
    return drawing;
  }

  #fittingScale(): number {
    const { width = 1, height = 1 } = this.#drawing ?? {};
    return Math.min(
      SCALE.fitting,
      (this.#frame.clientWidth - 2) / width,
      (this.#frame.clientHeight - 2) / height,
    );
  }

  /** What is in the middle stays there. */
  #zoom(scale: number): void {
    if (!this.#drawing) return;
    const { svg, width, height } = this.#drawing;
    const frame = this.#frame;
    const x = (frame.scrollLeft + frame.clientWidth / 2) / frame.scrollWidth;
    const y = (frame.scrollTop + frame.clientHeight / 2) / frame.scrollHeight;
    this.#scale = Math.min(SCALE.most, Math.max(SCALE.least, scale));
    svg.setAttribute("width", String(width * this.#scale));
    svg.setAttribute("height", String(height * this.#scale));
    frame.scrollTo(
      x * frame.scrollWidth - frame.clientWidth / 2,
      y * frame.scrollHeight - frame.clientHeight / 2,
    );
  }
}

/** A drag is no click, though it ends on the box that it began on. */
function scrollByDragging(frame: HTMLElement): void {
  let grip: { x: number; y: number; left: number; top: number; moved: boolean } | undefined;
  frame.addEventListener("pointerdown", ({ clientX: x, clientY: y, pointerType, target }) => {
    // Touch scrolls by itself, and so do the frame's own scroll bars.
    const grips = pointerType === "mouse" && target !== frame;
    grip = grips ? { x, y, left: frame.scrollLeft, top: frame.scrollTop, moved: false } : undefined;
  });
  frame.addEventListener("pointermove", ({ clientX: x, clientY: y, buttons }) => {
    if (!grip || buttons !== 1) return;
    grip.moved ||= Math.hypot(x - grip.x, y - grip.y) > MIN_DRAG;
    if (grip.moved) frame.scrollTo(grip.left + grip.x - x, grip.top + grip.y - y);
  });
  frame.addEventListener(
    "click",
    (event) => {
      if (grip?.moved) event.stopPropagation();
      grip = undefined;
    },
    { capture: true },
  );
}

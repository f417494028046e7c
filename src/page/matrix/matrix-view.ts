import { at, groupBy } from "../../graph/collections.js";
import type { Highlight } from "../data/highlight.js";
import type { Link } from "../data/level.js";
import { element } from "../dom.js";
import { go, type Picture, type Scene } from "../scene.js";
import { createOverview, findBusiestStart, needsOverview } from "./overview.js";
import { drawCell, drawHead } from "./parts.js";

const CELL = { least: 18, most: 48 };
const HEADER = { width: 230, height: 116 };

interface Cell {
  readonly row: number;
  readonly column: number;
}

/** Each row imports the columns. Only what is in sight is in the page, so any size scrolls alike. */
export class MatrixView implements Picture {
  readonly #cells = element("div", { class: "cells" });
  readonly #rowHeads = element("div", { class: "row-heads" });
  readonly #columnHeads = element("div", { class: "column-heads" });
  readonly #guides = element("div", { class: "guides", hidden: "" });
  readonly #spoken = element("p", { class: "corner-reading", role: "status" });
  readonly #scroller = element(
    "div",
    {
      class: "matrix",
      tabindex: 0,
      role: "application",
      "aria-label": "Dependency matrix. Arrow keys move, and Enter opens.",
    },
    element("div", { class: "corner" }, element("p", {}, "Each row imports the columns"), this.#spoken),
    this.#columnHeads,
    this.#rowHeads,
    element("div", { class: "field" }, this.#guides, this.#cells),
  );
  readonly element = element("div", { class: "matrix-frame" }, this.#scroller);
  readonly #overview: ReturnType<typeof createOverview>;
  readonly #linksByRow: ReadonlyMap<number, readonly Link[]>;
  readonly #heaviest: number;
  #size = CELL.least;
  #cursor: Cell = { row: 0, column: 0 };
  #highlight: Highlight | undefined;

  constructor(private readonly scene: Scene) {
    this.#overview = createOverview(scene.level, this.#scroller);
    this.element.append(this.#overview.element);
    this.#linksByRow = groupBy(scene.level.links, ({ from }) => this.#positionOf(from));
    this.#heaviest = scene.level.links.reduce((most, { weight }) => Math.max(most, weight), 8);
    this.#scroller.addEventListener("scroll", () => {
      this.#draw();
    });
    this.#scroller.addEventListener("keydown", (event) => {
      this.#press(event);
    });
    this.#scroller.addEventListener("focus", () => {
      this.#point(this.#cursor);
    });
    this.#cells.addEventListener("pointermove", (event) => {
      this.#point(this.#cellAt(event));
    });
    this.#cells.addEventListener("pointerleave", () => {
      this.#guides.hidden = true;
      this.#spoken.textContent = "";
    });
    this.#cells.addEventListener("click", (event) => {
      this.#open(this.#cellAt(event), false);
    });
    new ResizeObserver(() => {
      this.#fit();
      this.#draw();
    }).observe(this.#scroller, { box: "border-box" });
  }

  show(highlight: Highlight): void {
    const isFirst = this.#highlight === undefined;
    this.#highlight = highlight;
    this.#fit();
    const [module] = highlight.modules;
    const [link] = highlight.modules.size > 1 ? highlight.links : [];
    if (module !== undefined) {
      this.#cursor = {
        row: this.#positionOf(link?.from ?? module),
        column: this.#positionOf(link?.to ?? module),
      };
      this.#reveal(this.#cursor, true);
    } else if (isFirst && needsOverview(this.#scroller)) {
      const start = findBusiestStart(this.scene.level, this.#rowsInSight());
      this.#cursor = { row: start, column: start };
      this.#scroller.scrollTo(start * this.#size, start * this.#size);
    }
    this.#draw();
  }

  focus(): void {
    this.#scroller.focus();
  }

  #fit(): void {
    const count = this.scene.level.items.length;
    const { offsetWidth, offsetHeight, style } = this.#scroller;
    const room = Math.min(offsetWidth - HEADER.width, offsetHeight - HEADER.height) - 4;
    this.#size = Math.max(CELL.least, Math.min(CELL.most, Math.floor(room / count)));
    const lengths = {
      cell: this.#size,
      side: this.#size * count,
      "head-width": HEADER.width,
      "head-height": HEADER.height,
    };
    for (const [name, length] of Object.entries(lengths)) style.setProperty(`--${name}`, `${length}px`);
  }

  #draw(): void {
    const { items } = this.scene.level;
    const { scrollTop, scrollLeft, clientHeight, clientWidth } = this.#scroller;
    const inSight = (start: number, length: number): number[] => {
      const first = Math.max(0, Math.floor(start / this.#size) - 2);
      const end = Math.min(items.length, Math.ceil((start + length) / this.#size));
      return Array.from({ length: end - first }, (_, index) => first + index);
    };
    const [rows, columns] = [inSight(scrollTop, clientHeight), new Set(inSight(scrollLeft, clientWidth))];
    const { modules, links } = this.#highlight ?? {};
    const head = (position: number, isRow: boolean): HTMLElement => {
      const item = at(items, position);
      return drawHead(this.scene, item, { isRow, picked: modules?.has(item.module) ?? false });
    };
    const cell = (link: Link): HTMLElement =>
      drawCell(this.scene, link, { heaviest: this.#heaviest, picked: links?.has(link) ?? false });
    this.#overview.update();
    this.#rowHeads.replaceChildren(...rows.map((row) => this.#placed(head(row, true), { row, column: 0 })));
    this.#columnHeads.replaceChildren(
      ...[...columns].map((column) => this.#placed(head(column, false), { row: 0, column })),
    );
    this.#cells.replaceChildren(
      ...rows
        .filter((row) => columns.has(row))
        .map((row) => this.#placed(element("div", { class: "cell self" }), { row, column: row })),
      ...rows.flatMap((row) =>
        (this.#linksByRow.get(row) ?? []).flatMap((link) => {
          const column = this.#positionOf(link.to);
          return columns.has(column) ? this.#placed(cell(link), { row, column }) : [];
        }),
      ),
    );
  }

  #placed(part: HTMLElement, { row, column }: Cell): HTMLElement {
    part.style.top = `${row * this.#size}px`;
    part.style.left = `${column * this.#size}px`;
    return part;
  }

  #point(cell: Cell): void {
    const { scene } = this;
    const [row, column] = [scene.level.items[cell.row], scene.level.items[cell.column]];
    if (!row || !column) return;
    this.#cursor = cell;
    this.#guides.hidden = false;
    this.#guides.style.setProperty("--row", String(cell.row));
    this.#guides.style.setProperty("--column", String(cell.column));
    const link = this.#linkAt(cell);
    const otherwise = row === column ? scene.describeItem(row) : `${row.label} → ${column.label}: no imports`;
    this.#spoken.textContent = link ? scene.describeLink(link) : otherwise;
  }

  /** The diagonal stands for the item itself. */
  #open(cell: Cell, goesIn: boolean): void {
    const { scene } = this;
    const link = this.#linkAt(cell);
    const item = cell.row === cell.column ? scene.level.items[cell.row] : undefined;
    if (link) go(scene.pickAddress({ from: link.from, to: link.to }));
    else if (item) go(goesIn ? scene.itemAddress(item) : scene.pickAddress({ module: item.module }));
  }

  #press(event: KeyboardEvent): void {
    const { row, column } = this.#cursor;
    const last = this.scene.level.items.length - 1;
    const page = this.#rowsInSight();
    const moves: Partial<Record<string, [rows: number, columns: number]>> = {
      ArrowUp: [-1, 0],
      ArrowDown: [1, 0],
      ArrowLeft: [0, event.shiftKey ? this.#stepToFilled(-1) : -1],
      ArrowRight: [0, event.shiftKey ? this.#stepToFilled(1) : 1],
      PageUp: [-page, -page],
      PageDown: [page, page],
      Home: [-last, -last],
      End: [last, last],
    };
    const move = moves[event.key];
    if (event.altKey || event.metaKey || !(move || event.key === "Enter" || event.key === " ")) return;
    event.preventDefault();
    if (!move) {
      this.#open(this.#cursor, event.key === "Enter");
      return;
    }
    const within = (position: number): number => Math.max(0, Math.min(last, position));
    this.#point({ row: within(row + move[0]), column: within(column + move[1]) });
    this.#reveal(this.#cursor, false);
  }

  /** How far it is to the row's next cell with imports. */
  #stepToFilled(direction: number): number {
    const { row, column } = this.#cursor;
    const steps = (this.#linksByRow.get(row) ?? []).map(
      ({ to }) => (this.#positionOf(to) - column) * direction,
    );
    return direction * (steps.filter((step) => step > 0).sort((a, b) => a - b)[0] ?? 0);
  }

  #reveal({ row, column }: Cell, centres: boolean): void {
    const scrolled = (position: number, start: number, length: number): number => {
      const nearest = Math.min(position * this.#size, Math.max(start, (position + 1) * this.#size - length));
      return centres && nearest !== start ? position * this.#size - length / 2 : nearest;
    };
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = this.#scroller;
    this.#scroller.scrollTo(
      scrolled(column, scrollLeft, clientWidth - HEADER.width),
      scrolled(row, scrollTop, clientHeight - HEADER.height),
    );
  }

  #rowsInSight(): number {
    return Math.floor((this.#scroller.clientHeight - HEADER.height) / this.#size);
  }

  #cellAt({ clientX, clientY }: MouseEvent): Cell {
    const { left, top } = this.#cells.getBoundingClientRect();
    return {
      row: Math.floor((clientY - top) / this.#size),
      column: Math.floor((clientX - left) / this.#size),
    };
  }

  #linkAt({ row, column }: Cell): Link | undefined {
    return this.#linksByRow.get(row)?.find(({ to }) => this.#positionOf(to) === column);
  }

  #positionOf(module: number): number {
    return this.scene.level.positions.get(module) ?? 0;
  }
}

import { at, groupBy } from "../../base/collections.js";
import type { Highlight } from "../data/highlight.js";
import type { Link } from "../data/level.js";
import { element } from "../dom.js";
import { go, type Picture, type Scene } from "../scene.js";
import { type Cell, Grid } from "./grid.js";
import { cellAfterKey } from "./moves.js";
import { createOverview, findBusiestStart, needsOverview } from "./overview.js";
import { drawCell, drawHead } from "./parts.js";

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
  readonly #grid: Grid;
  #cursor: Cell = { row: 0, column: 0 };
  #highlight: Highlight | undefined;

  constructor(private readonly scene: Scene) {
    this.#grid = new Grid(this.#scroller, scene.level.items.length);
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
      this.#point(this.#grid.cellAt(event, this.#cells));
    });
    this.#cells.addEventListener("pointerleave", () => {
      this.#guides.hidden = true;
      this.#spoken.textContent = "";
    });
    this.#cells.addEventListener("click", (event) => {
      this.#open(this.#grid.cellAt(event, this.#cells), false);
    });
    new ResizeObserver(() => {
      this.#grid.fit();
      this.#draw();
    }).observe(this.#scroller, { box: "border-box" });
  }

  show(highlight: Highlight): void {
    const isFirst = this.#highlight === undefined;
    this.#highlight = highlight;
    this.#grid.fit();
    const [module] = highlight.modules;
    const [link] = highlight.modules.size > 1 ? highlight.links : [];
    if (module !== undefined) {
      this.#cursor = {
        row: this.#positionOf(link?.from ?? module),
        column: this.#positionOf(link?.to ?? module),
      };
      this.#grid.reveal(this.#cursor, "middle");
    } else if (isFirst && needsOverview(this.#scroller)) {
      const start = findBusiestStart(this.scene.level, this.#grid.rowsPerPage());
      this.#cursor = { row: start, column: start };
      this.#grid.scrollTo(this.#cursor);
    }
    this.#draw();
  }

  focus(): void {
    this.#scroller.focus();
  }

  #draw(): void {
    const { items } = this.scene.level;
    const { rows, columns } = this.#grid.toDraw();
    const drawnColumns = new Set(columns);
    const { modules, links } = this.#highlight ?? {};
    const head = (position: number, isRow: boolean): HTMLElement => {
      const item = at(items, position);
      return drawHead(this.scene, item, { isRow, picked: modules?.has(item.module) ?? false });
    };
    const cell = (link: Link): HTMLElement =>
      drawCell(this.scene, link, { heaviest: this.#heaviest, picked: links?.has(link) ?? false });
    this.#overview.update();
    this.#rowHeads.replaceChildren(
      ...rows.map((row) => this.#grid.place(head(row, true), { row, column: 0 })),
    );
    this.#columnHeads.replaceChildren(
      ...columns.map((column) => this.#grid.place(head(column, false), { row: 0, column })),
    );
    this.#cells.replaceChildren(
      ...rows
        .filter((row) => drawnColumns.has(row))
        .map((row) => this.#grid.place(element("div", { class: "cell self" }), { row, column: row })),
      ...rows.flatMap((row) =>
        (this.#linksByRow.get(row) ?? []).flatMap((link) => {
          const column = this.#positionOf(link.to);
          return drawnColumns.has(column) ? this.#grid.place(cell(link), { row, column }) : [];
        }),
      ),
    );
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
    const next = cellAfterKey(event, this.#cursor, {
      count: this.scene.level.items.length,
      rowsPerPage: this.#grid.rowsPerPage(),
      filled: (this.#linksByRow.get(this.#cursor.row) ?? []).map(({ to }) => this.#positionOf(to)),
    });
    if (event.altKey || event.metaKey || !(next || event.key === "Enter" || event.key === " ")) return;
    event.preventDefault();
    if (next) {
      this.#point(next);
      this.#grid.reveal(next, "edge");
    } else this.#open(this.#cursor, event.key === "Enter");
  }

  #linkAt({ row, column }: Cell): Link | undefined {
    return this.#linksByRow.get(row)?.find(({ to }) => this.#positionOf(to) === column);
  }

  #positionOf(module: number): number {
    return this.scene.level.positions.get(module) ?? 0;
  }
}

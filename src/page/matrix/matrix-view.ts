import { at, groupBy } from "../../base/collections.js";
import { countBadges } from "../counts.js";
import type { Item, Link } from "../data/folder-graph.js";
import { classes, element } from "../dom.js";
import { go, type Highlight, layerClass, type Picture, type Scene, type Viewport } from "../scene.js";
import { type Cell, cellAfterKey, Grid } from "./grid.js";
import { createOverview, findBusiestStart } from "./overview.js";

const SHADES = 4;
const HINT = "Importers come first. A cell under the diagonal closes a cycle.";

/** Each row imports the columns. Only what is in sight is in the page, so any size scrolls alike. */
export class MatrixView implements Picture {
  readonly #cells = element("div", { class: "cells" });
  readonly #rowHeads = element("div", { class: "row-heads" });
  readonly #columnHeads = element("div", { class: "column-heads" });
  readonly #guides = element("div", { class: "guides", hidden: "" });
  readonly #reading = element("p", { class: "notice", role: "status" }, HINT);
  readonly #corner = element("div", { class: "corner" }, element("p", {}, "Each row imports the columns"));
  readonly #scroller = element(
    "div",
    {
      class: "matrix",
      tabindex: 0,
      role: "application",
      "aria-label": "Dependency matrix. Arrow keys move, and Enter opens.",
    },
    this.#corner,
    this.#columnHeads,
    this.#rowHeads,
    element("div", { class: "field" }, this.#guides, this.#cells),
  );
  readonly element = element(
    "div",
    { class: "picture" },
    this.#scroller,
    element("div", { class: "picture-bar" }, this.#reading),
  );
  readonly #overview: ReturnType<typeof createOverview>;
  readonly #linksByRow: ReadonlyMap<number, readonly Link[]>;
  readonly #heaviest: number;
  readonly #grid: Grid;
  #cursor: Cell = { row: 0, column: 0 };
  #highlight: Highlight | undefined;

  constructor(private readonly scene: Scene) {
    this.#grid = new Grid(this.#scroller, scene.graph.items.length);
    this.#overview = createOverview(scene.graph, this.#scroller);
    this.#corner.prepend(this.#overview.element);
    this.#linksByRow = groupBy(scene.graph.links, ({ from }) => this.#positionOf(from));
    this.#heaviest = scene.graph.links.reduce((most, { weight }) => Math.max(most, weight), 8);
    this.#scroller.addEventListener("scroll", () => {
      this.#draw();
    });
    this.#scroller.addEventListener("keydown", (event) => {
      this.#press(event);
    });
    this.#scroller.addEventListener("focus", () => {
      this.#cursor = this.#grid.nearestInSight(this.#cursor);
      this.#point(this.#cursor);
    });
    this.#cells.addEventListener("pointermove", (event) => {
      this.#point(this.#grid.cellAt(event, this.#cells));
    });
    this.#cells.addEventListener("pointerleave", () => {
      this.#guides.hidden = true;
      this.#reading.textContent = HINT;
    });
    this.#cells.addEventListener("click", (event) => {
      this.#open(this.#grid.cellAt(event, this.#cells), false);
    });
    new ResizeObserver(() => {
      this.#grid.fit();
      this.#draw();
    }).observe(this.#scroller, { box: "border-box" });
  }

  show(highlight: Highlight, viewport?: Viewport): void {
    const isFirst = this.#highlight === undefined;
    this.#highlight = highlight;
    this.#grid.fit();
    if (viewport) this.#scroller.scrollTo(viewport.left, viewport.top);
    else if (isFirst) this.#goToStart();
    const [module] = highlight.modules;
    const [link] = highlight.modules.size > 1 ? highlight.links : [];
    if (module !== undefined) {
      this.#cursor = {
        row: this.#positionOf(link?.from ?? module),
        column: this.#positionOf(link?.to ?? module),
      };
      this.#grid.reveal(this.#cursor, "middle");
      if (this.#scroller.matches(":focus")) this.#point(this.#cursor);
    }
    this.#draw();
  }

  viewport(): Viewport {
    return { left: this.#scroller.scrollLeft, top: this.#scroller.scrollTop, scale: 1 };
  }

  focus(): void {
    this.#scroller.focus();
  }

  focusInside(): void {
    this.focus();
  }

  /** A large matrix opens at its busiest part, unless that leaves a new violation out of sight. */
  #goToStart(): void {
    const { graph } = this.scene;
    if (this.#scroller.scrollHeight > 1.5 * this.#scroller.clientHeight) {
      const start = findBusiestStart(graph, this.#grid.rowsPerPage());
      this.#cursor = { row: start, column: start };
      this.#grid.scrollTo(this.#cursor);
    }
    const link = graph.links.find(({ status }) => status === "new");
    const from = link?.from ?? graph.items.find(({ offenders }) => offenders[0]?.status === "new")?.module;
    if (from === undefined) return;
    this.#cursor = { row: this.#positionOf(from), column: this.#positionOf(link?.to ?? from) };
    this.#grid.reveal(this.#cursor, "middle");
  }

  #draw(): void {
    const { items } = this.scene.graph;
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
      ...rows.map((row) => this.#grid.position(head(row, true), { row, column: 0 })),
    );
    this.#columnHeads.replaceChildren(
      ...columns.map((column) => this.#grid.position(head(column, false), { row: 0, column })),
    );
    this.#cells.replaceChildren(
      ...rows
        .filter((row) => drawnColumns.has(row))
        .map((row) => this.#grid.position(element("div", { class: "cell self" }), { row, column: row })),
      ...rows.flatMap((row) =>
        (this.#linksByRow.get(row) ?? []).flatMap((link) => {
          const column = this.#positionOf(link.to);
          return drawnColumns.has(column) ? this.#grid.position(cell(link), { row, column }) : [];
        }),
      ),
    );
  }

  #point(cell: Cell): void {
    const { scene } = this;
    const [row, column] = [scene.graph.items[cell.row], scene.graph.items[cell.column]];
    if (!row || !column) return;
    this.#cursor = cell;
    this.#guides.hidden = false;
    this.#guides.style.setProperty("--row", String(cell.row));
    this.#guides.style.setProperty("--column", String(cell.column));
    const link = this.#linkAt(cell);
    const otherwise = row === column ? scene.describeItem(row) : scene.describeNoLink(row, column);
    this.#reading.textContent = link ? scene.describeLink(link) : otherwise;
  }

  /** The diagonal stands for the item itself. */
  #open(cell: Cell, goesIn: boolean): void {
    const { scene } = this;
    const link = this.#linkAt(cell);
    const item = cell.row === cell.column ? scene.graph.items[cell.row] : undefined;
    if (link) go(scene.pickAddress({ from: link.from, to: link.to }));
    else if (item) go(goesIn ? scene.itemAddress(item) : scene.pickAddress({ module: item.module }));
  }

  #press(event: KeyboardEvent): void {
    const next = cellAfterKey(event, this.#cursor, {
      count: this.scene.graph.items.length,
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
    return this.scene.graph.positions.get(module) ?? 0;
  }
}

function drawHead(
  scene: Scene,
  item: Item,
  { isRow, picked }: { isRow: boolean; picked: boolean },
): HTMLElement {
  const kind = `${item.kind} ${layerClass(scene.depthOf(item))} ${classes({ picked })}`;
  return element(
    "a",
    { class: `head ${kind}`, href: scene.itemAddress(item), title: scene.describeItem(item), tabindex: -1 },
    element("span", { class: "label" }, item.label),
    ...(isRow ? countBadges(item.offenders) : []),
    isRow && element("span", { class: "muted" }, scene.noteOn(item)),
  );
}

function drawCell(
  scene: Scene,
  link: Link,
  { heaviest, picked }: { heaviest: number; picked: boolean },
): HTMLElement {
  const { weight, status = "", isCut } = link;
  const shade = Math.min(SHADES - 1, Math.floor((SHADES * Math.log(weight)) / Math.log(heaviest)));
  const text = weight < 1000 ? String(weight) : `${Math.round(weight / 1000)}k`;
  const kind = classes({ cut: isCut, picked, long: text.length > 2 });
  return element(
    "div",
    { class: `cell shade-${shade} ${status} ${kind}`, title: scene.describeLink(link) },
    text,
  );
}

const CELL = { least: 18, most: 48 };
const HEADER = { width: 230, height: 124 };

export interface Cell {
  readonly row: number;
  readonly column: number;
}

/** Where the cells of a square matrix lie in the element that scrolls it. */
export class Grid {
  #size = CELL.least;

  constructor(
    private readonly scroller: HTMLElement,
    private readonly count: number,
  ) {}

  /** Makes the cells as large as there is room for. */
  fit(): void {
    const { offsetWidth, offsetHeight, style } = this.scroller;
    const room = Math.min(offsetWidth - HEADER.width, offsetHeight - HEADER.height) - 4;
    this.#size = Math.max(CELL.least, Math.min(CELL.most, Math.floor(room / this.count)));
    const lengths = {
      cell: this.#size,
      side: this.#size * this.count,
      "head-width": HEADER.width,
      "head-height": HEADER.height,
    };
    for (const [name, length] of Object.entries(lengths)) style.setProperty(`--${name}`, `${length}px`);
  }

  /** The positions that are in sight, and a few more. */
  toDraw(): { rows: number[]; columns: number[] } {
    const { scrollTop, scrollLeft, clientHeight, clientWidth } = this.scroller;
    const between = (start: number, length: number): number[] => {
      const first = Math.max(0, Math.floor(start / this.#size) - 2);
      const end = Math.min(this.count, Math.ceil((start + length) / this.#size));
      return Array.from({ length: end - first }, (_, index) => first + index);
    };
    return { rows: between(scrollTop, clientHeight), columns: between(scrollLeft, clientWidth) };
  }

  rowsPerPage(): number {
    return Math.floor((this.scroller.clientHeight - HEADER.height) / this.#size);
  }

  position(part: HTMLElement, { row, column }: Cell): HTMLElement {
    part.style.top = `${row * this.#size}px`;
    part.style.left = `${column * this.#size}px`;
    return part;
  }

  /** `field` is the element that holds the cells. */
  cellAt({ clientX, clientY }: MouseEvent, field: HTMLElement): Cell {
    const { left, top } = field.getBoundingClientRect();
    return {
      row: Math.floor((clientY - top) / this.#size),
      column: Math.floor((clientX - left) / this.#size),
    };
  }

  nearestInSight({ row, column }: Cell): Cell {
    const nearest = (position: number, start: number, length: number): number =>
      Math.max(
        Math.floor(start / this.#size),
        Math.min(position, Math.ceil((start + length) / this.#size) - 1),
      );
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = this.scroller;
    return {
      row: nearest(row, scrollTop, clientHeight - HEADER.height),
      column: nearest(column, scrollLeft, clientWidth - HEADER.width),
    };
  }

  scrollTo({ row, column }: Cell): void {
    this.scroller.scrollTo(column * this.#size, row * this.#size);
  }

  /** Scrolls only if the cell is out of sight. */
  reveal({ row, column }: Cell, where: "middle" | "edge"): void {
    const scrolled = (position: number, start: number, length: number): number => {
      const nearest = Math.min(position * this.#size, Math.max(start, (position + 1) * this.#size - length));
      return where === "middle" && nearest !== start ? position * this.#size - length / 2 : nearest;
    };
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = this.scroller;
    this.scroller.scrollTo(
      scrolled(column, scrollLeft, clientWidth - HEADER.width),
      scrolled(row, scrollTop, clientHeight - HEADER.height),
    );
  }
}

interface Surroundings {
  readonly count: number;
  readonly rowsPerPage: number;
  /** The columns in which the cursor's row has imports. */
  readonly filled: readonly number[];
}

/** Where a key takes the cursor, if it is one that moves it. */
export function cellAfterKey(
  { key, shiftKey }: KeyboardEvent,
  { row, column }: Cell,
  { count, rowsPerPage, filled }: Surroundings,
): Cell | undefined {
  const sideways = (direction: number): number => {
    if (!shiftKey) return direction;
    const steps = filled.map((other) => (other - column) * direction).filter((step) => step > 0);
    return steps.length > 0 ? direction * Math.min(...steps) : 0;
  };
  const moves: Partial<Record<string, [rows: number, columns: number]>> = {
    ArrowUp: [-1, 0],
    ArrowDown: [1, 0],
    ArrowLeft: [0, sideways(-1)],
    ArrowRight: [0, sideways(1)],
    PageUp: [-rowsPerPage, -rowsPerPage],
    PageDown: [rowsPerPage, rowsPerPage],
    Home: [-count, -count],
    End: [count, count],
  };
  const move = moves[key];
  const within = (position: number): number => Math.max(0, Math.min(count - 1, position));
  return move && { row: within(row + move[0]), column: within(column + move[1]) };
}

import type { Cell } from "./grid.js";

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

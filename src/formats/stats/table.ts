import { at } from "../../base/collections.js";
import { type Colours, printable } from "../terminal.js";

/** The first column is text, and the others are numbers. */
export function renderTable(
  header: readonly string[],
  rows: readonly (readonly (string | number)[])[],
  colours: Colours,
): string[] {
  const cells = [header, ...rows].map((row) => row.map((cell) => printable(String(cell))));
  const widths = header.map((_, column) =>
    cells.reduce((most, row) => Math.max(most, at(row, column).length), 0),
  );
  const align = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(at(widths, column)) : cell.padStart(at(widths, column));
  return cells.map((row, index) => (index === 0 ? colours.bold : String)(row.map(align).join("  ")));
}

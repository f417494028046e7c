import { printable } from "../terminal.js";

/** One item a line and nothing else, for another program to read. */
export function renderList(items: readonly string[]): string {
  return items.map((item) => `${printable(item)}\n`).join("");
}

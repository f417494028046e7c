import picocolors from "picocolors";
import { printableLines } from "../base/printable.js";

export { printable, printableLines } from "../base/printable.js";

export type Colours = ReturnType<typeof picocolors.createColors>;

export function coloursFor(enabled: boolean): Colours {
  return picocolors.createColors(enabled);
}

/** JSON that is safe to show too: `JSON.stringify` leaves some control characters raw. */
export function printableJson(value: unknown): string {
  return `${printableLines(JSON.stringify(value, undefined, 2)).join("\n")}\n`;
}

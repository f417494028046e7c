import picocolors from "picocolors";
import type { Colors } from "picocolors/types.js";
import { printable } from "../base/printable.js";

export type Colours = Colors;

export function coloursFor(enabled: boolean): Colours {
  return picocolors.createColors(enabled);
}

/** JSON that is safe to show too: `JSON.stringify` leaves some control characters raw. */
export function printableJson(value: unknown): string {
  const text = `${JSON.stringify(value, undefined, 2)}\n`;
  return text.replace(/[\u007f-\u009f\u202a-\u202e\u2066-\u2069]/g, printable);
}

/** Lines that belong together. */
export type Block = readonly string[];

/** Puts a blank line between the blocks, and leaves out the empty ones. */
export function joinBlocks(blocks: readonly Block[]): string {
  const texts = blocks.filter(({ length }) => length > 0).map((block) => block.join("\n"));
  return `${texts.join("\n\n")}\n`;
}

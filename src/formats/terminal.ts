import picocolors from "picocolors";

export type Colours = ReturnType<typeof picocolors.createColors>;

export function coloursFor(enabled: boolean): Colours {
  return picocolors.createColors(enabled);
}

/** Spells out control characters, which could otherwise move the cursor or forge a line. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (character) =>
    character === "\t" ? character : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** For text whose line breaks are meant. */
export function printableLines(text: string): string[] {
  return text.split(/\r?\n/).map(printable);
}

/** JSON that is safe to show too: `JSON.stringify` leaves some control characters raw. */
export function printableJson(value: unknown): string {
  return `${printableLines(JSON.stringify(value, undefined, 2)).join("\n")}\n`;
}

/** Escapes control characters, which could otherwise move the cursor or forge a line. */
export function printable(text: string): string {
  if (/^[ -~]*$/.test(text)) return text;
  return text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (character) =>
    character === "\t" ? character : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Splits text at its line breaks, and escapes all other control characters. */
export function printableLines(text: string): string[] {
  return text.split(/\r?\n/).map(printable);
}

export function printableText(text: string): string {
  return printableLines(text).join("\n");
}

/** Drops a comment after a value. `#` straight after a comma or an arrow starts a specifier instead. */
export function withoutComment(text: string): string {
  let quote: string | undefined;
  for (let index = 0; index < text.length; index++) {
    const character = text.charAt(index);
    const afterSpace = index > 0 && /\s/.test(text.charAt(index - 1));
    if (quote) {
      if (character === quote) quote = undefined;
    } else if (isQuote(character) && (index === 0 || afterSpace) && text.includes(character, index + 1)) {
      quote = character;
    } else if (afterSpace && (character === "#" || character === ";")) {
      const before = text.slice(0, index).trimEnd();
      const isSpecifier = /^#[\w-]*[/*]\S*(,|\s|$)/.test(text.slice(index, index + 200));
      if (!(isSpecifier && (before.endsWith(",") || before.endsWith("->")))) return before;
    }
  }
  return text;
}

export function unquote(text: string): string {
  const quote = text.charAt(0);
  return isQuote(quote) && text.indexOf(quote, 1) === text.length - 1 ? text.slice(1, -1).trim() : text;
}

/** Splits at commas, but not inside braces or a regular expression. Quotes protect `a,b`, not `a, b`. */
export function splitAtCommas(text: string): string[] {
  const items: string[] = [];
  const list = /^\[\s*["'].*["'],?\s*\]$/.test(text) ? text.slice(1, -1) : text;
  for (let start = 0; start < list.length;) {
    const end = endOfItem(list, start);
    const written = list.slice(start, end).trim();
    const item = unquote(written);
    if (item !== written && item.includes(", ")) for (const part of splitAtCommas(item)) items.push(part);
    else if (item !== "") items.push(item);
    start = end + 1;
  }
  return items;
}

function endOfItem(text: string, start: number): number {
  let index = start;
  while (/[\s!]/.test(text.charAt(index))) index++;
  const opening = text.charAt(index);
  if (isQuote(opening)) index = Math.max(index, text.indexOf(opening, index + 1));
  else if (opening === "/")
    index += /^\/(?:\\.|[^\\/])+\/[a-z]*(?=\s*(?:,|$))/.exec(text.slice(index))?.[0].length ?? 0;
  for (let depth = 0; index < text.length; index++) {
    if (text[index] === "{") depth++;
    else if (text[index] === "}") depth = Math.max(0, depth - 1);
    else if (text[index] === "," && depth === 0) break;
  }
  return index;
}

function isQuote(character: string): boolean {
  return character === '"' || character === "'";
}

import { lineFinder } from "../../base/lines.js";

/** The line of a key or an array item, with the lines of what it contains. */
export interface TomlLines {
  readonly line: number;
  /** Set for a multi-line string: the line that its text starts on. */
  textLine?: number;
  readonly inner: Map<string | number, TomlLines>;
}

/** Finds the lines, which the TOML library does not keep. The text is known to be valid. */
export function locateToml(text: string, unquote: (key: string) => string): TomlLines {
  const lineAt = lineFinder(text);
  const tokens = tokenize(text);
  let next = 0;
  const peek = (): string | undefined => tokens[next]?.text;
  const currentLine = (): number => lineAt(tokens[next]?.offset ?? text.length);

  function accept(token: string): boolean {
    if (peek() !== token) return false;
    next++;
    return true;
  }

  function enter(parent: TomlLines, key: string | number, line: number): TomlLines {
    const place = parent.inner.get(key) ?? { line, inner: new Map<string | number, TomlLines>() };
    parent.inner.set(key, place);
    return place;
  }

  function readKey(table: TomlLines): TomlLines {
    let place = table;
    do {
      const line = currentLine();
      const key = tokens[next++]?.text ?? "";
      // A name that passes through an array of tables means its latest table.
      const parent = place.inner.get(place.inner.size - 1) ?? place;
      place = enter(parent, /^["']/.test(key) ? unquote(key) : key, line);
    } while (accept("."));
    return place;
  }

  function readPair(table: TomlLines): void {
    const place = readKey(table);
    accept("=");
    readValue(place);
  }

  function readValue(place: TomlLines): void {
    if (accept("[")) {
      while (next < tokens.length && !accept("]")) {
        if (!accept(",")) readValue(enter(place, place.inner.size, currentLine()));
      }
    } else if (accept("{")) {
      while (next < tokens.length && !accept("}")) if (!accept(",")) readPair(place);
    } else {
      const line = currentLine();
      const opening = /^(?:"""|''')(\r?\n)?/.exec(peek() ?? "");
      if (opening) place.textLine = line + (opening[1] ? 1 : 0);
      // Floats and dates are several tokens.
      do next++;
      while (next < tokens.length && currentLine() === line && !",]}".includes(peek() ?? ""));
    }
  }

  const root: TomlLines = { line: 1, inner: new Map() };
  let table = root;
  while (next < tokens.length) {
    const line = currentLine();
    if (accept("[")) {
      const isArray = accept("[");
      table = readKey(root);
      if (isArray) table = enter(table, table.inner.size, line);
      accept("]");
      if (isArray) accept("]");
    } else readPair(table);
  }
  return root;
}

function tokenize(text: string): { text: string; offset: number }[] {
  const tokens = [];
  const start = /#[^\n]*|"""|'''|[\w+:-]+|\S/g;
  for (let match; (match = start.exec(text));) {
    if (match[0].startsWith("#")) continue;
    if (/^["']/.test(match[0])) start.lastIndex = endOfString(text, start.lastIndex, match[0]);
    tokens.push({ text: text.slice(match.index, start.lastIndex), offset: match.index });
  }
  return tokens;
}

function endOfString(text: string, start: number, quote: string): number {
  let end = start;
  while (end < text.length && !text.startsWith(quote, end)) {
    end += text[end] === "\\" && quote.startsWith('"') ? 2 : 1;
  }
  // A multi-line string may end in quotes of its own.
  while (quote.length === 3 && text.startsWith(quote, end + 1)) end++;
  return end + quote.length;
}

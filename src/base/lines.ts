import { at } from "./collections.js";
import { countBefore, endOfMatch } from "./text-search.js";

export interface Position {
  readonly line: number;
  readonly column: number;
}

export function comparePositions(a: Position, b: Position): number {
  return a.line - b.line || a.column - b.column;
}

const LINE_BREAK = /\r\n?|\n/g;

/** The first line break of a text, if it has one. */
export function lineBreakOf(text: string): string | undefined {
  return /\r\n?|\n/.exec(text)?.[0];
}

export function splitLines(text: string): string[] {
  return text.split(LINE_BREAK);
}

/** Turns offsets into lines and columns, from 1. It reads the text only as far as it is asked about. */
export function positionFinder(text: string): (offset: number) => Position {
  const starts = [0];
  let last = 0;
  return (offset) => {
    while (last <= offset && last <= text.length) {
      last = endOfMatch(LINE_BREAK, text, last);
      if (last < 0) last = text.length + 1;
      starts.push(last);
    }
    // Most questions are about the last line that was read.
    const isOnLast = offset >= at(starts, starts.length - 2);
    const line = isOnLast ? starts.length - 1 : countBefore(starts, offset + 1);
    return { line, column: offset - at(starts, line - 1) + 1 };
  };
}

export function lineFinder(text: string): (offset: number) => number {
  const positionOf = positionFinder(text);
  return (offset) => positionOf(offset).line;
}

/** The reverse of `positionFinder`: it turns lines and columns into offsets. */
export function offsetFinder(text: string): (position: Position) => number {
  const ends = Array.from(text.matchAll(new RegExp(LINE_BREAK)), (match) => match.index + match[0].length);
  return ({ line, column }) => (line === 1 ? 0 : (ends[line - 2] ?? text.length)) + column - 1;
}

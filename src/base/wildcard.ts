import { Automaton, type Node, type WildcardState } from "./automaton.js";

/** Only `*`, `**` and `{a,b}` are special: brackets and parentheses are common in route folders. */
export interface Wildcard {
  readonly start: WildcardState;
  matches(text: string): boolean;
}

const MAX_BRACE_DEPTH = 32;
const anything = (): boolean => true;
const notSlash = (character: string): boolean => character !== "/";

/** A character that is syntax in a configuration can be written by its code: `%2C` is a comma. */
const ESCAPE = /%(?:[01][\dA-F]|2[0237AC]|3[ABE]|5C|7[BCDF]|u[\dA-F]{4})/;

export function escapeCharacters(text: string): string {
  return text.replace(/[^]/g, (unit) => {
    const code = unit.charCodeAt(0).toString(16).toUpperCase();
    return unit < "\x80" ? `%${code.padStart(2, "0")}` : `%u${code.padStart(4, "0")}`;
  });
}

export function hasWildcard(pattern: string): boolean {
  return pattern.includes("*") || /\{[^{}]*,/.test(pattern) || ESCAPE.test(pattern);
}

/** Where the plain start of a pattern ends, or -1. */
export function firstWildcardIn(pattern: string): number {
  return pattern.search(new RegExp(`[*{]|${ESCAPE.source}`));
}

/** `src/{a,b}/*` names `src/a` and `src/b`. Braces after a wildcard, or inside a name, are a pattern and name nothing. */
export function namesInBraces(pattern: string): string[] {
  const separator = pattern.includes("/") ? "/" : ".";
  const [, before = "", list = "", after = ""] =
    new RegExp(`^(!?(?:[^*{]*[:${separator}])?)\\{([^{}]*,[^{}]*)\\}([^${separator}]*)`).exec(pattern) ?? [];
  const names = list === "" ? [] : list.split(",").map((each) => before + each + after);
  return names.filter((name) => firstWildcardIn(name) < 0);
}

/** `*` stays within a path segment, `**` crosses segments, and `a/**` is all that is under `a`. */
export function compileGlob(pattern: string): Wildcard {
  return compile(pattern, false);
}

/**
 * A pattern over module names. If it has no slash, dots separate the segments, as in Python: `**` is
 * then one segment or more, and a dot between two plain words may also be a dot in a name.
 */
export function compileModulePattern(pattern: string): Wildcard {
  return compile(pattern, !pattern.includes("/"));
}

function compile(pattern: string, dotted: boolean): Wildcard {
  const end: Node = { next: [] };
  const first: Node = { next: [] };
  const closingBraces = findAlternatives(pattern);
  const append = (tail: Node, test?: Node["test"]): Node => {
    const node: Node = test ? { test, next: [] } : { next: [] };
    tail.next.push(node);
    return node;
  };
  const appendRepeated = (tail: Node, test: Node["test"]): Node => {
    const loop = append(tail);
    append(loop, test).next.push(loop);
    return append(loop);
  };

  const open: { fork: Node; join: Node; close: number }[] = [];
  let tail = first;
  for (let index = 0; index < pattern.length; index++) {
    const character = pattern.charAt(index);
    const group = open.at(-1);
    const close = closingBraces.get(index);
    const escape = character === "%" ? ESCAPE.exec(pattern.slice(index, index + 6)) : null;
    if (close !== undefined && open.length < MAX_BRACE_DEPTH) {
      open.push({ fork: tail, join: { next: [] }, close });
      tail = append(tail);
    } else if (group && (character === "," || index === group.close)) {
      tail.next.push(group.join);
      tail = character === "," ? append(group.fork) : group.join;
      if (character !== ",") open.pop();
    } else if (character === "*") {
      const from = index;
      while (pattern[index + 1] === "*") index++;
      const startsSegment = from === 0 || "/{,".includes(pattern.charAt(from - 1));
      if (index === from) {
        tail = appendRepeated(tail, notSlash);
      } else if (!dotted && startsSegment && pattern[index + 1] === "/") {
        const afterFolders = append(append(appendRepeated(tail, anything), (next) => next === "/"));
        tail.next.push(afterFolders);
        tail = afterFolders;
        index++;
      } else {
        tail = appendRepeated(append(tail, anything), anything);
      }
    } else if (escape?.index === 0) {
      // The escape also matches itself, since a name may really contain `%2C`.
      const [written] = escape;
      const meant = String.fromCharCode(parseInt(written.replace(/^%u?/, ""), 16));
      const asLetters = written
        .split("")
        .reduce((node, letter) => append(node, (next) => next === letter), tail);
      tail = append(append(tail, (next) => next === meant));
      asLetters.next.push(tail);
      index += written.length - 1;
    } else if (dotted && character === ".") {
      const besideWildcard = pattern[index - 1] === "*" || pattern[index + 1] === "*";
      tail = append(tail, (next) => next === "/" || (next === "." && !besideWildcard));
    } else {
      tail = append(tail, (next) => next === character);
    }
  }
  tail.next.push(end);

  const start = new Automaton(end).stateOf([first]);
  return { start, matches: (text) => start.advance(text).accepting };
}

/** Where each `{` that holds a comma closes. Other braces are plain characters. */
function findAlternatives(pattern: string): Map<number, number> {
  const closings = new Map<number, number>();
  const open: { index: number; hasComma: boolean }[] = [];
  for (let index = 0; index < pattern.length; index++) {
    const group = open.at(-1);
    if (pattern[index] === "{") open.push({ index, hasComma: false });
    else if (group && pattern[index] === ",") group.hasComma = true;
    else if (group && pattern[index] === "}") {
      if (group.hasComma) closings.set(group.index, index);
      open.pop();
    }
  }
  return closings;
}

import { at, entry } from "./collections.js";

/**
 * Wildcards run as an automaton, never as a regular expression, so that no pattern takes
 * exponential time. Only `*`, `**` and `{a,b}` are special: brackets and parentheses are common in
 * the names of route folders.
 */
interface Node {
  /** The characters that lead on. A node without it only forks. */
  readonly test?: (character: string) => boolean;
  readonly next: Node[];
}

/** How far a text has matched. */
export interface WildcardState {
  readonly accepting: boolean;
  /** No continuation can match. */
  readonly dead: boolean;
  advance(text: string): WildcardState;
}

export interface Wildcard {
  readonly start: WildcardState;
  matches(text: string): boolean;
}

const MOST_REMEMBERED_STATES = 2000;
const DEEPEST_BRACES = 32;
const anything = (): boolean => true;
const notSlash = (character: string): boolean => character !== "/";

export function hasWildcard(pattern: string): boolean {
  return pattern.includes("*") || /\{[^{}]*,/.test(pattern);
}

/** `*` stays within a path segment, `**` crosses segments, and `a/**` is all that is under `a`. */
export function compileGlob(pattern: string): Wildcard {
  return compile(pattern, false);
}

/**
 * A pattern over module names. With no slash in it, dots part the segments, as in Python: `**` is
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
    if (close !== undefined && open.length < DEEPEST_BRACES) {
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
    } else if (dotted && character === ".") {
      const besideWildcard = pattern[index - 1] === "*" || pattern[index + 1] === "*";
      tail = append(tail, (next) => next === "/" || (next === "." && !besideWildcard));
    } else {
      tail = append(tail, (next) => next === character);
    }
  }
  tail.next.push(end);

  const start = createStates(end)([first]);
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

/** Each set of nodes becomes one state that remembers its transitions. */
function createStates(end: Node): (from: readonly Node[]) => WildcardState {
  const numbers = new Map<Node, number>();
  const states = new Map<string, State>();

  class State implements WildcardState {
    readonly accepting: boolean;
    readonly dead: boolean;
    readonly #transitions: (State | undefined)[] = [];

    constructor(private readonly nodes: readonly Node[]) {
      this.accepting = nodes.includes(end);
      this.dead = nodes.length === 0;
    }

    advance(text: string): State {
      let state = text === "" ? this : this.#step(text, 0);
      for (let index = 1; index < text.length && !state.dead; index++) state = state.#step(text, index);
      return state;
    }

    #step(text: string, index: number): State {
      const known = this.#transitions[text.charCodeAt(index)];
      if (known) return known;
      const passed = this.nodes.filter((node) => node.test?.(at(text, index)));
      const state = stateOf(passed.flatMap((node) => node.next));
      if (states.size < MOST_REMEMBERED_STATES) this.#transitions[text.charCodeAt(index)] = state;
      return state;
    }
  }

  function stateOf(from: readonly Node[]): State {
    const reached = new Set(from);
    for (const node of reached) if (!node.test) for (const next of node.next) reached.add(next);
    const nodes = [...reached].filter((node) => node.test !== undefined || node === end);
    if (states.size >= MOST_REMEMBERED_STATES) return new State(nodes);
    const key = nodes.map((node) => entry(numbers, node, () => numbers.size)).sort();
    return entry(states, key.join(), () => new State(nodes));
  }

  return stateOf;
}

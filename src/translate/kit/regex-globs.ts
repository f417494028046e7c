import { type AST, RegExpParser } from "@eslint-community/regexpp";
import { groupBy } from "../../base/collections.js";
import { escapeRegex } from "../../base/text-search.js";
import { type FileSet, setOf, union, without } from "./file-sets.js";
import { normalizeGlob, withoutCoveredGlobs } from "./globs.js";

// Unicode's private-use characters, which no path has, stand for wildcards, anchors and groups.
export const ANY = "\ue000";
const START = "\ue001";
const END = "\ue002";
const FIRST_PLACEHOLDER = 0xe010;
const FIRST_OPENING = 0xe100;
const FIRST_CLOSING = 0xe200;
const GROUP_MARKS = /[\ue100-\ue2ff]/g;
const GROUP_AT_END = new RegExp(`[\ue010-\ue0ff][\ue200-\ue2ff]+${ANY}$`);
const MAX_VARIANTS = 200;

/** One way to match a regular expression: plain text, with `*` for part of a name and `ANY` for any text. */
export interface RegexVariant {
  readonly text: string;
  /** The texts that a negative lookahead rules out. */
  readonly unless: readonly string[];
}

interface RegexExpansion {
  readonly all: readonly RegexVariant[];
  /** If this is false, the variants match more than the regular expression does. */
  readonly isExact: boolean;
}

/** Expands a regular expression into the wildcard patterns that match the same texts. */
export function expandRegex(source: string): RegexExpansion {
  const rough: string[] = [];
  const roughly = (text: string): RegexVariant[] => {
    rough.push(text);
    return plain(text);
  };
  const plain = (...texts: string[]): RegexVariant[] => texts.map((text) => ({ text, unless: [] }));
  const either = (alternatives: readonly AST.Alternative[]): RegexVariant[] =>
    alternatives.flatMap(({ elements }) =>
      elements.reduce((before, element) => follow(before, read(element)), plain("")),
    );
  const follow = (before: RegexVariant[], after: RegexVariant[]): RegexVariant[] =>
    before.flatMap((first) =>
      (before.length * after.length > MAX_VARIANTS ? roughly(ANY) : after).map((second) => ({
        text: first.text + second.text,
        unless: [...first.unless, ...second.unless.map((text) => first.text + text)],
      })),
    );

  function read(node: AST.Element): RegexVariant[] {
    switch (node.type) {
      case "Character":
        return /[*{}]/.test(String.fromCodePoint(node.value))
          ? roughly("*")
          : plain(String.fromCodePoint(node.value));
      case "CharacterSet":
        // A lone dot is nearly always one that was not escaped.
        return node.kind === "any" ? plain(".") : roughly(takesSlash(node) ? ANY : "*");
      case "CharacterClass":
        return !node.negate && node.elements.every(({ type }) => type === "Character")
          ? node.elements.flatMap((each) => (each.raw === "\\\\" ? [] : read(each as AST.Character)))
          : roughly(takesSlash(node) ? ANY : "*");
      case "Group":
        return either(node.alternatives);
      case "CapturingGroup": {
        const number = numberOf(node, source);
        const mark = (first: number): RegexVariant[] => plain(String.fromCharCode(first + number));
        return follow(follow(mark(FIRST_OPENING), either(node.alternatives)), mark(FIRST_CLOSING));
      }
      case "Quantifier":
        if (node.min === 0 && node.max === 1) return [...plain(""), ...read(node.element)];
        return readRepeated(node);
      case "Assertion":
        if (node.kind === "start" || node.kind === "end") return plain(node.kind === "start" ? START : END);
        if (node.kind !== "lookahead" || !node.negate) return roughly("");
        return [{ text: "", unless: either(node.alternatives).map(({ text }) => text) }];
      default:
        return roughly(ANY);
    }
  }

  function readRepeated({ element, min, max }: AST.Quantifier): RegexVariant[] {
    const isOpen = min <= 1 && max === Infinity;
    if (isOpen && element.raw === ".") return plain(ANY);
    if (isOpen && /^\[\^(?:\\{0,3}\/|\/\\\\)\]$/.test(element.raw)) return plain("*");
    if (isOpen && /^\((?:\?:)?\[\^\\?\/\][+*]\\?\/\)$/.test(element.raw))
      return plain(...(min === 0 ? [""] : []), `${ANY}/`);
    return roughly(takesSlash(element) ? ANY : "*");
  }

  const anchored = (text: string): string[] => {
    const [, head = "", body = ""] = new RegExp(`^(?:([^]*)${START})?([^]*)$`).exec(text) ?? [];
    const [inner = "", tail] = body.split(END);
    if ((head + (tail ?? "")).replace(GROUP_MARKS, "").replaceAll(ANY, "") !== "") return [];
    return [(text.includes(START) ? head : ANY) + inner + (tail ?? ANY)];
  };
  const all = either(new RegExpParser().parsePattern(source).alternatives).flatMap(({ text, unless }) =>
    anchored(text).map((whole) => ({ text: whole, unless: unless.flatMap(anchored) })),
  );
  // In an unanchored pattern, a negative lookahead rules nothing out for sure, as the match can start elsewhere.
  const isLoose = all.some(
    ({ text, unless }) => unless.length > 0 && text.startsWith(ANY) && !source.startsWith("^"),
  );
  return { all, isExact: rough.length === 0 && !isLoose };
}

function takesSlash(node: AST.Element): boolean {
  return (
    node.type === "Group" ||
    node.type === "CapturingGroup" ||
    node.type === "Backreference" ||
    new RegExp(node.raw).test("/")
  );
}

function numberOf(group: AST.CapturingGroup, source: string): number {
  const before = source.slice(0, group.start).replace(/\\.|\[(?:\\.|[^\]])*\]/g, "");
  return (before.match(/\((?!\?(?:[:=!]|<[=!]))/g)?.length ?? 0) + 1;
}

/**
 * Turns each wildcard inside these groups into a placeholder. `captured` has, by number, a regular
 * expression for what each group holds, with `^` if it starts the path. The result is `undefined` if a group can span
 * folders.
 */
export function withPlaceholders(
  { text, unless }: RegexVariant,
  numbers: readonly number[],
): { variant: RegexVariant; captured: Map<number, string> } | undefined {
  const spanOf = (number: number): [number, number] =>
    number === 0
      ? [0, text.length - Number(text.endsWith(ANY))]
      : [
          text.indexOf(String.fromCharCode(FIRST_OPENING + number)),
          text.indexOf(String.fromCharCode(FIRST_CLOSING + number)),
        ];
  const spans = numbers.map(spanOf);
  let count = 0;
  const marked = text.replace(/\*/g, (star, place: number) =>
    spans.some(([from, to]) => from <= place && place < to)
      ? String.fromCharCode(FIRST_PLACEHOLDER + count++)
      : star,
  );
  const texts = numbers.map((number) => marked.slice(...spanOf(number)).replace(GROUP_MARKS, ""));
  if (texts.some((each) => each.includes(ANY))) return undefined;
  const anchorOf = (number: number): string =>
    text.slice(0, spanOf(number)[0]).replace(GROUP_MARKS, "") === "" ? "^" : "";
  return {
    variant: { text: marked, unless },
    captured: new Map(
      numbers.map((number, index) => [number, anchorOf(number) + escapeRegex(texts[index] ?? "")]),
    ),
  };
}

/** The files that the variants match. `toGlobs` turns the text of one into globs. */
export function setOfVariants(
  variants: readonly RegexVariant[],
  toGlobs: (text: string) => string[] = globsOf,
): FileSet {
  const setFor = (texts: readonly string[]): FileSet => setOf(...atAnyDepth(texts.flatMap(toGlobs)));
  const groups = [...groupBy(variants, ({ unless }) => unless.join()).values()];
  return union(
    ...groups.map((same) => without(setFor(same.map(({ text }) => text)), setFor(same[0]?.unless ?? []))),
  );
}

export function globsOf(marked: string): string[] {
  const text = marked
    .replace(GROUP_MARKS, "")
    // No other extension starts with one of these, so nothing can follow it.
    .replace(new RegExp(`(\\.(?:[cm][jt]s|[jt]sx|json|vue|svelte|s?css))${ANY}$`), "$1")
    .replace(new RegExp(`(\\.[jt]s)${ANY}$`), "$1*")
    .replace(new RegExp(`\\*?${ANY}[*${ANY}]*`, "g"), (run) => (run.startsWith("*") ? `*${ANY}` : ANY))
    .replace(new RegExp(`(^|/)\\*?${ANY}`, "g"), "$1**/*")
    .replace(new RegExp(`${ANY}/`, "g"), "*/**/");
  const spread = (each: string): string[] =>
    each.includes(ANY) ? ["*", "*/**/*"].flatMap((stars) => spread(each.replace(ANY, stars))) : [each];
  return spread(text)
    .filter((glob) => !/^\/|\/\/|\/$/.test(glob))
    .map((glob) =>
      // A capturing group at the end of a regular expression captures the whole name.
      normalizeGlob(
        marked.endsWith(ANY) && GROUP_AT_END.test(marked) ? glob.replace(/([\ue010-\ue0ff])\*/, "$1") : glob,
      ).replace(
        /[\ue010-\ue0ff]/g,
        (mark) =>
          `{name${mark.charCodeAt(0) === FIRST_PLACEHOLDER ? "" : mark.charCodeAt(0) - FIRST_PLACEHOLDER + 1}}`,
      ),
    );
}

/** Merges `a/b` and `a/**\/*\/b` into `a/**\/b`. */
function atAnyDepth(globs: readonly string[]): string[] {
  return withoutCoveredGlobs(
    globs.map((glob) => (globs.includes(glob.replace("**/*/", "")) ? glob.replace("**/*/", "**/") : glob)),
  );
}

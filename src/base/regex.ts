import type { AST } from "@eslint-community/regexpp";
import { regexppLibrary } from "./libraries.js";

/** Takes the positions in a text at which a part of a pattern may start, and gives those at which it may end. */
type Step = (text: string, starts: readonly number[]) => readonly number[];

/**
 * Compiles a user's regular expression into a test of whether a text has a match. JavaScript's own engine
 * backtracks, so `([a-z]+-?)+` can take years on an ordinary file name. A pattern that could do so is run by
 * following all its paths side by side instead. This throws if the pattern is not valid or cannot be run that way.
 */
export function compileRegex(source: string, flags = ""): (text: string) => boolean {
  const native = new RegExp(source, flags);
  const repeatsGroup = /\)[*+{]/.test(source);
  const isSimple = source.split(/[*+{]/).length <= 3 && source.split(/[?|]/).length <= 12;
  const hasBackreference = /(?<!\\)(?:\\\\)*\\(?:[1-9]|k<)/.test(source);
  // Unlike `test`, `search` keeps no position between calls under the `g` flag.
  if (!repeatsGroup && (isSimple || hasBackreference)) return (text) => text.search(native) >= 0;

  const { pattern } = regexppLibrary().parseRegExpLiteral(native);
  const step = compileNode(pattern, `${flags.replace("y", "")}y`);
  return (text) => step(text, native.sticky ? [0] : positionsIn(text)).length > 0;
}

function compileNode(node: AST.Pattern | AST.Element, flags: string): Step {
  if (node.type === "Backreference" || (node.type === "Group" && node.modifiers))
    throw new Error(
      `'${node.raw}' beside a repeated group could take for ever to match. Remove one of the two.`,
    );
  if (node.type === "Quantifier") return repeated(compileNode(node.element, flags), node);
  if (!("alternatives" in node)) {
    const single = new RegExp(node.raw, flags);
    return (text, starts) =>
      starts.flatMap((start) => {
        single.lastIndex = start;
        return single.test(text) ? single.lastIndex : [];
      });
  }
  const branches = node.alternatives.map(({ elements }) => elements.map((each) => compileNode(each, flags)));
  const anyBranch: Step = (text, starts) => [
    ...new Set(branches.flatMap((steps) => steps.reduce((from, step) => step(text, from), starts))),
  ];
  if (node.type !== "Assertion") return anyBranch;
  if (node.kind === "lookahead")
    return (text, starts) => starts.filter((start) => anyBranch(text, [start]).length > 0 !== node.negate);
  return (text, starts) => {
    const ends = anyBranch(text, positionsIn(text));
    return starts.filter((start) => ends.includes(start) !== node.negate);
  };
}

function repeated(step: Step, { min, max }: AST.Quantifier): Step {
  return (text, starts) => {
    let fresh = starts;
    // With more rounds than the text has characters, the further ones can only match nothing.
    for (let round = 0; round < Math.min(min, text.length + 1); round++) fresh = step(text, fresh);
    const ends = new Set(fresh);
    for (let round = min; round < max && fresh.length > 0; round++) {
      fresh = step(text, fresh).filter((end) => !ends.has(end));
      for (const end of fresh) ends.add(end);
    }
    return [...ends];
  };
}

function positionsIn(text: string): number[] {
  return Array.from({ length: text.length + 1 }, (_, index) => index);
}

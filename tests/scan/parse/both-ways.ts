import { findImportsInTree } from "../../../src/scan/parse/find-imports.js";
import { readQuickly } from "../../../src/scan/parse/quick/quick-pass.js";
import { grammarOf } from "../../../src/scan/parse/script.js";
import { errorCount, parse, parseAs } from "../../../src/scan/parse/syntax-tree.js";

/** All that a reading says, as one line for each import and each ignore comment. */
function linesOf({ found, markedComments }) {
  const imports = found.map(({ form, specifier, names, start, end, literal, patterns, ...rest }) => {
    const flags = ["typeOnly", "inlineTypes", "dynamic", "resolutionMode"].filter((flag) => rest[flag]);
    const statement = markedComments.length > 0 ? rest.statement : undefined;
    return JSON.stringify({ form, specifier, names, flags, start, end, literal, patterns, statement });
  });
  return [...imports, ...markedComments.map(({ start, end }) => `comment ${start} ${end}`)];
}

/** What the quick pass reads, unless it is in doubt, and what the compiler does. */
export function readBothWays(file, text) {
  const grammar = grammarOf(file);
  const quick = readQuickly({ text, offset: 0, grammar });
  return {
    quick: quick && linesOf(quick),
    compiled: () => linesOf(findImportsInTree(parse(text, grammar), grammar)),
  };
}

export const hasSyntaxError = (file, text) => errorCount(parseAs(text, grammarOf(file))) > 0;

// Nobody reads thousands of lines. A long report shows a few examples of each contract's largest causes instead,
// and counts the rest.
import { at, groupBy } from "../../base/collections.js";
import { printable } from "../../base/printable.js";
import { type ContractReport, isChain, placeKey, type ReportedViolation } from "../../base/report.js";
import { countOf } from "../../base/wording.js";
import type { Block } from "../terminal.js";
import { headingOf, renderViolations, type TextStyle, violationBlocks } from "./violations.js";

/** A report whose violations take more lines than this is shortened. A small project's report stays below it. */
const MAX_WHOLE_LINES = 1000;
/** The length of a shortened report, roughly. */
const SHORTENED_LINES = 200;
/** However many contracts are broken, each may use this many lines. */
const MIN_LINES = 20;
/** How many examples of each cause to show. The first number with which the report fits is taken. */
const EXAMPLE_COUNTS = [10, 3, 1];
const MAX_CAUSES = 10;

export const SHORTENED_NOTE = [
  "This report is shortened. --verbose shows every violation, and --contract ID shows more of one contract.",
  "'import-linter suggest' makes a plan for removing them.",
];

/** The violations of each contract as blocks of lines, and whether any were left out to save room. */
export function renderWithinLimit(
  contracts: readonly ContractReport[],
  style: TextStyle,
): { blocks: Map<ContractReport, Block[]>; isShortened: boolean } {
  const limit = style.verbose ? Infinity : MAX_WHOLE_LINES;
  const shortestFirst = contracts
    .map((contract) => ({ contract, ...renderUpTo(limit, contract.violations, style) }))
    .sort((a, b) => a.lines - b.lines);
  const blocks = new Map(shortestFirst.map((each) => [each.contract, each.blocks]));
  let isShortened = false;
  if (shortestFirst.reduce((sum, { lines }) => sum + lines, 0) <= limit) return { blocks, isShortened };
  // What a short contract does not use of its share goes to the longer ones.
  let room = SHORTENED_LINES;
  for (const [index, { contract, lines }] of shortestFirst.entries()) {
    const share = Math.max(MIN_LINES, room / (shortestFirst.length - index));
    const shortened = lines > share ? renderLargestCauses(contract, share, style) : undefined;
    if (shortened) blocks.set(contract, shortened);
    isShortened ||= shortened !== undefined;
    room -= shortened ? countLines(shortened) : lines;
  }
  return { blocks, isShortened };
}

/** Stops rendering once the limit is passed. */
function renderUpTo(
  limit: number,
  violations: readonly ReportedViolation[],
  style: TextStyle,
): { blocks: Block[]; lines: number } {
  const blocks: Block[] = [];
  let lines = 0;
  for (const block of violationBlocks(violations, style)) {
    blocks.push(block);
    lines += block.length + 1;
    if (lines > limit) break;
  }
  return { blocks, lines };
}

function renderLargestCauses({ id, violations }: ContractReport, room: number, style: TextStyle): Block[] {
  const causes = [...groupBy(violations, (each) => lastImportOf(each) ?? `\n${headingOf(each)}`).values()];
  const largest = causes.sort((a, b) => b.length - a.length).slice(0, MAX_CAUSES);
  let shown: Block[][] = [];
  for (const examples of EXAMPLE_COUNTS) {
    // An example takes three lines or so, and there is no point in rendering what cannot fit.
    const count = largest.reduce((sum, { length }) => sum + Math.min(length, examples), 0);
    if (examples > 1 && 3 * count > room) continue;
    shown = [];
    for (const cause of largest) {
      const blocks = renderCause(cause, examples, style);
      if (shown.length > 0 && countLines([...shown.flat(), ...blocks]) > room) break;
      shown.push(blocks);
    }
    if (shown.length === largest.length && countLines(shown.flat()) <= room) break;
  }

  const others = causes.slice(shown.length);
  const count = others.reduce((sum, { length }) => sum + length, 0);
  const rest = `(and ${countOf(count, "more violation")} with ${countOf(others.length, "other cause")})`;
  const found = `${countOf(violations.length, "violation")} of the contract '${printable(id)}'`;
  return [
    [causes.length > 1 ? `${found} have ${causes.length} causes. The largest come first.` : `${found}:`],
    ...shown.flat(),
    ...(count > 0 ? [[rest]] : []),
  ];
}

function renderCause(violations: readonly ReportedViolation[], count: number, style: TextStyle): Block[] {
  const shortest = violations.reduce((a, b) => (b.imports.length < a.imports.length ? b : a));
  const heading = headingOf(shortest);
  const alike = violations.filter((each) => headingOf(each) === heading);
  // Violations with one label are one item, and the items with the shortest evidence are the easiest to follow.
  const examples = [...groupBy(alike, (each) => each.label ?? each).values()]
    .sort((a, b) => at(a, 0).imports.length - at(b, 0).imports.length)
    .slice(0, count)
    .flatMap((item) => item.slice(0, count));
  const left = violations.length - examples.length;
  const lastImport = lastImportOf(shortest);
  const what = lastImport === undefined ? "of this kind" : `through the import at ${printable(lastImport)}`;
  return [
    ...renderViolations(examples, style),
    ...(left > 0 ? [[`(and ${countOf(left, "more violation")} ${what})`]] : []),
  ];
}

/** Indirect chains that end in the same statement have one cause, whatever their headings. */
function lastImportOf({ imports, label }: ReportedViolation): string | undefined {
  const isIndirect = label === undefined && imports.length > 1 && isChain(imports);
  return isIndirect ? placeKey(at(imports, imports.length - 1)) : undefined;
}

function countLines(blocks: readonly Block[]): number {
  return blocks.reduce((sum, { length }) => sum + length + 1, 0);
}

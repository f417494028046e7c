import { lineBreakOf, positionFinder, splitLines } from "../../base/lines.js";
import { contractNameAt } from "../../config/include.js";
import type { PreparedContract } from "../../engine/check/prepare.js";
import type { Session } from "../../engine/session.js";
import { requireConfiguration } from "../../engine/setup.js";
import type { Workspace } from "../../engine/workspace.js";
import { parseFile } from "../../scan/parse/parse-file.js";
import { IGNORE_MARKER } from "../../scan/parse/script.js";
import type { TextRange } from "../../scan/source-facts.js";
import { indexOfWord, type Mark, scannedName, textOf } from "./marks.js";

export interface Fix {
  readonly title: string;
  readonly range: TextRange;
  readonly text: string;
  /** Whether it mends the fault, where an ignore comment only hides it. */
  readonly isPreferred: boolean;
}

/** A fix from `remedies/`, which must not be made unless `verify` finds no reason against it. */
export interface RemedyFix {
  readonly fix: Fix;
  readonly verify: () => Promise<string | undefined>;
}

/** A file in which a contract has marked an import. It is named as the scan has it, and has the editor's text. */
interface MarkedFile {
  readonly session: Session;
  readonly contract: PreparedContract;
  readonly file: string;
  readonly text: string;
}

const ABOUT_NEXT_LINE =
  /\/[/*]\s*(?:[\w-]+-next-line|(?:prettier|biome|deno-lint)-ignore|@ts-(?:ignore|expect-error))\b/;

/** Applies a "did you mean". */
export function suggestedFix({ suggestion, range: { line } }: Mark, text: string): Fix[] {
  const start = suggestion ? indexOfWord(splitLines(text)[line - 1] ?? "", suggestion.replaces) : -1;
  if (!suggestion || start < 0) return [];
  const range = { line, column: start + 1, endLine: line, endColumn: start + suggestion.replaces.length + 1 };
  return [{ title: `Change to '${suggestion.text}'`, range, text: suggestion.text, isPreferred: true }];
}

/** The remedies of `--fix` for the import that starts at a mark. */
export async function remedyFixes(workspace: Workspace, mark: Mark): Promise<RemedyFix[]> {
  if (!mark.isViolation) return [];
  const session = await workspace.session({ despiteFaults: true });
  const { runs } = await workspace.runContracts({ quick: true, despiteFaults: true });
  const [run, file] = [
    runs.find(({ contract }) => contract.id === mark.code),
    scannedName(session, mark.file),
  ];
  if (!run || file === undefined) return [];
  const { quickFixesAt } = await import("../../remedies/quick-fixes.js");
  const positionOf = positionFinder(textOf(session.scanOptions.files ?? session.files, mark.file));
  return quickFixesAt(session, run, { ...mark.range, file }).map(({ title, edit, verify }) => {
    const [start, end] = [positionOf(edit.start), positionOf(edit.end)];
    const range = { ...start, endLine: end.line, endColumn: end.column };
    return { fix: { title, range, text: edit.text, isPreferred: true }, verify };
  });
}

/** Adds an ignore comment. A `//` line is not a comment everywhere, as in JSX or before a `<script>`, so each form is tried. */
export function ignoreFix(
  { session, contract, file, text }: MarkedFile,
  { range: { line, column } }: Mark,
): Fix[] {
  const { imports } = parseFile(file, text, "imports");
  if (!imports.some((each) => each.line === line && each.column === column)) return [];
  const lines = splitLines(text);
  const own = lines[line - 1] ?? "";
  const name = contractNameAt(requireConfiguration(session), contract.id, file);
  const comment = `${IGNORE_MARKER} ${name}`;
  // Another tool's comment for the next line must stay right above the import.
  const top = lines.slice(0, line - 1).findLastIndex((each) => !ABOUT_NEXT_LINE.test(each)) + 2;
  const forms = [
    { row: top, at: 1, inserted: `${indentOf(own)}// ${comment}${lineBreakOf(text) ?? "\n"}` },
    { row: line, at: column, inserted: `/* ${comment} */ ` },
  ];
  const working = forms.find(({ row, at, inserted }) => {
    const before = lines[row - 1] ?? "";
    const edited = lines.with(row - 1, before.slice(0, at - 1) + inserted + before.slice(at - 1)).join("\n");
    return parseFile(file, edited, "imports").ignoreComments.some(
      (each) =>
        each.line === row &&
        each.contractIds.includes(name) &&
        each.imports.some((place) => place.line === line + splitLines(inserted).length - 1),
    );
  });
  if (!working) return [];
  const range = { line: working.row, column: working.at, endLine: working.row, endColumn: working.at };
  return [
    { title: `Ignore this import for '${contract.id}'`, range, text: working.inserted, isPreferred: false },
  ];
}

function indentOf(line: string): string {
  return /^[ \t]*/.exec(line)?.[0] ?? "";
}

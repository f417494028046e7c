import { structuredPatch } from "diff";
import { compareText, groupBy } from "../../base/collections.js";
import { describeProblem, type Diagnostic } from "../../base/diagnostic.js";
import { printable, printableLines } from "../../base/printable.js";
import { countOf } from "../../base/wording.js";
import { EditedProject } from "../../edits/edited-project.js";
import type { Verification } from "../../edits/verify.js";
import type { ContractViolation } from "../../engine/compare/findings.js";
import { type Block, joinBlocks } from "../../formats/terminal.js";
import { renderViolations, type TextStyle } from "../../formats/text/violations.js";
import type { MoveResult } from "./move.js";
import type { TriedMove } from "./try-move.js";

const MAX_ITEMS = 20;

export function renderMove(result: MoveResult, style: TextStyle): string {
  const { project, moves, notes, unscanned, isRefused, isDryRun } = result;
  const isWritten = !isRefused && !isDryRun;
  const showsEdits = isWritten || isDryRun;
  const say = (done: string, planned: string): string => (isWritten ? done : planned);
  const edited = [...project.changed]
    .flatMap(([file, { content }]) => (content ? file : []))
    .sort(compareText);
  const contractNames = new Map(
    project.original.configuration?.contracts.map(({ id, options }) => [
      id,
      options.get("name")?.lines[0]?.text ?? id,
    ]),
  );
  const unchecked = unscanned.map((file) => ({
    file,
    message: "This is outside the scan, so no contract checks it.",
  }));
  const summary = `${say("Edited", "It would edit")} ${countOf(edited.length, "file")}`;
  return joinBlocks([
    moves.map(({ from, to }) => printable(`${say("Moved", "It would move")} ${from} to ${to}.`)),
    ...(edited.length === 0 || !showsEdits
      ? []
      : isWritten
        ? [
            [
              `${summary}:`,
              ...shortened(
                edited.map((file) => `  ${printable(file)}`),
                style,
              ),
            ],
          ]
        : [[`${summary}:`], ...edited.map((file) => editsTo(project, file, style))]),
    ...verificationBlocks(result, contractNames, (verb) => say(`It ${verb}s`, `It would ${verb}`), style),
    ...list("An import would no longer lead to its file", result.redirected, style),
    ...list("Check these by hand", showsEdits ? [...notes, ...unchecked] : [], style),
    isRefused
      ? ["Nothing was changed. Pass --force to move it anyway."]
      : isWritten
        ? []
        : ["Nothing was changed."],
  ]);
}

export function renderTriedMove(move: TriedMove, style: TextStyle): string {
  const { from, to, rewrites, broken, mended, faults, unscanned, contractNames } = move;
  const count = broken.length === 0 ? "no violation" : countOf(broken.length, "violation");
  const outcome =
    faults.length > 0 && broken.length + mended.length === 0
      ? "break the configuration"
      : `cause ${count} and mend ${mended.length || "none"}`;
  return joinBlocks([
    [
      printable(`Moving ${from} to ${to} would ${outcome}.`),
      `${countOf(rewrites, "import")} would need another specifier.`,
      ...(unscanned.length > 0
        ? [`${countOf(unscanned.length, "file")} would no longer be scanned, and so not be checked.`]
        : []),
    ],
    ...verificationBlocks(move, contractNames, (verb) => `It would ${verb}`, style),
  ]);
}

function verificationBlocks(
  { faults, broken, mended, crashes }: Verification,
  contractNames: ReadonlyMap<string, string>,
  conjugate: (verb: string) => string,
  style: TextStyle,
): Block[] {
  const section = (verb: string, violations: readonly ContractViolation[], own: TextStyle): Block[] =>
    [...groupBy(violations, ({ contract }) => contract)].flatMap(([id, some]) => [
      heading(
        `${conjugate(verb)}: ${contractNames.get(id) ?? id}${some[0]?.severity === "warn" ? " (only warns)" : ""}`,
        style,
      ),
      ...renderViolations(
        some.map((violation) => ({ ...violation, footnote: undefined })),
        own,
      ),
    ]);
  return [
    ...list(`${conjugate("need")} a change to the configuration`, faults, style),
    ...list(`${conjugate("make")} a file crash as it loads`, crashes, style),
    ...section("break", broken, style),
    ...section("mend", mended, { ...style, colours: { ...style.colours, red: style.colours.green } }),
  ];
}

/** The lines that change in a file, each with its number. */
function editsTo(project: EditedProject, file: string, { colours }: TextStyle): Block {
  const origin = project.originOf(file);
  const old = origin === undefined ? "" : EditedProject.of(project.original).text(origin);
  const { hunks } = structuredPatch(file, file, old, project.text(file), "", "", { context: 0 });
  return [
    colours.bold(printable(origin === undefined ? `${file} (new)` : file)),
    ...hunks.flatMap(({ lines, oldStart, newStart }) =>
      lines.flatMap((line) => {
        if (line.startsWith("\\")) return [];
        const [number, colour] = line.startsWith("-")
          ? [oldStart++, colours.red]
          : [newStart++, colours.green];
        const text = printable(line.slice(1).replace(/\r$/, "").replaceAll("\t", "  "));
        return `${String(number).padStart(5)} ${colour(`${line.charAt(0)} ${text}`)}`;
      }),
    ),
  ];
}

function list(title: string, problems: readonly Diagnostic[], style: TextStyle): Block[] {
  const items = new Set(problems.map((each) => `- ${printableLines(describeProblem(each)).join("\n  ")}`));
  return items.size === 0 ? [] : [heading(title, style), [...items]];
}

function shortened(lines: readonly string[], { verbose }: TextStyle): Block {
  if (verbose || lines.length <= MAX_ITEMS + 1) return lines;
  return [...lines.slice(0, MAX_ITEMS), `  and ${lines.length - MAX_ITEMS} more; --verbose shows all.`];
}

function heading(text: string, { colours }: TextStyle): Block {
  return [printable(text), "-".repeat(printable(text).length)].map(colours.bold);
}

import { groupBy } from "../../base/collections.js";
import { describeProblem } from "../../base/diagnostic.js";
import { printable, printableLines } from "../../base/printable.js";
import { countOf } from "../../base/wording.js";
import type { ContractViolation } from "../../engine/compare/findings.js";
import { renderViolations, type TextStyle } from "../../formats/text/violations.js";
import type { TriedMove } from "./try-move.js";

export function renderTriedMove(move: TriedMove, style: TextStyle): string {
  const { from, to, rewrites, broken, mended, faults, unscanned, contractNames } = move;
  const heading = (text: string): string[] =>
    [printable(text), "-".repeat(printable(text).length)].map(style.colours.bold);
  const section = (
    verb: string,
    violations: readonly ContractViolation[],
    own: TextStyle,
  ): (readonly string[])[] =>
    [...groupBy(violations, ({ contract }) => contract)].flatMap(([id, some]) => [
      heading(
        `It would ${verb}: ${contractNames.get(id) ?? id}${some[0]?.severity === "warn" ? " (only warns)" : ""}`,
      ),
      ...renderViolations(
        some.map((violation) => ({ ...violation, footnote: undefined })),
        own,
      ),
    ]);
  const count = ({ length }: readonly unknown[]): string =>
    length === 0 ? "no violation" : countOf(length, "violation");
  const outcome =
    faults.length > 0 && broken.length + mended.length === 0
      ? "break the configuration"
      : `cause ${count(broken)} and mend ${mended.length || "none"}`;
  const blocks = [
    [
      printable(`Moving ${from} to ${to} would ${outcome}.`),
      `${countOf(rewrites, "import")} would need another specifier.`,
      ...(unscanned.length > 0
        ? [`${countOf(unscanned.length, "file")} would no longer be scanned, and so not be checked.`]
        : []),
    ],
    ...(faults.length > 0
      ? [
          heading("It would need a change to the configuration"),
          faults.map((fault) => `- ${printableLines(describeProblem(fault)).join("\n  ")}`),
        ]
      : []),
    ...section("break", broken, style),
    ...section("mend", mended, { ...style, colours: { ...style.colours, red: style.colours.green } }),
  ];
  return `${blocks.map((block) => block.join("\n")).join("\n\n")}\n`;
}

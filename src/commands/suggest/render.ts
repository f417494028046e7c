import { groupBy } from "../../base/collections.js";
import { printable } from "../../base/printable.js";
import { quoteForShell } from "../../base/shell.js";
import { countOf, listSome } from "../../base/wording.js";
import { joinBlocks } from "../../formats/terminal.js";
import type { TextStyle } from "../../formats/text/violations.js";
import type { Cause } from "../../remedies/plan/debt.js";
import type { Suggestions } from "./suggest.js";

const MAX_CAUSES = 20;
const MAX_ITEMS = 5;

export function suggestionsAsJson({ violations, steps, remaining, stopped }: Suggestions): object {
  const causes = remaining.map(({ contract, from = null, to = null, violations }) => ({
    contract,
    from,
    to,
    violations: violations.map(({ imported = null, ...rest }) => ({ ...rest, imported })),
  }));
  return { violations, steps, remaining: causes, stopped: stopped ?? null };
}

export function renderSuggestions(
  { violations, steps, remaining, stopped, hasBaseline }: Suggestions,
  style: TextStyle,
): string {
  const { bold } = style.colours;
  if (violations === 0) return "There are no violations, so there is nothing to suggest.\n";
  const left = remaining.reduce((sum, each) => sum + each.violations.length, 0);
  const summary =
    steps.length === 0
      ? `No step was found for the ${countOf(violations, "violation")}.`
      : `${countOf(steps.length, "step removes", "steps remove")} ${violations - left} of ${countOf(violations, "violation")}. Each was tried in memory, in this order.`;
  const blocks = [
    [bold(summary)],
    ...steps.map(({ command, why, removes, files }, index) => [
      bold(
        `${index + 1}. Removes ${countOf(removes, "violation")}, and changes ${countOf(files.length, "file")}.`,
      ),
      `   ${printable(why)}`,
      `   ${printable(command.map(quoteForShell).join(" "))}`,
    ]),
    steps.length > 0 && hasBaseline
      ? ["Afterwards, 'lint-imports --prune-baseline' drops what is mended from the baseline."]
      : [],
    left > 0
      ? [
          bold(
            `${countOf(left, "violation needs", "violations need")} a decision, such as inverting the dependency:`,
          ),
        ]
      : [],
    ...limited(remaining, MAX_CAUSES, style).map((cause) => renderCause(cause, style)),
    remaining.length > MAX_CAUSES && !style.verbose
      ? [`There are ${remaining.length - MAX_CAUSES} more causes; --verbose shows all.`]
      : [],
    stopped ? [describeStop(stopped)] : [],
  ];
  return joinBlocks(blocks);
}

function renderCause({ contractName, from, to, violations }: Cause, style: TextStyle): string[] {
  const some = (items: readonly string[]): string =>
    listSome([...new Set(items)], style.verbose ? Infinity : MAX_ITEMS);
  const lines = [
    ...groupBy(violations, ({ imported, file, message }) => imported ?? `${file}: ${message}`),
  ].map(([subject, all]) => {
    if (from === undefined) return subject;
    const names = all.flatMap((each) => each.names.map((name) => (name === "*" ? "everything" : name)));
    return `${names.length > 0 ? `${some(names)} from ` : ""}${subject}, in ${some(all.map(({ file, line }) => `${file}:${line}`))}`;
  });
  const shown = limited(lines, MAX_ITEMS, style);
  return [
    printable(
      `${from === undefined ? "" : `${from} -> ${to ?? ""}: `}${countOf(violations.length, "violation")} of '${contractName}'`,
    ),
    ...shown.map((line) => `  - ${printable(line)}`),
    ...(shown.length < lines.length
      ? [`  and ${lines.length - shown.length} more; --verbose shows all.`]
      : []),
  ];
}

function describeStop({
  trials,
  untriedMoves,
  unexaminedViolations,
}: NonNullable<Suggestions["stopped"]>): string {
  const untried = [
    ...(untriedMoves > 0 ? [`${countOf(untriedMoves, "move")} not tried`] : []),
    ...(unexaminedViolations > 0
      ? [`${countOf(unexaminedViolations, "violation")} not looked at in full`]
      : []),
  ];
  const rest = untried.length > 0 ? `, with ${untried.join(" and ")}` : "";
  return `The search stopped after ${countOf(trials, "trial")}${rest}. Run it again after these steps, or give it a path.`;
}

function limited<Item>(items: readonly Item[], most: number, { verbose }: TextStyle): readonly Item[] {
  return verbose ? items : items.slice(0, most);
}

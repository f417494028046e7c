import { groupBy } from "../base/collections.js";
import { describeProblem, type Diagnostic } from "../base/diagnostic.js";
import { printable, printableLines } from "../base/printable.js";
import { countOf } from "../base/wording.js";
import type { Colours } from "./terminal.js";

const MAX_MESSAGES = { error: 50, warning: 10 };
const MAX_PLACES = 3;

/** Problems for standard error. A repeated message is shown once, with its other places, so that it hides no other. */
export function renderProblems(
  problems: readonly Diagnostic[],
  kind: "error" | "warning",
  { colours, verbose }: { readonly colours: Colours; readonly verbose: boolean },
): string {
  const prefix = kind === "error" ? colours.red("error:") : colours.yellow("warning:");
  const groups = [...groupBy(problems, ({ message }) => message).values()];
  const shown = verbose ? groups : groups.slice(0, MAX_MESSAGES[kind]);
  const lines = shown.flatMap(([first, ...others]) => {
    if (!first) return [];
    const places = verbose || (kind === "error" && others.length < 20) ? others : others.slice(0, MAX_PLACES);
    const where = places.map(({ file = "", line }) =>
      printable(line === undefined ? file : `${file}:${line}`),
    );
    const rest = others.length > places.length ? [countOf(others.length - places.length, "more place")] : [];
    const text = printableLines(
      describeProblem({ ...first, file: first.file && printable(first.file) }),
    ).join("\n    ");
    return [
      `${prefix} ${text}`,
      ...(others.length > 0 ? [`    also at ${[...where, ...rest].join(", ")}`] : []),
    ];
  });
  const hidden = groups.slice(shown.length).reduce((sum, group) => sum + group.length, 0);
  if (hidden > 0) lines.push(`${prefix} ${hidden} more; --verbose shows all.`);
  return lines.map((line) => `${line}\n`).join("");
}

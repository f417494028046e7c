import { type Diagnostic, UserError } from "../../base/diagnostic.js";
import type { RawOption, RawSection } from "../../config/raw-configuration.js";
import type { Session } from "../../engine/session.js";
import { renderProblems } from "../../formats/problems.js";
import { coloursFor } from "../../formats/terminal.js";

export type OptionLines = Readonly<Record<string, readonly string[]>>;

/** A contract as a configuration would state it. */
export function sectionOf(name: string, options: OptionLines): RawSection {
  // A test has nowhere to show that a name matched nothing, so that fails whatever the settings say.
  const all = { name: [name], type: ["tested"], unmatched_modules_alerting: ["error"], ...options };
  const entries = Object.entries(all).map(([key, texts]): [string, RawOption] => [
    key.toLowerCase(),
    { line: 1, lines: texts.map((text) => ({ text, line: 1 })), isList: texts.length !== 1 },
  ]);
  return { id: "", line: 1, options: new Map(entries) };
}

/** Rewrites the messages of a `UserError`, and drops their places, since a test's contract is in no file. */
export function reworded(error: unknown, reword: (fault: Diagnostic) => string): unknown {
  if (!(error instanceof UserError)) return error;
  const faults = error.problems.map((fault) => ({ code: fault.code, message: reword(fault) }));
  return new UserError(faults, { cause: error.cause });
}

/** Throws the scan's errors and emits its warnings, since a passing test would otherwise hide an unresolved import. */
export function reportScanProblems({ errors, warnings }: Session): void {
  if (errors.length > 0) throw new UserError(errors);
  if (warnings.length === 0) return;
  const text = renderProblems(warnings, "warning", { colours: coloursFor(false), verbose: false });
  process.emitWarning(`\n${text.trimEnd()}`, "import-linter");
}

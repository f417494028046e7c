import type { Diagnostic } from "../../../base/diagnostic.js";
import { failsRun } from "../../../base/report.js";
import { describeBaselineChange } from "../../../commands/lint/baseline-change.js";
import { formatReport } from "../../../commands/lint/format-report.js";
import type { Check } from "../../../engine/check/check.js";
import { coloursFor } from "../../../formats/terminal.js";
import { renderText } from "../../../formats/text/text.js";
import {
  coloursOf,
  emit,
  EXIT,
  forLog,
  inGithubActions,
  isStandardOutput,
  type LintOutput,
} from "../streams.js";
import { type LintFlags, printsText } from "./flags.js";

/** Renders a finished check for the terminal, and writes the file that `--output` names. */
export async function renderOutput(check: Check, flags: LintFlags): Promise<LintOutput> {
  const { format, output, since, verbose = false } = flags;
  const { report, baselineChange, skippedAllPaths } = check;
  const style = { verbose, quiet: flags.quiet, title: flags.logo, timings: flags.showTimings, since };
  const omissions: Diagnostic[] = [];
  const warn = (message: string): void => void omissions.push({ code: "format-limit", message });
  const formatted = (): Promise<string> =>
    formatReport(check, format, { text: { ...style, colours: coloursFor(false) }, warn });
  const notes = baselineChange ? forLog(describeBaselineChange(baselineChange, verbose)) : "";

  let stdout: string;
  if (printsText(flags)) {
    if (!isStandardOutput(output)) emit(await formatted(), output);
    const text = skippedAllPaths
      ? ""
      : forLog(renderText(report, { ...style, colours: coloursOf(process.stdout) }));
    stdout = text + (inGithubActions() ? await formatReport(check, "github") : "") + notes;
  } else stdout = await formatted();
  const isBroken = !flags.updateBaseline && report.contracts.some(failsRun);
  return {
    stdout,
    stderr: printsText(flags) ? "" : notes,
    warnings: skippedAllPaths ? [] : [...omissions, ...report.warnings],
    errors: report.errors,
    exitCode: report.errors.length > 0 ? EXIT.fault : isBroken ? EXIT.broken : EXIT.kept,
  };
}

import { type Command, Option } from "commander";
import type { Diagnostic } from "../../../base/diagnostic.js";
import { failsRun } from "../../../base/report.js";
import type { BaselineMode } from "../../../engine/baseline/settle.js";
import type { Check } from "../../../engine/check/check.js";
import { checkProject } from "../../../engine/workspace.js";
import type { Workspace } from "../../../engine/workspace.js";
import { formatReport } from "../../../commands/lint/format-report.js";
import { describeBaselineChange } from "../../../commands/lint/baseline-change.js";
import { type FormatName, FORMATS } from "../../../formats/formats.js";
import { renderPrinted, renderText } from "../../../formats/text/text.js";
import { addExamples } from "../program.js";
import { addProjectFlags, collect, type ProjectFlags, projectOptions } from "../project-flags.js";
import {
  coloursOf,
  emit,
  EXIT,
  forLog,
  inGithubActions,
  isStandardOutput,
  printProblems,
} from "../streams.js";
import { coloursFor } from "../../../formats/terminal.js";

interface LintFlags extends ProjectFlags {
  readonly contract?: readonly string[];
  readonly format: FormatName;
  readonly output?: string;
  readonly baseline: boolean;
  readonly updateBaseline?: boolean;
  readonly pruneBaseline?: boolean;
  readonly staged?: boolean;
  readonly since?: string;
  readonly watch?: boolean;
  readonly quiet?: boolean;
  readonly logo: boolean;
  readonly showTimings?: boolean;
}

const ONLY_FOR_THE_WORK_TREE = ["updateBaseline", "pruneBaseline", "watch"];

export function defineLint(command: Command, invocation: string): void {
  command
    .description("check the project's imports against its contracts")
    .argument("[paths...]", "report only violations in or through these files and folders")
    .option("--contract <id>", "check only this contract (repeatable)", collect)
    .addOption(
      new Option("--format <format>", "the format of the report")
        .choices(Object.keys(FORMATS))
        .default("text"),
    )
    .option("--output <file>", "write the format to a file, and the text report to standard output")
    .addOption(
      new Option("--update-baseline", "accept today's violations into the baseline").conflicts([
        "baseline",
        "pruneBaseline",
        "watch",
      ]),
    )
    .addOption(
      new Option(
        "--prune-baseline",
        "remove fixed entries from the baseline, rename moved ones and settle a merge",
      ).conflicts(["baseline", "watch"]),
    )
    .option("--no-baseline", "report baselined violations too")
    .addOption(new Option("--staged", "check what would be committed").conflicts(ONLY_FOR_THE_WORK_TREE))
    .addOption(
      new Option("--since <ref>", "report only what the merge base with this branch did not have").conflicts(
        ONLY_FOR_THE_WORK_TREE,
      ),
    )
    .option("--watch", "check again on each change")
    .option("--quiet", "show only what is broken, and warnings")
    .option("--no-logo", "leave out the title")
    .option("--show-timings", "show how long the graph and each contract took");
  addProjectFlags(command);
  addExamples(
    command,
    invocation,
    `${invocation} --contract layers src/orders`,
    `${invocation} --since origin/main`,
    `${invocation} --format sarif --output imports.sarif`,
  );
  command.addHelpText(
    "after",
    "\nExit codes: 0 all kept, 1 a contract is broken, 2 the check could not be done.",
  );
  command.action(async (paths: string[], flags: LintFlags) => {
    if (!flags.watch) await lint(paths, flags);
    else await (await import("../watch.js")).watch(flags, (workspace) => lint(paths, flags, workspace));
  });
}

async function lint(paths: readonly string[], flags: LintFlags, watched?: Workspace): Promise<Check> {
  const { format, output, verbose = false } = flags;
  const hasFile = !isStandardOutput(output);
  const printsText = format === "text" || hasFile;
  const notes = printsText ? process.stdout : process.stderr;
  const run: typeof checkProject = flags.staged
    ? (await import("../../../commands/lint/staged.js")).checkStaged
    : (watched?.check.bind(watched) ?? checkProject);
  const whole = await run({
    ...projectOptions(flags),
    contracts: flags.contract,
    paths,
    baseline: baselineMode(flags),
    verbose,
    onOutput: (lines) => notes.write(forLog(`${renderPrinted(lines, coloursOf(notes)).join("\n")}\n`)),
  });
  const { since } = flags;
  const check =
    since === undefined
      ? whole
      : await (await import("../../../commands/lint/since.js")).sinceMergeBase(whole, since);
  const { report, baselineChange, skippedAllPaths } = check;

  const style = { verbose, quiet: flags.quiet, title: flags.logo, timings: flags.showTimings, since };
  const omissions: Diagnostic[] = [];
  if (format !== "text" || hasFile) {
    const warn = (message: string): void => void omissions.push({ code: "format-limit", message });
    emit(await formatReport(check, format, { text: { ...style, colours: coloursFor(false) }, warn }), output);
  }
  if (printsText && !skippedAllPaths)
    emit(forLog(renderText(report, { ...style, colours: coloursOf(process.stdout) })));
  if (printsText && inGithubActions()) emit(await formatReport(check, "github"));
  if (baselineChange) notes.write(forLog(describeBaselineChange(baselineChange, verbose)));
  if (!skippedAllPaths) printProblems([...omissions, ...report.warnings], "warning", verbose);
  printProblems(report.errors, "error", verbose);

  const isBroken = !flags.updateBaseline && report.contracts.some(failsRun);
  process.exitCode = report.errors.length > 0 ? EXIT.fault : isBroken ? EXIT.broken : EXIT.kept;
  return check;
}

function baselineMode({ updateBaseline, pruneBaseline, baseline }: LintFlags): BaselineMode {
  if (updateBaseline) return "update";
  if (pruneBaseline) return "prune";
  return baseline ? "use" : "ignore";
}

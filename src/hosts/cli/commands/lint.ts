import { type Command, Option } from "commander";
import type { Diagnostic } from "../../../base/diagnostic.js";
import { failsRun } from "../../../base/report.js";
import type { BaselineMode } from "../../../engine/baseline/settle.js";
import type { Check } from "../../../engine/check/check.js";
import { cachedOutput } from "../../../engine/cached-output.js";
import { checkProject, Workspace } from "../../../engine/workspace.js";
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
    if (flags.watch)
      await (await import("../watch.js")).watch(flags, (workspace) => lint(paths, flags, workspace));
    else await (isRepeatable(flags) ? lintThroughCache : lint)(paths, flags);
  });
}

/** What is left to print once a check is done. It is plain data, so that the cache can keep it. */
interface Printout {
  readonly stdout: string;
  readonly stderr: string;
  readonly warnings: readonly Diagnostic[];
  readonly errors: readonly Diagnostic[];
  readonly exitCode: number;
}

async function lint(paths: readonly string[], flags: LintFlags, watched?: Workspace): Promise<Check> {
  const check = await checkFor(paths, flags, watched);
  print(await outputOf(check, flags), flags);
  return check;
}

/** Whether the output rests on the project's files alone, and the run does nothing but print it. */
function isRepeatable(flags: LintFlags): boolean {
  const { updateBaseline, pruneBaseline, staged, since, output, showTimings, verbose, format } = flags;
  const others = [updateBaseline, pruneBaseline, staged, since, output, showTimings, verbose];
  return (
    others.every((flag) => flag === undefined) &&
    (format === "json" || (format === "text" && !inGithubActions()))
  );
}

async function lintThroughCache(paths: readonly string[], flags: LintFlags): Promise<void> {
  const workspace = new Workspace(projectOptions(flags), false);
  const request = { kind: [flags, coloursOf(process.stdout).isColorSupported], details: paths };
  try {
    print(
      await cachedOutput(workspace, request, async () =>
        outputOf(await checkFor(paths, flags, workspace), flags),
      ),
      flags,
    );
  } finally {
    await workspace.saveCache();
  }
}

function printsText({ format, output }: LintFlags): boolean {
  return format === "text" || !isStandardOutput(output);
}

async function checkFor(paths: readonly string[], flags: LintFlags, workspace?: Workspace): Promise<Check> {
  const { verbose = false, since } = flags;
  const run: typeof checkProject = flags.staged
    ? (await import("../../../commands/lint/staged.js")).checkStaged
    : (workspace?.check.bind(workspace) ?? checkProject);
  const whole = await run({
    ...projectOptions(flags),
    contracts: flags.contract,
    paths,
    baseline: baselineMode(flags),
    verbose,
    onOutput(lines) {
      const notes = printsText(flags) ? process.stdout : process.stderr;
      notes.write(forLog(`${renderPrinted(lines, coloursOf(notes)).join("\n")}\n`));
    },
  });
  return since === undefined
    ? whole
    : (await import("../../../commands/lint/since.js")).sinceMergeBase(whole, since);
}

/** It also writes the file that `--output` names. */
async function outputOf(check: Check, flags: LintFlags): Promise<Printout> {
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

function print({ stdout, stderr, warnings, errors, exitCode }: Printout, { verbose }: LintFlags): void {
  if (stdout !== "") emit(stdout);
  if (stderr !== "") process.stderr.write(stderr);
  printProblems(warnings, "warning", verbose);
  printProblems(errors, "error", verbose);
  process.exitCode = exitCode;
}

function baselineMode({ updateBaseline, pruneBaseline, baseline }: LintFlags): BaselineMode {
  if (updateBaseline) return "update";
  if (pruneBaseline) return "prune";
  return baseline ? "use" : "ignore";
}

// Declares the flags and the help of `lint`. The files of `../lint/` carry the command out: `flags.ts` has the
// parsed flags, `run.ts` runs the check, and `output.ts` turns its result into what is printed.

import { type Command, Option } from "commander";
import { FORMATS } from "../../../formats/formats.js";
import { OutputCache } from "../../../scan/cache/output-cache.js";
import type { LintFlags } from "../lint/flags.js";
import { runLint } from "../lint/run.js";
import { addExamples } from "../program.js";
import { addProjectFlags, collect } from "../project-flags.js";
import type { LintOutput } from "../streams.js";

const ONLY_FOR_THE_WORK_TREE = ["updateBaseline", "pruneBaseline", "watch"];

export function defineLint(command: Command, invocation: string, cache?: OutputCache<LintOutput>): void {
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
      new Option("--fix", "rewrite the reported imports where that is safe").conflicts(["staged", "watch"]),
    )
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
    if (flags.fix) await (await import("../lint/fix.js")).fixAndLint(paths, flags);
    else await runLint(paths, flags, cache);
  });
}

import { type Command, Option } from "commander";
import { printableJson } from "../../../formats/terminal.js";
import { delayOptimiser } from "../process.js";
import { addExamples } from "../program.js";
import { addProjectFlags, type ProjectFlags, projectOptions } from "../project-flags.js";
import { emit, EXIT, forLog, printProblems } from "../streams.js";

interface DiffFlags extends ProjectFlags {
  readonly format: "markdown" | "json";
  readonly output?: string;
}

export function defineDiff(command: Command): void {
  command
    .description("tell a reviewer what a change does to the architecture")
    .argument("<base>", "the branch or commit that the change started from")
    .argument("[head]", "the branch or commit with the change (default: the work tree)")
    .addOption(
      new Option("--format <format>", "the format").choices(["markdown", "json"]).default("markdown"),
    )
    .option("--output <file>", "write to a file instead of standard output");
  addProjectFlags(command);
  addExamples(command, "import-linter diff origin/main", "import-linter diff v1.0 v2.0 --format json");
  command.action(async (base: string, head: string | undefined, flags: DiffFlags) => {
    delayOptimiser();
    const { diffArchitecture } = await import("../../../commands/diff/diff.js");
    const { renderDiff } = await import("../../../formats/diff/markdown.js");
    // Accepts `BASE..HEAD` and `BASE...HEAD`, as git does. No ref has two dots in a row.
    const [from = base, to = head] =
      head === undefined && base.includes("..") ? base.split(/\.{2,3}/).map((ref) => ref || "HEAD") : [];
    const diff = await diffArchitecture(projectOptions(flags), from, to);
    emit(
      flags.format === "json" ? printableJson(diff) : forLog(renderDiff(diff, flags.verbose)),
      flags.output,
    );
    printProblems(diff.warnings, "warning", flags.verbose);
    if (diff.errors.length > 0) process.exitCode = EXIT.fault;
  });
}

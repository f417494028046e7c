import path from "node:path";
import type { Command } from "commander";
import { printable } from "../../../base/printable.js";
import { disk } from "../../../fs/disk.js";
import { realPathOf } from "../../../fs/file-system.js";
import { addExamples } from "../program.js";
import { emit, printProblems } from "../streams.js";

export function defineInstallHook(command: Command): void {
  command
    .description("install a git hook that checks the contracts before each commit")
    .option("--config <file>", "the configuration to use, instead of the nearest one")
    .option("--debug", "show the stack trace of an error");
  addExamples(command, "import-linter install-hook");
  command.action(async ({ config }: { readonly config?: string }) => {
    const { installHook } = await import("../../../commands/install-hook/install-hook.js");
    const launcher = path.resolve(
      realPathOf(disk, path.resolve(process.argv[1] ?? ".")),
      "../lint-imports.js",
    );
    const { file, isNew, warnings } = installHook({ config, launcher });
    const shown = printable(file);
    emit(
      isNew
        ? `Installed ${shown}. Each commit now checks the contracts.\n`
        : `${shown} already checks the contracts.\n`,
    );
    printProblems(warnings, "warning");
  });
}

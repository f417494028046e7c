import type { Command } from "commander";
import { printable } from "../../../base/printable.js";
import { addExamples } from "../program.js";
import { addProjectFlags, type ProjectFlags } from "../project-flags.js";
import { emit, EXIT, printProblems } from "../streams.js";
import { withSession } from "../with-session.js";

interface ExploreFlags extends ProjectFlags {
  readonly output?: string;
}

export function defineExplore(command: Command): void {
  command
    .description("write an interactive page of the architecture")
    .argument("[module]", "the folder to show first (default: the one that holds the roots)")
    .option("--output <file>", "where to write it (default: a temporary file, opened on a terminal)");
  addProjectFlags(command);
  addExamples(
    command,
    "import-linter explore",
    "import-linter explore src/orders --output architecture.html",
  );
  command.action(async (module: string | undefined, flags: ExploreFlags) => {
    const { explore } = await import("../../../commands/explore/explore.js");
    const { openInBrowser, temporaryPage } = await import("../browser.js");
    await withSession(flags, async (session) => {
      const { page, errors, warnings } = await explore(session, module);
      const file = flags.output ?? temporaryPage();
      emit(page, file);
      if (file !== "-" && file !== "/dev/stdout") emit(`${printable(file)}\n`);
      printProblems(warnings, "warning", flags.verbose);
      printProblems(errors, "error", flags.verbose);
      if (flags.output === undefined && process.stdout.isTTY) openInBrowser(file);
      return errors.length > 0 ? EXIT.fault : undefined;
    });
  });
}

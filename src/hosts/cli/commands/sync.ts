import type { Command } from "commander";
import type { SyncFlags } from "../../../commands/sync/sync.js";
import { addExamples } from "../program.js";
import { addProjectFlags, type ProjectFlags } from "../project-flags.js";
import { coloursOf, emit, EXIT, printProblems } from "../streams.js";
import { withSession } from "../with-session.js";

export function defineSync(command: Command): void {
  command
    .description("rewrite the rules of each dependencies contract to match the code")
    .option("--add", "add what is imported, and remove nothing")
    .option("--check", "write nothing; show the difference, and exit 1 if there is one");
  addProjectFlags(command);
  addExamples(command, "import-linter sync", "import-linter sync --check");
  command.action(async (flags: ProjectFlags & SyncFlags) => {
    const { syncRules } = await import("../../../commands/sync/sync.js");
    const { renderSync } = await import("../../../formats/sync.js");
    await withSession(flags, async (session) => {
      const { changes, warnings } = await syncRules(session, flags);
      const check = flags.check ?? false;
      emit(renderSync(changes, { check, colours: coloursOf(process.stdout) }));
      printProblems(warnings, "warning", flags.verbose);
      return check && changes.length > 0 ? EXIT.broken : EXIT.kept;
    });
  });
}

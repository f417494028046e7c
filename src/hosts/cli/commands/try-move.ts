import type { Command } from "commander";
import { addExamples } from "../program.js";
import { addProjectFlags, type ProjectFlags, projectOptions } from "../project-flags.js";
import { coloursOf, emit, EXIT, forLog } from "../streams.js";

export function defineTryMove(command: Command): void {
  command
    .description("say what moving a file or folder would break and mend, and change nothing")
    .argument("<from>", "the file or folder")
    .argument("<to>", "its new path, or a folder to move it into");
  addProjectFlags(command);
  addExamples(command, "import-linter try-move src/orders/tax.ts src/shared/");
  command.addHelpText(
    "after",
    "\nExit codes: 0 nothing would break, 1 something would, 2 it could not be tried.",
  );
  command.action(async (from: string, to: string, flags: ProjectFlags) => {
    const { tryMove } = await import("../../../commands/try-move/try-move.js");
    const { renderTriedMove } = await import("../../../commands/try-move/render.js");
    const tried = await tryMove(projectOptions(flags), from, to);
    emit(
      forLog(renderTriedMove(tried, { colours: coloursOf(process.stdout), verbose: flags.verbose ?? false })),
    );
    const breaks = tried.faults.length > 0 || tried.broken.some(({ severity }) => severity === "error");
    process.exitCode = breaks ? EXIT.broken : EXIT.kept;
  });
}

import type { Command } from "commander";
import { UserError } from "../../../base/diagnostic.js";
import { addExamples } from "../program.js";
import { addProjectFlags, type ProjectFlags, projectOptions } from "../project-flags.js";
import { emit, EXIT, forLog, textStyle } from "../streams.js";

interface MoveFlags extends ProjectFlags {
  readonly dryRun?: boolean;
  readonly force?: boolean;
  readonly restore?: boolean;
}

export function defineMove(command: Command): void {
  command
    .description("move files, folders or declarations, and update all that refers to them")
    .usage("[options] <from...> <to>")
    .argument("[paths...]", "each file, folder or FILE#name to move, and then the new path or a folder")
    .option("--dry-run", "list the edits, and change nothing")
    .option("--force", "move even if that breaks a contract or makes a file crash")
    .option("--restore", "put back the files of a run that was killed while it wrote them");
  addProjectFlags(command);
  addExamples(
    command,
    "import-linter move src/orders/tax.ts src/shared/",
    "import-linter move 'src/orders/tax.ts#vatRate' src/shared/rates.ts --dry-run",
  );
  command.addHelpText(
    "after",
    "\nExit codes: 0 it is done, 1 it would break a contract or make a file crash, 2 it cannot be done safely.",
  );
  command.action(async (paths: string[], flags: MoveFlags) => {
    const { move, restore } = await import("../../../commands/move/move.js");
    const { renderMove } = await import("../../../commands/move/render.js");
    if (flags.restore ? paths.length > 0 || flags.dryRun : paths.length < 2) {
      const message = flags.restore
        ? "--restore takes neither paths nor --dry-run."
        : "Name what to move and where to, as in 'import-linter move src/a.ts src/lib/'.";
      throw new UserError({ code: "invalid-arguments", message });
    }
    if (flags.restore) {
      emit(restore(projectOptions(flags)) ? "The files are restored.\n" : "There is nothing to restore.\n");
      return;
    }
    const { dryRun, force } = flags;
    const result = await move(
      { ...projectOptions(flags), dryRun, force },
      paths.slice(0, -1),
      paths.at(-1) ?? "",
    );
    emit(forLog(renderMove(result, textStyle(flags))));
    process.exitCode = result.isRefused ? EXIT.broken : EXIT.kept;
  });
}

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
    const { tryMove } = await import("../../../commands/move/try-move.js");
    const { renderTriedMove } = await import("../../../commands/move/render.js");
    const tried = await tryMove(projectOptions(flags), from, to);
    emit(forLog(renderTriedMove(tried, textStyle(flags))));
    const breaks = tried.faults.length > 0 || tried.broken.some(({ severity }) => severity === "error");
    process.exitCode = breaks ? EXIT.broken : EXIT.kept;
  });
}

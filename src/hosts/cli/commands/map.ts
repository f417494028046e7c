import { type Command, Option } from "commander";
import type { Direction } from "../../../commands/questions/map.js";
import { printableJson } from "../../../formats/terminal.js";
import { addImportsFlag, type ImportsFlag } from "../imports-flag.js";
import { addExamples } from "../program.js";
import { addProjectFlags, type ProjectFlags } from "../project-flags.js";
import { emit } from "../streams.js";
import { withSession } from "../with-session.js";

interface MapFlags extends ProjectFlags, ImportsFlag {
  readonly direction: Direction;
  readonly closure?: string;
  readonly output?: string;
}

export function defineMap(command: Command): void {
  command
    .description("print the import graph as JSON")
    .addOption(
      new Option("--direction <direction>", "list what each file imports, or what imports it")
        .choices(["dependencies", "dependents"] satisfies Direction[])
        .default("dependencies"),
    )
    .option("--closure <file>", "list this file and all that it reaches in that direction")
    .option("--output <file>", "write to a file instead of standard output");
  addImportsFlag(command);
  addProjectFlags(command);
  addExamples(
    command,
    "import-linter map --output imports.json",
    "import-linter map --closure src/tax.ts --direction dependents",
  );
  command.action(async (flags: MapFlags) => {
    const { closureOf, mapFiles } = await import("../../../commands/questions/map.js");
    const { withImports } = await import("../../../engine/views/checked-imports.js");
    const { closure, direction, output } = flags;
    await withSession(flags, (whole): undefined => {
      const session = withImports(whole, flags.imports);
      const answer =
        closure === undefined
          ? Object.fromEntries(mapFiles(session.scan, direction))
          : closureOf(session, closure, direction);
      emit(printableJson(answer), output);
    });
  });
}

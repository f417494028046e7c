import type { Command } from "commander";
import { printableJson } from "../../reporters/terminal.js";
import { addExamples, addProjectFlags, type ProjectFlags, withSession } from "../project-flags.js";
import { emit } from "../streams.js";

export function defineMap(command: Command): void {
  command.description("print the import graph as JSON");
  addProjectFlags(command);
  addExamples(command, "import-linter map");
  command.action(async (flags: ProjectFlags) => {
    const { mapFiles } = await import("../../app/map.js");
    await withSession(flags, ({ scan }) => void emit(printableJson(Object.fromEntries(mapFiles(scan)))));
  });
}

import { type Command, Option } from "commander";
import { IMPORT_LEVELS, type ImportLevel } from "../../config/settings.js";

export interface ImportsFlag {
  readonly imports?: ImportLevel;
}

export function addImportsFlag(command: Command): void {
  const description = "count all imports, those that the compiler emits, or those of them that load at once";
  command.addOption(new Option("--imports <kind>", description).choices(IMPORT_LEVELS));
}

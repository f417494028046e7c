import { type Command, InvalidArgumentError, Option } from "commander";
import { addExamples } from "../program.js";

const MAX_TIMEOUT_SECONDS = 86_400;

export function defineLsp(command: Command): void {
  command
    .description("serve an editor, which then marks broken imports as they are typed")
    .option("--stdio", "talk through standard input and output, which is the only way")
    .option("--config <file>", "the configuration to use, instead of all that are found")
    .option("--timeout <seconds>", "when to stop a custom contract that does not end", seconds, 20)
    // Some editors pass it, and the protocol's library reads it.
    .addOption(new Option("--clientProcessId <id>").hideHelp());
  addExamples(command, "import-linter lsp --stdio");
  command.action(async (flags: { config?: string; timeout: number }) => {
    (await import("../../lsp/server.js")).serve(flags);
  });
}

function seconds(text: string): number {
  if (Number(text) > 0) return Math.min(Number(text), MAX_TIMEOUT_SECONDS);
  throw new InvalidArgumentError("It must be a number above 0.");
}

// This folder is the command line. `import-linter.ts` and `lint-imports.ts` are the two entry points, and
// each file of `commands/` declares one command's flags and loads its code on demand. This file sets up the
// parser.

import { Command, CommanderError } from "commander";
import { printableText } from "../../base/printable.js";
import { VERSION } from "../../base/version.js";
import { runGuarded } from "./process.js";
import { emit, EXIT } from "./streams.js";

const MILLISECONDS_FOR_LEFTOVER_WORK = 2000;

export function createProgram(name: string): Command {
  return new Command(name)
    .version(`import-linter ${VERSION}`, "--version", "show the version")
    .helpOption("-h, --help", "show this help")
    .showHelpAfterError("Add --help to see the options.")
    .configureOutput({
      writeOut: emit,
      outputError(text, write) {
        write(printableText(text));
      },
    })
    .exitOverride();
}

export async function run(program: Command, argv: readonly string[]): Promise<void> {
  const exit = process.exit.bind(process);
  await runGuarded(argv, () =>
    program.parseAsync(argv).catch((error: unknown) => {
      if (!(error instanceof CommanderError)) throw error;
      process.exitCode = error.exitCode === 0 ? EXIT.kept : EXIT.fault;
    }),
  );
  if (argv.includes("--watch") || program.args[0] === "lsp") return;
  // A timer or a server that a custom contract left running would keep the process for ever.
  const endOnceWritten = (): unknown =>
    process.stdout.write("", () => process.stderr.write("", () => exit()));
  setTimeout(endOnceWritten, MILLISECONDS_FOR_LEFTOVER_WORK).unref();
}

export function addExamples(command: Command, ...examples: string[]): Command {
  const title = examples.length > 1 ? "Examples" : "Example";
  return command.addHelpText(
    "after",
    `\n${title}:\n${examples.map((example) => `  $ ${example}`).join("\n")}`,
  );
}

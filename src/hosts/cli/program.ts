import { setFlagsFromString } from "node:v8";
import { Command, CommanderError } from "commander";
import { printableText } from "../../base/printable.js";
import { VERSION } from "../../base/version.js";
import { emit, EXIT, outputFailure, printFailure } from "./streams.js";

const MILLISECONDS_FOR_LEFTOVER_WORK = 2000;

export function delayOptimiser(): void {
  // A usual run is over before V8's optimiser has paid for itself, so it is told to start later.
  // Only the V8 of Node 20 has this flag and was measured with it.
  if (process.versions.v8.startsWith("11.3.")) setFlagsFromString("--interrupt-budget=450000");
}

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
  const detail = { debug: argv.includes("--debug"), verbose: argv.includes("--verbose") };
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error: NodeJS.ErrnoException) => {
      // With EPIPE the reader has seen enough, as `head` has. The verdict stands.
      if (error.code !== "EPIPE") {
        if (stream === process.stdout) printFailure(outputFailure(error), detail);
        // The command may not have set its own exit code yet.
        process.once("exit", () => (process.exitCode = EXIT.fault));
      }
      if (argv.includes("--watch")) process.exit();
    });
  }
  // Taken before any custom contract runs, since a call from its work is refused.
  const exit = process.exit.bind(process);
  // Such as the failure of work that a custom contract started and did not await.
  process.on("uncaughtException", (error) => {
    printFailure(error, detail);
    exit(EXIT.fault);
  });
  try {
    await program.parseAsync(argv);
  } catch (error) {
    if (!(error instanceof CommanderError)) printFailure(error, detail);
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? EXIT.kept : EXIT.fault;
  }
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

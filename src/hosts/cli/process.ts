import { setFlagsFromString } from "node:v8";
import { EXIT, outputFailure, printFailure } from "./streams.js";

export function delayOptimiser(): void {
  // A usual run is over before V8's optimiser has paid for itself, so it is told to start later.
  // Only the V8 of Node 20 has this flag and was measured with it.
  if (process.versions.v8.startsWith("11.3.")) setFlagsFromString("--interrupt-budget=450000");
}

/** Runs a command so that every failure, also one of the output streams, ends in a message and exit code 2. */
export async function runGuarded(argv: readonly string[], command: () => unknown): Promise<void> {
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
  // This is taken before any custom contract runs, since a call from a contract's code is refused.
  const exit = process.exit.bind(process);
  // An example is the failure of work that a custom contract started and did not await.
  process.on("uncaughtException", (error) => {
    printFailure(error, detail);
    exit(EXIT.fault);
  });
  try {
    await command();
  } catch (error) {
    printFailure(error, detail);
    process.exitCode = EXIT.fault;
  }
}

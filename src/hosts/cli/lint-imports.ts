import { setFlagsFromString } from "node:v8";
import { defineLint } from "./commands/lint.js";
import { createProgram, run } from "./program.js";

export async function runLintImports(argv: readonly string[]): Promise<void> {
  // A usual run is over before V8's optimiser has paid for itself, so it is told to start later.
  // Only the V8 of Node 20 has this flag and was measured with it.
  if (process.versions.v8.startsWith("11.3.")) setFlagsFromString("--interrupt-budget=450000");
  const program = createProgram("lint-imports");
  defineLint(program, "lint-imports");
  await run(program, argv);
}

import { defineLint } from "./commands/lint.js";
import { createProgram, delayOptimiser, run } from "./program.js";

export async function runLintImports(argv: readonly string[]): Promise<void> {
  delayOptimiser();
  const program = createProgram("lint-imports");
  defineLint(program, "lint-imports");
  await run(program, argv);
}

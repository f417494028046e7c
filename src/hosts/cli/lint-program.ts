import type { OutputCache } from "../../scan/cache/output-cache.js";
import { defineLint } from "./commands/lint.js";
import { createProgram, run } from "./program.js";
import type { LintOutput } from "./streams.js";

/** All of `lint-imports` that is needed when the cache does not have the output. */
export async function runLintProgram(
  argv: readonly string[],
  cache?: OutputCache<LintOutput>,
): Promise<void> {
  const program = createProgram("lint-imports");
  defineLint(program, "lint-imports", cache);
  await run(program, argv);
}

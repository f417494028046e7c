import { fixProject } from "../../../commands/lint/fix.js";
import { sinceMergeBase } from "../../../commands/lint/since.js";
import { projectOptions } from "../project-flags.js";
import { forLog } from "../streams.js";
import { type LintFlags, printsText } from "./flags.js";
import { runLint } from "./run.js";

/** Runs `lint --fix`: it mends what it can, checks the files as they then are, and says what it has changed. */
export async function fixAndLint(paths: readonly string[], flags: LintFlags): Promise<void> {
  const { contract: contracts, since, verbose = false } = flags;
  const summary = await fixProject(
    projectOptions(flags),
    {
      contracts,
      paths,
      baseline: flags.baseline ? "use" : "ignore",
      onlyKnownMoves: since !== undefined,
      narrow: since === undefined ? undefined : (check) => sinceMergeBase(check, since),
    },
    verbose,
  );
  try {
    await runLint(paths, flags);
  } finally {
    (printsText(flags) ? process.stdout : process.stderr).write(forLog(summary));
  }
}

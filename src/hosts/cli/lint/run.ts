import type { Check } from "../../../engine/check/check.js";
import { hasCustomContracts } from "../../../engine/setup.js";
import { checkProject, Workspace } from "../../../engine/workspace.js";
import { renderPrinted } from "../../../formats/text/text.js";
import { OutputCache } from "../../../scan/cache/output-cache.js";
import { projectOptions } from "../project-flags.js";
import { coloursOf, forLog, inGithubActions, type LintOutput, printOutput } from "../streams.js";
import { baselineMode, type LintFlags, printsText } from "./flags.js";
import { renderOutput } from "./output.js";

/** Runs `lint` once, or again on each change under `--watch`. */
export async function runLint(
  paths: readonly string[],
  flags: LintFlags,
  cache?: OutputCache<LintOutput>,
): Promise<void> {
  if (flags.watch)
    await (await import("../watch.js")).watch(flags, (workspace) => lint(paths, flags, workspace));
  else if (cache && isCacheable(flags)) await lintIntoCache(paths, flags, cache);
  else await lint(paths, flags);
}

async function lint(paths: readonly string[], flags: LintFlags, watched?: Workspace): Promise<Check> {
  const check = await runCheck(paths, flags, watched);
  printOutput(await renderOutput(check, flags), flags.verbose);
  return check;
}

/** The output can be cached if it depends only on the project's files, and the run does nothing but print it. */
function isCacheable(flags: LintFlags): boolean {
  const { updateBaseline, pruneBaseline, staged, since, output, showTimings, verbose, format } = flags;
  const others = [updateBaseline, pruneBaseline, staged, since, output, showTimings, verbose];
  return (
    others.every((flag) => flag === undefined) &&
    (format === "json" || (format === "text" && !inGithubActions()))
  );
}

async function lintIntoCache(
  paths: readonly string[],
  flags: LintFlags,
  cache: OutputCache<LintOutput>,
): Promise<void> {
  const workspace = new Workspace(projectOptions(flags), false, cache.takenStamps);
  try {
    const check = await runCheck(paths, flags, workspace);
    const output = await renderOutput(check, flags);
    printOutput(output);
    const { cacheDir } = check.session.scanOptions;
    // Neither git's answers nor what a custom contract's code looks at are recorded.
    const inputs =
      check.dependsOnGit || hasCustomContracts(check.session) ? undefined : workspace.fingerprint();
    if (inputs && cacheDir !== undefined) cache.save(cacheDir, inputs, output);
  } finally {
    await workspace.saveCache();
  }
}

async function runCheck(paths: readonly string[], flags: LintFlags, workspace?: Workspace): Promise<Check> {
  const { verbose = false, since } = flags;
  const run: typeof checkProject = flags.staged
    ? (await import("../../../commands/lint/staged.js")).checkStaged
    : (workspace?.check.bind(workspace) ?? checkProject);
  const whole = await run({
    ...projectOptions(flags),
    contracts: flags.contract,
    paths,
    baseline: baselineMode(flags),
    listsLastImports: verbose || flags.format === "json",
    onlyKnownMoves: since !== undefined,
    verbose,
    onOutput(lines) {
      const notes = printsText(flags) ? process.stdout : process.stderr;
      notes.write(forLog(`${renderPrinted(lines, coloursOf(notes)).join("\n")}\n`));
    },
  });
  return since === undefined
    ? whole
    : (await import("../../../commands/lint/since.js")).sinceMergeBase(whole, since);
}

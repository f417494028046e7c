import { EventEmitter, once } from "node:events";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Workspace } from "../../engine/workspace.js";
import { disk } from "../../fs/disk.js";
import { realPathOf } from "../../fs/file-system.js";
import { WatchedProject } from "../watch/watched-project.js";
import { type ProjectFlags, projectOptions } from "./project-flags.js";
import { isStandardOutput, printFailure, printProblems } from "./streams.js";

const CLEAR_SCREEN = "\u001b[2J\u001b[H";
/** Editors and git write in bursts, which one run should cover. */
const SETTLING_MILLISECONDS = 80;
const MAX_BURST_MILLISECONDS = 2000;

/** Runs the check now and after each change, until the process is stopped. */
export async function watch(
  flags: ProjectFlags & { readonly output?: string },
  check: (workspace: Workspace) => Promise<unknown>,
): Promise<never> {
  const written = [isStandardOutput(flags.output) ? undefined : flags.output, flags.cacheDir].flatMap(
    (each) => (each === undefined ? [] : realPathOf(disk, path.resolve(each))),
  );
  const changes = new EventEmitter();
  let lastChange = 0;
  const project = new WatchedProject(projectOptions(flags), {
    // The output is written through a temporary file beside it, whose name starts the same.
    isOwnOutput: (file) =>
      written.some((own) => file === own || (file.startsWith(`${own}.`) && file.endsWith(".tmp"))),
    onChange() {
      lastChange = performance.now();
      changes.emit("change");
    },
  });

  for (;;) {
    // Listening starts before the run, so that an edit during it is not lost.
    const changed = once(changes, "change");
    if (process.stdout.isTTY) process.stdout.write(CLEAR_SCREEN);
    await check(project.read()).catch((error: unknown) => {
      printFailure(error, flags);
    });
    const problem = project.watchInputs();
    await project.saveCache();
    if (problem) printProblems([problem], "warning");
    process.stderr.write("\nWatching for changes. Press Ctrl+C to stop.\n\n");
    // This timer runs only between checks. During one, Node must be able to go idle, which shows a stuck custom
    // contract.
    const keepAlive = setInterval(() => undefined, 2 ** 30);
    await changed;
    clearInterval(keepAlive);
    const latest = performance.now() + MAX_BURST_MILLISECONDS;
    do await sleep(SETTLING_MILLISECONDS);
    while (performance.now() < Math.min(latest, lastChange + SETTLING_MILLISECONDS / 2));
  }
}

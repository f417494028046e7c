import type { Session } from "../../engine/session.js";
import { watchProject } from "../watch/watch.js";
import { type ProjectFlags, projectOptions } from "./project-flags.js";
import { printFailure, printProblems } from "./streams.js";

const CLEAR_SCREEN = "\u001b[2J\u001b[H";

/** Runs the check now and after each change, until the process is stopped. */
export async function watch(
  flags: ProjectFlags & { readonly output?: string },
  check: () => Promise<{ session: Session }>,
): Promise<void> {
  await watchProject({
    project: projectOptions(flags),
    ownOutput: flags.output,
    async run() {
      if (process.stdout.isTTY) process.stdout.write(CLEAR_SCREEN);
      try {
        return (await check()).session;
      } catch (error) {
        printFailure(error, flags);
        return undefined;
      }
    },
    onWaiting(problem) {
      if (problem) printProblems([problem], "warning");
      process.stderr.write("\nWatching for changes. Press Ctrl+C to stop.\n\n");
    },
  });
}

import { openSession, type Snapshot } from "../../engine/workspace.js";
import type { ProjectOptions } from "../../engine/setup.js";
import { type ProjectFlags, projectOptions } from "./project-flags.js";
import { EXIT, printProblems } from "./streams.js";

/** Scans the project for a command, which may return an exit code, and says what could not be read. */
export async function withSession(
  flags: ProjectFlags,
  command: (session: Snapshot) => number | undefined | Promise<number | undefined>,
  more: ProjectOptions = {},
): Promise<void> {
  const session = await openSession({ ...projectOptions(flags), ...more });
  try {
    const status = await command(session);
    process.exitCode = session.errors.length > 0 ? EXIT.fault : (status ?? EXIT.kept);
  } finally {
    session.scan.saveCache();
  }
  printProblems(session.warnings, "warning", flags.verbose);
  printProblems(session.errors, "error", flags.verbose);
}

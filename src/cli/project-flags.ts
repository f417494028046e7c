import type { Command } from "commander";
import { openSession, type Session } from "../app/session.js";
import type { ProjectOptions } from "../app/setup.js";
import { EXIT, printProblems, progressMeter } from "./streams.js";

/** The flags of every command that reads the project. */
export interface ProjectFlags {
  readonly config?: string;
  readonly exclude?: readonly string[];
  readonly cache: boolean;
  readonly cacheDir?: string;
  readonly verbose?: boolean;
  readonly debug?: boolean;
}

export function addProjectFlags(command: Command): Command {
  return command
    .option("--config <file>", "the configuration to use, instead of the nearest one")
    .option("--exclude <expression>", "leave these modules or files out of the scan (repeatable)", collect)
    .option("--cache-dir <folder>", "where to keep the cache (default: .import_linter_cache)")
    .option("--no-cache", "neither read nor write the cache")
    .option("--verbose", "show everything, however much there is")
    .option("--debug", "show the stack trace of an error");
}

export function addExamples(command: Command, ...examples: string[]): Command {
  const title = examples.length > 1 ? "Examples" : "Example";
  return command.addHelpText(
    "after",
    `\n${title}:\n${examples.map((example) => `  $ ${example}`).join("\n")}`,
  );
}

/** Makes an option repeatable. */
export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

export function projectOptions({ config, exclude, cache, cacheDir }: ProjectFlags): ProjectOptions {
  return { config, exclude, cache, cacheDir, onProgress: progressMeter() };
}

/** Scans the project for a command, which may return an exit code, and says what could not be read. */
export async function withSession(
  flags: ProjectFlags,
  command: (session: Session) => number | undefined | Promise<number | undefined>,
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

import type { Command } from "commander";
import type { ProjectOptions } from "../../engine/setup.js";
import { progressMeter } from "./streams.js";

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

/** Makes an option repeatable. */
export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

export function projectOptions({ config, exclude, cache, cacheDir }: ProjectFlags): ProjectOptions {
  return {
    config,
    exclude,
    cache,
    cacheDir,
    onProgress: progressMeter(),
    library: () => import("../library.js"),
  };
}

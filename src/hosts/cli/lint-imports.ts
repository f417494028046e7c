// The entry point of `lint-imports`. It is bundled apart from the rest of the program, which takes longer to load
// than it takes to find that nothing has changed and to print the last output again.
import path from "node:path";
import { parseArgs } from "node:util";
import { DEFAULT_CACHE_FOLDER } from "../../base/cache-names.js";
import { foldersUpFrom } from "../../base/native-paths.js";
import { disk } from "../../fs/disk.js";
import { exists } from "../../fs/file-system.js";
import { OutputCache } from "../../scan/cache/output-cache.js";
import { delayOptimiser, runGuarded } from "./process.js";
import { coloursOf, inGithubActions, type LintOutput, printOutput } from "./streams.js";

export async function runLintImports(argv: readonly string[]): Promise<void> {
  delayOptimiser();
  const { cache, output } = lookInCache(argv.slice(2));
  if (output)
    await runGuarded(argv, () => {
      printOutput(output);
    });
  else await (await import("./lint-program.js")).runLintProgram(argv, cache);
}

function lookInCache(words: string[]): { cache?: OutputCache<LintOutput>; output?: LintOutput } {
  // The shell's current folder may have been deleted, which the program explains.
  if (!disk.realPath(".") || words.includes("--no-cache")) return {};
  const cwd = process.cwd();
  const kind = [
    cwd,
    words.filter((word) => word.startsWith("-")),
    coloursOf(process.stdout).isColorSupported,
  ];
  const cache = new OutputCache<LintOutput>(kind, [words, inGithubActions()]);
  for (const folder of cacheFolders(words, cwd)) {
    const output = cache.find(folder);
    if (output) return { output };
  }
  return { cache };
}

/** The cache lies beside the configuration, which has not been looked for yet. A wrong guess only finds nothing. */
function cacheFolders(args: string[], cwd: string): string[] {
  const options = { config: { type: "string" }, "cache-dir": { type: "string" } } as const;
  const { config, "cache-dir": given } = parseArgs({ args, options, strict: false }).values;
  // A configuration that comes through a pipe can be read only once.
  if (typeof config === "string" && !exists(disk, path.resolve(config))) return [];
  if (typeof given === "string") return [path.resolve(given)];
  const homes = typeof config === "string" ? [path.dirname(path.resolve(config))] : foldersInRepository(cwd);
  return homes.map((home) => path.join(home, DEFAULT_CACHE_FOLDER));
}

/** A folder and those above it in its repository. Folders above that may belong to someone else. */
function foldersInRepository(start: string): string[] {
  const folders = foldersUpFrom(start);
  const top = folders.findIndex((folder) => disk.kindOf(path.join(folder, ".git")));
  return top < 0 ? [start] : folders.slice(0, top + 1);
}

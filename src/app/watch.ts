import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf, type Problem, UserError } from "../model/problems.js";
import { isSourceFile } from "../scan/source-files.js";
import { baselineLocation } from "./check/baselining.js";
import { loadContractTypes } from "./check/contract-types.js";
import type { Session } from "./session.js";
import { CACHE_FOLDER, type ProjectOptions, readSetup } from "./setup.js";

export interface WatchOptions {
  readonly project: ProjectOptions;
  /** A file that each run writes, which must not start the next. */
  readonly ownOutput: string | undefined;
  /** Gives nothing if the project was at fault. */
  run(): Promise<Session | undefined>;
  onWarning(problem: Problem): void;
}

/** Editors and git write in bursts, which one run should cover. */
const SETTLING_MILLISECONDS = 80;
const NEVER_WATCHED = new Set(["node_modules", ".git", CACHE_FOLDER]);
const SETTINGS_FILE =
  /^(\.gitignore|\.importlinter.*|setup\.cfg|pyproject\.toml|pnpm-workspace\.yaml|package\.json|[jt]sconfig.*\.json)$/;

/**
 * Runs now and after each change, for ever. It watches folders, one handle each: watching files, as
 * recursive watchers do on Linux, runs out of handles in a large project.
 */
export async function watchProject(options: WatchOptions): Promise<never> {
  const watchers = new Map<string, fs.FSWatcher>();
  const ownOutput = options.ownOutput === undefined ? undefined : path.resolve(options.ownOutput);
  let inputs = await inputsOf(options.project, undefined);
  let changed = { promise: Promise.resolve(), resolve: (): void => undefined };

  function onEvent(folder: string, event: string, name: string | null): void {
    const file = path.join(folder, name ?? "");
    if (
      NEVER_WATCHED.has(name ?? "") ||
      file === inputs.cacheDir ||
      (ownOutput && file.startsWith(ownOutput))
    )
      return;
    const isInRoots = inputs.roots.some((root) => file === root || file.startsWith(root + path.sep));
    // A folder that was replaced needs a new handle.
    if (event === "rename" && watchers.has(file)) {
      watchers.get(file)?.close();
      watchers.delete(file);
      changed.resolve();
    }
    // Any file that comes or goes can change what an import resolves to.
    const isSource = isInRoots && (event === "rename" || isSourceFile(file));
    if (
      isSource ||
      inputs.files.has(file) ||
      SETTINGS_FILE.test(name ?? "") ||
      (event === "rename" && isFolder(file))
    )
      changed.resolve();
  }

  function watchFolders(): void {
    const wanted = new Set([
      ...inputs.roots.flatMap((root) => foldersUnder(root, inputs.cacheDir)),
      ...[...inputs.roots, ...inputs.files].flatMap(ancestorsOf),
    ]);
    for (const [folder, watcher] of watchers)
      if (!wanted.has(folder) && watchers.delete(folder)) watcher.close();
    for (const folder of wanted) {
      if (watchers.has(folder)) continue;
      try {
        const watcher = fs.watch(folder, (event, name) => {
          if (
            folder.startsWith(inputs.base) ||
            inputs.files.has(path.join(folder, name ?? "")) ||
            SETTINGS_FILE.test(name ?? "") ||
            inputs.roots.some((root) => folder.startsWith(root))
          )
            onEvent(folder, event, name);
        });
        watchers.set(
          folder,
          watcher.on("error", () => watchers.delete(folder)),
        );
      } catch (error) {
        if (!["ENOSPC", "EMFILE"].includes((error as NodeJS.ErrnoException).code ?? "")) continue;
        options.onWarning({
          message: `Some folders are not watched: ${messageOf(error)}. Raise the system's limit.`,
        });
        return;
      }
    }
  }

  for (;;) {
    changed = signal();
    watchFolders();
    inputs = await inputsOf(options.project, await options.run(), inputs);
    watchFolders();
    await changed.promise;
    await sleep(SETTLING_MILLISECONDS);
  }
}

interface Inputs {
  readonly base: string;
  readonly roots: readonly string[];
  readonly files: ReadonlySet<string>;
  readonly cacheDir: string | undefined;
}

/** All that a run reads. While the project is at fault, the last known inputs stay watched. */
async function inputsOf(
  options: ProjectOptions,
  session: Session | undefined,
  before?: Inputs,
): Promise<Inputs> {
  const cwd = path.resolve(options.cwd ?? ".");
  const named = typeof options.config === "string" ? [path.resolve(cwd, options.config)] : [];
  try {
    const setup = session ?? readSetup(options);
    const absolute = (file: string): string => path.resolve(setup.root, file);
    const { types } = await loadContractTypes(setup);
    const contracts = [...types.values()].flatMap((type) => type?.file ?? []);
    const compilerConfigs = session
      ? [...session.scan.files.keys()].flatMap((file) => session.scan.compilerConfigsOf(file))
      : [];
    const files = [
      ...named,
      ...contracts,
      baselineLocation(setup).path,
      ...new Set(compilerConfigs),
      ...(session ? [] : (before?.files ?? [])),
    ];
    const roots = session ? session.scan.roots.map(absolute) : [setup.root];
    return {
      base: setup.root,
      roots,
      files: new Set(files.map(absolute)),
      cacheDir: setup.scanOptions.cacheDir,
    };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return before ?? { base: cwd, roots: [cwd], files: new Set(named), cacheDir: undefined };
  }
}

function foldersUnder(root: string, cacheDir: string | undefined): string[] {
  const folders = isFolder(root) ? [root] : [];
  for (const folder of folders) {
    try {
      for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
        const inner = path.join(folder, entry.name);
        if (entry.isDirectory() && !NEVER_WATCHED.has(entry.name) && inner !== cacheDir) folders.push(inner);
      }
    } catch {
      // The scan reports a folder that cannot be read.
    }
  }
  return folders;
}

function ancestorsOf(file: string): string[] {
  const parent = path.dirname(file);
  return parent === file ? [] : [parent, ...ancestorsOf(parent)];
}

function isFolder(file: string): boolean {
  return fs.existsSync(file) && (fs.statSync(file, { throwIfNoEntry: false })?.isDirectory() ?? false);
}

function signal(): { promise: Promise<void>; resolve: () => void } {
  let resolve = (): void => undefined;
  const promise = new Promise<void>((done) => (resolve = done));
  return { promise, resolve };
}

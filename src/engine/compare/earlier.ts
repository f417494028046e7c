import path from "node:path";
import { UserError } from "../../base/diagnostic.js";
import { findConfiguration, HOMES, loadConfiguration } from "../../config/load.js";
import type { RawConfiguration } from "../../config/raw-configuration.js";
import type { RawSection } from "../../config/raw-options.js";
import { type FileSystem, isFolder } from "../../fs/file-system.js";
import type { Outcome } from "../check/run-contract.js";
import type { Session } from "../session.js";
import { type ProjectOptions, readSetup } from "../setup.js";
import { Workspace } from "../workspace.js";
import { findMovedFiles, renamesOf } from "./renames.js";

/** The project as it was, judged by today's rules. */
export interface Earlier {
  /** Nothing, if it had no source yet. */
  readonly session: Session | undefined;
  readonly configuration: RawConfiguration | undefined;
  /** Of the contracts that could run, though they may name modules that came later. */
  readonly outcomes: readonly Outcome[];
  /** What the same contracts found as they were written then, if that differs: a layer may have had another name. */
  readonly formerOutcomes: readonly Outcome[];
  readonly movedFiles: ReadonlyMap<string, string>;
  /** From the names of its files, modules and folders to today's. */
  readonly renamed: ReadonlyMap<string, string>;
}

/** Reads other files of today's project, and runs the contracts with these ids on them. */
export async function openEarlier(
  today: Session,
  files: FileSystem,
  contracts: readonly string[],
): Promise<Earlier> {
  const { root, settings, scanOptions } = today;
  const options: ProjectOptions = {
    cwd: root,
    files,
    exclude: scanOptions.exclude.slice(settings.exclude.length),
    cache: scanOptions.cacheDir !== undefined,
    cacheDir: scanOptions.cacheDir,
    // With a file of its own in the cache, it is not resolved anew each time.
    cacheSlot: "earlier",
    onProgress: scanOptions.onProgress,
  };
  const configuration = configurationIn(files, today);
  const same = isFolder(files, root)
    ? await run({ ...options, config: today.configuration ?? false }, contracts)
    : undefined;
  const changed = configuration ? changedContracts(configuration, today, contracts) : [];
  const isOwnScanNeeded = configuration && (changed.length > 0 || same?.hasAllRoots !== true);
  // Faults in the configuration of that time are no concern today.
  const former = isOwnScanNeeded
    ? await run({ ...options, config: configuration }, changed).catch(unlessUserError)
    : undefined;

  const session = (same?.hasAllRoots ? same : (former ?? same))?.session;
  const movedFiles = session ? findMovedFiles(session, today) : new Map<string, string>();
  return {
    session,
    configuration,
    outcomes: same?.outcomes ?? [],
    formerOutcomes: former?.outcomes ?? [],
    movedFiles,
    renamed: session ? renamesOf(movedFiles, session, today) : movedFiles,
  };
}

/** Checks what there is to check: roots, groups and contracts may name what these files lack. */
export async function run(
  options: ProjectOptions,
  contracts: readonly string[],
): Promise<{ session: Session; outcomes: readonly Outcome[]; hasAllRoots: boolean } | undefined> {
  const workspace = new Workspace(options, false);
  try {
    const session = await workspace.session({ despiteFaults: true });
    const { runs = [] } =
      contracts.length > 0
        ? await workspace.runContracts({ contracts, quick: true, despiteFaults: true })
        : {};
    await workspace.saveCache();
    return { session, outcomes: runs, hasAllRoots: options.rootPackages === undefined };
  } catch (error) {
    if (!(error instanceof UserError) || options.rootPackages) throw error;
    const empty = error.problems.flatMap(({ code, item }) => (code === "empty-root" ? [item] : []));
    if (empty.length === 0) throw error;
    const roots = readSetup(options).scanOptions.rootPackages.map(({ name }) => name);
    const rootPackages = roots.filter((name) => !empty.includes(name));
    return rootPackages.every((name) => name.startsWith("!"))
      ? undefined
      : run({ ...options, rootPackages }, contracts);
  }
}

/** The same project's configuration among other files, where it may have had another format. */
export function configurationIn(
  files: FileSystem,
  { root, cwd, configuration }: Session,
): RawConfiguration | undefined {
  try {
    const isUsual = !configuration || HOMES.includes(path.basename(configuration.path));
    const isThere =
      configuration && files.kindOf(configuration.path) && !configuration.path.endsWith("package.json");
    const file = isThere || !isUsual ? configuration.path : findConfiguration(root, files)?.path;
    return file !== undefined && path.dirname(file) === root
      ? loadConfiguration(file, cwd, files)
      : undefined;
  } catch (error) {
    return unlessUserError(error);
  }
}

function changedContracts(
  before: RawConfiguration,
  { configuration: after }: Session,
  ids: readonly string[],
): string[] {
  const textOf = (sections: readonly RawSection[] = []): string =>
    JSON.stringify(
      sections.map(({ id, options }) => [
        id,
        Array.from(options, ([key, { lines }]) => [key, lines.map(({ text }) => text)]),
      ]),
    );
  const rulesOf = (configuration: RawConfiguration | undefined, id: string): string =>
    textOf(
      configuration && [
        configuration.session,
        ...configuration.groups,
        ...configuration.contracts.filter((each) => each.id === id),
      ],
    );
  return ids.filter(
    (id) => before.contracts.some((each) => each.id === id) && rulesOf(before, id) !== rulesOf(after, id),
  );
}

function unlessUserError(error: unknown): undefined {
  if (error instanceof UserError) return undefined;
  throw error;
}

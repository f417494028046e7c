// This folder compares two states of a project, for `--since`, `diff` and `move`. This file checks the
// earlier state, `renames.ts` finds what was renamed, and `findings.ts` tells which violations only one state
// has. `project-repository.ts` and `past-renames.ts` ask git on behalf of the baseline.

import path from "node:path";
import { once } from "../../base/collections.js";
import { type Diagnostic, tryUnlessUserError, unlessUserError, UserError } from "../../base/diagnostic.js";
import { CONFIGURATION_NAMES } from "../../base/configuration-names.js";
import { findConfiguration, loadConfiguration } from "../../config/load.js";
import type { RawConfiguration, RawSection } from "../../config/raw-configuration.js";
import { type FileSystem, isFolder } from "../../fs/file-system.js";
import type { Outcome } from "../check/run-contract.js";
import type { Run } from "../check/run-contracts.js";
import type { Session } from "../session.js";
import { hasCustomContracts, type ProjectOptions, readSetup, type Setup } from "../setup.js";
import { Workspace } from "../workspace.js";
import { filesOf, findMovedFiles, renamesOf } from "./renames.js";

/** The contract types that are broken when an import is missing. */
const ABOUT_MISSING_IMPORTS = new Set(["reachable", "required"]);

/** The project as it was, judged by today's rules. */
export interface Earlier {
  /** It is `undefined` if the project had no source files yet. */
  readonly session: Session | undefined;
  readonly configuration: RawConfiguration | undefined;
  /** What today's contracts find in the earlier state. A contract that would misjudge that state is left out. */
  readonly outcomes: readonly Outcome[];
  /** What the same contracts found as they were written then, if that differs: a layer may have had another name. */
  readonly formerOutcomes: readonly Outcome[];
  readonly movedFiles: ReadonlyMap<string, string>;
  /** Maps the earlier names of files, modules and folders to today's. */
  readonly renamed: ReadonlyMap<string, string>;
  /** Today's ids of the contracts and groups whose included configuration has moved. */
  readonly movedIds: ReadonlyMap<string, string>;
}

export interface LenientCheck {
  readonly session: Session;
  readonly outcomes: readonly Run[];
  /** What would have stopped a plain check. */
  readonly problems: readonly Diagnostic[];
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
    // The earlier state gets its own file in the cache, so that its imports are not resolved again each time.
    cacheSlot: "earlier",
    onProgress: scanOptions.onProgress,
    library: today.library,
  };
  const configuration = configurationIn(files, today);
  const same = isFolder(files, root)
    ? await checkRevision({ ...options, config: today.configuration ?? false }, contracts)
    : undefined;
  const changed = configuration ? changedContracts(configuration, today, contracts) : [];
  const todaysIds = new Set(today.configuration?.contracts.map(({ id }) => id));
  const mayHaveMoved = (configuration?.contracts ?? []).flatMap(({ id, inclusion }) =>
    inclusion && !todaysIds.has(id) ? id : [],
  );
  const formerIds = [...changed, ...mayHaveMoved];
  const isOwnScanNeeded = configuration && (formerIds.length > 0 || same?.hasAllRoots !== true);
  // Faults in the configuration of that time are no concern today.
  const former = isOwnScanNeeded
    ? await checkRevision({ ...options, config: configuration }, formerIds).catch(unlessUserError)
    : undefined;

  const session = (same?.hasAllRoots ? same : (former ?? same))?.session;
  const movedFiles = session ? findMovedFiles(filesOf(session), filesOf(today)) : new Map<string, string>();
  const renamed = session ? renamesOf(movedFiles, session, today) : movedFiles;
  const ids = movedIds(configuration ? [...configuration.contracts, ...configuration.groups] : [], renamed);
  const goneNames = once(() =>
    [...(session?.scan.store.ids.keys() ?? []), ...(session?.scan.files.keys() ?? [])].filter(
      (name) => !today.scan.store.ids.has(name) && !today.scan.files.has(name),
    ),
  );
  // Today's contract misjudges the earlier state if it was edited to follow a rename or a deletion. It would find
  // that every file lacked a renamed required module, or that all was dead behind a deleted entry point.
  const misjudges = ({ contract: { id, common } }: Outcome): boolean => {
    if (!former?.outcomes.some(({ contract }) => contract.id === id)) return false;
    const [was, is] = [rulesOf(configuration, id), rulesOf(today.configuration, id)];
    return (
      addsAnyName(was, is, [...renamed.values()]) ||
      (ABOUT_MISSING_IMPORTS.has(common.type) && addsAnyName(is, was, goneNames()))
    );
  };
  return {
    session,
    configuration,
    outcomes: same?.outcomes.filter((outcome) => !misjudges(outcome)) ?? [],
    formerOutcomes: former?.outcomes.map((outcome) => underId(outcome, ids.get(outcome.contract.id))) ?? [],
    movedFiles,
    renamed,
    movedIds: ids,
  };
}

/** Runs the contracts with these ids, or all, as far as they go: they may name modules that this state lacks. */
export async function checkLeniently(
  workspace: Workspace,
  contracts?: readonly string[],
): Promise<LenientCheck> {
  const session = await workspace.session({ despiteFaults: true });
  const { configuration } = session;
  // A quick run skips ranking the cuts of cycles, but it would skip custom contracts too.
  const quick = !hasCustomContracts(session);
  const hasWork = (contracts ?? configuration?.contracts ?? []).length > 0;
  const { runs = [], problems = [] } = hasWork
    ? await workspace.runContracts({ contracts, quick, despiteFaults: true })
    : {};
  await workspace.saveCache();
  return { session, outcomes: runs, problems: [...session.problems, ...problems] };
}

/** Checks a revision, which may lack some of today's roots. It returns `undefined` if it lacks them all. */
export async function checkRevision(
  options: ProjectOptions,
  contracts?: readonly string[],
): Promise<(LenientCheck & { readonly hasAllRoots: boolean }) | undefined> {
  try {
    return { ...(await checkLeniently(new Workspace(options, false), contracts)), hasAllRoots: true };
  } catch (error) {
    if (!(error instanceof UserError) || error.problems.some(({ code }) => code !== "empty-root"))
      throw error;
    const empty = error.problems.map(({ item }) => item);
    const roots = readSetup(options).scanOptions.rootPackages.map(({ name }) => name);
    const rootPackages = roots.filter((name) => !empty.includes(name));
    if (rootPackages.every((name) => name.startsWith("!"))) return undefined;
    const check = await checkLeniently(new Workspace({ ...options, rootPackages }, false), contracts);
    return { ...check, problems: [...error.problems, ...check.problems], hasAllRoots: false };
  }
}

/** Finds the project's configuration in another state, where it may have had another format. */
export function configurationIn(
  files: FileSystem,
  { root, cwd, configuration }: Setup,
): RawConfiguration | undefined {
  return tryUnlessUserError(() => {
    const isUsual = !configuration || CONFIGURATION_NAMES.includes(path.basename(configuration.path));
    const isThere =
      configuration && files.kindOf(configuration.path) && !configuration.path.endsWith("package.json");
    const file = isThere || !isUsual ? configuration.path : findConfiguration(root, files)?.path;
    return file !== undefined && path.dirname(file) === root
      ? loadConfiguration(file, cwd, files)
      : undefined;
  });
}

function changedContracts(
  before: RawConfiguration,
  { configuration: after }: Pick<Session, "configuration">,
  ids: readonly string[],
): string[] {
  return ids.filter(
    (id) => before.contracts.some((each) => each.id === id) && rulesOf(before, id) !== rulesOf(after, id),
  );
}

/** All that the configuration says which bears on one contract, as one text. */
function rulesOf(configuration: RawConfiguration | undefined, id: string): string {
  const sections = configuration && [
    configuration.session,
    ...configuration.groups,
    ...configuration.contracts.filter((each) => each.id === id),
  ];
  return JSON.stringify(
    (sections ?? []).map(({ id, options }) => [
      id,
      Array.from(options, ([key, { lines }]) => [key, lines.map(({ text }) => text)]),
    ]),
  );
}

/** Whether an edit of a contract's rules brings in one of these names. */
function addsAnyName(before: string, after: string, names: readonly string[]): boolean {
  const wordsOf = (rules: string): string[] => rules.split(/[\s",|:{}!]+|\/\*+/);
  const old = new Set(wordsOf(before));
  const fresh = wordsOf(after).filter((word) => !old.has(word));
  // A name may be written from a container's or an included folder.
  return names.some((name) =>
    fresh.some((word) => [word, word.replaceAll(".", "/")].some((each) => `/${name}`.endsWith(`/${each}`))),
  );
}

/** The id of an included section starts with its folder, and so changes when that moves. */
function movedIds(
  sections: readonly RawSection[],
  renamed: ReadonlyMap<string, string>,
): Map<string, string> {
  return new Map(
    sections.flatMap(({ id, inclusion }): [string, string][] => {
      const folder = inclusion && renamed.get(inclusion.folder);
      return inclusion && folder !== undefined ? [[id, folder + id.slice(inclusion.folder.length)]] : [];
    }),
  );
}

/** Gives an outcome another id. Copying it would compute its lazy violations. */
function underId(outcome: Outcome, id: string | undefined): Outcome {
  if (id === undefined) return outcome;
  return Object.create(outcome, { contract: { value: { ...outcome.contract, id } } }) as Outcome;
}

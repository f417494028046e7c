import path from "node:path";
import { CONFIGURATION_NAMES } from "../../base/configuration-names.js";
import { disk } from "../../fs/disk.js";
import { exists, kindFollowingLinks, realPathOf } from "../../fs/file-system.js";
import { Overlay } from "../../fs/overlay.js";
import { ancestorsOf } from "../../graph/hierarchy.js";
import { changesSince, filesEverAt, wasCommitted } from "../../git/changes.js";
import { relativeName } from "../../base/native-paths.js";
import { type Diagnostic, UserError } from "../../base/diagnostic.js";
import { projectPathOf, selectArgument } from "../kit/arguments.js";
import { openSession } from "../../engine/workspace.js";
import { type ProjectOptions, readSetup } from "../../engine/setup.js";
import { formerPackageNames } from "./former-packages.js";

const SETTINGS = /^(?:[tj]sconfig\b.*|deno|angular|project)\.jsonc?$|^pnpm-workspace\.yaml$/;

export interface ChangeRequest {
  readonly files: readonly string[];
  readonly base?: string | undefined;
  readonly head?: string | undefined;
}

/** What changed. It must be known before the scan, which resolves imports of deleted files. */
export interface Changes {
  /** Files and folders as the project spells them, deleted ones too. */
  readonly paths: readonly string[];
  /** The paths that were named on the command line. */
  readonly named: readonly string[];
  readonly deleted: readonly string[];
  /** With these options a scan sees each deleted file as an empty one, so that imports of it still resolve. */
  readonly options: ProjectOptions;
  /** What the changed `package.json` files were named before. */
  readonly formerPackages: readonly string[];
  /** The arguments that name modules in another way than by a path. */
  readonly modules: readonly string[];
  /** The missing files that git never had, each with the error to throw if nothing imports it either. */
  readonly unknownFiles: ReadonlyMap<string, UserError>;
  readonly warnings: readonly Diagnostic[];
}

export async function readChanges(
  options: ProjectOptions,
  { files, base, head }: ChangeRequest,
): Promise<Changes> {
  if (base === undefined && head !== undefined)
    throw new UserError({
      code: "invalid-arguments",
      message: "--head needs --base, to say where the changes start.",
    });
  if (base === undefined && files.length === 0)
    throw new UserError({
      code: "invalid-arguments",
      message: "Name the changed files, or take them from git with --base, as in '--base main'.",
    });
  const setup = readSetup(options);
  const root = realPathOf(disk, setup.root);
  const isOnDisk = (file: string): boolean => exists(disk, path.join(root, file));

  const pathOf = (text: string): string => projectPathOf(setup, text);
  const isPath = (file: string): boolean =>
    isOnDisk(file) || (path.extname(file) !== "" && wasCommitted(root, file));
  const others = files.filter((text) => text === "" || !isPath(pathOf(text)));
  const mistakes = await findNonModules(options, others);
  const named = files.filter((text) => !others.includes(text)).map(pathOf);
  const unknownFiles = new Map<string, UserError>();
  for (const [text, mistake] of mistakes) {
    // It may be a folder that was deleted.
    const inside = filesEverAt(root, pathOf(text));
    named.push(...(inside.length > 0 ? inside : [pathOf(text)]));
    if (inside.length === 0) unknownFiles.set(pathOf(text), mistake);
  }

  const fromGit = base === undefined ? undefined : changesSince(root, base, head);
  const paths = [...new Set([...named, ...(fromGit?.files ?? []).map((file) => relativeName(root, file))])];
  const message = `'${head ?? ""}' is not checked out. Its changes are followed through the imports of the files on disk.`;
  const deleted = paths.filter((file) => !isOnDisk(file)).sort();
  return {
    paths,
    named,
    deleted,
    options: deleted.length > 0 ? { files: withEmptyFiles(root, deleted), cacheSlot: "affected" } : {},
    formerPackages: formerPackageNames(root, paths, fromGit?.mergeBase),
    modules: others.filter((text) => !mistakes.has(text)),
    unknownFiles,
    warnings: fromGit?.isCheckedOut === false ? [{ code: "not-checked-out", message }] : [],
  };
}

/** Deleted settings files are not put back, since empty ones would change the scan. Their files are affected anyway. */
function withEmptyFiles(root: string, files: readonly string[]): Overlay {
  const overlay = new Overlay(disk);
  for (const file of files) {
    const name = path.posix.basename(file);
    const isBelowFile = ancestorsOf(file).some(
      (each) => kindFollowingLinks(disk, path.join(root, each)) === "file",
    );
    if (!isBelowFile && !CONFIGURATION_NAMES.includes(name) && !SETTINGS.test(name))
      overlay.set(path.join(root, file), name.endsWith(".json") ? "{}" : "");
  }
  return overlay;
}

/** The arguments that select no module, each with the reason. */
async function findNonModules(
  options: ProjectOptions,
  texts: readonly string[],
): Promise<Map<string, UserError>> {
  const mistakes = new Map<string, UserError>();
  if (texts.length === 0) return mistakes;
  const session = await openSession(options);
  for (const text of texts) {
    try {
      selectArgument(session, text);
    } catch (error) {
      if (!(error instanceof UserError) || text === "") throw error;
      mistakes.set(text, error);
    }
  }
  session.scan.saveCache();
  return mistakes;
}

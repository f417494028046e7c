import path from "node:path";
import { CONFIGURATION_NAMES } from "../../base/configuration-names.js";
import { tryUnlessUserError } from "../../base/diagnostic.js";
import { isInFolder } from "../../base/native-paths.js";
import { configurationFilesIn, loadConfiguration } from "../../config/load.js";
import type { RawConfiguration } from "../../config/raw-configuration.js";
import { hasRoots, readSettings, ROOT_SETTINGS } from "../../config/settings.js";
import { exists, type FileSystem } from "../../fs/file-system.js";
import { CachedFileSystem } from "../../scan/disk/cached-file-system.js";
import { childOf } from "../../scan/disk/paths.js";
import { GitIgnore } from "../../scan/layout/git-ignore.js";

/** An editor may be opened on a home folder, so the search, which is breadth first, stops after this many folders. */
const MAX_FOLDERS = 20_000;

/** The configuration that `lint-imports` would start from in this folder. */
export function nearestConfiguration(folder: string, files: FileSystem): string[] {
  const [own, parent] = [configurationIn(folder, files), path.dirname(folder)];
  return own.length > 0 || parent === folder ? own : nearestConfiguration(parent, files);
}

/** The configurations under a folder, except those in hidden, installed or git-ignored folders. */
export function* configurationsBelow(root: string, files: FileSystem): Generator<string> {
  const disk = new CachedFileSystem(root, files);
  const gitIgnore = new GitIgnore(disk);
  const folders = ["."];
  for (const folder of folders) {
    const entries = disk.entries(folder);
    if (CONFIGURATION_NAMES.some((name) => entries.has(name)))
      yield* configurationIn(path.join(root, folder), files);
    for (const [name, kind] of entries) {
      if (kind !== "folder" || name.startsWith(".") || name === "node_modules") continue;
      const inner = childOf(folder, name);
      if (folders.length < MAX_FOLDERS && !gitIgnore.ignores(inner, true)) folders.push(inner);
    }
  }
}

/** The configurations that a check starts from. Files that another one only includes or extends are left out. */
export function projectsAmong(found: Iterable<string>, files: FileSystem): string[] {
  const byPath = new Map<string, RawConfiguration | undefined>();
  for (const file of found) {
    const configuration = tryUnlessUserError(() => loadConfiguration(file, path.dirname(file), files));
    byPath.set(configuration?.path ?? file, configuration);
  }
  const all = [...byPath.values()].flatMap((each) => (each && hasRoots(each.session) ? each : []));
  const included = new Set(
    all.flatMap(({ contracts }) =>
      contracts.flatMap(({ inclusion, source }) => (inclusion ? source?.path : [])),
    ),
  );
  const named = new Set(
    all.flatMap(({ sources, leftOut }) => [...sources.map((each) => each.path), ...leftOut]),
  );
  // While the top file is half typed, nothing says which files it includes.
  const faulty = [...byPath].flatMap(([file, own]) => (own && hasRoots(own.session) ? [] : file));
  const isUnderFaulty = (file: string): boolean =>
    faulty.some((other) => other !== file && isInFolder(file, path.dirname(other)));
  return Array.from(byPath).flatMap(([file, own]) => {
    if (own && hasRoots(own.session)) return included.has(file) || isForPython(own, files) ? [] : file;
    return named.has(file) || isUnderFaulty(file) ? [] : file;
  });
}

/** Python's import-linter reads the same files, and one repository may use both tools. */
function isForPython({ path: file, session }: RawConfiguration, files: FileSystem): boolean {
  const { settings } = readSettings(session);
  const isPackage = (name: string): boolean =>
    [".", "src"].some((folder) =>
      exists(files, path.join(file, "..", folder, ...name.split("."), "__init__.py")),
    );
  const roots = ROOT_SETTINGS.flatMap((key) => settings[key]);
  return roots.length > 0 && roots.every(isPackage);
}

/** Whether a change to this path can add or remove a configuration. */
export function mayHoldConfiguration(file: string): boolean {
  return [...CONFIGURATION_NAMES, ".gitignore"].includes(path.basename(file));
}

export function configurationIn(folder: string, files: FileSystem): string[] {
  return tryUnlessUserError(() => configurationFilesIn(folder, files).slice(0, 1)) ?? [];
}

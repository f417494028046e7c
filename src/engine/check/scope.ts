import path from "node:path";
import { entry } from "../../base/collections.js";
import { isWithinAny } from "../../graph/hierarchy.js";
import { relativeName } from "../../base/native-paths.js";
import { UserError } from "../../base/diagnostic.js";
import { exists, type FileSystem, isFolder, realPathOf } from "../../fs/file-system.js";
import type { Session } from "../session.js";
import type { Finding } from "./findings.js";

/** The files and folders that a check was limited to. */
export interface PathScope {
  /** The ids of the modules that have a scanned file in it. */
  readonly modules: ReadonlySet<number>;
  hasFile(file: string): boolean;
  /** Whether the finding lies in it, or has its chain through it. */
  touches(finding: Finding): boolean;
}

export function scopeOf(
  session: Pick<Session, "scan" | "files" | "cwd">,
  paths: readonly string[],
): PathScope {
  const { scan } = session;
  const given = projectPaths(session.files, session.cwd, scan.root, paths);
  const files = new Set(given.filter((name) => scan.files.has(name)));
  const folders = given.filter(
    (name) => !files.has(name) && isFolder(session.files, path.join(scan.root, name)),
  );
  const isInFolders = isWithinAny(folders);
  const hasFile = (file: string): boolean => files.has(file) || isInFolders(file);
  const names = new Set([...scan.files].flatMap(([file, module]) => (hasFile(file) ? [module] : [])));
  return {
    modules: new Set(Array.from(names, (name) => scan.store.ids.get(name) ?? -1)),
    hasFile,
    touches(finding) {
      if (names.size === 0) return false;
      const { hasOwnPlace, file, imports } = finding.report();
      // A violation without a place may concern these paths, so it is reported.
      return (
        !hasOwnPlace ||
        hasFile(file) ||
        imports.some((link) => hasFile(link.file) || names.has(link.imported))
      );
    },
  };
}

/** Makes the paths from the command line relative to the root, in the letter case that is on disk. Each must exist. */
function projectPaths(files: FileSystem, cwd: string, root: string, paths: readonly string[]): string[] {
  const missing = paths.filter((each) => !exists(files, path.resolve(cwd, each)));
  if (missing.length > 0) {
    throw new UserError(
      missing.map((file) => ({
        code: "missing-path",
        message: "There is no such file or folder. Paths are relative to the current folder.",
        file,
      })),
    );
  }
  const realRoot = realPathOf(files, root);
  const listings = new Map<string, ReadonlySet<string>>();
  const namesIn = (folder: string): ReadonlySet<string> =>
    entry(listings, folder, () => new Set(files.list(folder)?.map(({ name }) => name)));
  return paths.map((each) => {
    const steps = relativeName(realRoot, realPathOf(files, path.resolve(cwd, each))).split("/");
    const listed = steps.reduce(
      (folder, step) => path.join(folder, asListed(step, namesIn(folder))),
      realRoot,
    );
    return relativeName(realRoot, listed);
  });
}

/** A disk that ignores letter case may leave a real path as it was typed, as one mounted into Linux does. */
function asListed(name: string, names: ReadonlySet<string>): string {
  const plain = (text: string): string => text.normalize().toLowerCase();
  return names.has(name) ? name : ([...names].find((other) => plain(other) === plain(name)) ?? name);
}

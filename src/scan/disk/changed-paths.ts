// Translates between the absolute paths that a watcher deals in and the paths by which a scan knows the same files.
import path from "node:path";
import { isInFolder } from "../../base/native-paths.js";
import { realPathOf } from "../../fs/file-system.js";
import type { Inputs } from "../../fs/recorder.js";
import type { CachedFileSystem } from "./cached-file-system.js";
import { childOf, isRootOrAncestor } from "./paths.js";

/** With more changes than this, asking about every path again is quicker than finding the ones to ask about. */
const MAX_CHANGES_TO_FOLLOW = 32;

/** What a list of changed files and folders means for a scan. */
export interface ChangedPaths {
  /** Whether a source file, relative to the root, is one of them or lies in one. */
  readonly mayHaveChanged: (file: string) => boolean;
  /** The same for a path as the recorder has it. A folder around a changed path counts too. */
  readonly isSuspect: (recorded: string) => boolean;
}

/** `undefined` means that any path may have changed. */
export function changedPaths(disk: CachedFileSystem, changed: readonly string[] | undefined): ChangedPaths {
  const isWide = !changed || changed.length > MAX_CHANGES_TO_FOLLOW;
  const links = isWide ? [] : linksOf(disk);
  const paths = isWide ? ["."] : changed.flatMap((each) => namesOf(disk, links, each));
  const mayHaveChanged = (inner: string): boolean => {
    for (const each of paths) if (isAncestorOrSelf(each, inner)) return true;
    return false;
  };
  const prefix = disk.absolute("");
  return {
    mayHaveChanged,
    isSuspect(recorded) {
      const name = recorded.startsWith(prefix) ? recorded.slice(prefix.length) : disk.relative(recorded);
      return mayHaveChanged(name) || paths.some((each) => isAncestorOrSelf(name, each));
    },
  };
}

/** All that a scan looked at, and for a path behind a link also where it really is. */
export function inputsOf(disk: CachedFileSystem, sourceFiles: readonly string[]): Inputs {
  const links = linksOf(disk).flatMap(({ link, target }) =>
    target === undefined
      ? []
      : { link: path.resolve(disk.root, link), target: path.resolve(disk.root, target) },
  );
  const withRealPaths = (paths: Iterable<string>): Set<string> => {
    const own = Array.from(paths, (each) => path.resolve(disk.root, each));
    const real = links.flatMap(({ link, target }) =>
      own.flatMap((each) => (isInFolder(each, link) ? target + each.slice(link.length) : [])),
    );
    return new Set([...own, ...real]);
  };
  const { folders, files } = disk.recorder;
  return { folders: withRealPaths(folders), files: withRealPaths([...sourceFiles, ...files]) };
}

interface Link {
  readonly link: string;
  /** `undefined` if the link dangles. */
  readonly target: string | undefined;
}

function linksOf(disk: CachedFileSystem): Link[] {
  return disk.recorder
    .realPaths()
    .filter(([asked, real]) => asked !== real)
    .map(([asked, real]) => ({ link: disk.relative(asked), target: real && disk.relative(real) }))
    .filter(({ link, target }) => link !== target);
}

/** Each name by which the scan may know an absolute path: its own, and those through links. */
function namesOf(disk: CachedFileSystem, links: readonly Link[], absolute: string): string[] {
  const inRealFolder = path.join(realPathOf(disk.files, path.dirname(absolute)), path.basename(absolute));
  const own = [absolute, inRealFolder, realPathOf(disk.files, absolute)].map((each) => disk.relative(each));
  const linked = links.flatMap(({ link, target }) =>
    own.flatMap((name) => {
      if (target === undefined || disk.contains(name, target)) return link;
      const way = disk.below(target, name);
      return way === undefined ? [] : childOf(link, way);
    }),
  );
  return [...new Set([...own, ...linked])];
}

/** The project's root and the folders above it count as ancestors of every path. */
function isAncestorOrSelf(outer: string, inner: string): boolean {
  if (inner.startsWith(outer) && (inner.length === outer.length || inner[outer.length] === "/")) return true;
  return isRootOrAncestor(outer);
}

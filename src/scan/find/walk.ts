import { compareText } from "../../base/collections.js";
import type { Diagnostic } from "../../base/diagnostic.js";
import { NEVER_SCANNED } from "../disk/listing.js";
import { afterNodeModules, childOf, isAboveRoot } from "../disk/paths.js";
import { cannotRead } from "../disk/unreadable.js";
import type { Layout } from "../layout/layout.js";

interface WalkRules {
  entersFolder(folder: string): boolean;
  takesFile(file: string): boolean;
  /** After each folder, this is told how many files have been found so far. */
  readonly onFound?: ((files: number) => void) | undefined;
}

interface WalkResult {
  /** They are sorted and distinct, however many roots and links lead to a file. */
  readonly files: string[];
  readonly folders: ReadonlySet<string>;
  readonly problems: readonly Diagnostic[];
}

/** The files under some roots that are neither git-ignored, installed nor built. */
export function walk(
  { disk, links, output, gitIgnore }: Layout,
  roots: readonly string[],
  rules: WalkRules,
): WalkResult {
  const files = new Set<string>();
  const folders = new Set<string>();
  const problems: Diagnostic[] = [];
  const unopened: string[] = [];
  const linksFound: string[] = [];

  function add(path: string, kind: "file" | "folder" | undefined): void {
    if (kind === "file" && rules.takesFile(path) && !gitIgnore.ignores(path, false)) files.add(path);
    if (kind !== "folder" || folders.has(path)) return;
    if (!rules.entersFolder(path) || gitIgnore.ignores(path, true)) return;
    if (gitIgnore.isNestedWorkTree(path) && !roots.includes(path)) return;
    folders.add(path);
    unopened.push(path);
  }

  function open(folder: string): void {
    const { entries, fault } = disk.listing(folder);
    if (fault !== undefined) problems.push(cannotRead(folder, "folder", fault));
    for (const [name, kind] of entries) {
      if (NEVER_SCANNED.has(name)) continue;
      const path = folder.endsWith("..") ? disk.join(folder, name) : childOf(folder, name);
      if (kind === "link") linksFound.push(path);
      else if (kind === "folder" && output.isOutputFolder(path))
        for (const file of output.handWrittenIn(path)) add(links.canonical(file), "file");
      else add(links.mounts.length > 0 ? links.canonical(path) : path, kind);
    }
    rules.onFound?.(files.size);
  }

  function follow(link: string): void {
    const kind = disk.kindOf(link);
    const isWanted = kind === "folder" ? rules.entersFolder(link) : rules.takesFile(link);
    if (!kind || !isWanted || gitIgnore.ignores(link, kind === "folder")) return;
    const target = links.canonical(link);
    // A link to a folder around itself would bring in all that lies beside the roots.
    if (disk.contains(target, link) || afterNodeModules(`${target}/.`) !== undefined) return;
    const leavesProject = isAboveRoot(target) && !roots.some((root) => disk.contains(root, target));
    if (leavesProject) links.mounts.push({ link, target });
    if (!output.sourcesOf(target)) add(leavesProject ? link : target, kind);
  }

  for (const root of roots) add(root, disk.kindOf(root));
  // Links are followed last, so that the path which names a file does not depend on the order of a listing.
  do {
    linksFound.splice(0).sort(compareText).forEach(follow);
    for (let folder = unopened.pop(); folder !== undefined; folder = unopened.pop()) open(folder);
  } while (linksFound.length > 0);
  return { files: [...files].sort(), folders, problems };
}

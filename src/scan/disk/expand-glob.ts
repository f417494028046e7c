import { compareText } from "../../base/collections.js";
import { compileGlob, firstWildcardIn, hasWildcard } from "../../base/wildcard.js";
import type { CachedFileSystem } from "./cached-file-system.js";
import { NEVER_SCANNED } from "./listing.js";
import { childOf } from "./paths.js";

/** The folders and files that a glob, written in a folder, selects. Folders that cannot hold a match are not listed. */
export function expandGlob(
  disk: CachedFileSystem,
  from: string,
  pattern: string,
  compile = compileGlob,
): string[] {
  const parts = pattern.split("/");
  const firstWild = parts.findIndex((part) => firstWildcardIn(part) >= 0);
  if (!hasWildcard(pattern) && compile === compileGlob) {
    const path = disk.join(from, pattern);
    return disk.kindOf(path) ? [path] : [];
  }
  const plain = Math.max(0, firstWild);
  const base = disk.join(from, parts.slice(0, plain).join("/"));
  const found: string[] = [];
  const pending = [{ folder: base, state: compile(parts.slice(plain).join("/")).start }];
  for (const { folder, state } of pending) {
    for (const [name, kind] of disk.entries(folder)) {
      if (NEVER_SCANNED.has(name)) continue;
      const reached = state.advance(name);
      if (reached.accepting && disk.kindIn(folder, name)) found.push(childOf(folder, name));
      const inside = reached.advance("/");
      if (kind === "folder" && !inside.dead) pending.push({ folder: childOf(folder, name), state: inside });
    }
  }
  return found.sort(compareText);
}

import { belongsToCache } from "../../base/cache-names.js";
import type { EntryKind, FileSystem } from "../../fs/file-system.js";
import { reasonOf } from "./unreadable.js";

/** What version control and package managers keep in a project. It is never the project's source. */
export const NEVER_SCANNED = new Set([".git", "node_modules", ".yarn", ".pnp.cjs", ".pnp.loader.mjs"]);

/** What is in a folder. A folder that does not exist is empty. */
export interface Listing {
  readonly entries: ReadonlyMap<string, EntryKind>;
  /** Why the folder could not be read. */
  readonly fault: string | undefined;
}

export function listFolder(files: FileSystem, folder: string): Listing {
  const entries = new Map<string, EntryKind>();
  try {
    for (const { name, kind } of files.list(folder) ?? []) if (!belongsToCache(name)) entries.set(name, kind);
    return { entries, fault: undefined };
  } catch (error) {
    return { entries, fault: reasonOf(error) };
  }
}

import fs from "node:fs";
import { belongsToCache } from "../cache/cache-folder.js";
import { reasonOf } from "./unreadable.js";

export type EntryKind = "file" | "folder" | "link";

/** What version control and package managers keep in a project. It is never the project's source. */
export const NEVER_SCANNED = new Set([".git", "node_modules", ".yarn", ".pnp.cjs", ".pnp.loader.mjs"]);

const NOTHING_THERE = new Set(["ENOENT", "ENOTDIR", "ELOOP", "ENAMETOOLONG", "ERR_INVALID_ARG_VALUE"]);

export function isNothingThere(error: unknown): boolean {
  return NOTHING_THERE.has((error as NodeJS.ErrnoException).code ?? "");
}

/** Pipes, sockets and devices are nothing: reading one could block for ever. */
export function kindOf(item: fs.Dirent | fs.Stats): EntryKind | undefined {
  return item.isFile() ? "file" : item.isDirectory() ? "folder" : item.isSymbolicLink() ? "link" : undefined;
}

/** What is in a folder. One that is not there is empty. */
export class Listing {
  /** Why the folder could not be read. */
  readonly fault: string | undefined;
  readonly #items: fs.Dirent[] = [];
  #entries: Map<string, EntryKind> | undefined;

  constructor(absolute: string) {
    try {
      this.#items = fs
        .readdirSync(absolute, { withFileTypes: true })
        .filter(({ name }) => !belongsToCache(name));
    } catch (error) {
      if (!isNothingThere(error)) this.fault = reasonOf(error);
    }
  }

  get entries(): ReadonlyMap<string, EntryKind> {
    if (this.#entries) return this.#entries;
    this.#entries = new Map();
    for (const item of this.#items) {
      const kind = kindOf(item);
      if (kind) this.#entries.set(item.name, kind);
    }
    return this.#entries;
  }

  /** Differs whenever the listing does. */
  get summary(): string {
    return (
      this.fault ??
      this.#items.map((item) => (item.isFile() ? item.name : `${item.name}//${kindOf(item) ?? ""}`)).join("/")
    );
  }
}

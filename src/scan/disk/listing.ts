import type { Entry, EntryKind, FileSystem } from "../../fs/file-system.js";
import { belongsToCache } from "../cache/cache-folder.js";
import { reasonOf } from "./unreadable.js";

/** What version control and package managers keep in a project. It is never the project's source. */
export const NEVER_SCANNED = new Set([".git", "node_modules", ".yarn", ".pnp.cjs", ".pnp.loader.mjs"]);

/** What is in a folder. One that is not there is empty. */
export class Listing {
  /** Why the folder could not be read. */
  readonly fault: string | undefined;
  readonly #items: readonly Entry[] = [];
  #entries: Map<string, EntryKind> | undefined;
  #summary: string | undefined;

  constructor(files: FileSystem, absolute: string) {
    try {
      this.#items = (files.list(absolute) ?? []).filter(({ name }) => !belongsToCache(name));
    } catch (error) {
      this.fault = reasonOf(error);
    }
  }

  get entries(): ReadonlyMap<string, EntryKind> {
    if (this.#entries) return this.#entries;
    this.#entries = new Map();
    for (const { name, kind } of this.#items) this.#entries.set(name, kind);
    return this.#entries;
  }

  /** Differs whenever the listing does. */
  get summary(): string {
    return (this.#summary ??= this.fault ?? this.#items.map(summarise).join("/"));
  }
}

function summarise({ name, kind, isUntracked }: Entry): string {
  if (isUntracked) return `${name}//untracked ${kind}`;
  return kind === "file" ? name : `${name}//${kind}`;
}

import path from "node:path";
import type { ScanOptions } from "../scan.js";
import { buildFingerprint } from "./build-fingerprint.js";
import type { CacheFolder } from "./cache-folder.js";
import { type CachedScan, decodeScan, encodeScan } from "./encoding.js";
import { digestOf } from "./digest.js";

const KEPT_FOR_EACH_PROJECT = 6;

/** Everything besides the files on which the graph depends. */
export function scanKeyOf(options: ScanOptions, realRoot: string): string {
  // Which modules are built in depends on the version of Node.
  return JSON.stringify([choicesOf(options), realRoot, process.version]);
}

function choicesOf({ rootPackages, exclude, aliases, includeExternalPackages }: ScanOptions): string {
  return JSON.stringify([
    rootPackages.map(({ name }) => name),
    exclude,
    aliases.map(({ from, to, folder }) => [from, to, folder]),
    includeExternalPackages,
  ]);
}

/** Keeps a scan for each project and set of options, so that commands which differ do not undo each other's work. */
export class CachedScans {
  readonly #project: string;
  readonly #name: string;

  constructor(
    private readonly folder: CacheFolder,
    options: ScanOptions,
  ) {
    this.#project = digestOf(path.relative(folder.folder, options.root)).slice(0, 8);
    this.#name = `${this.#project}.${digestOf(choicesOf(options), options.cacheSlot ?? "").slice(0, 8)}`;
  }

  /** If there is no scan with these options, this loads the latest other one, which may have parsed the same files. */
  load(): CachedScan | undefined {
    const own = this.#read(this.#name);
    if (own) return own;
    const others = this.folder.names().filter((name) => name.includes(".") && name !== this.#name);
    const other = others.find((name) => name.startsWith(this.#project)) ?? others[0];
    return other === undefined ? undefined : this.#read(other);
  }

  save(scan: CachedScan): void {
    this.folder.write(this.#name, buildFingerprint(), encodeScan(scan));
    const siblings = this.folder
      .names()
      .filter((name) => name.startsWith(this.#project) && name !== this.#name);
    this.folder.tidy(siblings.slice(KEPT_FOR_EACH_PROJECT - 1));
  }

  #read(name: string): CachedScan | undefined {
    const bytes = this.folder.read(name, buildFingerprint());
    return bytes && decodeScan(bytes);
  }
}

import path from "node:path";
import v8 from "node:v8";
import type { ScanOptions } from "../scan.js";
import type { Sources } from "../find/find-sources.js";
import type { LinkedGraph } from "../link/linked-graph.js";
import type { StoredRecords } from "../read/source-records.js";
import { buildFingerprint } from "./build-fingerprint.js";
import type { CacheFolder } from "./cache-folder.js";
import { digestOf } from "./digest.js";
import type { Observations } from "./observations.js";

/** What one scan leaves for the next. */
interface Snapshot {
  /** `sources` and `graph` hold only for the same setting, and while the observations do. */
  readonly setting: string;
  readonly observations: Observations;
  readonly sources: Sources;
  readonly graph: LinkedGraph;
  /** One for each of `sources.files`. A record holds wherever its file has the same content. */
  readonly records: StoredRecords;
}

const KEPT_FOR_EACH_PROJECT = 4;

/** Keeps a snapshot for each project and set of options, so that commands which differ do not undo each other's work. */
export class Snapshots {
  readonly setting: string;
  readonly #project: string;
  readonly #name: string;

  constructor(
    private readonly folder: CacheFolder,
    options: ScanOptions,
    realRoot: string,
  ) {
    const { rootPackages, exclude, aliases, includeExternalPackages, deletedFiles = [] } = options;
    const choices = JSON.stringify([
      rootPackages.map(({ name }) => name),
      exclude,
      aliases.map(({ from, to }) => [from, to]),
      includeExternalPackages,
    ]);
    this.#project = digestOf(path.relative(folder.folder, options.root)).slice(0, 8);
    this.#name = `${this.#project}.${digestOf(choices).slice(0, 8)}`;
    // Which modules are built in depends on the version of Node.
    this.setting = JSON.stringify([choices, deletedFiles, realRoot, process.version]);
  }

  /** Failing its own, the latest other one: it may have records of the same files. */
  load(): Snapshot | undefined {
    const own = this.#read(this.#name);
    if (own) return own;
    const others = this.folder.names().filter((name) => name.includes(".") && name !== this.#name);
    const other = others.find((name) => name.startsWith(this.#project)) ?? others[0];
    return other === undefined ? undefined : this.#read(other);
  }

  save(snapshot: Snapshot): void {
    this.folder.write(this.#name, buildFingerprint(), v8.serialize(snapshot));
    const siblings = this.folder
      .names()
      .filter((name) => name.startsWith(this.#project) && name !== this.#name);
    this.folder.tidy(siblings.slice(KEPT_FOR_EACH_PROJECT - 1));
  }

  #read(name: string): Snapshot | undefined {
    const bytes = this.folder.read(name, buildFingerprint());
    try {
      return bytes && (v8.deserialize(bytes) as Snapshot);
    } catch {
      // A later version of Node wrote it.
      return undefined;
    }
  }
}

// There are three caches. All live in one folder (cache-folder.ts), and none may ever change a result.
//
// 1. The output of `lint-imports` (this file) holds while nothing that the run looked at has changed. It is tried
//    before the rest of the program is even loaded.
// 2. The scan (cached-scans.ts, encoding.ts) has two parts. A file's parsed imports hold while its content is the
//    same. The list of files and the resolved graph hold while the options, listings and settings are the same.
//    With a file it may keep a memo (memo.ts), which holds while all that its computation looked at is the same.
// 3. The transpiled code of a custom contract (contract-code.ts) holds while its source is the same.
//
// What a run looked at is recorded by fs/recorder.ts, and never guessed. Source files are too many to read again, so
// they are compared by their stamps (fs/disk.ts). Another build of this tool discards everything
// (build-fingerprint.ts). A long-lived `Workspace` also keeps contracts' outcomes, in memory: engine/check/reuse.ts.
import { disk } from "../../fs/disk.js";
import { type InputFingerprint, Recorder } from "../../fs/recorder.js";
import { buildFingerprint } from "./build-fingerprint.js";
import { CacheFolder } from "./cache-folder.js";
import { digestOf } from "./digest.js";

const MAX_OUTPUT_LENGTH = 20_000_000;

/** The stamps of source files. There may be fewer stamps than files, if only the first files were looked at. */
export interface SourceStamps {
  readonly root: string;
  readonly files: readonly string[];
  readonly stamps: readonly number[];
}

/** Everything that a run looked at. */
export interface RunInputs {
  readonly sources: SourceStamps;
  readonly others: readonly InputFingerprint[];
}

/** The output of one request. It must be plain data, and depend on nothing but the request and the files. */
export class OutputCache<Output extends object> {
  /** The stamps that `find` took before it met a changed file. The scan need not take them again. */
  takenStamps: SourceStamps | undefined;
  readonly #name: string;

  /** Requests of the same `kind` replace each other, so that the cache does not grow with their `details`. */
  constructor(
    kind: unknown,
    private readonly details: unknown,
  ) {
    this.#name = `output-${digestOf(JSON.stringify(kind)).slice(0, 8)}`;
  }

  find(folder: string): Output | undefined {
    const stored = new CacheFolder(folder).read(this.#name, this.#key());
    if (!stored) return undefined;
    const lineEnd = stored.indexOf("\n");
    const { sources, others } = JSON.parse(stored.toString("utf8", 0, lineEnd)) as RunInputs;
    const { root, files, stamps } = sources;
    const changed = files.findIndex((file, index) => disk.version(`${root}/${file}`) !== stamps[index]);
    this.takenStamps = changed < 0 ? sources : { root, files, stamps: stamps.slice(0, changed) };
    const today = new Recorder(disk);
    if (changed >= 0 || others.some((each) => today.replay(each) !== each.digest)) return undefined;
    return JSON.parse(stored.toString("utf8", lineEnd)) as Output;
  }

  save(folder: string, inputs: RunInputs, output: Output): void {
    // Turning a huge output into JSON would hold it in memory several times.
    if (Object.values(output).some((part) => typeof part === "string" && part.length > MAX_OUTPUT_LENGTH))
      return;
    const content = Buffer.from(`${JSON.stringify(inputs)}\n${JSON.stringify(output)}`);
    new CacheFolder(folder).write(this.#name, this.#key(), [content]);
  }

  #key(): string {
    // Which modules are built in depends on the version of Node.
    return JSON.stringify([buildFingerprint(), process.version, this.#name, this.details]);
  }
}

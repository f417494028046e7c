// Records what a result was computed from. The watcher follows the recorded paths, and the caches store a
// fingerprint of the answers, so that a later process can tell whether the result still holds.
import path from "node:path";
import { belongsToCache } from "../base/cache-names.js";
import { entry, once } from "../base/collections.js";
import {
  blobIdOf,
  codeOf,
  type Entry,
  type EntryKind,
  type FileSystem,
  type Version,
} from "./file-system.js";
import { GitIndex } from "./git-index.js";

/** The absolute paths that a result depends on, including those that were looked for and not found. */
export interface Inputs {
  /** Folders that were listed. Anything that appears in one or disappears from it may matter. */
  readonly folders: ReadonlySet<string>;
  /** Paths that were read or looked for. */
  readonly files: ReadonlySet<string>;
}

/** The calls that were made to a file system, and a digest of their answers. It is plain data. */
export interface InputFingerprint {
  readonly calls: readonly (readonly [method: Method, ...parameters: string[]])[];
  /** It is empty if the answers cannot be relied on, as when a file changed between two reads. */
  readonly digest: string;
}

type Method = "list" | "kindOf" | "read" | "version" | "realPath" | "isTracked" | "isTrackedIn";
type Call = InputFingerprint["calls"][number];

interface Recorded {
  readonly call: Call;
  /** A file's content is kept only as its blob id, and an error only as its code. */
  readonly answer: readonly Entry[] | string | number | boolean | undefined;
}

/** A file system that passes each call on to another, and records the call with its answer. */
export class Recorder implements FileSystem, Inputs {
  readonly folders = new Set<string>();
  readonly files = new Set<string>();
  /** The files whose content was used, and not only their existence. */
  readonly contents = new Set<string>();
  readonly #recorded = new Map<string, Recorded>();
  readonly #inheritedListings = new Map<string, readonly Entry[]>();
  readonly #gitIndexes = new Map<string, GitIndex>();
  #isReliable = true;

  constructor(readonly base: FileSystem) {}

  list(folder: string): readonly Entry[] | undefined {
    this.folders.add(folder);
    return this.#record(
      ["list", folder],
      () => this.#inheritedListings.get(folder) ?? this.base.list(folder),
    );
  }

  kindOf(target: string): EntryKind | undefined {
    this.files.add(target);
    return this.#record(["kindOf", target], () => this.base.kindOf(target));
  }

  read(file: string, limit?: number): Buffer | undefined {
    this.dependOn(file);
    return this.#record(["read", file], () => this.base.read(file, limit));
  }

  version(file: string): Version | undefined {
    this.dependOn(file);
    const version = this.#record(["version", file], () => this.base.version(file));
    this.#isReliable &&= version !== undefined;
    return version;
  }

  realPath(target: string): string | undefined {
    const real = this.#record(["realPath", target], () => this.base.realPath(target));
    this.files.add(target).add(real ?? target);
    return real;
  }

  isTracked(target: string): boolean | undefined {
    return this.#record(["isTracked", target], () => this.base.isTracked?.(target));
  }

  /**
   * Like `isTracked`, but falls back on git's index file, in which the target would have this name.
   * Only the answer is recorded and not the index's content, because git rewrites that all the time.
   */
  isTrackedIn(target: string, index: string, name: string): boolean {
    const readIndex = (): GitIndex => new GitIndex(this.base, path.dirname(index));
    this.files.add(index);
    return this.#record(
      ["isTrackedIn", target, index, name],
      () => this.base.isTracked?.(target) ?? entry(this.#gitIndexes, index, readIndex).has(name),
    );
  }

  /** Adds a file to the inputs although something else reads it, as Node does with a custom contract's code. */
  dependOn(file: string): void {
    this.contents.add(file).add(this.realPath(file) ?? file);
  }

  /** Each path whose real path was asked for, with the answer. */
  realPaths(): [string, string | undefined][] {
    return [...this.#recorded.values()].flatMap(({ call: [method, target = ""], answer }) =>
      method === "realPath" ? [[target, answer as string | undefined]] : [],
    );
  }

  /** The fingerprint of the calls so far. It is computed only if the returned function is called. */
  fingerprint(): () => InputFingerprint {
    const [recorded, isReliable] = [[...this.#recorded.values()], this.#isReliable];
    return once(() => ({
      calls: recorded.map(({ call }) => call),
      digest: isReliable ? digestOf(recorded) : "",
    }));
  }

  /** Makes the calls of a fingerprint again, and returns the digest of today's answers. */
  replay({ calls }: Pick<InputFingerprint, "calls">): string {
    return digestOf(calls.map((call) => this.#recorded.get(keyOf(call)) ?? this.#make(call)));
  }

  /** Whether any call about a path that `isSuspect` accepts would be answered differently now. */
  isOutdated(isSuspect: (target: string) => boolean): boolean {
    const today = new Recorder(this.base);
    for (const { call, answer } of this.#recorded.values()) {
      const [, target = "", index] = call;
      if (!isSuspect(target) && (index === undefined || !isSuspect(index))) continue;
      if (summaryOf(today.#make(call).answer) !== summaryOf(answer)) return true;
    }
    return false;
  }

  /** An empty recorder, which need not list again the folders that were listed here, except for the suspect ones. */
  restart(isSuspect: (folder: string) => boolean = () => false): Recorder {
    const next = new Recorder(this.base);
    for (const { call, answer } of this.#recorded.values()) {
      const [, folder = ""] = call;
      if (typeof answer === "object" && !isSuspect(folder)) next.#inheritedListings.set(folder, answer);
    }
    return next;
  }

  /** Drops what was kept only to save time. It is not recorded, so nothing would tell when it goes out of date. */
  dropShortcuts(): void {
    this.#inheritedListings.clear();
    this.#gitIndexes.clear();
  }

  #make(call: Call): Recorded {
    const [method, target = "", index = "", name = ""] = call;
    try {
      if (method === "isTrackedIn") this.isTrackedIn(target, index, name);
      else this[method](target);
    } catch {
      // The error has been recorded as the answer.
    }
    return this.#recorded.get(keyOf(call)) ?? { call, answer: undefined };
  }

  #record<Answer extends Recorded["answer"] | Buffer>(call: Call, ask: () => Answer): Answer {
    let answer: Recorded["answer"];
    try {
      const result = ask();
      answer = Buffer.isBuffer(result) ? blobIdOf(result) : result;
      return result;
    } catch (error) {
      answer = codeOf(error);
      this.#isReliable &&= answer !== undefined;
      throw error;
    } finally {
      const first = entry(this.#recorded, keyOf(call), () => ({ call, answer }));
      this.#isReliable &&= first.answer === answer || summaryOf(first.answer) === summaryOf(answer);
    }
  }
}

function keyOf(call: Call): string {
  return call.join("\0");
}

function summaryOf(answer: Recorded["answer"]): string {
  if (typeof answer !== "object") return `:${String(answer)}`;
  let summary = "";
  for (const { name, kind, isUntracked } of answer) {
    if (belongsToCache(name)) continue;
    summary +=
      kind === "file" && !isUntracked ? `/${name}` : `/${name}//${kind}${isUntracked ? " untracked" : ""}`;
  }
  return summary;
}

function digestOf(recorded: readonly Recorded[]): string {
  return blobIdOf(Buffer.from(recorded.map(({ answer }) => summaryOf(answer)).join("\0")));
}

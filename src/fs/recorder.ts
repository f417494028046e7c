import {
  blobIdOf,
  codeOf,
  type Entry,
  type EntryKind,
  type FileSystem,
  type Version,
} from "./file-system.js";

/** All that a result rests on, as absolute paths. What was looked for in vain is in it too. */
export interface Inputs {
  /** Folders that were listed: anything that comes or goes in one may matter. */
  readonly folders: ReadonlySet<string>;
  /** Paths that were read or looked for. */
  readonly files: ReadonlySet<string>;
}

/** Each question, such as `read /a/b`, with a summary of its answer. That is null if it cannot be relied on. */
export type Answers = readonly (readonly [question: string, answer: string | null])[];

const QUESTIONS = ["list", "kindOf", "read", "version", "realPath", "isTracked"] as const;

/** Passes each question on, and keeps the path that it was about. */
export class Recorder implements FileSystem, Inputs {
  readonly folders = new Set<string>();
  readonly files = new Set<string>();
  /** The files whose content counted, and not only that they exist. */
  readonly contents = new Set<string>();
  readonly #answers = new Map<string, string | null>();

  constructor(readonly base: FileSystem) {}

  list(folder: string): readonly Entry[] | undefined {
    this.folders.add(folder);
    return this.#noted("list", folder, () => this.base.list(folder));
  }

  kindOf(target: string): EntryKind | undefined {
    this.files.add(target);
    return this.#noted("kindOf", target, () => this.base.kindOf(target));
  }

  read(file: string, limit?: number): Buffer | undefined {
    this.dependOn(file);
    return this.#noted("read", file, () => this.base.read(file, limit));
  }

  version(file: string): Version | undefined {
    this.dependOn(file);
    return this.#noted("version", file, () => this.base.version(file));
  }

  realPath(target: string): string | undefined {
    const real = this.#noted("realPath", target, () => this.base.realPath(target));
    this.files.add(target).add(real ?? target);
    return real;
  }

  isTracked(target: string): boolean | undefined {
    return this.#noted("isTracked", target, () => this.base.isTracked?.(target));
  }

  /** Also for a file that something else reads, as Node does a contract's code. */
  dependOn(file: string): void {
    this.contents.add(file).add(this.realPath(file) ?? file);
  }

  answers(): Answers {
    return [...this.#answers];
  }

  /** Whether the questions of an earlier run still have the same answers. None is put twice: a pipe reads only once. */
  agreesWith(earlier: Answers): boolean {
    return earlier.every(([question, answer]) => {
      const method = QUESTIONS.find((each) => question.startsWith(`${each} `));
      try {
        if (method && !this.#answers.has(question)) this[method](question.slice(method.length + 1));
      } catch {
        // The error is the answer.
      }
      return answer !== null && this.#answers.get(question) === answer;
    });
  }

  #noted<Answer>(method: (typeof QUESTIONS)[number], target: string, ask: () => Answer): Answer {
    let summary: string | null = null;
    try {
      const answer = ask();
      if (Buffer.isBuffer(answer)) summary = blobIdOf(answer);
      else if (answer !== undefined || method !== "version") summary = JSON.stringify(answer ?? null);
      return answer;
    } catch (error) {
      summary = codeOf(error) ?? null;
      throw error;
    } finally {
      const question = `${method} ${target}`;
      const hasChanged = this.#answers.has(question) && this.#answers.get(question) !== summary;
      this.#answers.set(question, hasChanged ? null : summary);
    }
  }
}

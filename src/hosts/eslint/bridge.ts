// A rule must answer at once, but a check is asynchronous. So a thread checks, and the rule sleeps until it is done.
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import type { Fix } from "../../commands/editor/fixes.js";
import type { Mark } from "../../commands/editor/marks.js";

/** Its paths have their symbolic links resolved. */
export interface Request {
  readonly file: string;
  /** `undefined` means that the text is the same as on disk. */
  readonly text: string | undefined;
  readonly cwd: string;
  readonly config: string | undefined;
  /** Whether it closely follows a request for another file, as in a run over many files. */
  readonly isInRun: boolean;
}

/** A mark with the verified remedies that ESLint offers as suggestions. */
export type FixableMark = Mark & { readonly fixes?: readonly Fix[] };

export type Reply =
  { readonly marks: readonly FixableMark[] } | { readonly fault: string; readonly hasEnded?: boolean };

/** The marks of saved files that ESLint has not come to yet. They hold while `changes` is `version`. */
export interface Ahead extends Pick<Request, "config"> {
  readonly ahead: readonly (readonly [string, readonly Mark[]])[];
  readonly version: number;
}

export interface Channel {
  readonly port: MessagePort;
  /** The thread sets it to 1 when its reply is on the port. */
  readonly replied: Int32Array;
  /** The thread counts the changes on disk in it. */
  readonly changes: Int32Array;
  readonly cwd: string;
}

/** A run comes to its next file sooner than this, and a person in an editor later. */
const PAUSE_MILLISECONDS = 500;
/** Only a contract in an endless loop, or a thread that ran out of memory, takes this long. */
const MAX_WAIT_MINUTES = 5;

export class Bridge {
  /** Whether its thread has ended, in which case the next file needs a new bridge. */
  hasEnded = false;
  readonly #channel: Channel;
  readonly #worker: Worker;
  readonly #ahead = new Map<string, Omit<Ahead, "ahead"> & { readonly marks: readonly Mark[] }>();
  readonly #asked = new Set<string>();
  #lastAnswer = -Infinity;

  /** The thread starts on the project in `cwd` at once. */
  constructor(cwd: string) {
    const { port1, port2 } = new MessageChannel();
    const counter = (): Int32Array => new Int32Array(new SharedArrayBuffer(4));
    this.#channel = { port: port1, replied: counter(), changes: counter(), cwd };
    this.#worker = new Worker(new URL("./eslint-worker.js", import.meta.url), {
      workerData: { ...this.#channel, port: port2 } satisfies Channel,
      transferList: [port2],
      execArgv: [],
    });
    // ESLint must be able to exit while the thread waits for the next file.
    this.#worker.on("error", () => (this.hasEnded = true)).unref();
  }

  /** It throws if the project is at fault, which makes ESLint exit with 2, as `lint-imports` does. */
  marksFor(given: Omit<Request, "isInRun">): readonly FixableMark[] {
    if (performance.now() - this.#lastAnswer > PAUSE_MILLISECONDS) this.#asked.clear();
    const isInRun = this.#asked.size > 0 && !this.#asked.has(given.file);
    this.#asked.add(given.file);
    const unasked = this.#receive();
    const known = isInRun && given.text === undefined ? this.#ahead.get(given.file) : undefined;
    const holds = known?.version === Atomics.load(this.#channel.changes, 0) && known.config === given.config;
    const reply = unasked ?? (holds ? known : this.#ask({ ...given, isInRun }));
    this.#lastAnswer = performance.now();
    if ("marks" in reply) return reply.marks;
    this.hasEnded ||= reply.hasEnded ?? false;
    if (this.hasEnded) void this.#worker.terminate();
    const message = `import-linter cannot check this project.\n${reply.fault}\n`;
    // ESLint prints the stack, which says nothing about a fault in the input.
    throw Object.assign(new Error(message), { stack: message });
  }

  #ask(request: Request): Reply {
    const { port, replied } = this.#channel;
    const deadline = performance.now() + MAX_WAIT_MINUTES * 60_000;
    port.postMessage(request);
    // A late notification of the previous reply can end a wait early, so only a reply ends the loop.
    while (performance.now() < deadline) {
      Atomics.store(replied, 0, 0);
      const reply = this.#receive();
      if (reply) return reply;
      Atomics.wait(replied, 0, 0, deadline - performance.now());
    }
    const fault = `The check was stopped after ${MAX_WAIT_MINUTES} minutes. Run 'lint-imports --show-timings' to see why.`;
    return this.#receive() ?? { fault, hasEnded: true };
  }

  /** Reads the queued messages up to the first reply, and stores the marks that were sent in advance. */
  #receive(): Reply | undefined {
    for (;;) {
      const message = receiveMessageOnPort(this.#channel.port)?.message as Ahead | Reply | undefined;
      if (!message || !("ahead" in message)) return message;
      const { ahead, ...validity } = message;
      for (const [file, marks] of ahead) this.#ahead.set(file, { ...validity, marks });
    }
  }
}

// A rule must answer at once, but a check is asynchronous. So a thread checks, and the rule sleeps until it is done.
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import type { Mark } from "../../commands/editor/marks.js";

export interface Request {
  readonly file: string;
  readonly text: string;
  /** The text is a piece that a processor has cut out of the file. */
  readonly isBlock: boolean;
  readonly cwd: string;
  readonly config: string | undefined;
}

export type Reply =
  { readonly marks: readonly Mark[] } | { readonly fault: string; readonly hasEnded?: boolean };

export interface Line {
  readonly port: MessagePort;
  /** The thread sets it to 1 when its reply is on the port. */
  readonly signal: Int32Array;
}

/** Only a contract in an endless loop, or a thread that ran out of memory, takes this long. */
const LONGEST_WAIT_MINUTES = 5;

let connection: (Line & { readonly worker: Worker }) | undefined;

/** It throws if the project is at fault, which makes ESLint exit with 2, as `lint-imports` does. */
export function askWorker(request: Request): readonly Mark[] {
  const { port, signal, worker } = (connection ??= connect());
  Atomics.store(signal, 0, 0);
  port.postMessage(request);
  Atomics.wait(signal, 0, 0, LONGEST_WAIT_MINUTES * 60_000);
  const reply = (receiveMessageOnPort(port)?.message as Reply | undefined) ?? {
    fault: `The check was stopped after ${LONGEST_WAIT_MINUTES} minutes. Run 'lint-imports --show-timings' to see why.`,
    hasEnded: true,
  };
  if ("marks" in reply) return reply.marks;
  if (reply.hasEnded) {
    connection = undefined;
    void worker.terminate();
  }
  const message = `import-linter cannot check this project.\n${reply.fault}\n`;
  // ESLint prints the stack, which says nothing about a fault in the input.
  throw Object.assign(new Error(message), { stack: message });
}

function connect(): Line & { readonly worker: Worker } {
  const { port1, port2 } = new MessageChannel();
  const signal = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(new URL("./eslint-worker.js", import.meta.url), {
    workerData: { port: port2, signal } satisfies Line,
    transferList: [port2],
    execArgv: [],
  });
  // ESLint must be able to exit while the thread waits for the next file.
  worker.on("error", () => (connection = undefined)).unref();
  return { port: port1, signal, worker };
}

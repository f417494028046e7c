import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import type { MessagePort, Worker } from "node:worker_threads";
import { once } from "../../base/collections.js";
import { disk } from "../../fs/disk.js";
import type { FileSystem } from "../../fs/file-system.js";
import type { Depth } from "../parse/parsed-file.js";
import type { BatchResult, SharedWork } from "./batches.js";
import type { ReadSettings, ReadTask } from "./read-source.js";

/** A worker takes time to start, and more if it must load the compiler. It pays off only from this many files on. */
const FILES_FOR_A_WORKER = { imports: 2000, whole: 3000 };
/** More workers would cost more memory than they save time. */
const MAX_WORKERS = 2;

// Most runs start no worker, so these two are loaded on first use.
const require = createRequire(import.meta.url);
const os = once(() => require("node:os") as typeof import("node:os"));
const threads = once(() => require("node:worker_threads") as typeof import("node:worker_threads"));

/** The threads that help one scan to read its files. They can start while the files are still being listed. */
export class ReadWorkers {
  readonly #started: { worker: Worker; port: MessagePort }[] = [];
  #tried = 0;

  constructor(
    private readonly files: FileSystem,
    private readonly depth: Depth,
  ) {}

  /** Starts as many workers as pay off, now that at least this many files are to be read. */
  expect(count: number): void {
    const worthwhile = Math.min(Math.floor(count / FILES_FOR_A_WORKER[this.depth]), MAX_WORKERS);
    if (this.files !== disk) return;
    while (this.#tried < worthwhile && ++this.#tried < os().availableParallelism()) this.#start();
  }

  assign({ root, depth, digests }: ReadSettings, tasks: readonly ReadTask[], counter: Int32Array): void {
    this.expect(tasks.length);
    if (this.#started.length === 0) return;
    const work: SharedWork = {
      settings: { root, depth, digests },
      files: tasks.map(({ file }) => file).join("\0"),
      known: tasks.map(({ known }) => known).join("\0"),
      counter,
    };
    for (const { worker } of this.#started) worker.postMessage(work);
  }

  receive(): BatchResult | undefined {
    for (const { port } of this.#started) {
      const received = threads().receiveMessageOnPort(port);
      if (received) return received.message as BatchResult;
    }
    return undefined;
  }

  stop(): void {
    for (const { worker, port } of this.#started.splice(0)) {
      port.close();
      void worker.terminate();
    }
  }

  #start(): void {
    // Only a build has the script. Without it, the main thread does all the work.
    const script = new URL("./scan-worker.cjs", import.meta.url);
    if (!disk.kindOf(fileURLToPath(script))) return;
    try {
      const { MessageChannel, Worker } = threads();
      const { port1, port2 } = new MessageChannel();
      const worker = new Worker(script, {
        workerData: { port: port2 },
        transferList: [port2],
        execArgv: [],
        // A smaller stack than the main thread's: a worker must not accept a file that is too deep for that.
        resourceLimits: { stackSizeMb: 0.7, maxYoungGenerationSizeMb: 8 },
      });
      this.#started.push({ worker: worker.on("error", () => undefined), port: port1 });
    } catch {
      // Threads may be forbidden, or the system may have none left.
    }
  }
}

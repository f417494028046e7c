import { fileURLToPath } from "node:url";
import { at } from "../../base/collections.js";
import type { Diagnostic } from "../../base/diagnostic.js";
import { disk } from "../../fs/disk.js";
import { BATCH_SIZE, type BatchResult, claimBatch, type SharedWork } from "./batches.js";
import { readSource, type ReadSettings, type ReadTask, type SourceRead } from "./read-source.js";
import { digestIn } from "./record.js";

/** A worker sends a record as text. */
export type ReadResult = SourceRead | Diagnostic | { readonly digest: string; readonly text: string };

/** A worker takes time to start, and more if it must load the compiler. It pays off only from this many files on. */
const FILES_FOR_A_WORKER = { imports: 2000, whole: 3000 };
/** More workers would cost more memory than they save time. */
const MAX_WORKERS = 2;

/**
 * Reads and parses files, on several threads where that pays, and gives `take` the outcomes in the order
 * of the tasks. This thread reads only when it has nothing to take. It never waits: what a worker has
 * not sent in time, failed at or died over is read here, so that no result depends on a thread.
 */
export async function readAll(
  settings: ReadSettings,
  tasks: readonly ReadTask[],
  take: (task: number, outcome: ReadResult) => void,
): Promise<void> {
  const counter = new Int32Array(new SharedArrayBuffer(4));
  const workers = await startWorkers(settings, tasks, counter);
  const readHere = (index: number): ReadResult => readSource(settings, at(tasks, index));
  const batches = new Map<number, ReadResult[]>();
  const outcomeOf = (record: string, index: number): ReadResult => {
    if (record === "") return readHere(index);
    const digest = digestIn(record);
    return record === digest ? { digest } : { digest, text: record };
  };
  try {
    for (let next = 0; next < tasks.length;) {
      const batch = batches.get(next);
      const sent = batch ? undefined : workers?.receive();
      if (batch) {
        batches.delete(next);
        for (const outcome of batch) take(next++, outcome);
      } else if (sent) {
        const { start, records } = sent;
        if (start >= next)
          batches.set(
            start,
            records.map((record, offset) => outcomeOf(record, start + offset)),
          );
      } else {
        const start = claimBatch(counter, tasks.length) ?? next;
        const length = Math.min(BATCH_SIZE, tasks.length - start);
        batches.set(
          start,
          Array.from({ length }, (_, offset) => readHere(start + offset)),
        );
      }
    }
  } finally {
    workers?.stop();
  }
}

interface Workers {
  receive(): BatchResult | undefined;
  stop(): void;
}

async function startWorkers(
  { files, ...settings }: ReadSettings,
  tasks: readonly ReadTask[],
  counter: Int32Array,
): Promise<Workers | undefined> {
  const worthwhile = Math.floor(tasks.length / FILES_FOR_A_WORKER[settings.depth]);
  if (worthwhile < 1 || files !== disk) return undefined;
  const count = Math.min(worthwhile, (await import("node:os")).availableParallelism() - 1, MAX_WORKERS);
  // Only a build has the script. Without it, the main thread does all the work.
  const script = new URL("./scan-worker.cjs", import.meta.url);
  if (count < 1 || !disk.kindOf(fileURLToPath(script))) return undefined;

  const { MessageChannel, receiveMessageOnPort, Worker } = await import("node:worker_threads");
  const work: SharedWork = {
    settings,
    files: tasks.map(({ file }) => file).join("\0"),
    known: tasks.map(({ known }) => known).join("\0"),
    counter,
  };
  const started: {
    worker: InstanceType<typeof Worker>;
    port: InstanceType<typeof MessageChannel>["port1"];
  }[] = [];
  try {
    while (started.length < count) {
      const { port1, port2 } = new MessageChannel();
      const worker = new Worker(script, {
        workerData: { work, port: port2 },
        transferList: [port2],
        execArgv: [],
        // A smaller stack than the main thread's: a worker must not accept a file that is too deep for that.
        resourceLimits: { stackSizeMb: 0.7, maxYoungGenerationSizeMb: 8 },
      });
      started.push({ worker: worker.on("error", () => undefined), port: port1 });
    }
  } catch {
    // Threads may be forbidden, or the system may have none left.
  }
  return {
    receive() {
      for (const { port } of started) {
        const received = receiveMessageOnPort(port);
        if (received) return received.message as BatchResult;
      }
      return undefined;
    },
    stop() {
      for (const { worker, port } of started) {
        port.close();
        void worker.terminate();
      }
    },
  };
}

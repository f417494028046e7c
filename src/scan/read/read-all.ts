import os from "node:os";
import { fileURLToPath } from "node:url";
import type { Worker } from "node:worker_threads";
import { at } from "../../base/collections.js";
import type { Diagnostic } from "../../base/diagnostic.js";
import { disk } from "../../fs/disk.js";
import type { ScanOptions } from "../scan.js";
import { BATCH_SIZE, type BatchResult, claimBatch, type SharedWork } from "./batches.js";
import { readSource, type ReadSettings, type ReadTask, type SourceRead } from "./read-source.js";

export type Outcome = SourceRead | Diagnostic | NonNullable<BatchResult["reads"][number]>;

/** Each thread has to load and warm up a compiler of its own, which only this many files repay. */
const FILES_FOR_A_THREAD = { imports: 4000, whole: 1500 };
/** Reading imports is so light that a core which V8 needs for its own threads gains nothing from a worker. */
const CORES_KEPT = { imports: 2, whole: 1 };
/** More would cost more memory than they save time. */
const MOST_WORKERS = 3;

/** Reads and parses files, on several threads where that pays. The outcomes are in the order of the tasks. */
export async function readAll(
  settings: ReadSettings,
  tasks: readonly ReadTask[],
  onProgress: ScanOptions["onProgress"],
): Promise<Outcome[]> {
  const outcomes = new Array<Outcome | undefined>(tasks.length).fill(undefined);
  const { files, ...plain } = settings;
  const work: SharedWork = { settings: plain, tasks, counter: new Int32Array(new SharedArrayBuffer(4)) };
  const workers = files === disk ? await startWorkers(work) : [];
  let batchesLeft = Math.ceil(tasks.length / BATCH_SIZE);

  for (let start = claimBatch(work); start !== undefined; start = claimBatch(work)) {
    const end = Math.min(start + BATCH_SIZE, tasks.length);
    for (let index = start; index < end; index++) outcomes[index] = readSource(settings, at(tasks, index));
    batchesLeft--;
    if (end < tasks.length) onProgress?.(end, tasks.length);
  }

  await new Promise<void>((resolve) => {
    let running = workers.length;
    if (batchesLeft === 0) resolve();
    for (const worker of workers) {
      worker.on("message", ({ start, reads }: BatchResult) => {
        reads.forEach((read, offset) => (outcomes[start + offset] = read));
        if (--batchesLeft === 0) resolve();
      });
      worker.on("exit", () => {
        if (--running === 0) resolve();
      });
    }
  });
  for (const worker of workers) void worker.terminate();

  // Whatever a worker failed at, or died over, is decided here, so that no result depends on a thread.
  const complete = outcomes.map((outcome, index) => outcome ?? readSource(settings, at(tasks, index)));
  if (tasks.length > 0) onProgress?.(tasks.length, tasks.length);
  return complete;
}

async function startWorkers(work: SharedWork): Promise<Worker[]> {
  const { depth } = work.settings;
  const worthwhile = Math.floor(work.tasks.length / FILES_FOR_A_THREAD[depth]) - 1;
  const count = Math.min(worthwhile, os.availableParallelism() - CORES_KEPT[depth], MOST_WORKERS);
  // Only a build has the script. Without it, the main thread does all the work.
  const script = new URL("./scan-worker.js", import.meta.url);
  if (count < 1 || !disk.kindOf(fileURLToPath(script))) return [];
  const { Worker } = await import("node:worker_threads");
  const workers: Worker[] = [];
  try {
    while (workers.length < count) {
      // A smaller stack than the main thread's: a worker must not accept a file that is too deep for that.
      const worker = new Worker(script, {
        workerData: work,
        execArgv: [],
        resourceLimits: { stackSizeMb: 0.7 },
      });
      workers.push(worker.on("error", () => undefined));
    }
  } catch {
    // Threads may be forbidden, or used up.
  }
  return workers;
}

import { parentPort, workerData } from "node:worker_threads";
import { BATCH_SIZE, type BatchResult, claimBatch, type SharedWork } from "./batches.js";
import { readSource } from "./read-source.js";
import { encodeRecord } from "./record.js";

const work = workerData as SharedWork;

for (let start = claimBatch(work); start !== undefined; start = claimBatch(work)) {
  const reads = work.tasks.slice(start, start + BATCH_SIZE).map((task) => {
    const read = readSource(work.settings, task);
    if ("message" in read) return undefined;
    return { stamp: read.stamp, record: read.parsed && encodeRecord(read.digest, read.parsed) };
  });
  parentPort?.postMessage({ start, reads } satisfies BatchResult);
}

import { parentPort, workerData } from "node:worker_threads";
import { disk } from "../../fs/disk.js";
import { BATCH_SIZE, type BatchResult, claimBatch, type SharedWork } from "./batches.js";
import { readSource } from "./read-source.js";
import { encodeRecord } from "./record.js";

const work = workerData as SharedWork;
const settings = { ...work.settings, files: disk };

for (let start = claimBatch(work); start !== undefined; start = claimBatch(work)) {
  const reads = work.tasks.slice(start, start + BATCH_SIZE).map((task) => {
    const read = readSource(settings, task);
    if ("message" in read) return undefined;
    return "parsed" in read ? { digest: read.digest, text: encodeRecord(read.digest, read.parsed) } : read;
  });
  parentPort?.postMessage({ start, reads } satisfies BatchResult);
}

import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { disk } from "../../fs/disk.js";
import { BATCH_SIZE, type BatchResult, claimBatch, type SharedWork } from "./batches.js";
import { readSource, type ReadSettings, type ReadTask } from "./read-source.js";
import { encodeRecord } from "./record.js";

const { port } = workerData as { port: MessagePort };

parentPort?.once("message", (work: SharedWork) => {
  const settings = { ...work.settings, files: disk };
  const files = work.files.split("\0");
  const known = work.known.split("\0");
  for (let start; (start = claimBatch(work.counter, files.length)) !== undefined;) {
    const records: string[] = [];
    for (let index = start; index < start + BATCH_SIZE && index < files.length; index++)
      records.push(recordOf(settings, { file: files[index] ?? "", known: known[index] }));
    port.postMessage({ start, records } satisfies BatchResult);
  }
});

function recordOf(settings: ReadSettings, task: ReadTask): string {
  const read = readSource(settings, task);
  if ("message" in read) return "";
  return "parsed" in read ? encodeRecord(read.digest, read.parsed) : read.digest;
}

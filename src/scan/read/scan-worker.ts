import { type MessagePort, workerData } from "node:worker_threads";
import { disk } from "../../fs/disk.js";
import { BATCH_SIZE, type BatchResult, claimBatch, type SharedWork } from "./batches.js";
import { readSource } from "./read-source.js";
import { encodeRecord } from "./record.js";

const { work, port } = workerData as { work: SharedWork; port: MessagePort };
const settings = { ...work.settings, files: disk };
const files = work.files.split("\0");
const known = work.known.split("\0");

function recordOf(index: number): string {
  const read = readSource(settings, { file: files[index] ?? "", known: known[index] });
  if ("message" in read) return "";
  return "parsed" in read ? encodeRecord(read.digest, read.parsed) : read.digest;
}

for (let start; (start = claimBatch(work.counter, files.length)) !== undefined;) {
  const records: string[] = [];
  for (let index = start; index < start + BATCH_SIZE && index < files.length; index++)
    records.push(recordOf(index));
  port.postMessage({ start, records } satisfies BatchResult);
}

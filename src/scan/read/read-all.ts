import { at } from "../../base/collections.js";
import type { Diagnostic } from "../../base/diagnostic.js";
import { BATCH_SIZE, claimBatch } from "./batches.js";
import { readSource, type ReadSettings, type ReadTask, type SourceRead } from "./read-source.js";
import { digestIn } from "./record.js";
import type { ReadWorkers } from "./read-workers.js";

/** A worker sends a record as text. */
export type ReadResult = SourceRead | Diagnostic | { readonly digest: string; readonly text: string };

/**
 * Reads and parses files, on several threads where that pays, and gives `take` the outcomes in the order
 * of the tasks. This thread reads only when it has nothing to take. It never waits: what a worker has
 * not sent in time, failed at or died over is read here, so that no result depends on a thread.
 */
export function readAll(
  settings: ReadSettings,
  workers: ReadWorkers,
  tasks: readonly ReadTask[],
  take: (task: number, outcome: ReadResult) => void,
): void {
  const counter = new Int32Array(new SharedArrayBuffer(4));
  workers.assign(settings, tasks, counter);
  const readHere = (index: number): ReadResult => readSource(settings, at(tasks, index));
  const batches = new Map<number, ReadResult[]>();
  const outcomeOf = (record: string, index: number): ReadResult => {
    if (record === "") return readHere(index);
    const digest = digestIn(record);
    return record === digest ? { digest } : { digest, text: record };
  };
  for (let next = 0; next < tasks.length;) {
    const batch = batches.get(next);
    const sent = batch ? undefined : workers.receive();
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
}

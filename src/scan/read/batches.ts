import type { ReadSettings } from "./read-source.js";

/** What each worker is given. All threads take batches from the one counter until none is left. */
export interface SharedWork {
  /** It has no `files`, because a worker always reads the disk. */
  readonly settings: Omit<ReadSettings, "files">;
  /** The tasks' files and known digests, each list joined by NULs, since one string is quick to send. */
  readonly files: string;
  readonly known: string;
  readonly counter: Int32Array;
}

/** A worker's answer for one batch. */
export interface BatchResult {
  readonly start: number;
  /** For each file its record, or just its digest if that is the known one. The entry is empty if the file could not be read. */
  readonly records: readonly string[];
}

export const BATCH_SIZE = 64;

/** Where the next batch starts, if there is one. */
export function claimBatch(counter: Int32Array, tasks: number): number | undefined {
  const start = Atomics.add(counter, 0, BATCH_SIZE);
  return start < tasks ? start : undefined;
}

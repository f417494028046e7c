import type { ReadSettings, ReadTask } from "./read-source.js";

/** What each thread is given. They all take batches from the one counter until none is left. */
export interface SharedWork {
  /** A worker reads the disk. */
  readonly settings: Omit<ReadSettings, "files">;
  readonly tasks: readonly ReadTask[];
  readonly counter: Int32Array;
}

/** A worker's answer for one batch. A file that it could not read is left to the main thread. */
export interface BatchResult {
  readonly start: number;
  readonly reads: readonly (
    { readonly digest: string } | { readonly digest: string; readonly text: string } | undefined
  )[];
}

export const BATCH_SIZE = 32;

/** Where the next batch starts, if there is one. */
export function claimBatch({ tasks, counter }: SharedWork): number | undefined {
  const start = Atomics.add(counter, 0, BATCH_SIZE);
  return start < tasks.length ? start : undefined;
}

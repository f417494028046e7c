import fs from "node:fs";

/** What shows, without reading a file, that it has not changed. No program can set the change time back. */
export type Stamp = readonly [size: number, modified: number, changed: number, inode: number];

export const STAMP_LENGTH = 4;
/** Equal to no stamp, so the file's content decides. */
export const NO_STAMP: Stamp = [NaN, NaN, NaN, NaN];

/**
 * A file can change again within one tick of the file system's clock and keep all its times, so a
 * stamp that is this young proves nothing. Some file systems tick only every two seconds.
 */
export function stampOf({ size, mtimeMs, ctimeMs, ino }: fs.Stats, takenAfter: number): Stamp {
  const tick = ctimeMs % 1000 === 0 ? 2500 : 50;
  return ctimeMs > takenAfter - tick ? NO_STAMP : [size, mtimeMs, ctimeMs, ino];
}

export function hasStamp(file: string, stamps: Float64Array, index: number): boolean {
  const start = index * STAMP_LENGTH;
  try {
    const { size, mtimeMs, ctimeMs, ino } = fs.statSync(file);
    return (
      size === stamps[start] &&
      mtimeMs === stamps[start + 1] &&
      ctimeMs === stamps[start + 2] &&
      ino === stamps[start + 3]
    );
  } catch {
    return false;
  }
}

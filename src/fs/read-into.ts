import fs from "node:fs";

/** The part of the buffer that an open file fills, up to a limit. One read may give less than there is. */
export function readInto(buffer: Buffer, descriptor: number, limit = buffer.length): Buffer {
  let length = 0;
  while (length < limit) {
    const count = fs.readSync(descriptor, buffer, length, limit - length, null);
    if (count === 0) break;
    length += count;
  }
  return buffer.subarray(0, length);
}

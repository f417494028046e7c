// The `edits` folder makes every change to a project's source. A command describes what it wants as a `Change`,
// applies that to an `EditedProject` in memory, has `verify` compare the result with the project as it was, and
// only then calls `write`. The subfolders work out the edits for one kind of change each.
import { UserError } from "../base/diagnostic.js";
import { encodingOf } from "../base/text-decoding.js";

/** Replaces a range of a file's text. Offsets are indexes into the decoded text, which has no byte order mark. */
export interface TextEdit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** One step. Paths are relative to the project's root, and name files as they are called before the step. */
export interface Change {
  /** The edits to one file may come in any order, and must not overlap. Insertions at one place keep their order. */
  readonly edits?: ReadonlyMap<string, readonly TextEdit[]>;
  /** The new path of each file that moves. */
  readonly renames?: ReadonlyMap<string, string>;
  /** The text of each new file. */
  readonly created?: ReadonlyMap<string, string>;
  readonly deleted?: readonly string[];
}

export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  let result = "";
  let position = 0;
  for (const edit of inOrder(edits)) {
    result += text.slice(position, edit.start) + edit.text;
    position = edit.end;
  }
  return result + text.slice(position);
}

/** Applies edits to the bytes that `text` was decoded from. Every byte outside the edits stays as it is. */
export function applyEditsToBytes(
  file: string,
  bytes: Buffer,
  text: string,
  edits: readonly TextEdit[],
): Buffer {
  const encoding = encodingOf(bytes);
  if (encoding.decode(bytes) === text) return encoding.encode(applyEdits(text, edits));
  // The file has a legacy encoding such as Latin-1. Only ASCII is known to mean the same there.
  if (bytes.includes(0) || edits.some((edit) => /\P{ASCII}/u.test(edit.text)))
    throw new UserError({
      code: "unknown-encoding",
      file,
      message:
        "This file is not valid UTF-8 or UTF-16, so editing it could damage it. Save it as UTF-8 first.",
    });
  const skipped = bytes.toString("utf8").length - text.length;
  const inBytes = edits.map(({ start, end, text }) => ({
    start: byteOffsetOf(bytes, start + skipped),
    end: byteOffsetOf(bytes, end + skipped),
    text,
  }));
  return Buffer.from(applyEdits(bytes.toString("latin1"), inBytes), "latin1");
}

/** The length of the longest run of bytes that decodes, as UTF-8, to no more than `offset` characters. */
function byteOffsetOf(bytes: Buffer, offset: number): number {
  let [low, high] = [0, bytes.length];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (bytes.toString("utf8", 0, middle).length <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}

function inOrder(edits: readonly TextEdit[]): TextEdit[] {
  const sorted = edits.toSorted((a, b) => a.start - b.start || a.end - b.end);
  const overlapping = sorted.find((edit, index) => edit.start < (sorted[index - 1]?.end ?? 0));
  if (overlapping) throw new Error(`Two edits overlap at offset ${overlapping.start}.`);
  return sorted;
}

import { countBefore } from "../base/text-search.js";
import { type FileSystem, readOrUndefined } from "./file-system.js";

// Git's index is read here, because starting git would cost a warm check more than all else.
// The format is that of git's own manual, gitformat-index(5).

/** SHA-1 and SHA-256. The file does not say which it uses, but only one of them fits its entries. */
const HASH_LENGTHS = [20, 32];
const STAT_LENGTH = 40;
const EXTENDED = 0x4000;
const MAX_STATED_NAME_LENGTH = 0xfff;

interface Index {
  /** One character for each byte, so that they are sorted as git sorts them. */
  readonly names: string[];
  /** A split index keeps most names in another file. */
  readonly shared: { readonly file: string; readonly deleted: ReadonlySet<number> } | undefined;
}

/** The paths that a repository tracks. An index that is missing or damaged has none. */
export class GitIndex {
  readonly #names: readonly string[];

  /** `repository` is the folder that holds the index, usually `.git`. */
  constructor(files: FileSystem, repository: string) {
    const read = (name: string): Buffer | undefined => readOrUndefined(files, `${repository}/${name}`);
    const { names = [], shared } = parseIndex(read("index")) ?? {};
    const others =
      shared && parseIndex(read(shared.file))?.names.filter((_, place) => !shared.deleted.has(place));
    this.#names = others ? [...names, ...others].sort() : names;
  }

  /** Whether it has a file, or anything in a folder, by the path from the top of the work tree. */
  has(path: string): boolean {
    // On macOS, git composes the accents that the disk may keep apart.
    return [path, path.normalize("NFC")].some((form) => {
      const name = Buffer.from(form).toString("latin1");
      return this.#firstFrom(name) === name || this.#firstFrom(`${name}/`)?.startsWith(`${name}/`);
    });
  }

  #firstFrom(name: string): string | undefined {
    return this.#names[countBefore(this.#names, name)];
  }
}

function parseIndex(bytes: Buffer | undefined): Index | undefined {
  if (bytes?.toString("latin1", 0, 4) !== "DIRC") return undefined;
  for (const hashLength of HASH_LENGTHS) {
    try {
      return parseWith(bytes, hashLength);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
  }
  return undefined;
}

/** Throws a `RangeError` where the bytes do not fit. */
function parseWith(bytes: Buffer, hashLength: number): Index {
  const text = bytes.toString("latin1");
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const sharesPrefixes = view.getUint32(4) === 4;
  const names: string[] = [];
  let position = 12;
  for (let left = view.getUint32(8), previous = ""; left > 0; left--) {
    const flags = view.getUint16(position + STAT_LENGTH + hashLength);
    let start = position + STAT_LENGTH + hashLength + (flags & EXTENDED ? 4 : 2);
    let prefix = "";
    if (sharesPrefixes) {
      let dropped = view.getUint8(start) & 0x7f;
      while (view.getUint8(start++) & 0x80) dropped = (dropped + 1) * 0x80 + (view.getUint8(start) & 0x7f);
      prefix = previous.slice(0, previous.length - dropped);
    }
    const end = text.indexOf("\0", start);
    previous = prefix + text.slice(start, end);
    if (end < 0 || Math.min(previous.length, MAX_STATED_NAME_LENGTH) !== (flags & MAX_STATED_NAME_LENGTH))
      throw new RangeError("The name has another length than its entry states.");
    names.push(previous);
    position = sharesPrefixes ? end + 1 : position + ((end - position + 8) & ~7);
  }

  let shared: Index["shared"];
  for (; position < bytes.length - hashLength; position += 8 + view.getUint32(position + 4)) {
    if (!text.startsWith("link", position) || view.getUint32(position + 4) <= hashLength) continue;
    const bitmap = position + 8 + hashLength;
    shared = {
      file: `sharedindex.${bytes.toString("hex", position + 8, bitmap)}`,
      deleted: bitsOf(view, bitmap),
    };
  }
  if (position !== bytes.length - hashLength) throw new RangeError("The checksum has another length.");
  return { names, shared };
}

/** An EWAH bitmap: each marker counts words of one repeated bit, and the literal words that follow it. */
function bitsOf(view: DataView, start: number): Set<number> {
  const bits = new Set<number>();
  const [size, words] = [view.getUint32(start), view.getUint32(start + 4)];
  const wordAt = (index: number): bigint => view.getBigUint64(start + 8 + index * 8);
  for (let index = 0, bit = 0; index < words;) {
    const marker = wordAt(index++);
    const end = Math.min(size, bit + Number((marker >> 1n) & 0xffffffffn) * 64);
    if (marker & 1n) while (bit < end) bits.add(bit++);
    bit = end;
    for (let literals = Number(marker >> 33n); literals > 0; literals--) {
      const word = wordAt(index++);
      for (let shift = 0n; shift < 64n; shift++, bit++) if ((word >> shift) & 1n) bits.add(bit);
    }
  }
  return bits;
}

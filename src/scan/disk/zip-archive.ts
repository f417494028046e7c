import { createRequire } from "node:module";
import type { EntryKind } from "../../fs/file-system.js";

const END_OF_DIRECTORY = Buffer.from("PK\x05\x06", "latin1");
const STORED = 0;

/** A package as Yarn's Plug'n'Play keeps it. An archive that is missing or damaged is empty. */
export class ZipArchive {
  /** Where the central directory describes each name. */
  readonly #entries = new Map<string, number>();

  constructor(private readonly bytes: Buffer = Buffer.alloc(0)) {
    const end = bytes.lastIndexOf(END_OF_DIRECTORY);
    if (end < 0 || end + 22 > bytes.length) return;
    for (let entry = bytes.readUInt32LE(end + 16); entry + 46 <= end;) {
      const nameEnd = entry + 46 + bytes.readUInt16LE(entry + 28);
      this.#entries.set(bytes.toString("utf8", entry + 46, nameEnd), entry);
      entry = nameEnd + bytes.readUInt16LE(entry + 30) + bytes.readUInt16LE(entry + 32);
    }
  }

  kindOf(name: string): EntryKind | undefined {
    return this.#entries.has(name) ? "file" : this.#entries.has(`${name}/`) ? "folder" : undefined;
  }

  read(name: string): Buffer | undefined {
    const { bytes } = this;
    const entry = this.#entries.get(name);
    if (entry === undefined) return undefined;
    const header = bytes.readUInt32LE(entry + 42);
    const start = header + 30 + bytes.readUInt16LE(header + 26) + bytes.readUInt16LE(header + 28);
    const content = bytes.subarray(start, start + bytes.readUInt32LE(entry + 20));
    if (bytes.readUInt16LE(entry + 10) === STORED) return content;
    // Few runs need it, and it takes a while to load.
    const zlib = createRequire(import.meta.url)("node:zlib") as typeof import("node:zlib");
    return zlib.inflateRawSync(content);
  }
}

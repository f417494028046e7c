import fs from "node:fs";
import { at } from "../../base/collections.js";
import { type Diagnostic, UserError } from "../../base/diagnostic.js";
import type { ScanOptions } from "../scan.js";
import { decodeText } from "../../base/text-decoding.js";
import type { FileOutline, ParsedFile, ParsedImport } from "../parse/parsed-file.js";
import { readAll } from "./read-all.js";
import { readSource, type ReadSettings, type ReadTask } from "./read-source.js";
import { decodeRecord, digestIn, encodeRecord, HAS_COMMENTS, HAS_OUTLINE, MARKS_OFFSET } from "./record.js";
import { hasStamp, STAMP_LENGTH } from "./stamp.js";

/** The records of a list of files, end to end. */
export interface StoredRecords {
  readonly stamps: Float64Array;
  readonly starts: Uint32Array;
  readonly bytes: Buffer;
}

interface Earlier extends StoredRecords {
  readonly files: readonly string[];
}

const NONE: Earlier = {
  files: [],
  stamps: new Float64Array(),
  starts: new Uint32Array(1),
  bytes: Buffer.alloc(0),
};
/** Up to here, hashing the files again on each run is cheaper than writing the cache. */
const MOST_STALE_STAMPS = 50;

/** What each scanned file says, by its index: from the cache where the content is the same, else parsed. */
export class SourceRecords {
  /** The files that were parsed in this run. */
  readonly reparsed = new Set<number>();
  readonly #earlierIndexes: Int32Array;
  readonly #stamps: Float64Array;
  readonly #parsed: (ParsedFile | undefined)[];
  /** For a reparsed file, its record, or only the digest if `#parsed` has the rest. */
  readonly #fresh: (string | undefined)[];
  #staleStamps = 0;

  constructor(
    readonly files: readonly string[],
    private readonly settings: ReadSettings,
    private readonly earlier: Earlier = NONE,
  ) {
    const indexes =
      files === earlier.files ? undefined : new Map(earlier.files.map((file, index) => [file, index]));
    this.#earlierIndexes = new Int32Array(files.length).map((_, index) =>
      indexes ? (indexes.get(at(files, index)) ?? -1) : index,
    );
    this.#stamps = new Float64Array(files.length * STAMP_LENGTH);
    this.#parsed = new Array<undefined>(files.length).fill(undefined);
    this.#fresh = new Array<undefined>(files.length).fill(undefined);
  }

  /** Brings every record up to date, and says which files could not be read. */
  async refresh(onProgress: ScanOptions["onProgress"]): Promise<Diagnostic[]> {
    const { files, earlier, settings } = this;
    const indexes: number[] = [];
    const tasks: ReadTask[] = [];
    if (files === earlier.files) this.#stamps.set(earlier.stamps);
    files.forEach((file, index) => {
      const before = this.#earlierIndexes[index] as number;
      const isUsable = before >= 0 && (settings.depth === "imports" || this.#earlierHas(before, HAS_OUTLINE));
      if (isUsable && hasStamp(`${settings.root}/${file}`, earlier.stamps, before)) {
        if (files === earlier.files) return;
        this.#stamps.set(
          earlier.stamps.subarray(before * STAMP_LENGTH, (before + 1) * STAMP_LENGTH),
          index * STAMP_LENGTH,
        );
      } else {
        indexes.push(index);
        tasks.push({ file, known: isUsable ? digestIn(this.#earlierRecord(before)) : undefined });
      }
    });

    const problems: Diagnostic[] = [];
    (await readAll(settings, tasks, onProgress)).forEach((outcome, task) => {
      if ("message" in outcome) {
        problems.push(outcome);
        return;
      }
      const index = at(indexes, task);
      this.#stamps.set(outcome.stamp, index * STAMP_LENGTH);
      if ("record" in outcome && outcome.record !== undefined)
        this.#replace(index, outcome.record, undefined);
      else if ("parsed" in outcome) this.#replace(index, outcome.digest, outcome.parsed);
      else this.#staleStamps++;
    });
    return problems;
  }

  get isWorthSaving(): boolean {
    return this.reparsed.size > 0 || this.#staleStamps > MOST_STALE_STAMPS;
  }

  parsedAt(index: number): ParsedFile {
    return (this.#parsed[index] ??= decodeRecord(
      this.#fresh[index] ?? this.#earlierRecord(at(this.#earlierIndexes, index)),
    ));
  }

  earlierImportsAt(index: number): readonly ParsedImport[] {
    return decodeRecord(this.#earlierRecord(at(this.#earlierIndexes, index))).imports;
  }

  hasIgnoreComments(index: number): boolean {
    if (this.#fresh[index] !== undefined) return this.parsedAt(index).ignoreComments.length > 0;
    return this.#earlierHas(at(this.#earlierIndexes, index), HAS_COMMENTS);
  }

  /** Parses the whole file, unless that has been done. */
  outlineAt(index: number): FileOutline | undefined {
    const known = this.parsedAt(index).outline;
    if (known) return known;
    const read = readSource({ ...this.settings, depth: "whole" }, { file: at(this.files, index) });
    if ("message" in read) throw new UserError(read);
    // A file that was edited since the scan no longer fits the graph, so its record stays as it is.
    const digest = digestIn(this.#fresh[index] ?? this.#earlierRecord(at(this.#earlierIndexes, index)));
    if (read.digest === digest) this.#replace(index, digest, read.parsed);
    return read.parsed?.outline;
  }

  textAt(index: number): string {
    try {
      return decodeText(fs.readFileSync(`${this.settings.root}/${at(this.files, index)}`));
    } catch {
      // It was removed after the scan.
      return "";
    }
  }

  toStored(): StoredRecords {
    const { starts: earlierStarts, bytes: earlierBytes } = this.earlier;
    const records = this.#fresh.map((fresh, index) => {
      const parsed = this.#parsed[index];
      return parsed && fresh?.length === MARKS_OFFSET ? encodeRecord(fresh, parsed) : fresh;
    });
    const room = records.reduce(
      (sum, record) => sum + (record ? Buffer.byteLength(record) : 0),
      earlierBytes.length,
    );
    const bytes = Buffer.allocUnsafe(room);
    const starts = new Uint32Array(records.length + 1);
    let end = 0;
    records.forEach((record, index) => {
      const before = at(this.#earlierIndexes, index);
      end += record
        ? bytes.write(record, end)
        : earlierBytes.copy(bytes, end, earlierStarts[before], earlierStarts[before + 1]);
      starts[index + 1] = end;
    });
    return { stamps: this.#stamps, starts, bytes: bytes.subarray(0, end) };
  }

  #replace(index: number, fresh: string, parsed: ParsedFile | undefined): void {
    this.#fresh[index] = fresh;
    this.#parsed[index] = parsed;
    this.reparsed.add(index);
  }

  #earlierRecord(index: number): string {
    return this.earlier.bytes.toString("utf8", this.earlier.starts[index], this.earlier.starts[index + 1]);
  }

  #earlierHas(index: number, mark: number): boolean {
    // The low bits of a digit's code are its value.
    return (at(this.earlier.bytes, at(this.earlier.starts, index) + MARKS_OFFSET) & mark) !== 0;
  }
}

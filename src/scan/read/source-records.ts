// This folder reads the scanned files and remembers what they say. `SourceRecords` holds a record for each file, and
// reads again only what has changed. `read-all.ts` spreads that over the threads of `read-workers.ts`, `record.ts` is
// the format of the cache, and `analyses.ts` lists what is read only on demand.
import { at, entry } from "../../base/collections.js";
import { type Diagnostic, UserError } from "../../base/diagnostic.js";
import { decodeText } from "../../base/text-decoding.js";
import { countBefore } from "../../base/text-search.js";
import type { DeclarationQueries } from "../../declarations/table.js";
import { disk } from "../../fs/disk.js";
import { digestOf } from "../cache/digest.js";
import { createMemo, isUpToDate, type Memo } from "../cache/memo.js";
import type { SourceStamps } from "../cache/output-cache.js";
import { isCompilerLoaded } from "../parse/compiler.js";
import type { FileOutline, ImportRequest, ParsedFile, ParsedImport } from "../parse/parsed-file.js";
import type { ScanOptions } from "../scan.js";
import { ANALYSES, type Analysis, type AnalysisName } from "./analyses.js";
import { readAll } from "./read-all.js";
import { readSource, readText, type ReadSettings, type ReadTask } from "./read-source.js";
import type { ReadWorkers } from "./read-workers.js";
import {
  decodeRecord,
  decodeRequests,
  digestIn,
  encodeRecord,
  HAS_COMMENTS,
  HAS_OUTLINE,
  MARKS_OFFSET,
  splitRecord,
} from "./record.js";

/** The records of a list of files, end to end, as the cache holds them. */
export interface StoredRecords {
  /** A stamp is `NaN` if only the file's content can tell whether it has changed. */
  readonly stamps: Float64Array;
  readonly starts: Uint32Array;
  readonly bytes: Buffer;
}

/** What one content says, as an object or as text. The other is made on demand. */
type SourceRecord = (
  { readonly parsed: ParsedFile; text?: string } | { parsed?: ParsedFile; readonly text: string }
) & {
  readonly digest: string;
  /** The analyses that were made on demand, each as its line of the record. */
  analyses?: string[] | undefined;
  decodedAnalyses?: Map<AnalysisName, unknown>;
};

const NOTHING_STORED: StoredRecords = {
  stamps: new Float64Array(),
  starts: new Uint32Array(1),
  bytes: Buffer.alloc(0),
};
const NOT_STORED = -1;
/** Up to here, hashing the files again on each run is cheaper than writing the cache. */
const MAX_STALE_STAMPS = 50;
/** Imports take several times the memory as objects that they take as text, so a larger project keeps only a few decoded. */
const MAX_FILES_KEPT_DECODED = 4000;
const FEW_DECODED = 500;
const MEMO_PREFIX = "memo-";
/** Several contracts may each keep one with the same file. */
const MAX_MEMOS_PER_FILE = 4;

/** What each scanned file says, by its index: as before where the content is the same, else parsed. */
export class SourceRecords {
  /** The files that this scan parsed. */
  readonly reparsed = new Set<number>();
  readonly #replaced = new Map<number, SourceRecord>();
  readonly #decoded = new Map<number, readonly ParsedImport[]>();
  #stored: StoredRecords;
  /** Where the stored records have each file, unless it has been parsed since. */
  #storedIndexes: Int32Array;
  #stamps: Float64Array;
  readonly #records: (SourceRecord | undefined)[];
  #staleStamps: number;
  #hasUnsavedMemo = false;

  /** It starts with what the earlier records say, which stay as they are. */
  constructor(
    readonly files: readonly string[],
    earlier: SourceRecords | undefined,
    private readonly settings: ReadSettings,
  ) {
    this.#stored = earlier ? earlier.#stored : NOTHING_STORED;
    this.#staleStamps = earlier ? earlier.#staleStamps : 0;
    if (earlier?.files === files) {
      this.#storedIndexes = earlier.#storedIndexes.slice();
      this.#stamps = earlier.#stamps.slice();
      this.#records = earlier.#records.slice();
      return;
    }
    this.#storedIndexes = new Int32Array(files.length).fill(NOT_STORED);
    this.#stamps = new Float64Array(files.length).fill(NaN);
    this.#records = new Array<undefined>(files.length).fill(undefined);
    if (!earlier) return;
    const indexes = new Map(earlier.files.map((file, index) => [file, index]));
    files.forEach((file, index) => {
      const before = indexes.get(file);
      if (before === undefined) return;
      this.#storedIndexes[index] = at(earlier.#storedIndexes, before);
      this.#stamps[index] = at(earlier.#stamps, before);
      this.#records[index] = earlier.#records[before];
    });
  }

  /** The records of the cache. They only serve as the `earlier` records of a scan. */
  static fromStored(files: readonly string[], stored: StoredRecords): SourceRecords {
    const settings = { files: disk, root: "", depth: "imports", digests: true } as const;
    const records = new SourceRecords(files, undefined, settings);
    records.#stored = stored;
    records.#stamps = stored.stamps;
    for (let index = 0; index < files.length; index++) records.#storedIndexes[index] = index;
    return records;
  }

  /** Brings every record up to date, and says which files could not be read. `onReady` is told how many of the first files are done. */
  refresh(
    workers: ReadWorkers,
    mayHaveChanged: (file: string) => boolean,
    taken: SourceStamps | undefined,
    onProgress: ScanOptions["onProgress"],
    onReady?: (files: number) => void,
  ): Diagnostic[] {
    const { files, settings } = this;
    const indexes: number[] = [];
    const tasks: ReadTask[] = [];
    files.forEach((file, index) => {
      const isUsable =
        this.#isKnown(index) && (settings.depth === "imports" || this.#has(index, HAS_OUTLINE));
      if (isUsable && !mayHaveChanged(file)) return;
      // It is taken before the file is read, so that a write during the read shows next time.
      const stamp =
        taken?.root === settings.root && taken.files[index] === file ? taken.stamps[index] : undefined;
      const version =
        stamp ?? (settings.digests ? settings.files.version(`${settings.root}/${file}`) : undefined);
      if (isUsable && version === this.#stamps[index]) return;
      const known = isUsable && settings.digests ? this.#recordAt(index).digest : undefined;
      if (known !== undefined && version === known) return;
      this.#stamps[index] = typeof version === "number" ? version : NaN;
      indexes.push(index);
      tasks.push({ file, known });
    });

    const problems: Diagnostic[] = [];
    readAll(settings, workers, tasks, (task, outcome) => {
      const index = at(indexes, task);
      if ("message" in outcome) problems.push(outcome);
      else if ("parsed" in outcome || "text" in outcome) this.#replace(index, outcome);
      else this.#staleStamps++;
      if (problems.length === 0) onReady?.(index + 1);
      if (task % 64 === 63 || task === tasks.length - 1) onProgress?.(task + 1, tasks.length);
    });
    return problems;
  }

  /** Parsing a few edited files again on each run is cheaper than writing the cache, unless it takes the compiler. */
  get isWorthSaving(): boolean {
    const unsaved = this.#storedIndexes.filter((index) => index === NOT_STORED).length;
    const tolerated = isCompilerLoaded() ? 0 : Math.min(MAX_STALE_STAMPS, this.files.length / 100);
    return unsaved > tolerated || this.#hasUnsavedMemo || this.#staleStamps > MAX_STALE_STAMPS;
  }

  parsedAt(index: number): ParsedFile {
    return parsedOf((this.#records[index] ??= this.#recordAt(index)));
  }

  /** Unlike `parsedAt`, it keeps only the latest that it has decoded of a large project. */
  importsAt(index: number): readonly ParsedImport[] {
    if (!this.#isLarge || this.#records[index]?.parsed) return this.parsedAt(index).imports;
    if (this.#decoded.size > FEW_DECODED) this.#decoded.clear();
    return entry(this.#decoded, index, () => decodeRecord(encodedOf(this.#recordAt(index))).imports);
  }

  /** This is for a caller that goes through all files once, so it keeps nothing in memory. */
  requestsAt(index: number): readonly ImportRequest[] {
    const record = this.#recordAt(index);
    return record.parsed?.imports ?? decodeRequests(encodedOf(record));
  }

  /** What a file said before this scan. */
  earlierAt(index: number): ParsedFile {
    return parsedOf(this.#replaced.get(index) ?? this.#recordAt(index));
  }

  indexOf(file: string): number | undefined {
    const index = countBefore(this.files, file);
    return this.files[index] === file ? index : undefined;
  }

  /** A file has `NaN` if only its content can tell whether it has changed. */
  stamps(): number[] {
    return Array.from(this.#stamps);
  }

  hasIgnoreComments(index: number): boolean {
    return this.#has(index, HAS_COMMENTS);
  }

  /** Parses the whole file, unless that has been done. */
  outlineAt(index: number): FileOutline | undefined {
    if (this.#has(index, HAS_OUTLINE)) return this.parsedAt(index).outline;
    const read = readSource({ ...this.settings, depth: "whole" }, { file: at(this.files, index) });
    if ("message" in read) throw new UserError([read]);
    if (!("parsed" in read)) return undefined;
    // A file that was edited since the scan no longer fits the graph, so its record stays as it is.
    if (read.digest === this.#recordAt(index).digest) {
      this.#records[index] = { ...read, analyses: this.#recordAt(index).analyses };
      this.#storedIndexes[index] = NOT_STORED;
    }
    return read.parsed.outline;
  }

  /** Analyzes the file, unless that has been done for its content. */
  analysisAt<Name extends AnalysisName>(index: number, name: Name): Analysis<Name> {
    const record = (this.#records[index] ??= this.#recordAt(index));
    return entry((record.decodedAnalyses ??= new Map<AnalysisName, unknown>()), name, (): unknown => {
      const line = record.analyses?.find((each) => each.startsWith(`${name} `));
      return JSON.parse((line ?? this.#analyze(index, record, name)).slice(name.length));
    }) as Analysis<Name>;
  }

  /** Gives the record's new line. Decoding that, and not keeping the result itself, frees the file's text. */
  #analyze(index: number, record: SourceRecord, name: AnalysisName): string {
    const file = at(this.files, index);
    const read = readText(this.settings, file, (text) => ANALYSES[name](file, text));
    if ("message" in read) throw new UserError([read]);
    const line = `${name} ${JSON.stringify(read.parsed)}`;
    if (read.digest === record.digest) {
      (record.analyses ??= []).push(line);
      this.#storedIndexes[index] = NOT_STORED;
    }
    return line;
  }

  /** Computes a result, unless the file's record has a memo of it that is up to date. */
  memoize<Result>(
    index: number,
    key: string,
    source: DeclarationQueries,
    compute: (source: DeclarationQueries) => Result,
  ): Result {
    if (!this.settings.digests) return compute(source);
    const name = `${MEMO_PREFIX}${digestOf(key)} `;
    const line = this.#recordAt(index).analyses?.find((each) => each.startsWith(name));
    const known = line === undefined ? undefined : (JSON.parse(line.slice(name.length)) as Memo);
    if (known && isUpToDate(known, source)) return known.result as Result;
    const memo = createMemo(source, compute);
    const record = (this.#records[index] ??= this.#recordAt(index));
    const others = record.analyses?.filter((each) => !each.startsWith(name)) ?? [];
    const oldest = others.filter((each) => each.startsWith(MEMO_PREFIX)).at(-MAX_MEMOS_PER_FILE);
    record.analyses = [...others.filter((each) => each !== oldest), name + JSON.stringify(memo)];
    this.#storedIndexes[index] = NOT_STORED;
    this.#hasUnsavedMemo = true;
    return memo.result as Result;
  }

  textAt(index: number): string {
    try {
      const bytes = this.settings.files.read(`${this.settings.root}/${at(this.files, index)}`);
      return bytes ? decodeText(bytes) : "";
    } catch {
      // It has become unreadable since the scan.
      return "";
    }
  }

  toStored(): StoredRecords {
    const earlier = this.#stored;
    const indexes = this.#storedIndexes;
    const texts = this.#records.map((record, index) =>
      record && indexes[index] === NOT_STORED
        ? [encodedOf(record), ...(record.analyses ?? [])].join("\n")
        : undefined,
    );
    const room = texts.reduce(
      (sum, text) => sum + (text ? Buffer.byteLength(text) : 0),
      earlier.bytes.length,
    );
    const bytes = Buffer.allocUnsafe(room);
    const starts = new Uint32Array(texts.length + 1);
    let end = 0;
    for (let index = 0; index < texts.length;) {
      const text = texts[index];
      if (text) {
        starts[++index] = end += bytes.write(text, end);
        continue;
      }
      // Records that were neighbours before are copied as one.
      let next = at(indexes, index);
      const from = at(earlier.starts, next);
      while (indexes[index] === next) starts[++index] = end + at(earlier.starts, ++next) - from;
      end += earlier.bytes.copy(bytes, end, from, earlier.starts[next]);
    }
    for (let index = 0; index < indexes.length; index++) {
      indexes[index] = index;
      // The bytes have it all now. Outlines and analyses are read again after each edit, so they stay decoded.
      const record = this.#records[index];
      if (this.#isLarge && !record?.parsed?.outline && !record?.decodedAnalyses)
        this.#records[index] = undefined;
    }
    this.#staleStamps = 0;
    this.#hasUnsavedMemo = false;
    return (this.#stored = { stamps: this.#stamps, starts, bytes: bytes.subarray(0, end) });
  }

  get #isLarge(): boolean {
    return this.files.length > MAX_FILES_KEPT_DECODED;
  }

  #isKnown(index: number): boolean {
    return this.#storedIndexes[index] !== NOT_STORED || this.#records[index] !== undefined;
  }

  #replace(index: number, record: SourceRecord): void {
    if (this.#isKnown(index)) this.#replaced.set(index, this.#recordAt(index));
    this.#records[index] = record;
    this.#storedIndexes[index] = NOT_STORED;
    this.reparsed.add(index);
  }

  #recordAt(index: number): SourceRecord {
    const known = this.#records[index];
    if (known) return known;
    const { bytes, starts } = this.#stored;
    const stored = at(this.#storedIndexes, index);
    const text = bytes.toString("utf8", starts[stored], starts[stored + 1]);
    return { digest: digestIn(text), ...splitRecord(text) };
  }

  #has(index: number, mark: typeof HAS_OUTLINE | typeof HAS_COMMENTS): boolean {
    const record = this.#records[index];
    if (record?.parsed)
      return mark === HAS_OUTLINE
        ? record.parsed.outline !== undefined
        : record.parsed.ignoreComments.length > 0;
    const { bytes, starts } = this.#stored;
    const digit =
      record?.text?.charCodeAt(MARKS_OFFSET) ??
      at(bytes, at(starts, at(this.#storedIndexes, index)) + MARKS_OFFSET);
    // The low bits of a digit's code are its value.
    return (digit & mark) !== 0;
  }
}

function parsedOf(record: SourceRecord): ParsedFile {
  return record.parsed ?? ((record as { parsed?: ParsedFile }).parsed = decodeRecord(encodedOf(record)));
}

function encodedOf(record: SourceRecord): string {
  return record.text ?? encodeRecord(record.digest, parsedOf(record));
}

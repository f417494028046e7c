import path from "node:path";
import { parseBaseline } from "../../engine/baseline/baseline-file.js";
import { Baseline } from "../../engine/baseline/baseline.js";
import type { RawSection } from "../../config/raw-options.js";
import { readAs } from "../../config/read-file.js";
import { readSection } from "../../config/sections.js";
import { COMMON_OPTIONS, readSettings } from "../../config/settings.js";
import { type FileChange, withContents } from "../../git/history.js";
import { entry } from "../../base/collections.js";
import { UserError } from "../../base/diagnostic.js";
import { decodeText } from "../../base/text-decoding.js";
import { parseFile, TooDeepError } from "../../scan/parse/parse-file.js";

const DAMAGED = Symbol("damaged");

type Reader<T> = (text: string, file: string) => T | undefined | typeof DAMAGED;

/** What some files said over time. It is played forward one commit at a time. */
export class PastFiles<T> {
  /** What each file says as of the last commit played. A damaged version leaves the one before it. */
  readonly current = new Map<string, T>();
  readonly damaged: FileChange[] = [];
  readonly #byCommit = new Map<string, [string, T | undefined][]>();

  constructor(top: string, changes: readonly FileChange[], read: Reader<T>) {
    for (const [change, bytes] of withContents(top, changes)) {
      const value = bytes && read(decodeText(bytes), change.file);
      if (value === DAMAGED) this.damaged.push(change);
      else entry(this.#byCommit, change.commit, () => []).push([change.file, value]);
    }
  }

  /** Every version that says something, oldest first. */
  get versions(): { commit: string; file: string; value: T }[] {
    return [...this.#byCommit].flatMap(([commit, files]) =>
      files.flatMap(([file, value]) => (value === undefined ? [] : { commit, file, value })),
    );
  }

  /** Whether the commit changed any of the files. */
  play(commit: string): boolean {
    for (const [file, value] of this.#byCommit.get(commit) ?? []) {
      if (value === undefined) this.current.delete(file);
      else this.current.set(file, value);
    }
    return this.#byCommit.has(commit);
  }
}

export interface PastConfiguration {
  /** These two are from the top of the checkout. */
  readonly folder: string;
  readonly baseline: string;
  readonly ignoredLines: number;
}

/** What a file left to one that it extends is taken to have been as it is today. */
export function pastConfigurationReader(today: PastConfiguration): Reader<PastConfiguration> {
  return (text, file) => {
    const reading = readAs(file, text);
    if (!reading) return undefined;
    if (!reading.session || reading.faults.length > 0) return DAMAGED;
    const folder = path.posix.dirname(file);
    const { baseline, extends: bases } = readSettings(reading.session).settings;
    const isInherited = bases.length > 0 && !reading.session.options.has("baseline");
    return {
      folder,
      baseline: isInherited ? today.baseline : path.posix.join(folder, baseline.replaceAll("\\", "/")),
      ignoredLines: ignoredLinesIn(reading.contracts),
    };
  };
}

/** For a file that is included or extended. */
export const countIgnoredLines: Reader<number> = (text, file) => {
  const reading = readAs(file, text);
  return reading?.faults.length ? DAMAGED : reading && ignoredLinesIn(reading.contracts);
};

function ignoredLinesIn(contracts: readonly RawSection[]): number {
  const { ignore_imports } = COMMON_OPTIONS;
  return contracts.flatMap(
    (section) => readSection(section, { ignore_imports }, { otherKeys: "any" }).values.ignore_imports,
  ).length;
}

export const countBaselined: Reader<number> = (text, file) => {
  try {
    return new Baseline(parseBaseline(text, file)).entries.length;
  } catch (error) {
    if (error instanceof UserError) return DAMAGED;
    throw error;
  }
};

export const countIgnoreComments: Reader<number> = (text, file) => {
  try {
    const { ignoreComments } = parseFile(file, text, "imports");
    return ignoreComments.filter(({ imports }) => imports.length > 0).length || undefined;
  } catch (error) {
    if (error instanceof TooDeepError) return DAMAGED;
    throw error;
  }
};

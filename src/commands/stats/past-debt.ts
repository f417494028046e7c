import path from "node:path";
import { entry, groupBy } from "../../base/collections.js";
import { UserError } from "../../base/diagnostic.js";
import { relativeName } from "../../base/native-paths.js";
import { pairKey } from "../../base/report.js";
import { decodeText } from "../../base/text-decoding.js";
import { readIfOurs } from "../../config/read-file.js";
import { readSection } from "../../config/sections.js";
import { COMMON_OPTIONS } from "../../config/settings.js";
import { baselineLocation } from "../../engine/baseline/settle.js";
import { readSetup } from "../../engine/setup.js";
import { disk } from "../../fs/disk.js";
import { Overlay } from "../../fs/overlay.js";
import { changesTo, type FileChange, withContents } from "../../git/history.js";
import { TooDeepError } from "../../scan/parse/parse-file.js";

export interface PastConfiguration {
  /** `folder` and `baseline` are relative to the top of the work tree. */
  readonly folder: string;
  readonly baseline: string;
  readonly ignoredLines: number;
}

/** A value for each commit that changed it. A version that cannot be read is listed as damaged, and skipped. */
export interface Past<T> {
  readonly byCommit: ReadonlyMap<string, T>;
  readonly damaged: readonly Pick<FileChange, "commit" | "file">[];
}

/**
 * The configuration after each commit that touched it: the first of the `candidates` that held one.
 * Only the files that it is made of are laid over the disk, as a whole tree for each commit would take minutes.
 */
export function pastConfigurations(
  top: string,
  candidates: readonly string[],
  parts: readonly string[],
): Past<PastConfiguration | undefined> {
  const files = new Overlay(disk);
  const names = [...new Set([...candidates, ...parts])];
  for (const name of names) files.set(path.join(top, name), null);
  const byCommit = new Map<string, PastConfiguration | undefined>();
  const damaged: { commit: string; file: string }[] = [];
  const versions = withContents(top, changesTo(top, names));
  for (const [commit, changes] of groupBy(versions, ([change]) => change.commit)) {
    for (const [{ file }, bytes] of changes) files.set(path.join(top, file), bytes ?? null);
    try {
      const config = candidates.find((name) => readIfOurs({ files, cwd: top }, path.join(top, name)));
      byCommit.set(commit, config === undefined ? undefined : readPast(top, config, files));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      damaged.push({ commit, file: error.problems[0]?.file ?? "" });
    }
  }
  return { byCommit, damaged };
}

function readPast(top: string, config: string, files: Overlay): PastConfiguration {
  const setup = readSetup({ cwd: top, config, files });
  const { contracts = [], problems = [] } = setup.configuration ?? {};
  const syntaxErrors = problems.filter(({ code }) => code === "syntax");
  if (syntaxErrors.length > 0) throw new UserError(syntaxErrors);
  const { ignore_imports } = COMMON_OPTIONS;
  // A line that several contracts have, or inherit, ignores the same imports in each.
  const ignored = contracts.flatMap((section) =>
    readSection(section, { ignore_imports }, { otherKeys: "any" }).values.ignore_imports.map(
      (pair) => `${section.inclusion?.folder ?? ""}\0${pairKey(pair)}`,
    ),
  );
  return {
    folder: relativeName(top, setup.root),
    baseline: baselineLocation(setup).file,
    ignoredLines: new Set(ignored).size,
  };
}

/** A count for each version of some files. It is `undefined` once a file is deleted. */
export function pastCounts(
  top: string,
  changes: readonly FileChange[],
  count: (text: string, file: string) => number,
): Past<ReadonlyMap<string, number | undefined>> {
  const byCommit = new Map<string, Map<string, number | undefined>>();
  const damaged: FileChange[] = [];
  for (const [change, bytes] of withContents(top, changes)) {
    try {
      const counted = bytes && count(decodeText(bytes), change.file);
      entry(byCommit, change.commit, () => new Map<string, number | undefined>()).set(change.file, counted);
    } catch (error) {
      if (!(error instanceof UserError || error instanceof TooDeepError)) throw error;
      damaged.push(change);
    }
  }
  return { byCommit, damaged };
}

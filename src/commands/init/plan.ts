import path from "node:path";
import type { Diagnostic } from "../../base/diagnostic.js";
import type { Report } from "../../base/report.js";
import { parseConfiguration } from "../../config/load.js";
import { baselineLocation } from "../../engine/baseline/settle.js";
import { checkSession } from "../../engine/check/check.js";
import { createSession, readSelections, type Session } from "../../engine/session.js";
import { readSetup } from "../../engine/setup.js";
import { checkIgnoreComments } from "../../engine/views/ignore-comments.js";
import type { Scan } from "../../scan/scan.js";
import type { Proposal } from "./draft.js";
import { CONFIGURATION_FILE, writeConfiguration } from "./existing-files.js";

/** A proposal as a file, and what a check of it would say with no baseline. */
export interface Plan extends Proposal {
  readonly text: string;
  readonly report: Report;
  readonly session: Session;
}

export interface Written {
  readonly file: string;
  readonly roots: readonly string[];
  readonly report: Report;
  /** Undefined if no import goes against the contracts. */
  readonly baselineFile: string | undefined;
  readonly notes: readonly string[];
}

/** Checks a configuration that is not written yet. The scan must be one with its settings. */
export async function tryOut(cwd: string, text: string, scan: Scan): Promise<Omit<Plan, keyof Proposal>> {
  const config = parseConfiguration(text, path.join(cwd, CONFIGURATION_FILE), cwd);
  const setup = readSetup({ cwd, config });
  const whole = createSession(setup, scan, readSelections(setup, scan), 0);
  // Comments that name the contracts of an earlier configuration are the user's to change, and no reason to stop.
  const stale = checkIgnoreComments(whole).problems;
  const session = { ...whole, scan: withoutComments(scan, stale), warnings: [...whole.warnings, ...stale] };
  const { report } = await checkSession(session, { baseline: "ignore" });
  return { text, report, session };
}

/** Writes the configuration, and a baseline of what goes against it. */
export async function writePlan(
  { text, report, session, notes }: Plan,
  roots: readonly string[],
): Promise<Written> {
  const baselineFile = baselineLocation(session).file;
  const fileNotes = writeConfiguration(session.root, text, baselineFile);
  const isKept = report.contracts.every(({ kept }) => kept);
  const settled = isKept ? report : (await checkSession(session, { baseline: "update" })).report;
  session.scan.saveCache();
  return {
    file: CONFIGURATION_FILE,
    roots,
    report: settled,
    baselineFile: isKept ? undefined : baselineFile,
    notes: [...notes, ...fileNotes],
  };
}

function withoutComments(scan: Scan, places: readonly Diagnostic[]): Scan {
  const kept = [...scan.ignoreComments].map(
    ([file, comments]) =>
      [
        file,
        comments.filter(({ line }) => !places.some((place) => place.file === file && place.line === line)),
      ] as const,
  );
  return { ...scan, ignoreComments: new Map(kept) };
}

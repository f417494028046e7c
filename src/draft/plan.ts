import path from "node:path";
import type { Report } from "../base/report.js";
import { parseConfiguration } from "../config/load.js";
import { baselineLocation } from "../engine/baseline/settle.js";
import type { Snapshot } from "../engine/workspace.js";
import type { Proposal } from "./draft.js";
import { CONFIGURATION_FILE, writeConfiguration } from "./existing-files.js";

/** A proposal with its text, and the report of a check without a baseline. */
export interface Plan extends Proposal {
  readonly text: string;
  readonly report: Report;
  readonly session: Snapshot;
}

export interface Written {
  readonly file: string;
  /** The contracts were added to a configuration, and the report has only them. */
  readonly isAdded?: boolean;
  readonly roots: readonly string[];
  readonly report: Report;
  /** `undefined` means that no import goes against the contracts. */
  readonly baselineFile: string | undefined;
  readonly notes: readonly string[];
}

/** Reads a text as if it were the project's configuration file. */
export function parseDraft(text: string, root: string): ReturnType<typeof parseConfiguration> {
  return parseConfiguration(text, path.join(root, CONFIGURATION_FILE), root);
}

/** Checks a configuration that is not written yet. */
export async function checkDraft(
  { root, workspace }: Snapshot,
  text: string,
): Promise<Omit<Plan, keyof Proposal>> {
  const fork = workspace.fork({ config: parseDraft(text, root) });
  const { report } = await fork.check({ baseline: "ignore", despiteStaleComments: true });
  return { text, report, session: await fork.session() };
}

/** Writes the configuration, and a baseline of what goes against it. */
export async function writePlan(
  { text, report, session, notes }: Plan,
  roots: readonly string[],
): Promise<Written> {
  const baselineFile = baselineLocation(session).file;
  const fileNotes = writeConfiguration(session.root, text, baselineFile);
  const isKept = report.contracts.every(({ kept }) => kept);
  const settled = isKept
    ? report
    : (await session.workspace.check({ baseline: "update", despiteStaleComments: true })).report;
  session.scan.saveCache();
  return {
    file: CONFIGURATION_FILE,
    roots,
    report: settled,
    baselineFile: isKept ? undefined : baselineFile,
    notes: [...notes, ...fileNotes],
  };
}

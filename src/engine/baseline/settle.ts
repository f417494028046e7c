// This folder compares what the contracts found with the baseline. This file runs the steps: read the file
// (`baseline-file.ts`), turn the findings into entries (`found-entries.ts`), follow renamed files
// (`follow-moves.ts`), tell fixed entries from those that could not be seen (`unseen.ts`), and then either
// warn (`warnings.ts`) or write the file. `../check/verdict.ts` decides which findings are new.

import path from "node:path";
import { groupBy } from "../../base/collections.js";
import type { Diagnostic } from "../../base/diagnostic.js";
import { relativeName } from "../../base/native-paths.js";
import type { Outcome } from "../check/run-contract.js";
import type { PathScope } from "../check/scope.js";
import { ProjectRepository } from "../compare/project-repository.js";
import type { Session } from "../session.js";
import type { Setup } from "../setup.js";
import { type BaselineEntry, countDebts, importOf } from "./baseline-entry.js";
import {
  type BaselineLocation,
  FORMAT_VERSION,
  parseMergedBaseline,
  readBaseline,
  writeBaseline,
} from "./baseline-file.js";
import { Baseline } from "./baseline.js";
import { followMoves } from "./follow-moves.js";
import { entriesOf, entriesToMatch, migrate } from "./found-entries.js";
import { evidenceForBaseline, type MoveOptions } from "./move-evidence.js";
import type { MoveEvidence } from "./moves.js";
import { createUnseenFinder } from "./unseen.js";
import { fixedProblems, movedProblems } from "./warnings.js";

export type BaselineMode = "use" | "ignore" | "update" | "prune";

export interface BaselineChange {
  readonly file: string;
  /** Whether there was no such file before. */
  readonly isFirst: boolean;
  /** Whether the file was of an earlier format. */
  readonly isMigrated: boolean;
  /** With the last imports, which the counts leave out. */
  readonly added: readonly BaselineEntry[];
  readonly removed: number;
  readonly moved: number;
  /** How many entries match nothing but stay, by the reason why their violations could not be seen. */
  readonly unseen: ReadonlyMap<string, number>;
  readonly total: number;
  readonly removedLastImports: number;
}

export interface SettledBaseline {
  readonly baseline: Baseline | undefined;
  /** About the entries that no longer match a violation, and are still in the file. */
  readonly fixed: readonly Diagnostic[];
  /** About the entries that the file has under an old name, or whose files are not checked out. */
  readonly notes: readonly Diagnostic[];
  readonly change: BaselineChange | undefined;
}

/** How much of the project a run looked at. It speaks for no entry beyond that. */
export interface Coverage {
  readonly scope: PathScope | undefined;
  readonly allContracts: boolean;
  readonly allFiles: boolean;
}

export function baselineLocation({ root, cwd, settings }: Setup): BaselineLocation {
  const absolute = path.resolve(root, settings.baseline.replaceAll("\\", "/"));
  return { path: absolute, file: relativeName(cwd, absolute) };
}

/** Reads the baseline, compares it with what was found, and rewrites it if the mode says so. */
export function settleBaseline(
  session: Session,
  outcomes: readonly Outcome[],
  mode: BaselineMode,
  coverage: Coverage,
  options: MoveOptions,
): SettledBaseline {
  const location = baselineLocation(session);
  const stored =
    mode === "ignore"
      ? undefined
      : readBaseline(session.files, location, mode === "prune" ? parseMergedBaseline : undefined);
  if (!stored && mode !== "update") return { baseline: undefined, fixed: [], notes: [], change: undefined };

  const asStored = new Baseline(stored?.entries ?? []);
  const found = entriesToMatch(outcomes, asStored);
  const { baseline: followed, moves } = followMoves(asStored, found, outcomes, (...known) =>
    evidenceForBaseline(session, options, location.path, ...known),
  );
  const checked = new Set(outcomes.map(({ contract }) => contract.id));
  const isCovered = (entry: BaselineEntry): boolean =>
    (coverage.allContracts || checked.has(entry.contract)) &&
    (coverage.allFiles || (!entry.isLastImport && session.scan.files.has(entry.file ?? ""))) &&
    // A dependency between siblings has no one file, but lies in the folder that imports.
    (coverage.scope?.hasFile(entry.file ?? importOf(entry)?.importer ?? entry.key) ?? true);
  const unmatched = followed.entries.filter((entry) => !found.has(entry) && isCovered(entry));
  const byReason = groupBy(unmatched, createUnseenFinder(session, outcomes, options.repository));
  const fixed = byReason.get(undefined) ?? [];
  const unseen = new Map(
    [...byReason].filter((group): group is [string, BaselineEntry[]] => group[0] !== undefined),
  );
  if (mode === "use")
    return {
      baseline: followed,
      fixed: fixedProblems(fixed, checked, location),
      notes: [
        ...movedProblems(moves, location, (name) => session.scan.store.ids.has(name)),
        ...(unseen.size > 0 ? options.repository.absenceWarnings() : []),
      ],
      change: undefined,
    };

  // Only a contract that was seen whole is migrated, since the last imports that it missed would be new later.
  const kept = new Set([...unseen.values()].flat());
  const partlySeen = new Set(Array.from(kept, ({ contract }) => contract));
  const seesAll = coverage.allFiles && options.repository.absencesInRoots().length === 0;
  const before = migrate(
    followed,
    outcomes.filter(({ contract }) => seesAll && !partlySeen.has(contract.id)),
  );
  // An entry in another form stays while it covers something, unless an update writes the usual form.
  const current = mode === "update" ? new Baseline(entriesOf(outcomes)) : found;
  const removed = new Set(
    before.entries.filter((entry) => !current.has(entry) && isCovered(entry) && !kept.has(entry)),
  );
  const accepted = new Baseline(mode === "update" ? entriesOf(outcomes, coverage.scope) : []);
  const added = accepted.entries.filter((entry) => !before.has(entry));
  const entries = [...before.entries.filter((entry) => !removed.has(entry)), ...added];
  writeBaseline(location, entries);
  const change = {
    file: location.file,
    isFirst: !stored,
    isMigrated: stored !== undefined && stored.version < FORMAT_VERSION,
    added,
    removed: countDebts(removed),
    moved: countDebts([...moves.values()].flatMap((each) => [...each.entries.values()])),
    unseen: new Map(Array.from(unseen, ([reason, some]) => [reason, countDebts(some) || some.length])),
    total: countDebts(entries),
    removedLastImports: removed.size - countDebts(removed),
  };
  return { baseline: new Baseline(entries), fixed: [], notes: [], change };
}

/** The stored baseline under today's names, if there is one. */
export function currentBaseline(
  session: Session,
  outcomes: readonly Outcome[],
  options: MoveOptions = { repository: new ProjectRepository(session), guessesMoves: true },
): Baseline | undefined {
  const location = baselineLocation(session);
  const stored = readBaseline(session.files, location);
  if (!stored) return undefined;
  const asStored = new Baseline(stored.entries);
  const found = entriesToMatch(outcomes, asStored);
  return followMoves(asStored, found, outcomes, (...known) =>
    evidenceForBaseline(session, options, location.path, ...known),
  ).baseline;
}

/** What was found in another state of the project, as a baseline for this one. */
export function baselineOf(
  other: readonly Outcome[],
  outcomes: readonly Outcome[],
  evidence: MoveEvidence | undefined,
): Baseline {
  const known = new Baseline(entriesOf(other));
  if (!evidence) return known;
  const found = entriesToMatch(outcomes, known);
  return followMoves(known, found, outcomes, () => evidence).baseline;
}

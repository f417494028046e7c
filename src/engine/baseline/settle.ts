import path from "node:path";
import { recordedFindings } from "../check/findings.js";
import {
  type BaselineEntry,
  type BaselineLocation,
  parseMergedBaseline,
  readBaseline,
  writeBaseline,
} from "./baseline-file.js";
import { entriesInOtherForm, targetEntries } from "./folded.js";
import { followMoves } from "./follow-moves.js";
import { evidenceForBaseline, type MoveOptions } from "./move-evidence.js";
import type { MoveEvidence, Moves } from "./moves.js";
import { ProjectRepository } from "../compare/project-repository.js";
import { foldRenames } from "../../graph/renames.js";
import { createUnseenFinder } from "./unseen.js";
import { Baseline } from "./baseline.js";
import { groupBy } from "../../base/collections.js";
import { relativeName } from "../../base/native-paths.js";
import type { Diagnostic } from "../../base/diagnostic.js";
import { countOf } from "../../base/wording.js";
import type { Session } from "../session.js";
import type { Setup } from "../setup.js";
import type { Outcome } from "../check/run-contract.js";
import type { PathScope } from "../check/scope.js";

export type BaselineMode = "use" | "ignore" | "update" | "prune";

export interface BaselineChange {
  readonly file: string;
  /** Whether there was no such file before. */
  readonly isFirst: boolean;
  readonly added: readonly BaselineEntry[];
  readonly removed: number;
  readonly moved: number;
  /** How many entries match nothing but stay, by the reason why their violations could not be seen. */
  readonly unseen: ReadonlyMap<string, number>;
  readonly total: number;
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

const PRUNE = "'lint-imports --prune-baseline'";
const MOST_RENAMES_NAMED = 3;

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

  const asStored = new Baseline(stored ?? []);
  const found = entriesToMatch(outcomes, asStored);
  const { baseline: before, moves } = followMoves(asStored, found, outcomes, (...known) =>
    evidenceForBaseline(session, options, location.path, ...known),
  );
  // An entry for taking everything stays while it covers some names, unless an update records those.
  const current = mode === "update" ? new Baseline(entriesOf(outcomes)) : found;
  const checked = new Set(outcomes.map(({ contract }) => contract.id));
  const unmatched = before.entries.filter(
    (entry) =>
      !current.has(entry) &&
      (coverage.allContracts || checked.has(entry.contract)) &&
      (coverage.allFiles || session.scan.files.has(entry.file ?? "")) &&
      (coverage.scope?.hasFile(pathOfEntry(entry)) ?? true),
  );
  const whyUnseen = createUnseenFinder(session, outcomes, options.repository);
  const byReason = groupBy(unmatched, (entry) => (found.has(entry) ? undefined : whyUnseen(entry)));
  const fixed = new Set(byReason.get(undefined));
  const unseen = new Map(
    [...byReason].flatMap(([reason, { length }]) =>
      reason === undefined ? [] : [[reason, length] as const],
    ),
  );
  if (mode === "use")
    return {
      baseline: before,
      fixed: fixedProblems(fixed, checked, location),
      notes: [
        ...movedProblems(moves, location, (name) => session.scan.store.ids.has(name)),
        ...(unseen.size > 0 ? options.repository.absenceWarnings() : []),
      ],
      change: undefined,
    };

  const accepted = mode === "update" ? entriesOf(outcomes, coverage.scope) : [];
  // A file can be renamed and keep its module's name.
  const kept = before.entries.flatMap((entry) => {
    if (fixed.has(entry)) return [];
    return session.scan.files.has(entry.file ?? "") ? entry : (found.get(entry) ?? entry);
  });
  const after = new Baseline([...accepted, ...kept]);
  const { entries } = after;
  writeBaseline(location, entries);
  const change = {
    file: location.file,
    isFirst: !stored,
    added: entries.filter((entry) => !before.has(entry)),
    removed: fixed.size,
    moved: [...moves.values()].reduce((sum, each) => sum + each.entries.size, 0),
    unseen,
    total: entries.length,
  };
  return { baseline: after, fixed: [], notes: [], change };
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
  const asStored = new Baseline(stored);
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

/** Each entry that would accept something that was found, in any form that the stored entries may have. */
export function entriesToMatch(outcomes: readonly Outcome[], stored: Baseline): Baseline {
  return new Baseline([...entriesOf(outcomes), ...widerEntriesOf(outcomes, stored)]);
}

function entriesOf(outcomes: readonly Outcome[], scope?: PathScope): BaselineEntry[] {
  return outcomes
    .filter(({ isOpaque }) => !isOpaque)
    .flatMap((outcome) => {
      const { contract } = outcome;
      const findings = recordedFindings(outcome).filter((finding) => scope?.touches(finding) ?? true);
      return findings
        .flatMap(({ keys, file }): BaselineEntry[] =>
          keys.map((key) => ({ contract: contract.id, key, file })),
        )
        .concat(targetEntries(contract.id, findings));
    });
}

function widerEntriesOf(outcomes: readonly Outcome[], stored: Baseline): BaselineEntry[] {
  return outcomes.flatMap((outcome) => {
    const { id } = outcome.contract;
    const findings = recordedFindings(outcome);
    return [
      ...findings.flatMap(({ widerKey, file }) =>
        widerKey === undefined ? [] : { contract: id, key: widerKey, file },
      ),
      ...entriesInOtherForm(id, findings, stored.entriesOf(id)),
    ];
  });
}

/** A dependency between siblings has no one file, but lies in the folder that its key starts with. */
function pathOfEntry({ file, key }: BaselineEntry): string {
  return file ?? key.split(" -> ")[0] ?? key;
}

function fixedProblems(
  fixed: Iterable<BaselineEntry>,
  checked: ReadonlySet<string>,
  { file }: BaselineLocation,
): Diagnostic[] {
  return [...groupBy(fixed, ({ contract }) => contract)].flatMap(([id, entries]) => {
    if (checked.has(id)) {
      return entries.map(({ key }) => ({
        message: `Fixed in '${id}': ${key}. Run ${PRUNE} to remove the entry.`,
        code: "baseline-fixed",
        file,
      }));
    }
    const message = `It has ${countOf(entries.length, "entry", "entries")} for the contract '${id}', which the configuration lacks. If the id was changed, change it here too. If the contract is gone, run ${PRUNE}.`;
    return { message, code: "baseline-unknown-contract", file };
  });
}

/** One move is told once, however many contracts have entries that follow it. */
function movedProblems(
  moves: ReadonlyMap<string, Moves>,
  { file }: BaselineLocation,
  isThere: (name: string) => boolean,
): Diagnostic[] {
  const inWords = ({ renamed }: Moves): string => {
    const renames = foldRenames(renamed, isThere).map(([before, after]) => `${before} is now ${after}`);
    const more = renames.length - MOST_RENAMES_NAMED;
    return [...renames.slice(0, MOST_RENAMES_NAMED), ...(more > 0 ? [`and ${more} more`] : [])].join(", ");
  };
  return Array.from(
    groupBy(moves, ([, each]) => inWords(each)),
    ([renames, same]) => {
      const count = same.reduce((sum, [, { entries }]) => sum + entries.size, 0);
      const ids = new Intl.ListFormat("en-GB").format(same.map(([id]) => `'${id}'`));
      const [have, names] = count === 1 ? ["has", "its new name"] : ["have", "their new names"];
      return {
        message: `${countOf(count, "entry", "entries")} of ${ids} ${have} moved: ${renames}. Run ${PRUNE} to write ${names}.`,
        code: "baseline-moved",
        file,
      };
    },
  );
}

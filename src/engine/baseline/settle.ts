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
import { evidenceWithoutHistory } from "./move-evidence.js";
import { findMovedConfiguration } from "./moved-configuration.js";
import { findMoves, type MoveEvidence, type Moves } from "./moves.js";
import { foldRenames } from "../../graph/renames.js";
import { restsOnUnresolved } from "./unresolved.js";
import { Baseline } from "./baseline.js";
import { groupBy, once } from "../../base/collections.js";
import { relativeName } from "../../base/native-paths.js";
import type { Diagnostic } from "../../base/diagnostic.js";
import { countOf } from "../../base/wording.js";
import type { Session } from "../session.js";
import type { Setup } from "../setup.js";
import type { PreparedContract } from "../check/prepare.js";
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
  /** Entries that match nothing, and stay because an import failed to resolve. */
  readonly undecided: number;
  readonly total: number;
}

export interface SettledBaseline {
  readonly baseline: Baseline | undefined;
  /** About the entries that no longer match a violation, and are still in the file. */
  readonly fixed: readonly Diagnostic[];
  /** About the entries that the file has under an old name. */
  readonly moved: readonly Diagnostic[];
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
): SettledBaseline {
  const location = baselineLocation(session);
  const stored =
    mode === "ignore"
      ? undefined
      : readBaseline(session.files, location, mode === "prune" ? parseMergedBaseline : undefined);
  if (!stored && mode !== "update") return { baseline: undefined, fixed: [], moved: [], change: undefined };

  const asStored = new Baseline(stored ?? []);
  const found = new Baseline([...entriesOf(outcomes), ...widerEntriesOf(outcomes, asStored)]);
  const { baseline: before, moves } = followMoves(asStored, found, outcomes, (...known) =>
    evidenceWithoutHistory(session, ...known),
  );
  // An entry for taking everything stays while it covers some names, unless an update records those.
  const current = mode === "update" ? new Baseline(entriesOf(outcomes)) : found;
  const checked = new Map(
    outcomes.map(({ contract: { id, common } }) => [
      id,
      once(() =>
        restsOnUnresolved(session.scan, common.follow_reexports ?? session.settings.follow_reexports),
      ),
    ]),
  );
  const unmatched = before.entries.filter(
    (entry) =>
      !current.has(entry) &&
      (coverage.allContracts || checked.has(entry.contract)) &&
      (coverage.allFiles || session.scan.files.has(entry.file ?? "")) &&
      (coverage.scope?.hasFile(pathOfEntry(entry)) ?? true),
  );
  const fixed = new Set(
    unmatched.filter((entry) => found.has(entry) || !checked.get(entry.contract)?.()(entry)),
  );
  if (mode === "use")
    return {
      baseline: before,
      fixed: fixedProblems(fixed, checked, location),
      moved: movedProblems(moves, location, (name) => session.scan.store.ids.has(name)),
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
    undecided: unmatched.length - fixed.size,
    total: entries.length,
  };
  return { baseline: after, fixed: [], moved: [], change };
}

/** The stored baseline under today's names, if there is one. */
export function currentBaseline(session: Session, outcomes: readonly Outcome[]): Baseline | undefined {
  // The coverage only decides which entries count as fixed.
  const coverage = { scope: undefined, allContracts: false, allFiles: true };
  return settleBaseline(session, outcomes, "use", coverage).baseline;
}

/** What was found in another state of the project, as a baseline for this one. */
export function baselineOf(
  other: readonly Outcome[],
  outcomes: readonly Outcome[],
  evidence: MoveEvidence | undefined,
): Baseline {
  const known = new Baseline(entriesOf(other));
  if (!evidence) return known;
  const found = new Baseline([...entriesOf(outcomes), ...widerEntriesOf(outcomes, known)]);
  return followMoves(known, found, outcomes, () => evidence).baseline;
}

/** The baseline under today's names, and the moves of each contract that has some. */
function followMoves(
  baseline: Baseline,
  found: Baseline,
  outcomes: readonly Outcome[],
  evidenceFor: (contract: PreparedContract, entries: readonly BaselineEntry[]) => MoveEvidence,
): { baseline: Baseline; moves: ReadonlyMap<string, Moves> } {
  const moves = new Map<string, Moves>();
  const ids = new Set(outcomes.map(({ contract }) => contract.id));
  let unclaimed = baseline.entries.filter(({ contract }) => !ids.has(contract));
  for (const { contract } of outcomes) {
    const entries = baseline.entriesOf(contract.id);
    if (entries.length === 0 && unclaimed.length > 0) {
      const moved = findMovedConfiguration(contract, unclaimed, found, (own) => evidenceFor(contract, own));
      if (moved) moves.set(contract.id, moved);
      unclaimed = unclaimed.filter((entry) => !moved?.entries.has(entry));
    }
    const unmatched = entries.filter((entry) => !found.has(entry));
    if (unmatched.length === 0) continue;
    const fresh = found.entriesOf(contract.id).filter((entry) => !baseline.has(entry));
    const moved = findMoves(unmatched, fresh, evidenceFor(contract, entries));
    if (moved.entries.size > 0) moves.set(contract.id, moved);
  }
  if (moves.size === 0) return { baseline, moves };
  const moved = new Map([...moves.values()].flatMap(({ entries }) => [...entries]));
  const today = baseline.entries.map((entry) => moved.get(entry) ?? entry);
  return { baseline: new Baseline(today), moves };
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
  checked: ReadonlyMap<string, unknown>,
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

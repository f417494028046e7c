import path from "node:path";
import { type BaselineEntry, type BaselineLocation, readBaseline, writeBaseline } from "./baseline-file.js";
import { Baseline } from "./baseline.js";
import { groupBy } from "../../base/collections.js";
import { relativeName } from "../../base/native-paths.js";
import type { Diagnostic } from "../../base/diagnostic.js";
import { countOf } from "../../base/wording.js";
import type { Session } from "../session.js";
import type { Setup } from "../setup.js";
import type { Outcome } from "../check/run-contract.js";
import type { Scope } from "../check/scope.js";

export type BaselineMode = "use" | "ignore" | "update" | "prune";

export interface BaselineChange {
  readonly file: string;
  readonly added: number;
  readonly removed: number;
  readonly total: number;
}

export interface SettledBaseline {
  readonly baseline: Baseline | undefined;
  /** About the entries that no longer match a violation, and are still in the file. */
  readonly fixed: readonly Diagnostic[];
  readonly change: BaselineChange | undefined;
}

/** How much of the project a run looked at. It speaks for no entry beyond that. */
export interface Coverage {
  readonly scope: Scope | undefined;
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
): SettledBaseline {
  const location = baselineLocation(session);
  const stored = mode === "ignore" ? undefined : readBaseline(location);
  if (!stored && mode !== "update") return { baseline: undefined, fixed: [], change: undefined };

  const before = new Baseline(stored ?? []);
  // An entry for taking everything stays while it covers some names, unless an update records those.
  const current = new Baseline([
    ...entriesOf(outcomes),
    ...(mode === "update" ? [] : widerEntriesOf(outcomes)),
  ]);
  const checked = new Set(outcomes.map(({ contract }) => contract.id));
  const isFixed = (entry: BaselineEntry): boolean =>
    !current.has(entry) &&
    (coverage.allContracts || checked.has(entry.contract)) &&
    (coverage.allFiles || session.scan.files.has(entry.file ?? "")) &&
    (coverage.scope?.hasFile(placeOf(entry)) ?? true);
  const fixed = before.entries.filter(isFixed);
  if (mode === "use")
    return {
      baseline: before,
      fixed: fixedProblems(fixed, checked, location),
      change: undefined,
    };

  const accepted = mode === "update" ? entriesOf(outcomes, coverage.scope) : [];
  const after = new Baseline([...accepted, ...before.entries.filter((entry) => !isFixed(entry))]);
  const { entries } = after;
  writeBaseline(location, entries);
  const added = entries.filter((entry) => !before.has(entry)).length;
  return {
    baseline: after,
    fixed: [],
    change: { file: location.file, added, removed: fixed.length, total: entries.length },
  };
}

function entriesOf(outcomes: readonly Outcome[], scope?: Scope): BaselineEntry[] {
  return outcomes
    .filter(({ isOpaque }) => !isOpaque)
    .flatMap(({ contract, violations, baselineItems }) =>
      (baselineItems ?? violations)
        .filter((finding) => scope?.touches(finding) ?? true)
        .flatMap(({ keys, file }) => keys.map((key) => ({ contract: contract.id, key, file }))),
    );
}

function widerEntriesOf(outcomes: readonly Outcome[]): BaselineEntry[] {
  return outcomes.flatMap(({ contract, violations }) =>
    violations.flatMap(({ widerKey }) =>
      widerKey === undefined ? [] : { contract: contract.id, key: widerKey },
    ),
  );
}

/** A dependency between siblings has no one file, but lies in the folder that its key starts with. */
function placeOf({ file, key }: BaselineEntry): string {
  return file ?? key.split(" -> ")[0] ?? key;
}

function fixedProblems(
  fixed: readonly BaselineEntry[],
  checked: ReadonlySet<string>,
  { file }: BaselineLocation,
): Diagnostic[] {
  const prune = "'lint-imports --prune-baseline'";
  return [...groupBy(fixed, ({ contract }) => contract)].flatMap(([id, entries]) => {
    if (checked.has(id)) {
      return entries.map(({ key }) => ({
        message: `Fixed in '${id}': ${key}. Run ${prune} to remove the entry.`,
        file,
      }));
    }
    const message = `It has ${countOf(entries.length, "entry", "entries")} for the contract '${id}', which the configuration lacks. If the id was changed, change it here too. If the contract is gone, run ${prune}.`;
    return { message, file };
  });
}

// A chain's key names only its first import. So that a known chain hides no new way into its target,
// a baseline also records the last imports: each import that enters the target behind a known first import.

import { entry, once } from "../../base/collections.js";
import { pairKey } from "../../base/report.js";
import { plainViolation } from "../../contracts/kit/chain-violations.js";
import { findLastImports } from "../../graph/indirect-chains.js";
import type { ImportDetails, ModulePair } from "../../graph/types.js";
import type { Unit } from "../../select/project.js";
import { chainKey, type Finding } from "../check/findings.js";
import type { Outcome } from "../check/run-contract.js";
import { type BaselineEntry, lastImportEntry } from "./baseline-entry.js";
import type { Baseline } from "./baseline.js";
import { acceptingEntry } from "./folded.js";

export interface LastImport {
  readonly entry: BaselineEntry;
  readonly details: ImportDetails;
  /** A violation at this import, with a whole chain that leads to it. */
  readonly finding: () => Finding;
}

type StartTest = (first: ModulePair, target: string) => boolean;

/** A contract's searches are the same objects for as long as its outcome is reused. */
const cache = new WeakMap<object, Map<string, readonly LastImport[]>>();

export function allLastImports(outcome: Outcome): readonly LastImport[] {
  const byId = entry(cache, outcome.searches ?? outcome, () => new Map<string, readonly LastImport[]>());
  return entry(byId, outcome.contract.id, () => lastImportsBehind(outcome, () => true));
}

/** The last imports behind some of a contract's chains. A custom contract has none, since its keys are its own. */
export function lastImportsBehind(outcome: Outcome, isStart: StartTest): LastImport[] {
  const { contract, searches = [] } = outcome;
  if (contract.file !== undefined) return [];
  const starts = once(
    () =>
      new Map(
        outcome.violations.map((each) => [each.chain && chainKey(each.chain.first, each.chain.target), each]),
      ),
  );
  // A built-in contract searches between units.
  const found = searches.flatMap((made) =>
    findLastImports(made, ({ imports }, target) => isStart(imports[0], (target as Unit).name)),
  );
  const byKey = new Map<string, LastImport>();
  for (const { details, target, start, imports } of found) {
    const [first] = start.imports;
    const { name } = target as Unit;
    const stored = lastImportEntry(contract.id, details, name, details.file);
    const finding = once(() => {
      const known = starts().get(chainKey(first, start.folded ? "*" : name)) as Finding;
      const chain = { source: start.source as Unit, target: target as Unit, imports: start.imports };
      const { message } = start.folded ? plainViolation(chain) : known.report();
      const { file, line, column } = details.via?.[0] ?? details;
      return known.forLastImport({
        message: `${message}, and reaches it through ${pairKey(details)}`,
        heading: `${message}. These chains start with a known import, but end with a new one:`,
        key: stored.key,
        imports: imports(),
        file,
        line,
        column,
      });
    });
    entry(byKey, stored.key, () => ({ entry: stored, details, finding }));
  }
  return [...byKey.values()];
}

/** The last imports behind the chains that were accepted by format 1, which did not record them. */
export function unrecordedLastImports(outcome: Outcome, baseline: Baseline): LastImport[] {
  return lastImportsBehind(outcome, (first, target) => {
    const start = acceptingEntry(baseline, outcome.contract.id, first, target);
    return start !== undefined && start.target === undefined;
  });
}

/** The last imports that the baseline lacks, behind chains that it has. A new chain is reported by itself. */
export function newLastImports(outcome: Outcome, baseline: Baseline): Finding[] {
  if (allLastImports(outcome).every((last) => baseline.has(last.entry))) return [];
  const excused = new Set(unrecordedLastImports(outcome, baseline).map((last) => last.entry.key));
  const isGuarded: StartTest = (first, target) =>
    acceptingEntry(baseline, outcome.contract.id, first, target)?.target !== undefined;
  return lastImportsBehind(outcome, isGuarded)
    .filter((last) => !baseline.has(last.entry) && !excused.has(last.entry.key))
    .map((last) => last.finding());
}

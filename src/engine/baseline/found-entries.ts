// Turns what the contracts found into baseline entries.

import { type Finding, recordedFindings } from "../check/findings.js";
import type { Outcome } from "../check/run-contract.js";
import type { PathScope } from "../check/scope.js";
import type { BaselineEntry } from "./baseline-entry.js";
import { Baseline } from "./baseline.js";
import { acceptingEntry, entriesInOtherForm, targetEntries } from "./folded.js";
import { allLastImports, lastImportsBehind, unrecordedLastImports } from "./last-imports.js";

/** The entries that an update writes. */
export function entriesOf(outcomes: readonly Outcome[], scope?: PathScope): BaselineEntry[] {
  return outcomes.flatMap((outcome) => {
    if (outcome.isOpaque) return [];
    const { id } = outcome.contract;
    const findings = recordedFindings(outcome).filter((finding) => scope?.touches(finding) ?? true);
    const entries = [
      ...findings.flatMap((finding) => entriesOfFinding(id, finding)),
      ...targetEntries(id, findings),
    ];
    const accepted = scope && new Baseline(entries);
    const lastImports = accepted
      ? lastImportsBehind(outcome, (first, target) => !!acceptingEntry(accepted, id, first, target))
      : allLastImports(outcome);
    const inScope = lastImports.filter((last) => scope?.touches(last.finding()) ?? true);
    return [...entries, ...inScope.map((last) => last.entry)];
  });
}

/** Each entry that would accept something that was found, in any form that the stored entries may have. */
export function entriesToMatch(outcomes: readonly Outcome[], stored: Baseline): Baseline {
  const otherForms = outcomes.flatMap((outcome) => {
    const { id: contract } = outcome.contract;
    const findings = recordedFindings(outcome);
    return [
      ...findings.flatMap((finding) => {
        const key = finding.otherKey;
        return key === undefined ? [] : { contract, key, file: finding.file };
      }),
      ...entriesInOtherForm(contract, findings, stored.entriesOf(contract)),
    ];
  });
  return new Baseline([...entriesOf(outcomes), ...otherForms]);
}

/** Brings the entries of these contracts from format 1 to format 2. It accepts nothing that they did not accept. */
export function migrate(baseline: Baseline, outcomes: readonly Outcome[]): Baseline {
  const found = entriesToMatch(outcomes, baseline);
  const replaced = new Map<BaselineEntry, BaselineEntry[]>();
  for (const outcome of outcomes) {
    const { id: contract } = outcome.contract;
    for (const finding of recordedFindings(outcome)) {
      const old = finding.missingPackage && baseline.get({ contract, key: finding.otherKey ?? "" });
      if (old) replaced.set(old, entriesOfFinding(contract, finding));
    }
  }
  return new Baseline([
    ...baseline.entries.flatMap((entry) => replaced.get(entry) ?? found.get(entry) ?? entry),
    ...outcomes.flatMap((outcome) => unrecordedLastImports(outcome, baseline).map((last) => last.entry)),
  ]);
}

function entriesOfFinding(contract: string, finding: Finding): BaselineEntry[] {
  const { missingPackage } = finding;
  const about = missingPackage
    ? { package: missingPackage.name, file: missingPackage.manifest }
    : { ...finding.keyedImport, file: finding.file };
  return finding.keys.map((key) => ({ contract, key, ...about }));
}

import path from "node:path";
import { groupBy } from "../../base/collections.js";
import {
  blamedImports,
  type JudgedImport,
  type Place,
  placeKey,
  type ProjectImports,
  type ReportedViolation,
} from "../../base/report.js";
import { compareStatuses, type ViolationStatus } from "../../base/violation-status.js";
import type { Baseline } from "../../engine/baseline/baseline.js";
import type { Check } from "../../engine/check/check.js";
import type { Run } from "../../engine/check/run-contracts.js";
import { verdictOf } from "../../engine/check/verdict.js";
import { allRows, importsAt } from "../../graph/store.js";

export function reportImports(check: Check): ProjectImports {
  const { root, scan } = check.session;
  return {
    project: path.basename(root),
    files: [...scan.files.keys()],
    statements: judgeImports(check, check.baseline),
  };
}

/**
 * Each import statement of the project, once, with the contracts that it breaks. Baselined violations
 * count, whatever paths the check was limited to. Ignored imports break nothing.
 */
export function judgeImports({ session, outcomes }: Check, baseline?: Baseline): JudgedImport[] {
  const blamed = outcomes.flatMap((run) => {
    const { name: contract, severity } = run.contract.common;
    const { violations, failing } = listViolations(run, baseline);
    const statuses = new Map<string, ViolationStatus>();
    violations.forEach((violation, index) => {
      const status = index >= failing ? "baselined" : severity === "warn" ? "warning" : "new";
      for (const key of blamedImports(violation).map(placeKey))
        if (!statuses.has(key)) statuses.set(key, status);
    });
    return Array.from(statuses, ([key, status]) => ({ key, contract, status }));
  });
  blamed.sort((a, b) => compareStatuses(a.status, b.status));
  const byStatement = groupBy(blamed, ({ key }) => key);
  // A glob import is one statement, however many modules it takes in.
  const { store } = session.scan;
  const statements = groupBy(importsAt(store, allRows(store)), placeKey);
  return [...statements].flatMap(([key, [details]]) => {
    if (!details) return [];
    const { importer, imported, file, line, column } = details;
    return { details: { importer, imported, file, line, column }, breaks: byStatement.get(key) ?? [] };
  });
}

export interface ListedViolations {
  /** First the violations that the check reports, then those that are in the baseline. */
  readonly violations: readonly ReportedViolation[];
  /** How many of the violations the check reports. */
  readonly failing: number;
  /** The count that the check prints. For cycles it counts dependencies rather than violations. */
  readonly baselined: number;
}

export function listViolations(run: Run, baseline: Baseline | undefined): ListedViolations {
  const { violations: failing, baselined } = verdictOf(run, baseline, undefined);
  if (baselined === 0) return { violations: failing, failing: failing.length, baselined };
  // Under a baseline, a cycle's new imports are reported in place of its cuts, and may be the same ones.
  const identify = (place: Place, key: string): string =>
    placeKey(place) + (run.baselineItems ? "" : ` ${key}`);
  const listed = new Set(
    failing.flatMap((each) => [each, ...blamedImports(each)].map((place) => identify(place, each.key))),
  );
  const known = run.violations
    .map((finding) => finding.report())
    .filter((each) => !listed.has(identify(each, each.key)));
  return { violations: [...failing, ...known], failing: failing.length, baselined };
}

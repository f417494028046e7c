import type { Baseline } from "../../baseline/baseline.js";
import type { ContractReport } from "../../model/report.js";
import type { Finding } from "./findings.js";
import type { Outcome } from "./run-contract.js";
import type { Scope } from "./scope.js";

/** What is left of a contract's findings once the baseline and the paths have had their say. */
export function verdictOf(
  { contract, violations, baselineItems, isOpaque }: Outcome,
  baseline: Baseline | undefined,
  scope: Scope | undefined,
): Pick<ContractReport, "kept" | "violations" | "baselined"> {
  const isKnown = ({ keys }: Finding): boolean =>
    !isOpaque && keys.every((key) => baseline?.has({ contract: contract.id, key }));
  const candidates = baseline ? (baselineItems ?? violations) : violations;
  const fresh = candidates.filter((finding) => !isKnown(finding));
  let shown = fresh.filter((finding) => scope?.touches(finding) ?? true);
  if (scope && !baseline && shown.length === 0 && fresh.length > 0) {
    // The cheapest cut of a cycle may lie elsewhere, but the file that was asked about is on it too.
    shown = (baselineItems ?? []).filter((item) =>
      item.file === undefined ? scope.touches(item) : scope.hasFile(item.file),
    );
  }
  return {
    kept: shown.length === 0,
    violations: shown.map((finding) => finding.report()),
    baselined: candidates.length - fresh.length,
  };
}

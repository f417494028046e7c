import type { Baseline } from "../baseline/baseline.js";
import { createChainFilter } from "../baseline/folded.js";
import type { ContractReport } from "../../base/report.js";
import type { Finding } from "./findings.js";
import type { Outcome } from "./run-contract.js";
import type { PathScope } from "./scope.js";

/** What is left of a contract's findings once the baseline and the paths have had their say. */
export function verdictOf(
  outcome: Outcome,
  baseline: Baseline | undefined,
  scope: PathScope | undefined,
): Pick<ContractReport, "kept" | "severity" | "violations" | "baselined"> {
  // Its violations are not read unless they are needed, as that ranks the cuts of cycles.
  const { contract, baselineItems, isOpaque } = outcome;
  const isRecorded = (key: string): boolean => baseline?.has({ contract: contract.id, key }) ?? false;
  const isKnown = ({ keys, widerKey }: Finding): boolean =>
    !isOpaque && (keys.every(isRecorded) || (widerKey !== undefined && isRecorded(widerKey)));
  const candidates = (baseline && baselineItems) ?? outcome.violations;
  const newPartOf = createChainFilter(isRecorded);
  // A folded finding's own key speaks only for the targets that the baseline has too.
  const fresh = baseline
    ? candidates.flatMap((finding) =>
        !finding.chain?.fold && isKnown(finding) ? [] : (newPartOf(finding) ?? []),
      )
    : candidates;
  const touching = fresh.filter((finding) => scope?.touches(finding) ?? true);
  const shown =
    scope && !baseline ? [...touching, ...unshownCauses(baselineItems ?? [], touching, scope)] : touching;
  return {
    kept: shown.length === 0,
    severity: contract.common.severity,
    violations: shown.map((finding) => finding.report()),
    baselined: candidates.length - fresh.length,
  };
}

/** The cheapest cut of a cycle may lie elsewhere, but a file that was asked about is on it too. */
function unshownCauses(items: readonly Finding[], shown: readonly Finding[], scope: PathScope): Finding[] {
  const causes = new Set(shown.map(({ cause }) => cause));
  return items.filter(
    (item) =>
      item.cause !== undefined &&
      !causes.has(item.cause) &&
      (item.file === undefined ? scope.touches(item) : scope.hasFile(item.file)),
  );
}

import { compareText } from "../../base/collections.js";
import type { ContractReport, ReportedLastImport } from "../../base/report.js";
import type { Baseline } from "../baseline/baseline.js";
import { createChainFilter } from "../baseline/folded.js";
import { allLastImports, lastImportsBehind, newLastImports } from "../baseline/last-imports.js";
import { chainKey, type Finding } from "./findings.js";
import type { Outcome } from "./run-contract.js";
import type { PathScope } from "./scope.js";

/** A contract's findings without those that the baseline has, or that lie outside the paths. */
export function verdictOf(
  outcome: Outcome,
  baseline: Baseline | undefined,
  scope: PathScope | undefined,
  listsLastImports = false,
): Pick<ContractReport, "kept" | "severity" | "violations" | "baselined" | "lastImports"> {
  const { contract, isOpaque } = outcome;
  const isRecorded = (key: string): boolean => baseline?.has({ contract: contract.id, key }) ?? false;
  const isKnown = ({ keys, otherKey }: Finding): boolean =>
    !isOpaque && (keys.every(isRecorded) || (otherKey !== undefined && isRecorded(otherKey)));
  // Both lists are worked out when they are read, so only the one that is needed is.
  const candidates = (baseline && outcome.baselineItems) ?? outcome.violations;
  const newPartOf = createChainFilter(isRecorded);
  // A folded finding's own key speaks only for the targets that the baseline has too.
  const fresh = baseline
    ? candidates.flatMap((finding) =>
        !finding.chain?.fold && isKnown(finding) ? [] : (newPartOf(finding) ?? []),
      )
    : candidates;
  const all = baseline ? [...fresh, ...newLastImports(outcome, baseline)] : fresh;
  const touching = all.filter((finding) => scope?.touches(finding) ?? true);
  const shown =
    scope && !baseline
      ? [...touching, ...unshownCauses(outcome.baselineItems ?? [], touching, scope)]
      : touching;
  return {
    kept: shown.length === 0,
    severity: contract.common.severity,
    violations: shown.map((finding) => finding.report()),
    baselined: candidates.length - fresh.length,
    ...(listsLastImports && { lastImports: listLastImports(outcome, shown) }),
  };
}

function listLastImports(outcome: Outcome, shown: readonly Finding[]): ReportedLastImport[] {
  if (shown.length === 0) return [];
  const starts = new Set(shown.flatMap(({ chain }) => (chain ? chainKey(chain.first, chain.target) : [])));
  const keys = new Set(shown.flatMap((finding) => finding.keys));
  const behind = lastImportsBehind(outcome, (first, to) =>
    [to, "*"].some((each) => starts.has(chainKey(first, each))),
  );
  for (const { entry } of behind) keys.add(entry.key);
  return allLastImports(outcome)
    .filter(({ entry }) => keys.has(entry.key))
    .sort((a, b) => compareText(a.entry.key, b.entry.key))
    .map(({ details, entry: { target = "" } }) => {
      // An import through barrels is placed where it is written.
      const { file, line, column } = details.via?.[0] ?? details;
      return { importer: details.importer, imported: details.imported, target, file, line, column };
    });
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

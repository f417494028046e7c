import type { Diagnostic } from "../../base/diagnostic.js";
import { Baseline } from "../../engine/baseline/baseline.js";
import type { Check } from "../../engine/check/check.js";
import { verdictOf } from "../../engine/check/verdict.js";
import { openEarlier } from "../../engine/compare/earlier.js";
import { isBrokenAlike, knownFrom } from "../../engine/compare/findings.js";
import { requireMergeBase, requireWorkTree } from "../../git/commits.js";
import { Revisions } from "../../git/revisions.js";

/** The check without what the merge base with `ref` had too. */
export async function sinceMergeBase(check: Check, ref: string): Promise<Check> {
  const { session, report, baseline, scope } = check;
  const asker = { name: "--since" };
  const top = requireWorkTree(session.root, asker);
  const commit = requireMergeBase(top, ref, "HEAD", asker);
  const broken = report.contracts.filter(({ kept }) => !kept).map(({ id }) => id);
  if (broken.length === 0 && session.errors.length === 0) return check;

  const earlier = await openEarlier(session, await new Revisions(top).at(commit), broken);
  const before = [...earlier.outcomes, ...earlier.formerOutcomes];
  const outcomes = check.outcomes.filter(({ contract }) => broken.includes(contract.id));
  const old = knownFrom(before, { session, outcomes }, earlier.renamed);
  const known = baseline ? new Baseline([...baseline.entries, ...old.entries]) : old;
  const contracts = report.contracts.map((contract) => {
    const outcome = outcomes.find((each) => each.contract.id === contract.id);
    if (!outcome) return contract;
    return outcome.isOpaque && isBrokenAlike(outcome, before)
      ? { ...contract, kept: true, violations: [], rendered: undefined, baselined: 1 }
      : { ...contract, ...verdictOf(outcome, known, scope) };
  });

  // Under `unresolved_imports_alerting = error`, an import that did not resolve then either is no news.
  const faultOf = ({ file = "", message }: Diagnostic): string =>
    `${earlier.movedFiles.get(file) ?? file}: ${message}`;
  const oldFaults = new Set(earlier.session?.errors.map(faultOf));
  const isOld = (error: Diagnostic): boolean => oldFaults.has(faultOf(error));
  const errors = report.errors.filter((error) => !isOld(error));
  const warnings = [...report.warnings, ...report.errors.filter(isOld)];
  return { ...check, baseline: known, report: { ...report, contracts, errors, warnings } };
}

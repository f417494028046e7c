import { groupBy } from "../../base/collections.js";
import type { Diagnostic } from "../../base/diagnostic.js";
import type { ReportedViolation } from "../../base/report.js";
import { Baseline } from "../../engine/baseline/baseline.js";
import type { Check } from "../../engine/check/check.js";
import { verdictOf } from "../../engine/check/verdict.js";
import { type Earlier, openEarlier } from "../../engine/compare/earlier.js";
import { hasImport, isBrokenAlike, knownFrom, reversed } from "../../engine/compare/findings.js";
import { ProjectRepository } from "../../engine/compare/project-repository.js";
import { requireMergeBase, requireWorkTree } from "../../git/commits.js";
import { Revisions } from "../../git/revisions.js";

/** The check without what the merge base with `ref` had too. */
export async function sinceMergeBase(check: Check, ref: string): Promise<Check> {
  const { session, report, baseline, scope } = check;
  const asker = { name: "--since" };
  const top = requireWorkTree(session.root, asker);
  const commit = requireMergeBase(top, ref, undefined, asker);
  const broken = report.contracts.filter(({ kept }) => !kept).map(({ id }) => id);
  const repository = new ProjectRepository(session);
  const absences = repository.absenceWarnings();
  const otherWarnings = report.warnings.filter(({ code }) => code !== "not-checked-out");
  if (broken.length === 0 && session.errors.length === 0)
    return { ...check, report: { ...report, warnings: [...otherWarnings, ...absences] } };

  const revisions = new Revisions(top);
  const earlier = await openEarlier(
    session,
    repository.withoutAbsentPaths(await revisions.at(commit)),
    broken,
  );
  const before = [...earlier.outcomes, ...earlier.formerOutcomes];
  const outcomes = check.outcomes.filter(({ contract }) => broken.includes(contract.id));
  const old = knownFrom(before, { session, outcomes }, earlier.renamed);
  const known = baseline ? new Baseline([...baseline.entries, ...old.entries]) : old;
  const contracts = report.contracts.map((contract) => {
    const outcome = outcomes.find((each) => each.contract.id === contract.id);
    if (!outcome) return contract;
    if (outcome.isOpaque && isBrokenAlike(outcome, before))
      return { ...contract, kept: true, violations: [], rendered: undefined, baselined: 1 };
    const verdict = verdictOf(outcome, known, scope);
    return { ...contract, ...verdict, violations: newImportsFirst(verdict.violations, earlier) };
  });

  // Under `unresolved_imports_alerting = error`, an import that did not resolve then either is no news.
  const faultOf = ({ file = "", message }: Diagnostic): string =>
    `${earlier.movedFiles.get(file) ?? file}: ${message}`;
  const oldFaults = new Set(earlier.session?.errors.map(faultOf));
  const isOld = (error: Diagnostic): boolean => oldFaults.has(faultOf(error));
  const errors = [
    ...repository.submoduleErrors(revisions),
    ...report.errors.filter((error) => !isOld(error)),
  ];
  const warnings = [...otherWarnings, ...absences, ...report.errors.filter(isOld)];
  return { ...check, baseline: known, report: { ...report, contracts, errors, warnings } };
}

/** One new import puts all the others of its cycle on one too, but it is the one to look at. */
function newImportsFirst(
  violations: readonly ReportedViolation[],
  { session, renamed }: Earlier,
): ReportedViolation[] {
  const oldNames = reversed(renamed);
  const isOld = ({ isOnCycle, imports: [first] }: ReportedViolation): boolean =>
    isOnCycle && !!session && !!first && hasImport(session, first, (name) => oldNames.get(name) ?? name);
  const byAge = groupBy(violations, isOld);
  return [false, true].flatMap((wasThere) => byAge.get(wasThere) ?? []);
}

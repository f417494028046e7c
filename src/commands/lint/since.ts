import { groupBy } from "../../base/collections.js";
import type { ReportedViolation } from "../../base/report.js";
import { Baseline } from "../../engine/baseline/baseline.js";
import type { Check } from "../../engine/check/check.js";
import { verdictOf } from "../../engine/check/verdict.js";
import { type Earlier, openEarlier } from "../../engine/compare/earlier.js";
import { hasImport, isBrokenAlike, knownFrom, reversed } from "../../engine/compare/findings.js";
import { ProjectRepository } from "../../engine/compare/project-repository.js";
import { requireMergeBase, requireWorkTree } from "../../git/commits.js";
import { Revisions } from "../../git/revisions.js";
import { unresolvedWarnings } from "../../scan/resolve/warnings.js";
import type { UnresolvedImport } from "../../scan/scan.js";

/** Removes from a check the violations that the merge base with `ref` had too. */
export async function sinceMergeBase(check: Check, ref: string): Promise<Check> {
  const { session, report, baseline, scope } = check;
  const need = { name: "--since" };
  const top = requireWorkTree(session.root, need);
  const commit = requireMergeBase(top, ref, undefined, need);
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
    const verdict = verdictOf(outcome, known, scope, contract.lastImports !== undefined);
    return { ...contract, ...verdict, violations: newImportsFirst(verdict.violations, earlier) };
  });

  // Under `unresolved_imports_alerting = error`, an import that did not resolve in the base either only warns.
  const idOf = ({ file, specifier }: UnresolvedImport): string =>
    `${earlier.movedFiles.get(file) ?? file}\0${specifier}`;
  const failedBefore = new Set(earlier.session?.scan.unresolved.map(idOf));
  const failing = groupBy(session.errors.length > 0 ? session.scan.unresolved : [], (each) =>
    failedBefore.has(idOf(each)),
  );
  const errors = [
    ...repository.submoduleErrors(revisions),
    ...report.errors.filter((error) => !session.errors.includes(error)),
    ...unresolvedWarnings(failing.get(false) ?? []),
  ];
  const warnings = [...otherWarnings, ...absences, ...unresolvedWarnings(failing.get(true) ?? [])];
  return { ...check, baseline: known, report: { ...report, contracts, errors, warnings } };
}

/** An import that closes a cycle makes the cycle's older imports violations too. The new import is listed first. */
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

// `diff` compares two states of a project. This file finds the new and the fixed violations. `structure.ts`
// compares the dependencies between the parts that `parts.ts` chooses, and `rules.ts` finds the changes to
// the rules.

import { UserError } from "../../base/diagnostic.js";
import { isChain, type ReportedImport } from "../../base/report.js";
import type { MoveOptions } from "../../engine/baseline/move-evidence.js";
import { currentBaseline } from "../../engine/baseline/settle.js";
import type { Outcome } from "../../engine/check/run-contract.js";
import { verdictOf } from "../../engine/check/verdict.js";
import { checkRevision, configurationIn, type Earlier, openEarlier } from "../../engine/compare/earlier.js";
import {
  type Checked,
  type ContractViolation,
  hasImport,
  reversed,
  violationsOnlyIn,
} from "../../engine/compare/findings.js";
import { ProjectRepository } from "../../engine/compare/project-repository.js";
import type { Session } from "../../engine/session.js";
import { type ProjectOptions, readSetup } from "../../engine/setup.js";
import type {
  ArchitectureDiff,
  DiffImport,
  DiffViolation,
  RuleChange,
} from "../../formats/diff/architecture-diff.js";
import { requireCommit, requireMergeBase, requireWorkTree } from "../../git/commits.js";
import { Revisions } from "../../git/revisions.js";
import { findParts } from "./parts.js";
import { baselineChanges, codeChanges, configurationChanges, isTightening, sourceChanges } from "./rules.js";
import { structureOf, structureOnlyIn, type Renamer } from "./structure.js";

/** Compares `head`, or else the work tree, with the commit at which it parted from `base`. */
export async function diffArchitecture(
  options: ProjectOptions,
  base: string,
  head: string | undefined,
): Promise<ArchitectureDiff> {
  const onDisk = readSetup(options);
  const need = { name: "diff" };
  const top = requireWorkTree(onDisk.root, need);
  const headCommit = head === undefined ? undefined : requireCommit(top, head, need);
  const mergeBase = requireMergeBase(top, base, head, need);
  const revisions = new Revisions(top);
  const [baseFiles, files] = await Promise.all([
    revisions.at(mergeBase),
    headCommit === undefined ? undefined : revisions.at(headCommit),
  ]);

  // A commit that has no configuration yet is checked with the one in the work tree.
  const configuration = files ? configurationIn(files, onDisk) : onDisk.configuration;
  const config = configuration ?? onDisk.configuration ?? false;
  const today = await checkRevision({ ...options, files, config, cacheSlot: files && "later" });
  if (!today)
    throw new UserError({
      code: "empty-root",
      message: "None of the root packages has source files, so there is nothing to compare.",
    });
  const { session, outcomes } = today;
  const repository = new ProjectRepository(session, headCommit);
  const moveOptions = { repository, guessesMoves: false };
  const oldFiles = repository.withoutAbsentPaths(baseFiles);
  const earlier = await openEarlier(
    session,
    oldFiles,
    outcomes.map(({ contract }) => contract.id),
  );

  const forwards: Renamer = (name) => earlier.renamed.get(name) ?? name;
  const oldNames = reversed(earlier.renamed);
  const backwards: Renamer = (name) => oldNames.get(name) ?? name;
  // A folder that is still there is the same part, wherever its index went.
  const newPart: Renamer = (name) => (session.scan.store.ids.has(name) ? name : forwards(name));
  const oldPart: Renamer = (name) => (earlier.session?.scan.store.ids.has(name) ? name : backwards(name));
  const parts = findParts(session);
  const oldParts = new Set([
    ...(earlier.session ? findParts(earlier.session) : []),
    ...[...parts].map(oldPart),
  ]);
  const [before, after] = [
    earlier.session && structureOf(earlier.session, oldParts),
    structureOf(session, parts),
  ];
  const added = structureOnlyIn(after, before, { parts: oldPart, files: backwards });
  const removed = before && structureOnlyIn(before, after, { parts: newPart, files: forwards });
  const rules = [
    ...configurationChanges(earlier, configuration, session),
    ...(await codeChanges(oldFiles, session)),
    ...sourceChanges(earlier, session),
    ...baselineChanges(oldFiles, earlier, today, moveOptions),
  ];
  const loosenings = rules.filter((change) => !isTightening(change));
  return {
    version: 1,
    base: mergeBase,
    head: headCommit ?? null,
    renamed: [...oldParts].flatMap((from) =>
      newPart(from) !== from && parts.has(newPart(from)) ? { from, to: newPart(from) } : [],
    ),
    dependencies: { added: added.dependencies, removed: removed?.dependencies ?? [] },
    packages: { added: added.packages, removed: removed?.packages ?? [] },
    cycles: { added: added.cycles, removed: removed?.cycles ?? [] },
    violations: {
      added: newViolations(earlier, today, backwards, moveOptions),
      removed: fixedViolations(earlier, today, forwards, loosenings),
    },
    loosenings,
    tightenings: rules.filter(isTightening),
    errors: [...repository.submoduleErrors(revisions), ...(configuration ? today.problems : [])].map(
      ({ message, file, line }) => ({ message, file, line }),
    ),
    warnings: repository.absenceWarnings().map(({ message }) => ({ message })),
  };
}

function newViolations(
  earlier: Earlier,
  today: Checked,
  backwards: Renamer,
  moveOptions: MoveOptions,
): DiffViolation[] {
  const violations = violationsOnlyIn(
    today,
    [...earlier.outcomes, ...earlier.formerOutcomes],
    earlier.renamed,
  );
  if (violations.length === 0) return [];
  const baseline = currentBaseline(today.session, today.outcomes, moveOptions);
  const failing = new Set(
    today.outcomes.flatMap((outcome) =>
      baseline
        ? verdictOf(outcome, baseline, undefined).violations.map(
            ({ key }) => `${outcome.contract.id}\0${key}`,
          )
        : [],
    ),
  );
  return violations.map((violation) => ({
    ...toDiffViolation(violation, earlier.session, backwards),
    baselined: baseline !== undefined && !failing.has(`${violation.contract}\0${violation.key}`),
  }));
}

/** A violation that is only hidden now, by an ignore comment or an exclusion, does not count as fixed. */
function fixedViolations(
  { session, outcomes, formerOutcomes, renamed }: Earlier,
  today: Checked,
  forwards: Renamer,
  loosenings: readonly RuleChange[],
): DiffViolation[] {
  if (!session) return [];
  const isHidden = ({ file, imported }: ReportedImport): boolean =>
    loosenings.some(({ kind, subject, added }) =>
      kind === "unscanned"
        ? added.includes(forwards(file))
        : subject === forwards(file) && (kind === "unresolved" || added.includes(forwards(imported))),
    );
  const goneFrom = (some: readonly Outcome[]): ContractViolation[] =>
    violationsOnlyIn({ session, outcomes: some }, today.outcomes, reversed(renamed));
  const has = (some: readonly Outcome[], { contract }: Outcome): boolean =>
    some.some((each) => each.contract.id === contract.id);
  // A contract that only ran in its old form may have been loosened too, so an import has to be gone.
  const ofOldForms = goneFrom(
    formerOutcomes.filter((each) => has(today.outcomes, each) && !has(outcomes, each)),
  ).filter(({ imports }) => imports.some((link) => !hasImport(today.session, link, forwards)));
  return [...goneFrom(outcomes), ...ofOldForms]
    .filter(({ imports }) => !imports.some(isHidden))
    .map((violation) => toDiffViolation(violation, today.session, forwards));
}

function toDiffViolation(
  { contract, severity, key, message, file, line, imports, isOnCycle, missingPackage }: ContractViolation,
  other: Session | undefined,
  rename: Renamer,
): DiffViolation {
  const isInOther = (link: DiffImport): boolean => other !== undefined && hasImport(other, link, rename);
  const links = imports.map(({ importer, imported, file, line }) => ({ importer, imported, file, line }));
  const isMoved = ({ importer, imported }: DiffImport): boolean =>
    [importer, imported].some((name) => rename(name) !== name);
  // Any one new link makes a chain new, and the last link is shared by the most chains. A dependency is new only if
  // all its imports are.
  const changed = isChain(imports)
    ? links.findLast((link) => !isInOther(link))
    : links.some(isInOther)
      ? undefined
      : links[0];
  const cause = changed ?? links.find(isMoved) ?? null;
  return {
    contract,
    severity,
    key,
    message,
    file,
    line,
    chain: isChain(imports) ? links : [],
    cause,
    isOnCycle,
    baselined: false,
    ...(missingPackage && { missingPackage }),
  };
}

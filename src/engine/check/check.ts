// A check prepares each contract (prepare.ts), runs it (run-contracts.ts, run-contract.ts), and filters its findings by
// the baseline and the given paths (verdict.ts, scope.ts). This file puts the results together as a report.
import { countPairs } from "../../graph/store.js";
import { describeProblem, type Diagnostic, UserError } from "../../base/diagnostic.js";
import { relativeName } from "../../base/native-paths.js";
import type { ContractReport, Report } from "../../base/report.js";
import type { Session } from "../session.js";
import { type ProjectOptions, requireConfiguration, type Setup } from "../setup.js";
import { unfinishedChangeIn } from "../../fs/journal.js";
import type { Baseline } from "../baseline/baseline.js";
import {
  type BaselineChange,
  baselineLocation,
  type BaselineMode,
  settleBaseline,
} from "../baseline/settle.js";
import { ProjectRepository } from "../compare/project-repository.js";
import { staleAt } from "../views/contract-views.js";
import { withErasedHint } from "../views/erased-hint.js";
import { checkIgnoreComments } from "../views/ignore-comments.js";
import { prepareContracts } from "./prepare.js";
import { type Reuse, type Run, runContracts, type RunsOptions } from "./run-contracts.js";
import { type PathScope, scopeOf } from "./scope.js";
import { checkUnusedComments } from "./unused-comments.js";
import { verdictOf } from "./verdict.js";

export interface CheckOptions extends RunsOptions {
  /** Files and folders to limit the report to, relative to the current folder. */
  readonly paths?: readonly string[] | undefined;
  readonly baseline?: BaselineMode | undefined;
  /** The baseline follows only the renames that git shows, and none is guessed. A check of a change sets it. */
  readonly onlyKnownMoves?: boolean | undefined;
  /** The report lists every import that enters a target behind a reported chain, which takes another search. */
  readonly listsLastImports?: boolean | undefined;
  /** An ignore comment that names an unknown contract only warns: it was written for an earlier configuration. */
  readonly despiteStaleComments?: boolean | undefined;
}

export interface Check {
  readonly session: Session;
  readonly report: Report;
  /** What each contract found, before the baseline and the paths were applied. */
  readonly outcomes: readonly Run[];
  readonly baseline: Baseline | undefined;
  readonly scope: PathScope | undefined;
  readonly baselineChange: BaselineChange | undefined;
  /** Git was asked about the baseline, so the result rests on more than the workspace's inputs. */
  readonly dependsOnGit: boolean;
  /** Paths were given, but none of them is a scanned file. */
  readonly skippedAllPaths: boolean;
}

/** Every fault of a project that could not be scanned. Only the form of its options can be checked. */
export async function faultsWithoutScan(
  setup: Setup,
  error: UserError,
  options: CheckOptions,
): Promise<UserError> {
  const { problems } = await prepareContracts(setup, undefined, options.contracts);
  return new UserError(inFileOrder([...setup.problems, ...error.problems, ...problems]));
}

export async function checkSession(
  session: Session,
  options: CheckOptions & Reuse & Pick<ProjectOptions, "exclude"> = {},
): Promise<Check> {
  const { scan, settings } = session;
  const scope = options.paths?.length ? scopeOf(session, options.paths) : undefined;
  const strict = checkIgnoreComments(session);
  const comments = options.despiteStaleComments
    ? { problems: [], warnings: [...strict.problems, ...strict.warnings] }
    : strict;
  const { runs, problems, cause } = await runContracts(session, options, scope?.modules);
  const faults = [...session.problems, ...problems, ...comments.problems];
  const stale = runs.flatMap((run) => staleAt("error", run));
  const mode = options.baseline ?? "use";
  // With unresolved imports, violations could look fixed and be dropped from the baseline.
  const endangersBaseline = session.errors.length > 0 && (mode === "update" || mode === "prune");
  if (faults.length > 0 || endangersBaseline)
    throw new UserError(inFileOrder([...faults, ...stale, ...session.errors]), { cause });

  const coverage = { scope, allContracts: !options.contracts?.length, allFiles: !options.exclude?.length };
  const repository = new ProjectRepository(session);
  const moveOptions = { repository, guessesMoves: !options.onlyKnownMoves };
  const { baseline, fixed, notes, change } = settleBaseline(session, runs, mode, coverage, moveOptions);
  const opaque = runs.filter(
    (run) => run.isOpaque && (mode === "update" || (scope && run.violations.length > 0)),
  );
  const limits = opaque.map(({ contract }) => ({
    code: "opaque-contract",
    message: `'${contract.common.name}' returns { kept } and no violations, so it cannot be baselined or filtered by path.`,
  }));
  const alerting = settings.unmatched_baseline_alerting;
  const unused = await checkUnusedComments(session, runs, coverage);
  const report: Report = {
    files: scan.files.size,
    dependencies: countPairs(scan.store),
    contracts: runs.map((run) => {
      const verdict = verdictOf(run, baseline, scope, options.listsLastImports);
      const violations = options.quick
        ? verdict.violations
        : withErasedHint(session, run.contract.common, verdict.violations);
      return { ...describeRun(run), ...verdict, violations };
    }),
    warnings: [
      ...[unfinishedChangeIn(session.files, session.root) ?? []].flat(),
      ...session.warnings,
      ...comments.warnings,
      ...unused.warnings,
      ...runs.flatMap((run) => run.warnings.filter(isAboutUncheckedCode)),
      ...limits,
      ...(alerting === "none" ? [] : notes),
      ...(alerting === "warn" ? fixed : []),
    ],
    errors: [...stale, ...unused.problems, ...session.errors, ...(alerting === "error" ? fixed : [])],
    ownFiles: [...requireConfiguration(session).sources, baselineLocation(session)].map(({ file, path }) => ({
      shown: file,
      file: relativeName(session.root, path),
    })),
    graphMilliseconds: session.graphMilliseconds,
  };
  return {
    session,
    report,
    outcomes: runs,
    baseline,
    scope,
    baselineChange: change,
    dependsOnGit: repository.wasAsked,
    skippedAllPaths: scope?.modules.size === 0,
  };
}

/** Such a warning of a contract is shown with those of the whole run, such as unresolved imports. */
function isAboutUncheckedCode(warning: string | Diagnostic): warning is Diagnostic {
  return typeof warning !== "string" && warning.code === "misspelt-layer";
}

function describeRun(run: Run): Omit<ContractReport, "kept" | "severity" | "violations" | "baselined"> {
  const { contract, place, ignored, rendered, milliseconds } = run;
  const { name, type, broken_contract_guidance: guidance } = contract.common;
  const warnings = [
    ...run.warnings.filter((each) => !isAboutUncheckedCode(each)),
    ...run.limits,
    ...staleAt("warn", run),
  ].map((warning) => (typeof warning === "string" ? { message: warning } : warning));
  return {
    id: contract.id,
    name,
    type,
    place,
    guidance,
    warnings: warnings.map(describeProblem),
    warningMessages: warnings.map(({ message }) => message),
    ignored,
    rendered,
    milliseconds,
  };
}

function inFileOrder(problems: readonly Diagnostic[]): Diagnostic[] {
  const files = [...new Set(problems.map(({ file }) => file))];
  const rank = new Map(files.map((file, index) => [file, index]));
  const distinct = new Map(problems.map((problem) => [describeProblem(problem), problem]));
  return [...distinct.values()].sort(
    (a, b) => (rank.get(a.file) ?? 0) - (rank.get(b.file) ?? 0) || (a.line ?? 0) - (b.line ?? 0),
  );
}

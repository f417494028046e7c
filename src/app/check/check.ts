import { entry } from "../../graph/collections.js";
import { Graph } from "../../graph/import-graph.js";
import { countPairs, type GraphStore } from "../../graph/store.js";
import { describeProblem, type Problem, UserError } from "../../model/problems.js";
import type { ContractReport, Report } from "../../model/report.js";
import { scanSetup, type Session } from "../session.js";
import { type ProjectOptions, readSetup, requireConfiguration } from "../setup.js";
import { type BaselineChange, type BaselineMode, settleBaseline } from "./baselining.js";
import { prepareContracts } from "./prepare.js";
import { type Outcome, runContract, type RunOptions } from "./run-contract.js";
import { type Scope, scopeOf } from "./scope.js";
import { checkIgnoreComments, type ContractView, createViews } from "./suppression.js";
import { verdictOf } from "./verdict.js";

export interface CheckOptions extends RunOptions {
  /** Ids. By default every contract is checked. */
  readonly contracts?: readonly string[] | undefined;
  /** Files and folders to limit the report to, relative to the current folder. */
  readonly paths?: readonly string[] | undefined;
  readonly baseline?: BaselineMode | undefined;
}

export interface Check {
  readonly session: Session;
  readonly report: Report;
  /** What each contract found, before the baseline and the paths had their say. */
  readonly outcomes: readonly Outcome[];
  readonly baselineChange: BaselineChange | undefined;
  /** Paths were given, but none of them is a scanned file. */
  readonly skippedAllPaths: boolean;
}

type Run = Outcome & Omit<ContractView, "store"> & { readonly milliseconds: number };

/** Reads, scans and checks a project. If it is at fault, the `UserError` has every fault found. */
export async function checkProject(options: ProjectOptions & CheckOptions): Promise<Check> {
  const setup = readSetup(options);
  requireConfiguration(setup);
  let session: Session;
  try {
    if (setup.scanOptions.rootPackages.length === 0) throw new UserError([]);
    session = await scanSetup(setup);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const { problems } = await prepareContracts(setup, undefined, options.contracts);
    throw new UserError(inFileOrder([...setup.problems, ...error.problems, ...problems]));
  }
  try {
    return await checkSession(session, options);
  } finally {
    session.scan.saveCache();
  }
}

export async function checkSession(
  session: Session,
  options: CheckOptions & Pick<ProjectOptions, "exclude"> = {},
): Promise<Check> {
  const { scan, settings } = session;
  const scope = options.paths?.length ? scopeOf(session, options.paths) : undefined;
  const comments = checkIgnoreComments(session);
  const { runs, problems } = await runContracts(session, scope, options);
  const faults = [...session.problems, ...problems, ...comments.problems];
  if (faults.length > 0)
    throw new UserError(inFileOrder([...faults, ...runs.flatMap(staleErrors), ...session.errors]));

  const mode = options.baseline ?? "use";
  const coverage = { scope, allContracts: !options.contracts?.length, allFiles: !options.exclude?.length };
  const { baseline, fixed, change } = settleBaseline(session, runs, mode, coverage);
  const opaque = runs.filter(
    ({ isOpaque, violations }) => isOpaque && (mode === "update" || (scope && violations.length > 0)),
  );
  const limits = opaque.map(({ contract }) => ({
    message: `'${contract.common.name}' returns { kept } and no violations, so it cannot be baselined or filtered by path.`,
  }));
  const alerting = settings.unmatched_baseline_alerting;
  const report: Report = {
    files: scan.files.size,
    dependencies: countPairs(scan.store),
    contracts: runs.map((run) => ({ ...describeRun(run), ...verdictOf(run, baseline, scope) })),
    warnings: [...session.warnings, ...comments.warnings, ...limits, ...(alerting === "warn" ? fixed : [])],
    errors: [...runs.flatMap(staleErrors), ...session.errors, ...(alerting === "error" ? fixed : [])],
    graphMilliseconds: session.graphMilliseconds,
  };
  return {
    session,
    report,
    outcomes: runs,
    baselineChange: change,
    skippedAllPaths: scope?.modules.size === 0,
  };
}

async function runContracts(
  session: Session,
  scope: Scope | undefined,
  options: CheckOptions,
): Promise<{ runs: Run[]; problems: Problem[] }> {
  const prepared = await prepareContracts(session, session.project, options.contracts);
  const viewOf = createViews(session);
  const graphs = new Map<GraphStore, Graph>();
  const runs: Run[] = [];
  const failures: UserError[] = [];
  for (const contract of prepared.contracts) {
    const started = performance.now();
    const { store, ...view } = viewOf(contract);
    const graph = entry(graphs, store, () => new Graph({ ...store, focus: scope?.modules }));
    try {
      const outcome = await runContract(session, contract, graph, options);
      runs.push({ ...outcome, ...view, milliseconds: performance.now() - started });
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      failures.push(error);
    }
  }
  const problems = [...prepared.problems, ...[...runs, ...failures].flatMap((each) => each.problems)];
  // The first failure keeps its cause, for --debug.
  if (failures[0])
    throw new UserError(inFileOrder([...session.problems, ...problems]), { cause: failures[0].cause });
  return { runs, problems };
}

function describeRun(run: Run): Omit<ContractReport, "kept" | "violations" | "baselined"> {
  const { contract, place, ignored, rendered, milliseconds } = run;
  const {
    name,
    type,
    broken_contract_guidance: guidance,
    unmatched_ignore_imports_alerting,
  } = contract.common;
  const warnings = [...run.warnings, ...(unmatched_ignore_imports_alerting === "warn" ? run.stale : [])].map(
    (warning) => (typeof warning === "string" ? warning : describeProblem(warning)),
  );
  return { id: contract.id, name, type, place, guidance, warnings, ignored, rendered, milliseconds };
}

function staleErrors({ contract, stale }: Run): readonly Problem[] {
  return contract.common.unmatched_ignore_imports_alerting === "error" ? stale : [];
}

function inFileOrder(problems: readonly Problem[]): Problem[] {
  const files = [...new Set(problems.map(({ file }) => file))];
  const rank = new Map(files.map((file, index) => [file, index]));
  const distinct = new Map(problems.map((problem) => [describeProblem(problem), problem]));
  return [...distinct.values()].sort(
    (a, b) => (rank.get(a.file) ?? 0) - (rank.get(b.file) ?? 0) || (a.line ?? 0) - (b.line ?? 0),
  );
}

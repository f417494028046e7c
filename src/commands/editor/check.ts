// What the language server and the ESLint rule show. This file runs a check and returns its `Marks` (`marks.ts`),
// which `reasons.ts` and `violation-index.ts` place in each file. `fixes.ts` and `completions.ts` answer an editor's
// requests, and `projects.ts` finds the configurations to check.
import { at } from "../../base/collections.js";
import { type Diagnostic, messageOf, UserError } from "../../base/diagnostic.js";
import { currentBaseline } from "../../engine/baseline/settle.js";
import type { Run, RunsOptions } from "../../engine/check/run-contracts.js";
import { verdictOf } from "../../engine/check/verdict.js";
import type { Session } from "../../engine/session.js";
import { staleAt } from "../../engine/views/contract-views.js";
import type { Workspace } from "../../engine/workspace.js";
import { type Mark, Marks, type EditorNotice, type ProjectFiles } from "./marks.js";
import { ContractReasons } from "./reasons.js";

/** Runs every contract. A faulty one is marked in the configuration, and the others still give their marks. */
export async function checkFully(
  workspace: Workspace,
  project: ProjectFiles,
  hooks: RunsOptions = {},
): Promise<Marks> {
  const runs: Run[] = [];
  let session: Session | undefined;
  const options: RunsOptions = {
    ...hooks,
    onRun(run, ofRun) {
      runs.push(run);
      session = ofRun;
      hooks.onRun?.(run, ofRun);
    },
  };
  try {
    const { session, report } = await workspace.check(options);
    const contracts = runs.map(
      (run, index) => new ContractReasons(session, run, at(report.contracts, index)),
    );
    const warnings = withSeverity([...report.warnings, ...runs.flatMap(warningsOf)], "warning");
    return new Marks(project, session, contracts, [...withSeverity(report.errors, "error"), ...warnings]);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    session ??= await workspace.session().catch(() => undefined);
    const contracts = session?.problems.length === 0 ? validReasons(session, runs, error.problems, true) : [];
    return new Marks(project, session, contracts, withSeverity(error.problems, "error"), true);
  }
}

export interface BuiltInOptions extends Pick<RunsOptions, "costOf"> {
  /** Whether to work out where cycles are best cut. That is slow, and the marks of an open file do not need it. */
  readonly withCuts: boolean;
  /** Called as soon as a contract has had to run again, with a function that computes its marks. */
  readonly onContract?: (run: Run, marks: () => Marks) => void;
}

/** Runs only the built-in contracts. The result is `undefined` if the project is faulty. */
export async function checkBuiltIn(
  workspace: Workspace,
  project: ProjectFiles,
  { withCuts, costOf, onContract }: BuiltInOptions,
): Promise<Marks | undefined> {
  let session: Session | undefined;
  try {
    const { runs, problems } = await workspace.runContracts({
      quick: true,
      costOf,
      onRun(run, ofRun) {
        session = ofRun;
        if (!run.isReused)
          onContract?.(run, () => new Marks(project, ofRun, validReasons(ofRun, [run], [], withCuts), []));
      },
    });
    return session && new Marks(project, session, validReasons(session, runs, problems, withCuts), []);
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

/** The marks for a check that hit a bug or had to be stopped. */
export function failedMarks(project: ProjectFiles, error: unknown): Marks {
  const unexpected = { code: "unexpected", message: `Something unexpected went wrong: ${messageOf(error)}` };
  const faults = withSeverity(error instanceof UserError ? error.problems : [unexpected], "error");
  return new Marks(project, undefined, [], faults, true);
}

/** The reasons of the contracts that have no fault. A damaged baseline gives none, or all its entries would be marked. */
function validReasons(
  session: Session,
  runs: readonly Run[],
  faults: readonly Diagnostic[],
  withCuts: boolean,
): ContractReasons[] {
  const blamed = new Set(faults.map(({ contract }) => contract?.id));
  const valid = runs.filter(({ contract, problems }) => !blamed.has(contract.id) && problems.length === 0);
  try {
    const baseline = currentBaseline(session, valid);
    return valid.map((run) => {
      const needsNoCuts = !withCuts && run.baselineItems && !baseline?.entriesOf(run.contract.id).length;
      const verdict = needsNoCuts ? { violations: [], baselined: 0 } : verdictOf(run, baseline, undefined);
      return new ContractReasons(session, run, verdict);
    });
  } catch (error) {
    if (error instanceof UserError) return [];
    throw error;
  }
}

function warningsOf(run: Run): Diagnostic[] {
  const { file, line } = run.place;
  return [...run.warnings, ...run.limits, ...staleAt("warn", run)].map((warning) =>
    typeof warning === "string"
      ? { code: "contract-warning", message: warning, file, line }
      : { file, line, ...warning },
  );
}

function withSeverity(diagnostics: readonly Diagnostic[], severity: Mark["severity"]): EditorNotice[] {
  return diagnostics.map((diagnostic) => ({ ...diagnostic, severity }));
}

import { at } from "../../base/collections.js";
import { type Diagnostic, messageOf, UserError } from "../../base/diagnostic.js";
import { currentBaseline } from "../../engine/baseline/settle.js";
import type { Run, RunsOptions } from "../../engine/check/run-contracts.js";
import { verdictOf } from "../../engine/check/verdict.js";
import type { Session } from "../../engine/session.js";
import { staleAt } from "../../engine/views/contract-views.js";
import type { Workspace } from "../../engine/workspace.js";
import { type Mark, Marks, type Notice, type ProjectFiles } from "./marks.js";
import { ContractReasons } from "./reasons.js";

/** Runs every contract. One that is at fault is marked in the configuration, and hides no other's marks. */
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
    const warnings = rated([...report.warnings, ...runs.flatMap(warningsOf)], "warning");
    return new Marks(project, session, contracts, [...rated(report.errors, "error"), ...warnings]);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    session ??= await workspace.session().catch(() => undefined);
    const contracts = session?.problems.length === 0 ? soundOf(session, runs, error.problems, true) : [];
    return new Marks(project, session, contracts, rated(error.problems, "error"), true);
  }
}

interface BuiltInOptions extends Pick<RunsOptions, "costOf"> {
  /** An open file needs no cuts of cycles, which are slow to rank. */
  readonly withCuts: boolean;
  /** Gets the marks of each contract that had to run again, as soon as it has. They are made on demand. */
  readonly onContract?: (run: Run, marks: () => Marks) => void;
}

/** Nothing, if the project is at fault. */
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
          onContract?.(run, () => new Marks(project, ofRun, soundOf(ofRun, [run], [], withCuts), []));
      },
    });
    return session && new Marks(project, session, soundOf(session, runs, problems, withCuts), []);
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

/** For a bug, or a check that had to be stopped. */
export function failedMarks(project: ProjectFiles, error: unknown): Marks {
  const unexpected = { code: "unexpected", message: `Something unexpected went wrong: ${messageOf(error)}` };
  const faults = rated(error instanceof UserError ? error.problems : [unexpected], "error");
  return new Marks(project, undefined, [], faults, true);
}

/** Those of the contracts that no fault is about. None, if the baseline is damaged: all that it accepts would be marked. */
function soundOf(
  session: Session,
  runs: readonly Run[],
  faults: readonly Diagnostic[],
  withCuts: boolean,
): ContractReasons[] {
  const blamed = new Set(faults.map(({ contract }) => contract?.id));
  const sound = runs.filter(({ contract, problems }) => !blamed.has(contract.id) && problems.length === 0);
  try {
    const baseline = currentBaseline(session, sound);
    return sound.map((run) => {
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

function rated(diagnostics: readonly Diagnostic[], severity: Mark["severity"]): Notice[] {
  return diagnostics.map((diagnostic) => ({ ...diagnostic, severity }));
}

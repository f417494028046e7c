import { entry } from "../../base/collections.js";
import { Graph } from "../../graph/import-graph.js";
import type { GraphStore } from "../../graph/store.js";
import { type Diagnostic, UserError } from "../../base/diagnostic.js";
import type { Session } from "../session.js";
import { prepareContracts } from "./prepare.js";
import { type Outcome, runContract, type RunOptions } from "./run-contract.js";
import { type ContractView, createViews } from "../views/contract-views.js";

export type Run = Outcome & Omit<ContractView, "store"> & { readonly milliseconds: number };

export interface Runs {
  /** One for each contract that is sound enough to run. */
  readonly runs: readonly Run[];
  readonly problems: readonly Diagnostic[];
  /** What the first contract that failed threw. */
  readonly cause: unknown;
}

/** Runs each contract on its own view of the graph. Chains through the `focus` modules are preferred. */
export async function runContracts(
  session: Session,
  options: RunOptions & { readonly contracts?: readonly string[] | undefined } = {},
  focus?: ReadonlySet<number>,
): Promise<Runs> {
  const prepared = await prepareContracts(session, session.project, options.contracts);
  const viewOf = createViews(session);
  const graphs = new Map<GraphStore, Graph>();
  const runs: Run[] = [];
  const failures: UserError[] = [];
  for (const contract of prepared.contracts) {
    const started = performance.now();
    const { store, ...view } = viewOf(contract);
    const graph = entry(graphs, store, () => new Graph({ ...store, focus }));
    try {
      const outcome = await runContract(session, contract, graph, options);
      runs.push({ ...outcome, ...view, milliseconds: performance.now() - started });
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      failures.push(error);
    }
  }
  const problems = [prepared, ...runs, ...failures].flatMap((each) => each.problems);
  return { runs, problems, cause: failures[0]?.cause };
}

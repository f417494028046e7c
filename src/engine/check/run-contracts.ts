import { now } from "../../base/clock.js";
import { entry } from "../../base/collections.js";
import { Graph, type CompletedSearch } from "../../graph/import-graph.js";
import type { GraphStore } from "../../graph/store.js";
import { type Diagnostic, UserError } from "../../base/diagnostic.js";
import type { Settings } from "../../config/settings.js";
import type { Project } from "../../select/project.js";
import { forbiddenDirections } from "../directions.js";
import { type Session, sessionFor } from "../session.js";
import { type PreparedContract, prepareContracts } from "./prepare.js";
import { type OutcomeCache, QueryLog } from "./reuse.js";
import { type Outcome, runContract, type RunOptions } from "./run-contract.js";
import { importFilter } from "../views/checked-imports.js";
import { createFilteredGraph } from "../views/filtered-graph.js";
import { type ContractView, createViews, followsReexports } from "../views/contract-views.js";

/** An `Outcome` together with the view of the graph that its contract was checked on. */
export interface Run extends Outcome, ContractView {
  readonly milliseconds: number;
  /** No edit since an earlier run can have changed its outcome. */
  readonly isReused: boolean;
  /** Its searches for chains, from which the editor learns which other imports lie on them. */
  readonly searches: readonly CompletedSearch[];
}

export interface RunsOptions extends RunOptions {
  /** Ids. By default every contract is run. */
  readonly contracts?: readonly string[] | undefined;
  /** Leaves out what may be slow: custom contracts, and cuts, which are then ranked when they are read. */
  readonly quick?: boolean | undefined;
  /** The contracts run from the cheapest on. Their results keep the configuration's order. */
  readonly costOf?: ((id: string) => number) | undefined;
  /** Called before each contract runs. If it throws a `UserError`, that counts as the contract's failure. */
  readonly onStart?: ((contract: PreparedContract) => void) | undefined;
  /** Gets each result at once, even if another contract is at fault. */
  readonly onRun?: ((run: Run, session: Session) => void) | undefined;
}

/** The option that a resident workspace adds to those of its caller. */
export interface Reuse {
  /** The outcomes that still hold. New ones are added to it. */
  readonly known?: OutcomeCache | undefined;
}

export interface Runs {
  /** One for each contract whose options are valid enough for it to run. */
  readonly runs: readonly Run[];
  readonly problems: readonly Diagnostic[];
  /** What the first contract that failed threw. */
  readonly cause: unknown;
}

/** Runs each contract on its own view of the graph. Chains through the `focus` modules are preferred. */
export async function runContracts(
  session: Session,
  options: RunsOptions & Reuse = {},
  focus?: ReadonlySet<number>,
): Promise<Runs> {
  const prepared = await prepareContracts(session, session.projectOf, options.contracts, {
    builtInOnly: options.quick,
  });
  const viewOf = createViews(session, { lazily: true });
  const isForbidden = forbiddenDirections(session);
  const graphs = new Map<GraphStore, Graph>();
  const runs: Run[] = [];
  const failures: UserError[] = [];
  const searches: CompletedSearch[] = [];
  const graphOf = (store: GraphStore): Graph =>
    entry(graphs, store, () => new Graph({ ...store, focus, isForbidden }, (made) => searches.push(made)));
  const { costOf = () => 0 } = options;
  for (const contract of prepared.contracts.toSorted((a, b) => costOf(a.id) - costOf(b.id))) {
    searches.length = 0;
    const started = now();
    const view = viewOf(contract);
    const { store, pendingLevel } = view;
    try {
      options.onStart?.(contract);
      const known = !focus && isReusable(session.settings, contract) ? options.known : undefined;
      let found = known?.get(contract.id);
      const isReused = found !== undefined;
      if (!found) {
        const queries = new QueryLog();
        const watched = <T extends Graph | Project>(asked: T): T => (known ? queries.watch(asked) : asked);
        const graph =
          pendingLevel === "all"
            ? graphOf(store)
            : createFilteredGraph(
                store,
                importFilter(queries.watchFiles(session.scan), pendingLevel),
                graphOf,
              );
        const own = sessionFor(session, contract.section);
        const outcome = await runContract(
          { ...own, project: watched(own.project) },
          contract,
          watched(graph),
          options,
        );
        const milliseconds = now() - started;
        found = { outcome, searches: [...searches], queries, scan: session.scan, milliseconds };
        known?.set(contract.id, found);
      }
      // The outcome is the prototype, because spreading it would compute its lazy violations.
      const run = Object.assign(Object.create(found.outcome) as Outcome, view, {
        searches: found.searches,
        isReused,
        milliseconds: now() - started,
      });
      runs.push(run);
      options.onRun?.(run, session);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      failures.push(error);
    }
  }
  const ranks = new Map(prepared.contracts.map(({ id }, rank) => [id, rank]));
  runs.sort((a, b) => (ranks.get(a.contract.id) ?? 0) - (ranks.get(b.contract.id) ?? 0));
  const problems = [prepared, ...runs, ...failures].flatMap((each) => each.problems);
  return { runs, problems, cause: failures[0]?.cause };
}

/** A custom class may depend on anything, and `follow_reexports` depends on exports, which no query records. */
function isReusable(settings: Settings, contract: PreparedContract): boolean {
  return contract.file === undefined && !followsReexports(settings, contract);
}

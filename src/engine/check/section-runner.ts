import { UserError } from "../../base/diagnostic.js";
import type { RawSection } from "../../config/raw-configuration.js";
import { Graph } from "../../graph/import-graph.js";
import type { ContractType } from "../plugins/contract-types.js";
import type { Session } from "../session.js";
import { createViews } from "../views/contract-views.js";
import { type PreparedContract, prepareContract } from "./prepare.js";
import { type Outcome, runBuiltIn, runContract } from "./run-contract.js";

/** Runs a contract that no configuration lists, as a test does. Faults in its options throw a `UserError`. */
export interface SectionRunner {
  runBuiltIn(section: RawSection, type: ContractType): Outcome;
  runCustom(section: RawSection, type: ContractType): Promise<Outcome>;
}

export function createSectionRunner(session: Session): SectionRunner {
  const viewOf = createViews(session);
  function prepare(section: RawSection, type: ContractType): [Session, PreparedContract, Graph] {
    const name = section.options.get("type")?.lines[0]?.text ?? "";
    const { contracts, problems } = prepareContract(
      session,
      section,
      new Map([[name, type]]),
      session.project,
    );
    if (!contracts[0] || problems.length > 0) throw new UserError(problems);
    const { store, stale } = viewOf(contracts[0]);
    if (stale.length > 0) throw new UserError(stale);
    return [session, contracts[0], new Graph(store)];
  }
  function assertValid(outcome: Outcome): Outcome {
    if (outcome.problems.length > 0) throw new UserError(outcome.problems);
    return outcome;
  }
  return {
    runBuiltIn: (section, type) => assertValid(runBuiltIn(...prepare(section, type))),
    runCustom: async (section, type) => assertValid(await runContract(...prepare(section, type))),
  };
}

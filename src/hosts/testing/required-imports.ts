import type { Violation } from "../../contracts/kit/contract.js";
import { Required } from "../../contracts/required.js";
import type { Unit } from "../../select/project.js";

/** Unlike the `required` contract, `shouldImport` needs only one file of each selected module to have the import. */
export class RequiredImports extends Required {
  protected override findMissingImports(
    sources: readonly Unit[],
    demand: Unit,
    importers: ReadonlySet<string>,
  ): Violation[] {
    return sources
      .filter(({ modules }) => ![...modules].some((name) => importers.has(name)))
      .map(({ name }) => ({ message: `${name} does not import ${demand.expression}` }));
  }
}

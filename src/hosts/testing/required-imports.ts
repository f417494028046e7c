import type { ImportGraph } from "../../graph/types.js";
import { Contract, type ViolationsResult } from "../../contracts/kit/contract.js";
import { fields } from "../../config/fields/fields.js";
import { nothingToCheck } from "../../contracts/kit/option-problems.js";
import type { Unit } from "../../select/project.js";
import { isNegated } from "../../select/expression.js";
import { isImportOf } from "../../select/units.js";

/** Each module imports, directly, something that each required expression selects. */
export class RequiredImports extends Contract<typeof RequiredImports.fields> {
  static fields = {
    modules: fields.list(fields.moduleExpression({ mustExist: true, projectOnly: true })),
    required_modules: fields.list(fields.moduleExpression()),
  };

  check(graph: ImportGraph): ViolationsResult {
    const { modules, required_modules } = this.options;
    const exceptions = required_modules.filter(isNegated);
    const wanted = required_modules.filter((each) => !isNegated(each));
    const units = this.project.selectUnits(modules);
    const violations = wanted.flatMap((expression) => {
      const targets = this.project.selectUnits([expression, ...exceptions]);
      return units
        .filter((unit) => !targets.some((target) => importsDirectly(graph, unit, target)))
        .map(({ name }) => ({ message: `${name} does not import ${expression}` }));
    });
    const problems = wanted.length > 0 ? [] : [nothingToCheck("It has only '!' items.", "required_modules")];
    return { violations, problems };
  }
}

function importsDirectly(graph: ImportGraph, from: Unit, to: Unit): boolean {
  return [...from.modules].some((importer) =>
    [...graph.findModulesDirectlyImportedBy(importer)].some(
      (imported) =>
        to.modules.has(imported) &&
        graph.getImportDetails(importer, imported).some((details) => isImportOf(to, details)),
    ),
  );
}

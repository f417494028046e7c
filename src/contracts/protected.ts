import type { ImportGraph } from "../graph/types.js";
import { Contract, type Violation, type ViolationsResult } from "./kit/contract.js";
import { fields } from "../config/fields/fields.js";
import { takenBackProblems } from "./kit/option-problems.js";
import type { Unit } from "../select/project.js";
import { parseExpression } from "../select/expression.js";
import { isImportOf, modulesOf } from "../select/units.js";

/** Only the allowed importers may import the protected modules directly. */
export class Protected extends Contract<typeof Protected.fields> {
  static fields = {
    protected_modules: fields.list(fields.moduleExpression()),
    allowed_importers: fields.list(fields.moduleExpression({ projectOnly: true })),
    as_packages: fields.boolean({ default: true }),
  };

  check(graph: ImportGraph): ViolationsResult {
    const { protected_modules, allowed_importers, as_packages: asPackages } = this.options;
    const units = this.project.selectUnits(protected_modules, { asPackages });
    const allowed = modulesOf(this.project.selectUnits(allowed_importers, { asPackages }));
    const violations = units.flatMap((unit) => findTrespassers(graph, unit, allowed));
    return {
      violations,
      problems: takenBackProblems(this.project, "protected_modules", protected_modules, units),
    };
  }
}

function findTrespassers(graph: ImportGraph, unit: Unit, allowed: ReadonlySet<string>): Violation[] {
  const via = parseExpression(unit.expression).wildcard ? `\n(via ${unit.expression} expression)` : "";
  return [...unit.modules].sort().flatMap((imported) =>
    [...graph.findModulesThatDirectlyImport(imported)]
      .filter((importer) => !allowed.has(importer) && !unit.modules.has(importer))
      .flatMap((importer) => graph.getImportDetails(importer, imported))
      .filter((details) => isImportOf(unit, details))
      .map((details) => ({
        message: `${details.importer} is not allowed to import the protected ${unit.name}`,
        heading: `Illegal imports of protected package ${unit.name}${via}:`,
        target: unit.name,
        imports: [details],
      })),
  );
}

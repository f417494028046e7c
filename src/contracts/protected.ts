import type { ImportGraph } from "../graph/types.js";
import { Contract, type Violation, type ViolationsResult } from "../model/contract.js";
import { fields } from "../model/fields/fields.js";
import type { Unit } from "../model/project.js";
import { parseExpression } from "../model/selection/expression.js";
import { isImportOf, modulesOf, nothingToCheck } from "../model/units.js";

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
    const takesAllBack =
      units.length === 0 &&
      protected_modules.every((line) => line.startsWith("!") || this.project.select(line).size > 0);
    const problems = takesAllBack
      ? [nothingToCheck("Nothing is left to protect after its '!' lines.", "protected_modules")]
      : [];
    return { violations, problems };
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

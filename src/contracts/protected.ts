import { code } from "../base/markdown.js";
import { fields } from "../config/fields/fields.js";
import type { ImportGraph, ModulePair } from "../graph/types.js";
import { isNegated, parseExpression } from "../select/expression.js";
import type { Unit } from "../select/project.js";
import { importsInto, isImportOf, modulesOf } from "../select/units.js";
import { BuiltInContract } from "./kit/built-in-contract.js";
import type { Violation, ViolationsResult } from "./kit/contract.js";
import {
  isInside,
  listOf,
  overlaps,
  type PathRules,
  shownNames,
  type Subject,
  type Summary,
  WITHOUT_DESCENDANTS,
  withoutUnits,
} from "./kit/description.js";
import { takenBackProblems } from "./kit/option-problems.js";

/** Only the allowed importers may import the protected modules directly. */
export class Protected extends BuiltInContract<typeof Protected.fields> {
  static fields = {
    protected_modules: fields.list(fields.moduleExpression(), {
      description: "The modules, packages or subpaths to protect, also from each other.",
    }),
    allowed_importers: fields.list(fields.moduleExpression({ projectOnly: true }), {
      description: "The modules that may import them.",
    }),
    as_packages: fields.boolean({
      default: true,
      description: "If false, a name means one file, without the rest of its folder.",
    }),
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

  summarise(): Summary {
    const { project } = this;
    const { protected_modules, allowed_importers, as_packages } = this.options;
    const rule = `Only ${listOf(project, allowed_importers, "and")} may import ${listOf(project, protected_modules, "and")} directly.`;
    return {
      blocks: [as_packages ? rule : `${rule} ${WITHOUT_DESCENDANTS}`],
      arrows: [
        {
          from: shownNames(project, allowed_importers),
          kind: "alone may import",
          to: shownNames(project, protected_modules),
        },
      ],
    };
  }

  rulesFor(subject: Subject): PathRules {
    const { project } = this;
    const { protected_modules, allowed_importers, as_packages: asPackages } = this.options;
    const holders = project
      .selectUnits(protected_modules, { asPackages })
      .filter((unit) => overlaps(unit, subject));
    const importers = listOf(project, allowed_importers, "and");
    const around = holders.filter((unit) => isInside(subject, unit.modules));
    const lines = withoutUnits(project, protected_modules, around);
    const isAllowed = isInside(subject, modulesOf(project.selectUnits(allowed_importers, { asPackages })));
    const rule = isAllowed
      ? `It is among those that may import ${listOf(project, lines, "and")}.`
      : `It may not import ${listOf(project, lines, "or")} directly: only ${importers} may.`;
    return {
      own: lines.every(isNegated) ? [] : [rule],
      ofImporters: holders.map(
        (unit) => `From outside ${code(unit.name)}, only ${importers} may import it directly.`,
      ),
    };
  }

  /** An allowed importer that passes a name on is the way to it for everyone else. */
  override entryPointsFor({ importer }: ModulePair): string[] {
    const { protected_modules, allowed_importers, as_packages: asPackages } = this.options;
    const units = this.project.selectUnits(protected_modules, { asPackages });
    const closed = modulesOf(units.filter(({ modules }) => !modules.has(importer)));
    return [...modulesOf(this.project.selectUnits(allowed_importers, { asPackages }))].filter(
      (name) => !closed.has(name),
    );
  }
}

function findTrespassers(graph: ImportGraph, unit: Unit, allowed: ReadonlySet<string>): Violation[] {
  const via = parseExpression(unit.expression).wildcard ? `\n(via ${unit.expression} expression)` : "";
  const isAllowed = (importer: string): boolean => allowed.has(importer) || unit.modules.has(importer);
  return importsInto(graph, [...unit.modules].sort(), isAllowed)
    .filter((details) => isImportOf(unit, details))
    .map((details) => ({
      message: `${details.importer} is not allowed to import the protected ${unit.name}`,
      heading: `Illegal imports of protected package ${unit.name}${via}:`,
      target: unit.name,
      imports: [details],
    }));
}

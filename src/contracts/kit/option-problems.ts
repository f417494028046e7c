import type { Diagnostic } from "../../base/diagnostic.js";
import type { ModuleSet } from "../../graph/types.js";
import type { Project, Unit } from "../../select/project.js";
import { isNegated } from "../../select/expression.js";
import { hasScannedFile } from "../../select/units.js";

/** An error for each unit that shares a module with an earlier one. */
export function overlapProblems(units: readonly Unit[], option: string): Diagnostic[] {
  const owners = new Map<string, Unit>();
  const problems = new Map<string, Diagnostic>();
  for (const unit of units) {
    for (const name of unit.modules) {
      const owner = owners.get(name);
      if (!owner) owners.set(name, unit);
      // Two subpaths of one package share its module and nothing else.
      else if (!(owner.accepts && unit.accepts) && !problems.has(unit.expression)) {
        const message = `'${owner.name}' and '${unit.name}' overlap: both hold ${name}. Narrow one, or take the shared part out with a '!' line.`;
        problems.set(unit.expression, {
          code: "overlap",
          message,
          severity: "error",
          option,
          item: unit.expression,
        });
      }
    }
  }
  return [...problems.values()];
}

export function nothingToCheck(reason: string, option: string, item?: string): Diagnostic {
  return { code: "nothing-to-check", message: reason, severity: "unmatched", option, item };
}

/** The problem of a list that selects no scanned file, unless its own lines have been blamed already. */
export function unscannedProblems(
  project: Project,
  option: string,
  expressions: readonly string[],
  units: readonly ModuleSet[],
): Diagnostic[] {
  if (units.some((unit) => hasScannedFile(project, unit)) || hasFaultyLine(project, expressions)) return [];
  return [nothingToCheck("It selects no scanned file, so there is nothing to check.", option)];
}

/** The problem of a list whose `!` lines take back all that the others select. Packages may yet come. */
export function takenBackProblems(
  project: Project,
  option: string,
  expressions: readonly string[],
  units: readonly ModuleSet[],
): Diagnostic[] {
  const selectsFiles = (line: string): boolean =>
    project.selectUnits(line).some((unit) => hasScannedFile(project, unit));
  const lines = expressions.filter((line) => !isNegated(line));
  if (units.length > 0 || expressions.length === 0 || !lines.every(selectsFiles)) return [];
  return [nothingToCheck("Nothing is left of it after its '!' lines. Narrow them.", option)];
}

export function hasFaultyLine(project: Project, expressions: readonly string[]): boolean {
  return expressions.some((expression) => {
    const severity = project.diagnose(expression, { mustExist: true })?.severity;
    return severity === "error" || severity === "unmatched";
  });
}

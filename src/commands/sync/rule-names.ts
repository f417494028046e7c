import { formatRule, parseRule, type Rule } from "../../contracts/dependencies/dependency-rules.js";
import type { ImportDetails } from "../../graph/types.js";
import type { Project } from "../../select/project.js";
import { isImportOf } from "../../select/units.js";
import { spell } from "../../select/spelling.js";

/** How a rule can name an import's target, if it can. */
export function spellItem(project: Project, target: string, details: ImportDetails): string | undefined {
  const isExternal = project.moduleInfo(details.imported)?.file === undefined;
  const candidates = isExternal
    ? [target, `npm:${target}`, target.replace(/[^\w:@.-].*/s, "**")]
    : pathSpellings(target);
  return candidates.find(
    (item) =>
      survives({ subject: "a", items: [item] }) &&
      !project.diagnose(item) &&
      project.selectUnits(item).some((unit) => isImportOf(unit, details)),
  );
}

/** How the left of a rule can name a unit. */
export function spellSubject(project: Project, unit: string): string {
  const isSound = (subject: string): boolean =>
    !/^!|\{/.test(subject) &&
    survives({ subject, items: [] }) &&
    !project.diagnose(subject) &&
    project.selectUnits(subject).some(({ name }) => name === unit);
  return pathSpellings(unit).find(isSound) ?? unit;
}

function pathSpellings(name: string): string[] {
  return [name, `./${name}`, spell(name)];
}

function survives(rule: Rule): boolean {
  const text = formatRule(rule);
  return !/\p{Cc}|^[#;[]/u.test(text) && JSON.stringify(parseRule(text)) === JSON.stringify(rule);
}

import { joinWords } from "../../base/markdown.js";
import type { NamePattern } from "../../config/fields/name-patterns.js";
import type { RawSection } from "../../config/raw-configuration.js";
import { readSection } from "../../config/sections.js";
import { isInside, listOf, patternsOf, type Subject } from "../../contracts/kit/description.js";
import { fitsPaths, GROUP_OPTIONS } from "../../engine/groups.js";
import type { Session } from "../../engine/session.js";
import { isNegated } from "../../select/expression.js";
import type { Project } from "../../select/project.js";
import { modulesOf } from "../../select/units.js";

export interface GroupDescription {
  readonly name: string;
  /** What it selects, in words. */
  readonly members: string;
  /** What a file must declare, such as "a class that extends `Model`". It is empty if only the file's path counts. */
  readonly condition: string;
  /** Whether a file lies where the group selects from. */
  readonly mayHold: (subject: Subject) => boolean;
}

export function describeGroups({ configuration, projectOf }: Session): GroupDescription[] {
  return (configuration?.groups ?? []).map((section) => describeGroup(section, projectOf(section)));
}

function describeGroup(section: RawSection, project: Project): GroupDescription {
  const { values } = readSection(section, GROUP_OPTIONS);
  const phrase = (words: string, patterns: readonly NamePattern[]): string[] =>
    patterns.length > 0 ? [`${words} ${patternsOf(patterns, "or")}`] : [];
  const ofClass = [
    ...phrase("is named", values.class_names),
    ...phrase("extends", values.extends),
    ...phrase("implements", values.implements),
    ...phrase("has the decorator", values.decorators),
  ];
  const conditions = [
    ...(ofClass.length > 0 ? [`a class that ${joinWords(ofClass, "and")}`] : []),
    ...phrase("a function named", values.function_names),
    ...phrase("the directive", values.directives),
  ];
  const condition = conditions.join(", and ");
  const everything = project.folder === "." ? "**" : ".";
  const scope = values.modules.every(isNegated) ? [everything, ...values.modules] : values.modules;
  const where = [
    ...(scope.join() === "**" ? [] : [`in ${listOf(project, scope, "or")}`]),
    ...phrase("whose path is", values.paths),
    ...(condition === "" ? [] : [`with ${condition}`]),
  ];
  return {
    name: `$${section.id}`,
    members: ["the files", ...where].join(" "),
    condition,
    mayHold: (subject) =>
      isInside(subject, modulesOf(project.selectUnits(scope))) &&
      fitsPaths(values.paths, subject.file ?? "", project),
  };
}

import { joinWords } from "../../base/markdown.js";
import type { NamePattern } from "../../config/fields/name-patterns.js";
import type { RawSection } from "../../config/raw-options.js";
import { readSection } from "../../config/sections.js";
import { listOf, patternsOf } from "../../contracts/kit/description.js";
import { GROUP_OPTIONS } from "../../engine/groups.js";
import { isNegated } from "../../select/expression.js";
import type { Project } from "../../select/project.js";

export interface GroupDescription {
  readonly name: string;
  /** The expressions that it selects from. */
  readonly scope: readonly string[];
  /** What a file must have, such as "a class that extends `Model`". Empty if its place is enough. */
  readonly condition: string;
}

export function describeGroup(section: RawSection): GroupDescription {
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
  const scope = values.modules.every(isNegated) ? ["**", ...values.modules] : values.modules;
  return { name: `$${section.id}`, scope, condition: conditions.join(", and ") };
}

export function membersInWords({ scope, condition }: GroupDescription, project: Project): string {
  const where = scope.join() === "**" ? "" : ` in ${listOf(project, scope, "or")}`;
  return `the files${where}${condition === "" ? "" : ` with ${condition}`}`;
}

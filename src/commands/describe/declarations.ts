import { readSection } from "../../config/sections.js";
import { type Conventions, WORDING } from "../../contracts/conventions.js";
import type { NamePattern } from "../../config/fields/name-patterns.js";
import type { Project } from "../../select/project.js";
import type { RawSection } from "../../config/raw-options.js";
import { isNegated } from "../../select/expression.js";
import { modulesOf } from "../../select/units.js";
import { bullets, codes, joinWords } from "../../formats/markdown.js";
import { GROUP_OPTIONS } from "../../engine/groups.js";
import { type Describer, listOf, overlaps } from "./describer.js";

export const conventions: Describer<Conventions["options"]> = {
  summarise({ options, project }) {
    return { blocks: [`In ${listOf(project, options.modules, "and")}:`, bullets(demands(options))] };
  },

  dutiesOf(subject, { options, project }) {
    const modules = modulesOf(project.selectUnits(options.modules));
    if (!overlaps(subject, { modules })) return {};
    const where =
      subject.file === undefined ? [`These hold in ${listOf(project, options.modules, "and")}.`] : [];
    return { own: [...demands(options), ...where] };
  },
};

function demands(options: Conventions["options"]): string[] {
  return (Object.keys(WORDING) as (keyof typeof WORDING)[]).flatMap((rule) => {
    const [whom, verb] = WORDING[rule];
    return [false, true].flatMap((negated) => {
      const texts = options[rule].filter((pattern) => pattern.negated === negated).map(({ text }) => text);
      return texts.length > 0 ? `${whom} must ${negated ? "not " : ""}${verb} ${codes(texts, "or")}.` : [];
    });
  });
}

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

export function patternsOf(patterns: readonly NamePattern[], conjunction: "and" | "or"): string {
  const texts = (negated: boolean): string[] =>
    patterns.filter((each) => each.negated === negated).map(({ text }) => text);
  const [wanted, banned] = [texts(false), texts(true)];
  if (wanted.length === 0) return `anything but ${codes(banned, "or")}`;
  return codes(wanted, conjunction) + (banned.length > 0 ? ` (except ${codes(banned, "and")})` : "");
}

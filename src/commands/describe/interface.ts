import type { Grant } from "../../contracts/interface/exposed-names.js";
import { Interface } from "../../contracts/interface/interface.js";
import { groupBy } from "../../base/collections.js";
import type { Project } from "../../select/project.js";
import { isNegated } from "../../select/expression.js";
import { modulesOf } from "../../select/units.js";
import { bullets, code, codes, someCodes } from "../../formats/markdown.js";
import { patternsOf } from "./declarations.js";
import { type Describer, isInside, listOf, overlaps, spell, withoutUnits } from "./describer.js";

type Options = Interface["options"];

export const publicInterface: Describer<Options> = {
  summarise({ options, project }) {
    const rule = `From outside, each of ${listOf(project, options.modules, "and")} may be imported only through its ${codes(options.entry_points, "or")}.`;
    return { blocks: [rule, bullets(grantSentences(options, project))] };
  },

  dutiesOf(subject, contract) {
    const { options, project } = contract;
    const { modules, entry_points, expose, exclusive } = options;
    const homes = project
      .selectUnits(modules.filter((line) => !isNegated(line)))
      .filter((unit) => isInside(subject, unit.modules));
    const others = withoutUnits(project, modules, homes);
    const isIn = (expressions: readonly string[]): boolean =>
      isInside(subject, modulesOf(project.selectUnits(expressions)));
    const grants = expose
      .flat()
      .filter(({ importer }) => (importer === undefined ? !isIn(exclusive) : isIn([importer])));
    const reserved = expose.flat().filter((grant) => grant.importer !== undefined && !grants.includes(grant));
    const names = grants.length > 0 ? `only ${namesIn(grants)}` : "no names";
    const own = [
      `It may import ${listOf(project, others, "and")} only through the entry points: ${codes(entry_points, "and")}.`,
      ...(expose.length > 0
        ? [
            `It may take ${names} from them.`,
            ...(grants.length > 0 ? grantSentences({ expose: [reserved], exclusive: [] }, project) : []),
          ]
        : []),
    ];

    const ofImporters = project
      .selectUnits(modules)
      .filter((unit) => overlaps(unit, subject))
      .flatMap((unit) => {
        const entries = new Interface(contract).entriesOf(unit, entry_points);
        if (subject.file !== undefined && isInside(subject, entries))
          return [
            `It is an entry point of ${code(unit.name)}, so others may import it.`,
            ...grantSentences(options, project),
          ];
        const files = [...entries].flatMap((name) => project.moduleInfo(name)?.file ?? []);
        const doors =
          files.length > 0
            ? someCodes(files, "or")
            : `its ${codes(entry_points, "or")}, which does not exist yet`;
        return subject.file === undefined
          ? `From outside, ${code(unit.name)} may be imported only through ${doors}.`
          : `Only ${code(unit.name)} may import it. All others must go through ${doors}.`;
      });
    return { own: others.every(isNegated) ? [] : own, ofImporters };
  },
};

function grantSentences(
  { expose, exclusive }: Pick<Options, "expose" | "exclusive">,
  project: Project,
): string[] {
  return [
    ...Array.from(
      groupBy(expose.flat(), ({ importer }) => importer),
      ([importer, grants]) =>
        importer === undefined
          ? `Of the exported names, importers may take only ${namesIn(grants)}.`
          : `${code(spell(project, importer))} is given ${namesIn(grants)}.`,
    ),
    ...(exclusive.length > 0 ? [`${listOf(project, exclusive, "and")} may take nothing else.`] : []),
  ];
}

function namesIn(grants: readonly Grant[]): string {
  return patternsOf(
    grants.flatMap(({ patterns }) => patterns),
    "and",
  );
}

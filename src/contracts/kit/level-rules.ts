import { code, someCodes } from "../../base/markdown.js";
import { layerSearch, type Level } from "../../graph/layers.js";
import type { ImportGraph } from "../../graph/types.js";
import type { Unit } from "../../select/project.js";
import {
  evenIndirectly,
  namesOf,
  overlaps,
  type PathRules,
  type Subject,
  unitsReaching,
  who,
} from "./description.js";

/** What an order of layers, or one line of independent modules, asks of a file or folder. */
export function rulesInLevels(
  subject: Subject,
  levels: readonly Level<Unit>[],
  graph: () => ImportGraph,
  options: { readonly title: string; readonly allow_indirect_imports: boolean },
): Required<PathRules> {
  const { sources: members, isIllegal = () => false } = layerSearch(levels);
  const others = (unit: Unit, test: (other: Unit) => boolean): string[] =>
    namesOf(members.filter((other) => other !== unit && test(other)));
  const holders = members.filter((unit) => overlaps(unit, subject));
  const own = holders.flatMap((unit) => {
    const it = who(subject, unit);
    const allowed = others(unit, (other) => !isIllegal(unit, other));
    const barred = others(unit, (other) => isIllegal(unit, other));
    return [
      ...(it === "It" ? [`It is in ${options.title}${code(unit.name)}.`] : []),
      ...(allowed.length > 0 ? [`${it} may import ${someCodes(allowed, "and")}.`] : []),
      ...(barred.length > 0
        ? [`${it} may not import ${someCodes(barred, "or")}${evenIndirectly(options)}.`]
        : []),
    ];
  });
  const ofImporters = holders.flatMap((unit) => {
    const barred = others(unit, (other) => isIllegal(other, unit));
    return barred.length > 0
      ? `${who(subject, unit)} may not be imported by ${someCodes(barred, "or")}.`
      : [];
  });
  if (holders.length > 0 || options.allow_indirect_imports) return { own, ofImporters };

  const users = unitsReaching(subject, members, graph(), members).filter((user) =>
    members.some((other) => isIllegal(user, other)),
  );
  const barred = members.filter((other) => users.some((user) => isIllegal(user, other)));
  const inherited = `It is used by ${someCodes(namesOf(users), "and")}, so it may not import ${someCodes(namesOf(barred), "or")}, even indirectly.`;
  return { own: barred.length > 0 ? [inherited] : [], ofImporters };
}

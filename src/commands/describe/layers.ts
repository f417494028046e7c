import type { Independence } from "../../contracts/independence.js";
import {
  listedModules,
  resolveStacks,
  siblingsOf,
  withoutParentheses,
} from "../../contracts/layers/layer-lines.js";
import type { Layers } from "../../contracts/layers/layers.js";
import { isWithin } from "../../graph/hierarchy.js";
import { type Level, layerSearch } from "../../graph/layer-order.js";
import type { ImportGraph } from "../../graph/types.js";
import type { Project, Unit } from "../../select/project.js";
import { isNegated, takenOutBy } from "../../select/expression.js";
import { modulesOf } from "../../select/units.js";
import type { SketchArrow } from "../../formats/diagram/sketch.js";
import { code, codes, joinWords, someCodes } from "../../formats/markdown.js";
import {
  type Describer,
  type Duties,
  isInside,
  listOf,
  namesOf,
  overlaps,
  spell,
  spellAll,
  type Subject,
  unitsReaching,
  who,
} from "./describer.js";

type LayerOptions = Layers["options"];

export const layers: Describer<LayerOptions> = {
  summarise({ options, project }) {
    const { containers, exhaustive, exhaustive_ignores } = options;
    const lines = writtenLines(options, project);
    const items = lines.map(({ members, independent }, index) => {
      const names = members.map(
        ({ name, notes }) => code(name) + (notes.length > 0 ? ` (${notes.join(", ")})` : ""),
      );
      const relation = independent ? ", which may not import each other" : ", which may import each other";
      return `${index + 1}. ${joinWords(names, "and")}${members.length > 1 ? relation : ""}`;
    });
    const where = containers.length > 0 ? `Inside ${listOf(project, containers, "and")}, a` : "A";
    const exceptions = takenOutBy(options.layers);
    const ignored = exhaustive_ignores.length > 0 ? `, except ${codes(exhaustive_ignores, "and")}` : "";
    const notes = [
      options.closed_layers.length > 0 ? "No layer may skip past a closed one." : "",
      exceptions.length > 0 ? `No layer holds ${codes(exceptions, "or")}.` : "",
      exhaustive ? `Every child must be one of these layers${ignored}.` : "",
    ];
    const [container = "", other] = containers
      .filter((each) => !isNegated(each))
      .map((each) => spell(project, each));
    const prefix =
      container === "" || container === "." ? "" : `${container}${other === undefined ? "" : " etc. "}/`;
    const boxes = lines.map(({ members }) => members.map(({ name }) => [prefix + name]));
    return {
      blocks: [
        `${where} layer may import those below it, and never one above it, even indirectly.`,
        items.join("\n"),
        notes.filter(Boolean).join(" "),
      ],
      arrows: boxes.flatMap((higher, index) =>
        higher.flatMap((from) =>
          (boxes[index + 1] ?? []).map((to): SketchArrow => ({ from, kind: "may import", to })),
        ),
      ),
    };
  },

  dutiesOf(subject, { options, project }, graph) {
    const all = resolveStacks(options, project).map((stack) => {
      const { container, levels } = stack;
      const duties = dutiesInLevels(subject, levels, graph, "the layer ");
      if (!options.exhaustive || container === undefined || subject.file === undefined) return duties;
      const members = levels.flatMap((level) => level.members);
      const listed = listedModules(options, project, stack);
      const contained = modulesOf(project.selectUnits(options.containers));
      const child = [...graph().findChildren(container)].find((name) => isWithin(subject.name, name));
      if (
        child === undefined ||
        listed.has(child) ||
        isInside(subject, listed) ||
        !isInside(subject, contained)
      )
        return duties;
      const unlisted = `It lies in none of the layers of ${code(container)}, which breaks this contract. Put it in ${someCodes(namesOf(members), "or")}, or list ${code(child)} as a layer.`;
      return { ...duties, own: [unlisted, ...duties.own] };
    });
    return { own: all.flatMap(({ own }) => own), ofImporters: all.flatMap(({ ofImporters }) => ofImporters) };
  },
};

export const independence: Describer<Independence["options"]> = {
  summarise({ options: { modules }, project }) {
    const names = spellAll(project, modules);
    const [first = "", second] = names;
    const isPair = names.length === 2 && second !== undefined && !modules.some(isNegated);
    const whom = names.length === 1 ? "The modules of " : "";
    return {
      blocks: [`${whom}${listOf(project, modules, "and")} may not import each other, even indirectly.`],
      arrows: [{ from: isPair ? [first] : names, kind: "independent", to: isPair ? [second] : names }],
    };
  },

  dutiesOf(subject, { options, project }, graph) {
    const members = project.selectUnits(options.modules);
    return dutiesInLevels(subject, [{ members, independent: true, closed: false }], graph, "");
  },
};

function dutiesInLevels(
  subject: Subject,
  levels: readonly Level<Unit>[],
  graph: () => ImportGraph,
  title: string,
): Required<Duties> {
  const { sources: members, isIllegal = () => false } = layerSearch(levels);
  const others = (unit: Unit, test: (other: Unit) => boolean): string[] =>
    namesOf(members.filter((other) => other !== unit && test(other)));
  const holders = members.filter((unit) => overlaps(unit, subject));
  const own = holders.flatMap((unit) => {
    const it = who(subject, unit);
    const allowed = others(unit, (other) => !isIllegal(unit, other));
    const barred = others(unit, (other) => isIllegal(unit, other));
    return [
      ...(it === "It" ? [`It is in ${title}${code(unit.name)}.`] : []),
      ...(allowed.length > 0 ? [`${it} may import ${someCodes(allowed, "and")}.`] : []),
      ...(barred.length > 0 ? [`${it} may not import ${someCodes(barred, "or")}, even indirectly.`] : []),
    ];
  });
  const ofImporters = holders.flatMap((unit) => {
    const barred = others(unit, (other) => isIllegal(other, unit));
    return barred.length > 0
      ? `${who(subject, unit)} may not be imported by ${someCodes(barred, "or")}.`
      : [];
  });
  if (holders.length > 0) return { own, ofImporters };

  const users = unitsReaching(subject, members, graph(), members).filter((user) =>
    members.some((other) => isIllegal(user, other)),
  );
  const barred = members.filter((other) => users.some((user) => isIllegal(user, other)));
  const inherited = `It is used by ${someCodes(namesOf(users), "and")}, so it may not import ${someCodes(namesOf(barred), "or")}, even indirectly.`;
  return { own: barred.length > 0 ? [inherited] : [], ofImporters };
}

/** The lines as the configuration has them, with optional layers that do not exist yet. */
function writtenLines(
  { layers: lines, containers, closed_layers }: LayerOptions,
  project: Project,
): { members: { name: string; notes: string[] }[]; independent: boolean }[] {
  const withins = containers.length > 0 ? [...project.select(containers)] : [undefined];
  const nameOf = (expression: string): string =>
    containers.length > 0 ? expression : spell(project, expression);
  const closed = closed_layers.map((each) => nameOf(withoutParentheses(each)));
  return lines
    .filter((line) => !isNegated(line))
    .map((line) => ({
      independent: line.includes("|"),
      members: siblingsOf(line).map((written) => {
        const bare = withoutParentheses(written);
        const isOptional =
          bare !== written &&
          withins.every((within) => project.selectUnits(written, { within }).length === 0);
        const name = nameOf(isOptional ? bare : written);
        return {
          name,
          notes: [...(isOptional ? ["optional"] : []), ...(closed.includes(name) ? ["closed"] : [])],
        };
      }),
    }));
}

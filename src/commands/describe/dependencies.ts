import type { Dependencies } from "../../contracts/dependencies/dependencies.js";
import { fillIn, placeholdersIn, selectBound } from "../../contracts/dependencies/placeholders.js";
import { groupBy } from "../../base/collections.js";
import type { Project } from "../../select/project.js";
import { isNegated, takenOutBy } from "../../select/expression.js";
import { modulesOf } from "../../select/units.js";
import type { SketchArrow } from "../../formats/diagram/sketch.js";
import { bullets, code, codes, joinWords } from "../../formats/markdown.js";
import { type Describer, isInside, listOf, overlaps, spell, who } from "./describer.js";

type Options = Dependencies["options"];

const KINDS = { local: "the project's own modules", npm: "packages", node: "Node's built-ins" };

export const dependencies: Describer<Options> = {
  summarise({ options, project }) {
    const { utilities, exhaustive, exact } = options;
    const rules = options.rules.filter(({ subject }) => !isNegated(subject));
    const freed = options.rules.map(({ subject }) => subject).filter(isNegated);
    const items = rules.map(({ subject, items: listed }) => {
      const [allowed, banned] = split(project, listed);
      const bans = banned.length > 0 ? `; never ${codes(banned, "or")}` : "";
      return `${code(spell(project, subject))}: ${allowed.length > 0 ? codes(allowed, "and") : "nothing else"}${bans}`;
    });
    const [placeholder] = rules.flatMap(({ subject }) => placeholdersIn(subject));
    const notes = [
      placeholder === undefined ? "" : `${code(placeholder)} stands for the same name on both sides.`,
      freed.length > 0 ? `No rule binds ${codes(split(project, freed)[1], "or")}.` : "",
      exhaustive ? "Every file must be under a rule." : "",
      exact ? "Whatever is listed must be imported." : "",
      ...unrestricted(options),
    ];
    const shared = utilities.length > 0 ? `, ${listOf(project, utilities, "and")},` : "";
    return {
      blocks: [
        `Each of these may import only itself${shared} and what is listed for it.`,
        bullets(items),
        notes.filter(Boolean).join(" "),
      ],
      arrows: rules.flatMap(({ subject, items: listed }) =>
        listed.map((item): SketchArrow => ({
          from: [spell(project, subject)],
          kind: isNegated(item) ? "may not import" : "may import",
          to: [spell(project, item)],
        })),
      ),
    };
  },

  dutiesOf(subject, { options, project }) {
    const freed = options.rules.map((rule) => rule.subject).filter(isNegated);
    const covers = options.rules
      .filter((rule) => !isNegated(rule.subject))
      .flatMap((rule) =>
        selectBound(project, rule.subject, freed).map(({ unit, bindings }) => ({
          unit,
          items: rule.items.map((item) => fillIn(item, bindings)),
        })),
      );
    const holders = covers.filter(({ unit }) => overlaps(unit, subject));
    // The lists of all the rules that cover a file add up.
    const own = [...groupBy(holders, ({ unit }) => who(subject, unit))].flatMap(([it, group]) => {
      const inner = group.map(({ unit }) => unit);
      const all = holders.filter(
        (cover) =>
          group.includes(cover) || (it !== "It" && inner.every((unit) => isInside(unit, cover.unit.modules))),
      );
      const [allowed, banned] = split(
        project,
        all.flatMap(({ items }) => items),
      );
      const listed = [...all.map(({ unit }) => unit.name), ...allowed, ...options.utilities];
      return [
        `${it} may import only ${listOf(project, listed, "and")}.`,
        ...(banned.length > 0 ? [`${it} may not import ${codes(banned, "or")}.`] : []),
      ];
    });
    if (own.length > 0) return { own: [...own, ...unrestricted(options)] };
    const isFreed = isInside(subject, modulesOf(project.selectUnits(takenOutBy(freed))));
    const uncovered =
      "No rule covers it, which breaks this contract. Put it in a module that has a rule, or add a rule for it.";
    return { own: options.exhaustive && !isFreed ? [uncovered] : [] };
  },
};

function split(project: Project, items: readonly string[]): [allowed: string[], banned: string[]] {
  const names = (negated: boolean): string[] =>
    items.filter((item) => isNegated(item) === negated).map((item) => spell(project, item));
  return [names(false), names(true)];
}

function unrestricted({ restrict }: Options): string[] {
  const free = Object.entries(KINDS).flatMap(([kind, words]) =>
    (restrict as ReadonlySet<string>).has(kind) ? [] : words,
  );
  return free.length > 0 ? [`This does not limit imports of ${joinWords(free, "or")}.`] : [];
}

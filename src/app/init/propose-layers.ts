import { at } from "../../graph/collections.js";
import { childOf } from "../../scan/disk/paths.js";
import { arrange, type Arrangement } from "./arrange.js";
import type { Choices } from "./choices.js";
import { layersContract } from "./contracts.js";
import type { DraftContract } from "./draft.js";
import { idFor, wordsFor } from "./spelling.js";
import type { Stack } from "./stacks.js";
import type { Survey, Traffic } from "./survey.js";

export interface Layering extends Arrangement {
  readonly stack: Stack;
  /** The order holds only for the imports that exist when the code runs. */
  readonly ignoresTypes: boolean;
}

/** Finds the order of a stack. `order` has names of the stack that are to keep theirs. */
export function findLayering(
  survey: Survey,
  whole: Stack,
  order: readonly string[],
  choices: Choices,
): Layering {
  const isAmong = (modules: readonly string[]) => (name: string) =>
    whole.containers.some((container) => modules.includes(childOf(container, name)));
  const names = [...new Set([...whole.names, ...order])].filter(
    (name) => order.includes(name) || !isAmong(choices.leftOut)(name),
  );
  const stack = { ...whole, names };
  const constraints = {
    order: order.map((name) => names.indexOf(name)),
    utilities: names
      .filter((name) => isAmong(choices.utilities)(name) && !order.includes(name))
      .map((name) => names.indexOf(name)),
  };
  const strict = arrange(trafficIn(survey, stack, true), constraints);
  if (strict.against === 0 && strengthOf(strict) === 1) return { ...strict, stack, ignoresTypes: false };

  // Some teams let types go any way. Then the order of the other imports is much clearer.
  const loose = arrange(trafficIn(survey, stack, false), constraints);
  const isClearer =
    strengthOf(loose) >= strengthOf(strict) + 0.1 ||
    (strengthOf(loose) >= strengthOf(strict) && strict.against >= loose.against * 3 + 20);
  return { ...(isClearer ? loose : strict), stack, ignoresTypes: isClearer };
}

/** The share of pairs of modules that an arrangement has a rule for. */
export function strengthOf({ lines }: Arrangement): number {
  const pairs = (count: number): number => (count * (count - 1)) / 2;
  const all = pairs(lines.reduce((sum, { members }) => sum + members.length, 0));
  const free = lines.reduce((sum, { members, tangled }) => sum + (tangled ? pairs(members.length) : 0), 0);
  return all === 0 ? 0 : 1 - free / all;
}

export function proposeLayers(
  survey: Survey,
  { stack, lines, ignoresTypes }: Layering,
  isFirst: boolean,
): DraftContract {
  const { containers, names } = stack;
  const [where = ".", ...others] = survey.spellTogether(containers);
  const place = where === "." ? "the project" : wordsFor(where) + (others.length > 0 ? " and its like" : "");
  const comment = [
    ...(isFirst
      ? [
          "From high to low: a layer may import those below it, never those above.",
          "On one line, `a | b` may not import each other, and `a : b` may.",
        ]
      : [`The order that imports follow inside ${place}.`]),
    ...(ignoresTypes ? ["Imports of types go both ways today, so they are left free."] : []),
  ];
  return layersContract(
    survey,
    { id: isFirst ? "layers" : `${idFor(where)}-layers`, name: `Layers of ${place}`, comment },
    containers,
    lines.map(({ members, tangled }) => ({ names: members.map((index) => at(names, index)), tangled })),
    { exclude_type_checking_imports: ignoresTypes ? "true" : undefined },
  );
}

/** The sum over all its containers. */
function trafficIn(survey: Survey, { containers, names }: Stack, withTypes: boolean): Traffic {
  const each = containers.map((container) =>
    survey.trafficBetween(
      names.map((name) => childOf(container, name)),
      { withTypes },
    ),
  );
  return names.map((_, from) =>
    names.map((_, to) => each.reduce((sum, traffic) => sum + at(at(traffic, from), to), 0)),
  );
}

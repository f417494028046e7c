import { at } from "../../base/collections.js";
import { isWithin } from "../../graph/hierarchy.js";
import { childOf } from "../../scan/disk/paths.js";
import { arrange, type Arrangement, HABIT, type Line } from "./arrange.js";
import type { Choices } from "./choices.js";
import { layersContract } from "./contracts.js";
import type { DraftContract } from "./draft.js";
import { ignoredImportOf } from "./loaders.js";
import { idFor, wordsFor } from "./contract-names.js";
import type { Stack } from "./stacks.js";
import { type Survey, totalOf, type Traffic } from "./survey.js";

export interface Layering extends Arrangement {
  readonly stack: Stack;
  /** The order holds only for the imports that exist when the code runs. */
  readonly ignoresTypes: boolean;
}

/** Between two modules of some hundred files, one import does not make one the other's foundation. */
const FILES_FOR_A_STRAY_IMPORT = 100;
const ENTRY_FILE = /^(?:index|main)$/;

/** Finds the order of a stack. `order` has names of the stack that are to keep theirs. */
export function findLayering(
  survey: Survey,
  whole: Stack,
  order: readonly string[],
  choices: Choices,
): Layering {
  const isAmong = (modules: readonly string[]) => (name: string) =>
    whole.containers.some((container) => modules.includes(childOf(container, name)));
  // An index that its own siblings import is a barrel, and only a way from one layer to another.
  const barrels = whole.containers
    .map((each) => childOf(each, "index"))
    .filter((index) => survey.isIndexFile(index) && survey.isImported(index));
  const names = [...new Set([...whole.names, ...order])].filter(
    (name) => order.includes(name) || !isAmong([...choices.leftOut, ...barrels])(name),
  );
  const stack = { ...whole, names };
  const constraints = {
    order: order.map((name) => names.indexOf(name)),
    utilities: names
      .filter((name) => isAmong(choices.utilities)(name) && !order.includes(name))
      .map((name) => names.indexOf(name)),
  };
  const [all, runtime] = [trafficIn(survey, stack, true), trafficIn(survey, stack, false)];
  const strict = arrange(all, constraints);
  // Some teams let types go any way. Then the order of the other imports is much clearer.
  const loose = arrange(runtime, constraints);
  const merit = (arrangement: Arrangement): number => ruledPairs(arrangement) - arrangement.against;
  const isClearer =
    totalOf(all) - totalOf(runtime) >= HABIT &&
    merit(loose) - merit(strict) >=
      Math.max(ruledPairs(loose) > ruledPairs(strict) ? 1 : HABIT, ruledPairs(strict) / 8);
  const { lines, against } = isClearer ? loose : strict;
  const isEntry = (name: string, index: number): boolean =>
    ENTRY_FILE.test(name) &&
    !order.includes(name) &&
    !constraints.utilities.includes(index) &&
    !stack.containers.some((container) => survey.isFolder(childOf(container, name))) &&
    all.every((row) => at(row, index) === 0);
  const entries = names.flatMap((name, index) => (isEntry(name, index) ? [index] : []));
  return { lines: raised(lines, entries), against, stack, ignoresTypes: isClearer };
}

/** An entry file is there to import the rest, whatever it imports today. */
function raised(lines: readonly Line[], entries: readonly number[]): Line[] {
  const rest = lines.map((line) => ({
    ...line,
    members: line.members.filter((each) => !entries.includes(each)),
  }));
  return [{ members: entries, tangled: true }, ...rest].filter(({ members }) => members.length > 0);
}

/** The share of pairs of modules that an arrangement has a rule for. */
export function strengthOf(arrangement: Arrangement): number {
  return ruledPairs(arrangement) / Math.max(1, pairsOf(arrangement.lines.flatMap(({ members }) => members)));
}

function ruledPairs({ lines }: Arrangement): number {
  const free = lines.reduce((sum, { members, tangled }) => sum + (tangled ? pairsOf(members) : 0), 0);
  return pairsOf(lines.flatMap(({ members }) => members)) - free;
}

function pairsOf({ length }: readonly unknown[]): number {
  return (length * (length - 1)) / 2;
}

export function proposeLayers(
  survey: Survey,
  { stack, lines, ignoresTypes }: Layering,
  isFirst: boolean,
): DraftContract {
  const { containers, names } = stack;
  const [where = ".", ...others] = survey.spellTogether(containers);
  const place = where === "." ? "the project" : wordsFor(where) + (others.length > 0 ? " and its like" : "");
  const loaders = survey.loaders.filter(({ importer }) =>
    containers.some((each) => isWithin(importer, each)),
  );
  const comment = [
    ...(isFirst
      ? [
          "From high to low: a layer may import those below it, never those above.",
          "On one line, `a | b` may not import each other, and `a : b` may. `(a)` need not exist.",
        ]
      : [`The order that imports follow inside ${place}.`]),
    ...(ignoresTypes ? ["Imports of types go both ways today, so they are left free."] : []),
    ...(isFirst && loaders.length > 0
      ? ["Besides the tests, what loads plug-ins by a glob is ignored."]
      : []),
  ];
  return layersContract(
    survey,
    { id: isFirst ? "layers" : `${idFor(where)}-layers`, name: `Layers of ${place}`, comment },
    containers,
    lines.map(({ members, tangled }) => ({ names: members.map((index) => at(names, index)), tangled })),
    {
      exclude_type_checking_imports: ignoresTypes ? "true" : undefined,
      ignore_imports: loaders.map(ignoredImportOf),
    },
  );
}

/** The sum over all its containers, without strays. */
function trafficIn(survey: Survey, { containers, names }: Stack, withTypes: boolean): Traffic {
  const modules = containers.map((container) => names.map((name) => childOf(container, name)));
  const each = modules.map((members) => survey.trafficBetween(members, { withTypes }));
  const sizes = names.map((_, index) =>
    Math.max(...modules.map((members) => survey.sizeOf(at(members, index)))),
  );
  return names.map((_, from) =>
    names.map((_, to) => {
      const count = each.reduce((sum, traffic) => sum + at(at(traffic, from), to), 0);
      return count * FILES_FOR_A_STRAY_IMPORT <= Math.min(at(sizes, from), at(sizes, to)) ? 0 : count;
    }),
  );
}

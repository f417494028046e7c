import { at } from "../../base/collections.js";
import { isWithin } from "../../graph/hierarchy.js";
import { childOf } from "../../scan/disk/paths.js";
import { arrange, type Arrangement, type Constraints, type Line } from "./layer-order.js";
import type { Choices } from "../choices.js";
import { layersContract } from "../contracts.js";
import { type DraftContract, idFor, wordsFor } from "../../draft/draft.js";
import { ignoredImportOf } from "../plugin-loaders.js";
import type { Stack } from "./stacks.js";
import { type Codebase, totalOf, type ImportCounts } from "../codebase.js";
import { THRESHOLDS } from "../thresholds.js";

export interface Layering extends Arrangement {
  readonly stack: Stack;
  /** The order holds only for the imports that exist when the code runs. */
  readonly ignoresTypes: boolean;
}

const ENTRY_FILE = /^(?:index|main)$/;

const HOW_TO_READ = [
  "From high to low: a layer may import those below it, never those above.",
  "On one line, `a | b` may not import each other, and `a : b` may. `(a)` need not exist.",
];
export const TYPES_ARE_FREE = "Imports of types go both ways today, so they are left free.";

/** Finds the order of a stack. `order` has names of the stack that are to keep theirs. */
export function findLayering(
  codebase: Codebase,
  whole: Stack,
  order: readonly string[],
  choices: Choices,
): Layering {
  const isAmong = (modules: readonly string[]) => (name: string) =>
    whole.containers.some((container) => modules.includes(childOf(container, name)));
  // An index that its own siblings import is a barrel, and only a way from one layer to another.
  const barrels = whole.containers
    .map((each) => childOf(each, "index"))
    .filter((index) => codebase.isIndexFile(index) && codebase.isImported(index));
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
  const [all, runtime] = [countImportsIn(codebase, stack, true), countImportsIn(codebase, stack, false)];
  const { lines, against, ignoresTypes } = clearerOf(all, runtime, constraints);
  const isEntry = (name: string, index: number): boolean =>
    ENTRY_FILE.test(name) &&
    !order.includes(name) &&
    !constraints.utilities.includes(index) &&
    !stack.containers.some((container) => codebase.isFolder(childOf(container, name))) &&
    all.every((row) => at(row, index) === 0);
  const entries = names.flatMap((name, index) => (isEntry(name, index) ? [index] : []));
  return { lines: raised(lines, entries), against, stack, ignoresTypes };
}

/** Some teams import types in any direction. This leaves type imports out if the order is then much clearer. */
export function clearerOf(
  all: ImportCounts,
  runtime: ImportCounts,
  constraints: Constraints,
): Omit<Layering, "stack"> {
  const [strict, loose] = [arrange(all, constraints), arrange(runtime, constraints)];
  const merit = (arrangement: Arrangement): number => ruledPairs(arrangement) - arrangement.against;
  const ignoresTypes =
    totalOf(all) - totalOf(runtime) >= THRESHOLDS.manyImports &&
    merit(loose) - merit(strict) >=
      Math.max(
        ruledPairs(loose) > ruledPairs(strict) ? 1 : THRESHOLDS.manyImports,
        ruledPairs(strict) * THRESHOLDS.minGainWithoutTypes,
      );
  return { ...(ignoresTypes ? loose : strict), ignoresTypes };
}

/** Moves entry files to the top line, because their job is to import the rest. */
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
  codebase: Codebase,
  { stack, lines, ignoresTypes }: Layering,
  isFirst: boolean,
): DraftContract {
  const { containers, names } = stack;
  const [where = ".", ...others] = codebase.expressionsForPaths(containers);
  const place = where === "." ? "the project" : wordsFor(where) + (others.length > 0 ? " and its like" : "");
  const loaders = codebase.loaders.filter(({ importer }) =>
    containers.some((each) => isWithin(importer, each)),
  );
  const comment = [
    ...(isFirst ? HOW_TO_READ : [`The order that imports follow inside ${place}.`]),
    ...(ignoresTypes ? [TYPES_ARE_FREE] : []),
    ...(isFirst && loaders.length > 0
      ? ["Besides the tests, what loads plug-ins by a glob is ignored."]
      : []),
  ];
  return layersContract(
    codebase,
    { id: isFirst ? "layers" : `${idFor(where)}-layers`, name: `Layers of ${place}`, comment },
    containers,
    lines.map(({ members, tangled }) => ({ names: members.map((index) => at(names, index)), tangled })),
    {
      exclude_type_checking_imports: ignoresTypes ? "true" : undefined,
      ignore_imports: loaders.map(ignoredImportOf),
    },
  );
}

/** Counts the imports between a stack's names over all its containers, without the accidental ones. */
function countImportsIn(codebase: Codebase, { containers, names }: Stack, withTypes: boolean): ImportCounts {
  const modules = containers.map((container) => names.map((name) => childOf(container, name)));
  const each = modules.map((members) => codebase.countImports(members, { withTypes }));
  const sizes = names.map((_, index) =>
    Math.max(...modules.map((members) => codebase.sizeOf(at(members, index)))),
  );
  return names.map((_, from) =>
    names.map((_, to) => {
      const count = each.reduce((sum, counts) => sum + at(at(counts, from), to), 0);
      return areStrays(count, at(sizes, from), at(sizes, to)) ? 0 : count;
    }),
  );
}

/** Whether so many imports between two modules of these sizes say nothing about their order. */
export function areStrays(count: number, ...sizes: number[]): boolean {
  return count * THRESHOLDS.filesPerStrayImport <= Math.min(...sizes);
}

import { at, groupBy, reachableFrom } from "../../base/collections.js";
import { escapePath } from "../../select/escape-path.js";
import type { Choices } from "../choices.js";
import { type Codebase, type ImportCounts, sum, totalOf } from "../codebase.js";
import { type DraftContract, type DraftOptions, idFor, inRows, MAX_ITEM_LENGTH } from "../../draft/draft.js";
import { areOppositeSides, isUsuallyAbove, kindNamed } from "../folder-names.js";
import type { Kind, Kinds } from "./kind-patterns.js";
import type { Line } from "./layer-order.js";
import { areStrays, clearerOf, strengthOf, TYPES_ARE_FREE } from "./layers.js";
import { THRESHOLDS } from "../thresholds.js";

export interface KindOrder extends Kinds {
  readonly lines: readonly Line[];
  readonly ignoresTypes: boolean;
  /** For each kind, those that it builds on, today or by its name. */
  readonly uses: readonly (readonly number[])[];
  /** Whether `--order` named these kinds. */
  readonly isFixed: boolean;
}

/** Returns `undefined` if the imports show no order between the kinds. */
export function orderKinds(codebase: Codebase, found: Kinds, choices: Choices): KindOrder | undefined {
  const { kinds } = found;
  const named = choices.order.map((name) =>
    kinds.findIndex((kind) => kind.name === kindNamed(name.replace(/-\*$/, ""))),
  );
  const isFixed = named.length > 1 && !named.includes(-1) && new Set(named).size === named.length;
  const files = kinds.map(({ modules }) => modules);
  const [all, runtime] = [codebase.countImports(files), codebase.countImports(files, { withTypes: false })];
  const [weighed, weighedRuntime] = [weigh(kinds, all), weigh(kinds, runtime)];
  const arrangement = clearerOf(weighed, weighedRuntime, { order: isFixed ? named : [] });
  const { lines, ignoresTypes } = arrangement;
  const counts = ignoresTypes ? runtime : all;

  const lineOf = (kind: number): number => lines.findIndex(({ members }) => members.includes(kind));
  const isAllowed = (from: number, to: number): boolean =>
    lineOf(from) < lineOf(to) || (lineOf(from) === lineOf(to) && at(lines, lineOf(from)).tangled);
  const against = totalOf(
    counts.map((row, from) => row.map((count, to) => (isAllowed(from, to) ? 0 : count))),
  );
  const isShown =
    totalOf(counts) > 1 &&
    against <= Math.max(1, totalOf(counts) * THRESHOLDS.maxShareAgainst) &&
    strengthOf(arrangement) >= THRESHOLDS.minStrength;
  if (!isFixed && !isShown) return undefined;
  const uses = (ignoresTypes ? weighedRuntime : weighed).map((row, from) =>
    row.flatMap((count, to) => (count > 0 && isAllowed(from, to) ? [to] : [])),
  );
  return { ...found, lines, ignoresTypes, uses, isFixed };
}

/** The counts of imports without the accidental ones, plus a weight for the order that the names usually have. */
function weigh(kinds: readonly Kind[], counts: ImportCounts): ImportCounts {
  return kinds.map((upper, from) =>
    kinds.map((lower, to) => {
      const count = at(at(counts, from), to);
      const isSlip =
        areOppositeSides(upper.name, lower.name) &&
        count <= sum(at(counts, from)) * THRESHOLDS.maxCrossSideShare;
      const meant = isSlip || areStrays(count, upper.modules.size, lower.modules.size) ? 0 : count;
      return meant + (isUsuallyAbove(upper.name, lower.name) ? THRESHOLDS.weightOfUsualOrder : 0);
    }),
  );
}

export function proposeKindLayers(codebase: Codebase, order: KindOrder, choices: Choices): DraftContract[] {
  const { subject, kinds, lines, ignoresTypes } = order;
  const id = `kinds-of-${idFor(subject)}`;
  const isAmongKinds = (module: string): boolean =>
    codebase.scan.store.hierarchy
      .packageOf(module)
      .some((each) => kinds.some(({ modules }) => modules.has(each)));
  const exceptions = [
    ...order.exceptions,
    ...[...choices.leftOut, ...choices.utilities]
      .filter(isAmongKinds)
      .map((module) => `!${escapePath(module)}`),
  ];
  const namesOn = ({ members }: Line, nameOf: (kind: Kind) => string): string[] =>
    members
      .map((index) => at(kinds, index))
      .map((kind) => (kind.count > 1 ? nameOf(kind) : `(${nameOf(kind)})`));
  const inline = ({ expressions }: Kind): string => expressions.join();
  const fits =
    kinds.every(({ expressions, paths = [] }) => expressions.length + paths.length === 1) &&
    lines.every((line) => namesOn(line, inline).join(" | ").length <= MAX_ITEM_LENGTH);
  const groupOf = ({ name }: Kind): string =>
    `${idFor(name)}-${subject === "folder" ? "folders" : "libraries"}`;
  const nameOf = fits ? inline : (kind: Kind): string => `$${groupOf(kind)}`;
  const groups: Record<string, DraftOptions> = fits
    ? {}
    : Object.fromEntries(
        kinds.map((kind) => [groupOf(kind), { modules: kind.expressions, paths: kind.paths }]),
      );
  const spelt = lines.flatMap((line) => {
    const rows = inRows(namesOn(line, nameOf), MAX_ITEM_LENGTH, " | ".length);
    if (!line.tangled || rows.length === 1) return rows.map((row) => row.join(line.tangled ? " : " : " | "));
    // Kinds that may all import each other are as good as one.
    const members = line.members.map((index) => at(kinds, index));
    const group = `${groupOf(at(members, 0))}-and-others`;
    groups[group] = { modules: members.map(nameOf) };
    return `$${group}`;
  });
  const common = {
    exclude_type_checking_imports: ignoresTypes ? "true" : undefined,
    ...codebase.tests.ignoreOptions,
    unmatched_modules_alerting: exceptions.length > 0 ? "warn" : undefined,
  };

  const layers = {
    id,
    name: `Kinds of ${subject}`,
    type: "layers",
    comment: [
      "From high to low, wherever they lie: a kind may import its own and those below, never those above.",
      ...(lines.some(({ members, tangled }) => !tangled && members.length > 1)
        ? ["Kinds with a `|` between them may not import each other."]
        : []),
      ...(ignoresTypes ? [TYPES_ARE_FREE] : []),
    ],
    groups,
    options: { layers: [...spelt, ...exceptions], ...common },
  };
  const bans = findBans(order).map(({ sources, forbidden }) => {
    const names = forbidden.map(({ name }) => name).join(" or ");
    return {
      id: `no-${idFor(names)}`,
      name: `No ${names} in ${at(sources, 0).name}${sources.length > 1 ? " and its like" : ""}`,
      type: "forbidden",
      comment: [`These build on a kind that is kept apart from ${names}, so they keep off it too.`],
      groups,
      options: {
        source_modules: [...sources.map(nameOf), ...exceptions],
        forbidden_modules: [...forbidden.map(nameOf), ...exceptions],
        allow_indirect_imports: "true",
        ...common,
      },
    };
  });
  return [layers, ...bans];
}

/** Finds bans that layers cannot state. With `browser | node` on a lower line, `electron-browser` could import both. */
function findBans({ kinds, lines, uses }: KindOrder): { sources: Kind[]; forbidden: Kind[] }[] {
  const size = kinds.reduce((sum, { modules }) => sum + modules.size, 0);
  const isLarge = (index: number): boolean =>
    at(kinds, index).count > 1 && at(kinds, index).modules.size >= size * THRESHOLDS.minBannedShare;
  const bans = kinds.flatMap((source, index) => {
    const reached = reachableFrom([index], (each) => at(uses, each));
    const forbidden = lines
      .filter(
        ({ members, tangled }) =>
          !tangled && !members.includes(index) && members.some((each) => reached.has(each) && isLarge(each)),
      )
      .flatMap(({ members }) => members.filter((each) => !reached.has(each) && isLarge(each)));
    return source.count > 1 && forbidden.length > 0 ? { source, forbidden } : [];
  });
  return [...groupBy(bans, ({ forbidden }) => forbidden.join()).values()]
    .slice(0, THRESHOLDS.maxBans)
    .map((same) => ({
      sources: same.map(({ source }) => source),
      forbidden: at(same, 0).forbidden.map((index) => at(kinds, index)),
    }));
}

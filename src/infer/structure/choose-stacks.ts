import { isWithin } from "../../graph/hierarchy.js";
import { childOf, folderOf, baseName } from "../../scan/disk/paths.js";
import { spell } from "../../select/spelling.js";
import type { Choices } from "../choices.js";
import { type Codebase, countOfAll } from "../codebase.js";
import { independenceContract } from "../contracts.js";
import type { DraftContract } from "../../draft/draft.js";
import { areOppositeSides, HOLDS_DOMAINS, HOLDS_HELPERS, kindNamed } from "../folder-names.js";
import { findLayering, strengthOf } from "./layers.js";
import { modulesIn, type Stack, stacksInside, topModules } from "./stacks.js";

export const MOST_INNER_STACKS = 3;
/** The order of more projects than this is mostly accident. */
const MOST_LISTED_PROJECTS = 12;
const MOST_NAMED_GAPS = 5;
/** Two top folders that never meet are a rule only if both have so many files and imports. Three or more need half. */
const LEAST_FILES_OF_A_PART = 10;

/** The top folders, and in a monorepo without kinds the few projects in each. */
export function outerStacks(codebase: Codebase, whole: Stack, hasKinds: boolean, choices: Choices): Stack[] {
  const { parts, projects } = codebase;
  if (projects.length < 2) return [whole];
  const tops = whole.names;
  const connected = new Set(codebase.dependenciesAmong(tops).flatMap(({ from, to }) => [from, to]));
  const names = connected.size > 0 ? tops.filter((_, index) => connected.has(index)) : tops;
  const top = { ...whole, names };
  const isFewTops = names.length <= MOST_LISTED_PROJECTS;
  if (hasKinds) return isFewTops ? [top] : [];
  // As where `packages` has both an app and what the `plugins` build on.
  if (
    parts.length <= MOST_LISTED_PROJECTS &&
    names.length > 1 &&
    strengthOf(findLayering(codebase, top, [], choices)) < 1
  )
    return [{ containers: ["."], names: parts }];
  const inside = codebase.holders
    .map((holder) => ({ containers: [holder], names: codebase.foldersIn(holder).map(baseName) }))
    .filter(
      (stack) =>
        stack.names.length <= MOST_LISTED_PROJECTS &&
        stack.containers.every(
          (holder) => folderOf(holder) === "." || codebase.foldersIn(folderOf(holder)).length === 1,
        ) &&
        codebase.sizeOfAll(stack.containers) * 10 >= codebase.sizeOf("."),
    );
  return [...(isFewTops ? [top] : []), ...inside];
}

/** Says which of the top modules a stack had no room for. */
export function noteOnGaps(codebase: Codebase, top: Stack): string[] {
  const layers = modulesIn(codebase, top);
  const gaps = topModules(codebase).filter((module) => !layers.some((layer) => isWithin(module, layer)));
  if (gaps.length === 0) return [];
  const named = gaps.slice(0, MOST_NAMED_GAPS).join(", ");
  const more = gaps.length > MOST_NAMED_GAPS ? ` and ${gaps.length - MOST_NAMED_GAPS} more` : "";
  return [`To keep the layers readable, these have none: ${named}${more}.`];
}

/** Inside each top module, and inside the features or modules that have one shape. */
export function innerStacks(
  codebase: Codebase,
  topFolders: readonly string[],
  nearTop: readonly string[],
): Stack[] {
  const slices = nearTop
    .filter((folder) => HOLDS_DOMAINS.test(baseName(folder)))
    .flatMap((folder) => codebase.foldersIn(folder))
    .filter((slice) => !topFolders.includes(slice));
  return [
    ...stacksInside(codebase, topFolders),
    ...stacksInside(codebase, slices).filter(({ containers }) => containers.length > 1),
  ];
}

/** A large share of the project, in folders that play different parts. */
export function isWorthLayering(codebase: Codebase, { containers, names }: Stack): boolean {
  const isToolbox = containers.every(
    (each) => HOLDS_HELPERS.test(baseName(each)) && !codebase.parts.includes(each),
  );
  const isMostlyLoose = containers.some((each) => codebase.childrenOf(each).length > names.length * 2);
  const folders = names.filter((name) => containers.some((each) => codebase.isFolder(childOf(each, name))));
  const isLarge = codebase.sizeOfAll(containers) >= codebase.sizeOf(".") / 5;
  return (
    isLarge &&
    codebase.spellTogether(containers).length <= MOST_INNER_STACKS &&
    !isToolbox &&
    !isMostlyLoose &&
    (folders.length >= 3 || containers.length > 1)
  );
}

/** The top modules do not touch at all, so they have no order. */
export function proposeSeparateParts(codebase: Codebase, stack: Stack): DraftContract[] {
  const all = modulesIn(codebase, stack);
  const isSide = (part: string): boolean =>
    all.some((other) => areOppositeSides(kindNamed(baseName(part)), kindNamed(baseName(other))));
  // Libraries that do not import each other today may well do so tomorrow.
  const mayBeLibrary = (part: string): boolean => folderOf(part) !== "." || codebase.holders.includes(part);
  const isLarge = (part: string): boolean =>
    (codebase.projects.length === 0 || !mayBeLibrary(part)) &&
    Math.min(codebase.sizeOf(part), codebase.importsOf(part).length) >=
      (all.length > 2 ? LEAST_FILES_OF_A_PART / 2 : LEAST_FILES_OF_A_PART);
  const parts = all.filter((part) => isSide(part) || isLarge(part));
  if (parts.length < 2 || countOfAll(codebase.dependenciesAmong(parts)) > parts.length) return [];
  const heading = {
    id: "independent",
    name: "Independent parts",
    comment: ["None of these imports another today."],
  };
  return [independenceContract(codebase, heading, parts.map(spell))];
}

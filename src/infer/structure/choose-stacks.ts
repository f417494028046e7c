import { listSome } from "../../base/wording.js";
import { isWithin } from "../../graph/hierarchy.js";
import { childOf, folderOf, baseName } from "../../scan/disk/paths.js";
import { escapePath } from "../../select/escape-path.js";
import type { Choices } from "../choices.js";
import { type Codebase, countOfAll } from "../codebase.js";
import { independenceContract } from "../contracts.js";
import type { DraftContract } from "../../draft/draft.js";
import { areOppositeSides, HOLDS_DOMAINS, HOLDS_HELPERS, kindNamed } from "../folder-names.js";
import { findLayering, strengthOf } from "./layers.js";
import { modulesIn, type Stack, stacksInside, topModules } from "./stacks.js";
import { THRESHOLDS } from "../thresholds.js";

const MAX_NAMED_GAPS = 5;

/** The stack of the top folders. A monorepo without kinds also gets a stack for each folder that holds a few projects. */
export function outerStacks(codebase: Codebase, whole: Stack, hasKinds: boolean, choices: Choices): Stack[] {
  const { parts, projects } = codebase;
  if (projects.length < 2) return [whole];
  const tops = whole.names;
  const connected = new Set(codebase.dependenciesAmong(tops).flatMap(({ from, to }) => [from, to]));
  const names = connected.size > 0 ? tops.filter((_, index) => connected.has(index)) : tops;
  const top = { ...whole, names };
  const isFewTops = names.length <= THRESHOLDS.maxOrderedProjects;
  if (hasKinds) return isFewTops ? [top] : [];
  // The top folders may have no order while the projects do, as when `packages` holds both an app and what `plugins` imports.
  if (
    parts.length <= THRESHOLDS.maxOrderedProjects &&
    names.length > 1 &&
    strengthOf(findLayering(codebase, top, [], choices)) < 1
  )
    return [{ containers: ["."], names: parts }];
  const inside = codebase.projectParents
    .map((holder) => ({ containers: [holder], names: codebase.foldersIn(holder).map(baseName) }))
    .filter(
      (stack) =>
        stack.names.length <= THRESHOLDS.maxOrderedProjects &&
        stack.containers.every(
          (holder) => folderOf(holder) === "." || codebase.foldersIn(folderOf(holder)).length === 1,
        ),
    );
  return [...(isFewTops ? [top] : []), ...inside];
}

/** Says which of the top modules a stack had no room for. */
export function noteOnGaps(codebase: Codebase, top: Stack): string[] {
  const layers = modulesIn(codebase, top);
  const gaps = topModules(codebase).filter((module) => !layers.some((layer) => isWithin(module, layer)));
  if (gaps.length === 0) return [];
  return [`To keep the layers readable, these have none: ${listSome(gaps, MAX_NAMED_GAPS)}.`];
}

/** The stacks inside each top module, and inside features that have the same subfolders. */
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

/** Whether a stack holds a large share of the project, in folders that have different roles. */
export function isWorthLayering(codebase: Codebase, { containers, names }: Stack): boolean {
  const isToolbox = containers.every(
    (each) => HOLDS_HELPERS.test(baseName(each)) && !codebase.parts.includes(each),
  );
  const isMostlyLoose = containers.some((each) => codebase.childrenOf(each).length > names.length * 2);
  const folders = names.filter((name) => containers.some((each) => codebase.isFolder(childOf(each, name))));
  const isLarge = codebase.sizeOfAll(containers) >= codebase.sizeOf(".") * THRESHOLDS.minInnerShare;
  return (
    isLarge &&
    codebase.expressionsForPaths(containers).length <= THRESHOLDS.maxInnerStacks &&
    !isToolbox &&
    !isMostlyLoose &&
    (folders.length >= 3 || containers.length > 1)
  );
}

/** Proposes independence for top modules that have no order because they do not import each other. */
export function proposeSeparateParts(codebase: Codebase, stack: Stack): DraftContract[] {
  const all = modulesIn(codebase, stack);
  const isSide = (part: string): boolean =>
    all.some((other) => areOppositeSides(kindNamed(baseName(part)), kindNamed(baseName(other))));
  // Libraries that do not import each other today may well do so tomorrow.
  const mayBeLibrary = (part: string): boolean =>
    folderOf(part) !== "." || codebase.projectParents.includes(part);
  const isLarge = (part: string): boolean =>
    (codebase.projects.length === 0 || !mayBeLibrary(part)) &&
    Math.min(codebase.sizeOf(part), codebase.importsOf(part).length) >=
      (all.length > 2 ? THRESHOLDS.minIndependentFiles / 2 : THRESHOLDS.minIndependentFiles);
  const parts = all.filter((part) => isSide(part) || isLarge(part));
  if (parts.length < 2 || countOfAll(codebase.dependenciesAmong(parts)) > parts.length) return [];
  const heading = {
    id: "independent",
    name: "Independent parts",
    comment: ["None of these imports another today."],
  };
  return [independenceContract(codebase, heading, parts.map(escapePath))];
}

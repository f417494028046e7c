import { at, groupBy } from "../../base/collections.js";
import { childOf, folderOf, nameIn } from "../../scan/disk/paths.js";
import type { Survey } from "./survey.js";

/** Modules that could be layers: the same names in each of some containers. */
export interface Stack {
  /** `.` is the project's own folder. */
  readonly containers: readonly string[];
  readonly names: readonly string[];
}

/** More names than this make lines that nobody reads. */
const MOST_LAYERS = 120;
const MOST_LOOSE_FILES = 12;
/** The share of names that two folders must have in common to be held to the same layers. */
const LIKENESS = 0.6;

/** The project's largest pieces: its packages or top folders, or what is in the only one. */
export function topStack(survey: Survey): Stack {
  const parts = productParts(survey).filter((part) => survey.canName(part));
  const core = soleCoreOf(survey);
  if (core !== undefined)
    return {
      containers: [core],
      names: busiest(survey, layersAmong(survey, topModules(survey))).map(nameIn),
    };
  const parents = [...groupBy(parts, folderOf).keys()];
  if (parents.length === 1) return { containers: parents, names: busiest(survey, parts).map(nameIn) };
  if (parts.length <= MOST_LAYERS) return { containers: ["."], names: parts };
  const tops = [...new Set(parts.map((part) => part.replace(/\/.*/s, "")))];
  return { containers: ["."], names: busiest(survey, tops) };
}

/** The same pieces by their whole names, however many there are. */
export function topModules(survey: Survey): string[] {
  const core = soleCoreOf(survey);
  return core === undefined
    ? productParts(survey).filter((part) => survey.canName(part))
    : survey.childrenAndIndexOf(core);
}

/** The pieces that `topModules` lacks, because no configuration can tell them from a neighbour. */
export function unnameableModules(survey: Survey): string[] {
  const core = soleCoreOf(survey);
  const pieces = core === undefined ? survey.parts : survey.scan.store.hierarchy.childrenOf(core);
  return pieces.filter((piece) => survey.sizeOf(piece) > 0 && !survey.canName(piece));
}

/** The stacks inside some folders, the largest first. Folders of the same shape share one. */
export function stacksInside(survey: Survey, folders: readonly string[]): Stack[] {
  const families: string[][] = [];
  const shapes = new Map(
    folders
      .map((folder) => coreOf(survey, folder))
      .sort((a, b) => survey.sizeOf(b) - survey.sizeOf(a))
      .map((core) => [core, layerNamesIn(survey, core)]),
  );
  for (const [core, names] of shapes) {
    if (names.length < 2) continue;
    const family = families.find(([first = ""]) => likeness(shapes.get(first) ?? [], names) >= LIKENESS);
    if (family) family.push(core);
    else families.push([core]);
  }
  return families
    .map((family) => stackIn(survey, family.sort()))
    .sort((a, b) => sizeOfStack(survey, b) - sizeOfStack(survey, a));
}

export function modulesIn(survey: Survey, { containers, names }: Stack): string[] {
  return containers
    .flatMap((container) => names.map((name) => childOf(container, name)))
    .filter((module) => survey.sizeOf(module) > 0);
}

export function sizeOfStack(survey: Survey, { containers }: Stack): number {
  return containers.reduce((sum, container) => sum + survey.sizeOf(container), 0);
}

export function isReadable({ names }: Stack): boolean {
  return names.length >= 2 && names.length <= MOST_LAYERS;
}

/** Goes down through folders such as `src` that hold all the code there is. */
export function coreOf(survey: Survey, folder: string): string {
  const folders = survey.foldersIn(folder);
  const inner =
    folders.find((each) => nameIn(each) === "src") ?? (folders.length === 1 ? folders[0] : undefined);
  const holdsAll =
    inner !== undefined &&
    (survey.sizeOf(inner) >= survey.sizeOf(folder) * 0.8 ||
      (folders.length === 1 &&
        survey.foldersIn(inner).length > 1 &&
        survey.sizeOf(inner) * 2 > survey.sizeOf(folder)));
  return holdsAll ? coreOf(survey, inner) : folder;
}

function stackIn(survey: Survey, containers: readonly string[]): Stack {
  return { containers, names: [...new Set(containers.flatMap((each) => layerNamesIn(survey, each)))].sort() };
}

function layerNamesIn(survey: Survey, container: string): string[] {
  return layersAmong(survey, survey.childrenOf(container)).map(nameIn);
}

/** The folders, and the files too if they are few or the folders make no stack. */
function layersAmong(survey: Survey, siblings: readonly string[]): string[] {
  const folders = siblings.filter((each) => survey.isFolder(each));
  const all = siblings.filter((each) => !/[.-]config$/.test(each) || folders.includes(each));
  return all.length - folders.length <= MOST_LOOSE_FILES || folders.length < 2 ? all : folders;
}

/** As many of them as a stack can hold: the imported ones first, and then the largest. */
function busiest(survey: Survey, modules: readonly string[]): readonly string[] {
  if (modules.length <= MOST_LAYERS) return modules;
  const importers = survey.countImportersAmong(modules);
  return modules
    .map((name, index) => ({ name, importers: at(importers, index) }))
    .sort((a, b) => b.importers - a.importers || survey.sizeOf(b.name) - survey.sizeOf(a.name))
    .slice(0, MOST_LAYERS)
    .map(({ name }) => name)
    .sort();
}

function productParts(survey: Survey): string[] {
  return survey.parts.filter((part) => survey.sizeOf(part) > 0);
}

/** Where the code is, in a project of one part. */
function soleCoreOf(survey: Survey): string | undefined {
  const [only, ...others] = productParts(survey).filter((part) => survey.canName(part));
  return only !== undefined && others.length === 0 ? coreOf(survey, only) : undefined;
}

function likeness(a: readonly string[], b: readonly string[]): number {
  return a.filter((name) => b.includes(name)).length / new Set([...a, ...b]).size;
}

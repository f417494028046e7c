import { groupBy } from "../../graph/collections.js";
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
  const parts = survey.parts.filter((part) => survey.sizeOf(part) > 0 && survey.canName(part));
  const [only] = parts;
  if (only !== undefined && parts.length === 1) return stackIn(survey, [coreOf(survey, only)]);
  const parents = [...groupBy(parts, folderOf)];
  if (parents.length === 1)
    return { containers: parents.map(([parent]) => parent), names: parts.map(nameIn) };
  if (parts.length <= MOST_LAYERS) return { containers: ["."], names: parts };
  return { containers: ["."], names: [...new Set(parts.map((part) => part.replace(/\/.*/s, "")))] };
}

/** The same pieces by their whole names, however many there are. */
export function topModules(survey: Survey): string[] {
  const parts = survey.parts.filter((part) => survey.sizeOf(part) > 0 && survey.canName(part));
  const [only] = parts;
  return only !== undefined && parts.length === 1 ? survey.childrenOf(coreOf(survey, only)) : parts;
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
  const folders = survey.foldersIn(container);
  const children = survey
    .childrenOf(container)
    .filter((child) => !/[.-]config$/.test(child) || folders.includes(child));
  return (children.length - folders.length <= MOST_LOOSE_FILES ? children : folders).map(nameIn);
}

function likeness(a: readonly string[], b: readonly string[]): number {
  return a.filter((name) => b.includes(name)).length / new Set([...a, ...b]).size;
}

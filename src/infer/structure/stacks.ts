import { groupBy } from "../../base/collections.js";
import { childOf, baseName, topOf } from "../../scan/disk/paths.js";
import type { Codebase } from "../codebase.js";
import { THRESHOLDS } from "../thresholds.js";

/** Modules that could be layers: the same names in each of some containers. */
export interface Stack {
  /** `.` is the project's own folder. */
  readonly containers: readonly string[];
  readonly names: readonly string[];
}

/** The stack of the project's top folders or, if there is only one, of its children. */
export function topStack(codebase: Codebase): Stack {
  const source = soleSourceFolder(codebase);
  if (source !== undefined)
    return {
      containers: [source],
      names: mostImported(codebase, layersAmong(codebase, topModules(codebase))).map(baseName),
    };
  const { parts, projects } = codebase;
  return {
    containers: ["."],
    names: mostImported(codebase, projects.length > 1 ? [...new Set(parts.map(topOf))] : parts),
  };
}

/** The projects and the other top folders, or what is in the only one, by their whole names. */
export function topModules(codebase: Codebase): readonly string[] {
  const source = soleSourceFolder(codebase);
  return source === undefined ? codebase.parts : codebase.childrenAndIndexOf(source);
}

/** The stacks inside some folders, the largest first. Folders of the same shape share one. */
export function stacksInside(codebase: Codebase, folders: readonly string[]): Stack[] {
  const families: string[][] = [];
  const shapes = new Map(
    folders
      .map((folder) => sourceFolderOf(codebase, folder))
      .sort((a, b) => codebase.sizeOf(b) - codebase.sizeOf(a))
      .map((source) => [source, layerNamesIn(codebase, source)]),
  );
  for (const [source, names] of shapes) {
    if (names.length < 2) continue;
    const family = families.find(
      ([first = ""]) => likeness(shapes.get(first) ?? [], names) >= THRESHOLDS.minLikeness,
    );
    if (family) family.push(source);
    else families.push([source]);
  }
  return families
    .map((family) => ({
      containers: family.sort(),
      names: [...new Set(family.flatMap((each) => shapes.get(each) ?? []))].sort(),
    }))
    .sort((a, b) => codebase.sizeOfAll(b.containers) - codebase.sizeOfAll(a.containers));
}

export function modulesIn(codebase: Codebase, { containers, names }: Stack): string[] {
  return containers
    .flatMap((container) => names.map((name) => childOf(container, name)))
    .filter((module) => codebase.sizeOf(module) > 0);
}

export function isReadable({ names }: Stack): boolean {
  return names.length >= 2 && names.length <= THRESHOLDS.maxLayers;
}

/** Goes down through folders such as `src` that hold all the code there is. */
export function sourceFolderOf(codebase: Codebase, folder: string): string {
  const folders = codebase.foldersIn(folder);
  const inner =
    folders.find((each) => baseName(each) === "src") ?? (folders.length === 1 ? folders[0] : undefined);
  const holdsAll =
    inner !== undefined &&
    (codebase.sizeOf(inner) >= codebase.sizeOf(folder) * THRESHOLDS.minSourceFolderShare ||
      (folders.length === 1 &&
        codebase.foldersIn(inner).length > 1 &&
        codebase.sizeOf(inner) * 2 > codebase.sizeOf(folder)));
  return holdsAll ? sourceFolderOf(codebase, inner) : folder;
}

function layerNamesIn(codebase: Codebase, container: string): string[] {
  return layersAmong(codebase, codebase.childrenOf(container)).map(baseName);
}

/** The folders, and the files too if they are few or the folders make no stack. */
function layersAmong(codebase: Codebase, siblings: readonly string[]): string[] {
  const folders = siblings.filter((each) => codebase.isFolder(each));
  const all = siblings.filter((each) => !/[.-]config$/.test(each) || folders.includes(each));
  return all.length - folders.length <= THRESHOLDS.maxLooseFiles || folders.length < 2 ? all : folders;
}

/** As many of them as a stack can hold: the imported ones first, and then the largest. */
function mostImported(codebase: Codebase, modules: readonly string[]): readonly string[] {
  if (modules.length <= THRESHOLDS.maxLayers) return modules;
  const importers = groupBy(codebase.dependenciesAmong(modules), ({ to }) => to);
  return modules
    .map((name, index) => ({ name, importers: importers.get(index)?.length ?? 0 }))
    .sort((a, b) => b.importers - a.importers || codebase.sizeOf(b.name) - codebase.sizeOf(a.name))
    .slice(0, THRESHOLDS.maxLayers)
    .map(({ name }) => name)
    .sort();
}

/** The folder that holds the code, if the project has only one top folder. */
function soleSourceFolder(codebase: Codebase): string | undefined {
  const [only, ...others] = codebase.parts;
  return only !== undefined && others.length === 0 ? sourceFolderOf(codebase, only) : undefined;
}

function likeness(a: readonly string[], b: readonly string[]): number {
  return a.filter((name) => b.includes(name)).length / new Set([...a, ...b]).size;
}

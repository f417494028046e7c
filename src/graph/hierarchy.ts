import { at, entry } from "../base/collections.js";
import type { ModuleInfo } from "./types.js";

/** The project's own folder. It has children, but is no module. */
export const PROJECT_ROOT = ".";

export function parentOf(name: string): string | undefined {
  const slash = name.lastIndexOf("/");
  if (slash > 0) return name.slice(0, slash);
  return name === PROJECT_ROOT || name === ".." ? undefined : PROJECT_ROOT;
}

/** This is quicker than comparing with `parentOf`, which has to make a string. */
export function isChildOf(name: string, parent: string): boolean {
  return name.lastIndexOf("/") === parent.length && name.startsWith(parent);
}

/** The folders around a module, the nearest first. */
export function ancestorsOf(name: string): string[] {
  const parent = parentOf(name);
  return parent === undefined ? [] : [parent, ...ancestorsOf(parent)];
}

export function isWithin(name: string, ancestor: string): boolean {
  if (ancestor === PROJECT_ROOT) return name !== ".." && !name.startsWith("../");
  return name.startsWith(ancestor) && (name.length === ancestor.length || name[ancestor.length] === "/");
}

/** The innermost folder that is, or holds, each of these folders. */
export function commonFolder(folders: readonly string[]): string {
  const [first = PROJECT_ROOT] = folders;
  const holdsAll = (outer: string): boolean => folders.every((folder) => isWithin(folder, outer));
  return [first, ...ancestorsOf(first)].find(holdsAll) ?? PROJECT_ROOT;
}

/** Whether a path lies in any of the folders. A folder above the project contains every path. */
export function isWithinAny(folders: readonly string[]): (path: string) => boolean {
  if (folders.some((folder) => /^\.\.(\/\.\.)*$/.test(folder))) return () => true;
  const holders = new Set(folders);
  return (path) => holders.has(path) || ancestorsOf(path).some((folder) => holders.has(folder));
}

/** Which modules lie inside which, by their names. Packages lie inside nothing. */
export class Hierarchy {
  #children: Map<string, string[]> | undefined;
  #hasGaps = false;

  constructor(
    private readonly modules: readonly ModuleInfo[],
    private readonly ids: ReadonlyMap<string, number>,
  ) {}

  /** Like `childrenOf`, but it includes folders that are not modules themselves, as a copy that was edited may have. */
  branchesOf(name: string): readonly string[] {
    return (this.#children ??= this.#index()).get(name) ?? [];
  }

  childrenOf(name: string): string[] {
    return this.#onlyModules([...this.branchesOf(name)]);
  }

  descendantsOf(name: string): string[] {
    const found = [...this.branchesOf(name)];
    const children = (this.#children ??= this.#index());
    for (let index = 0; index < found.length; index++)
      children.get(at(found, index))?.forEach((child) => found.push(child));
    return this.#onlyModules(found);
  }

  /** The module and all that is in it. */
  packageOf(name: string): string[] {
    return [...(this.ids.has(name) ? [name] : []), ...this.descendantsOf(name)];
  }

  #onlyModules(names: string[]): string[] {
    return this.#hasGaps ? names.filter((name) => this.ids.has(name)) : names;
  }

  #index(): Map<string, string[]> {
    const children = new Map<string, string[]>();
    let last = { parent: "/", children: [] as string[] };
    const add = (name: string): void => {
      if (isChildOf(name, last.parent)) {
        last.children.push(name);
        return;
      }
      const parent = parentOf(name);
      if (parent === undefined) return;
      if (parent !== PROJECT_ROOT && !children.has(parent) && !this.ids.has(parent)) {
        this.#hasGaps = true;
        add(parent);
      }
      last = { parent, children: entry(children, parent, (): string[] => []) };
      last.children.push(name);
    };
    this.ids.forEach((id, name) => {
      const kind = this.modules[id]?.kind;
      if (kind === "file" || kind === "folder") add(name);
    });
    return children;
  }
}

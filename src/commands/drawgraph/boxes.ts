import path from "node:path";
import { entry } from "../../base/collections.js";
import { type GraphStore, idOf, importedAt, infoOf, isExternal, rowsFrom } from "../../graph/store.js";
import type { DiagramNode } from "../../formats/diagram/diagram.js";

/** The modules that one node stands for. */
export interface Box extends Pick<DiagramNode, "id" | "label" | "kind"> {
  /** The open folder that it is drawn in. A package lies in none. */
  readonly parent: string | undefined;
  readonly modules: readonly number[];
}

/** The import statements from one box to another, as rows of the graph's table. */
export interface Arrow {
  readonly from: Box;
  readonly to: Box;
  readonly rows: number[];
}

export interface BoxRules {
  readonly hidden: ReadonlySet<string>;
  /** Whether to draw a folder's children in its place. The top folder's children have depth 1. */
  isOpen(folder: string, depth: number): boolean;
}

export function boxesIn(store: GraphStore, folder: string, rules: BoxRules, depth = 1): Box[] {
  const { hierarchy } = store;
  const file = rules.hidden.has(folder) ? undefined : infoOf(store, folder)?.file;
  const own: Box[] =
    file === undefined
      ? []
      : [
          {
            id: file,
            label: ownLabel(folder, file),
            kind: "file",
            parent: folder,
            modules: [idOf(store, folder)],
          },
        ];
  const children = hierarchy.branchesOf(folder).flatMap((child): Box[] => {
    const isFolder = hierarchy.branchesOf(child).length > 0;
    if (isFolder && rules.isOpen(child, depth)) return boxesIn(store, child, rules, depth + 1);
    const modules = hierarchy
      .packageOf(child)
      .filter((name) => !rules.hidden.has(name) && infoOf(store, name)?.file !== undefined)
      .map((name) => idOf(store, name));
    const kind = isFolder || infoOf(store, child)?.kind === "folder" ? "folder" : "file";
    return modules.length === 0
      ? []
      : [{ id: child, label: path.posix.basename(child), kind, parent: folder, modules }];
  });
  return [...own, ...children];
}

export function packageBoxes(store: GraphStore, isWanted: (name: string) => boolean): Box[] {
  return store.modules.flatMap((module, id): Box[] =>
    isExternal(module) && isWanted(module.name)
      ? [{ id: module.name, label: module.name, kind: "package", parent: undefined, modules: [id] }]
      : [],
  );
}

export function arrowsBetween(store: GraphStore, boxes: readonly Box[]): Arrow[] {
  const boxOf = new Array<Box | undefined>(store.modules.length);
  for (const box of boxes) for (const id of box.modules) boxOf[id] = box;
  return boxes.flatMap((from) => {
    const arrows = new Map<Box, Arrow>();
    for (const id of from.modules) {
      for (const row of rowsFrom(store, id)) {
        const to = boxOf[importedAt(store, row)];
        if (to && to !== from) entry(arrows, to, (): Arrow => ({ from, to, rows: [] })).rows.push(row);
      }
    }
    return [...arrows.values()];
  });
}

/** The centres, and the boxes that are at most `distance` arrows before or after one of them. */
export function boxesNear(centres: ReadonlySet<Box>, arrows: readonly Arrow[], distance: number): Set<Box> {
  const follow = (start: "from" | "to", end: "from" | "to"): Set<Box> => {
    const reached = new Set(centres);
    for (let step = 0; step < distance; step++) {
      const next = arrows.filter((arrow) => reached.has(arrow[start]) && !reached.has(arrow[end]));
      if (next.length === 0) break;
      for (const arrow of next) reached.add(arrow[end]);
    }
    return reached;
  };
  return new Set([...follow("from", "to"), ...follow("to", "from")]);
}

/** Like its siblings, a folder's own file goes without its extension. */
function ownLabel(folder: string, file: string): string {
  return path.posix.dirname(file) === folder ? "index" : path.posix.basename(folder);
}

import { at, compareText } from "../../graph/collections.js";
import { type RowArc, toArcs } from "../../graph/knots.js";
import { TYPE_ONLY } from "../../graph/store.js";
import { findCuts, orderItems } from "./order.js";
import type { Project } from "./project.js";

export interface Filters {
  readonly files: boolean;
  readonly tests: boolean;
  readonly types: boolean;
  readonly packages: boolean;
}

/** A box of the graph, or a row of the matrix. The folder's own index file has the folder's module. */
export interface Item {
  readonly module: number;
  readonly label: string;
  readonly kind: "folder" | "file" | "package";
  readonly files: number;
  /** How many imports between the things inside it break a contract. */
  readonly brokenInside: number;
}

/** All the imports from one module to another, those of their contents included. */
export interface Link extends RowArc {
  /** How many of them break a contract. */
  readonly broken: number;
  readonly isCut: boolean;
}

/** One folder, seen from inside. */
export interface Level {
  readonly folder: number;
  /** In dependency order: only a cut leads to an earlier one. */
  readonly items: readonly Item[];
  /** Each item's position, by its module. */
  readonly positions: ReadonlyMap<number, number>;
  /** For each module of the project, the item or the neighbour that stands for it here. */
  readonly standIns: Int32Array;
  /** Between items, by module. */
  readonly links: readonly Link[];
  /** Between an item and something that is not shown. */
  readonly outerLinks: readonly Link[];
}

export function openLevel(project: Project, folder: number, filters: Filters): Level {
  const standIns = findStandIns(project, folder);
  const fromOf = project.importers.map((id) => at(standIns, id));
  const toOf = Int32Array.from(project.data.imports.importeds, (id) => at(standIns, id));
  const members = new Set([folder, ...at(project.children, folder)]);
  const rows: number[] = [];
  const brokenInside = new Map<number, number>();
  fromOf.forEach((from, row) => {
    const to = at(toOf, row);
    if (!(members.has(from) || members.has(to)) || !isShown(project, row, filters)) return;
    if (from !== to) rows.push(row);
    else if (project.breaches.has(row)) brokenInside.set(from, (brokenInside.get(from) ?? 0) + 1);
  });
  const { nodes, arcs } = toArcs(rows, fromOf, toOf);
  const all = arcs.map((arc) => ({ ...arc, from: at(nodes, arc.from), to: at(nodes, arc.to) }));

  const packages = filters.packages ? nodes.filter((id) => project.isPackage(id)) : [];
  const unordered = [...members, ...packages]
    .map((id) => ({ ...describeItem(project, id, folder, filters), brokenInside: brokenInside.get(id) ?? 0 }))
    .filter(({ kind, files }) => kind === "package" || files > 0)
    .sort((a, b) => compareText(a.label, b.label));
  const hidesFiles = !filters.files && unordered.some(({ kind }) => kind === "folder");
  const shown = unordered.filter(({ kind }) => !hidesFiles || kind !== "file");
  const modules = new Set(shown.map(({ module }) => module));
  const countShown = ({ from, to }: RowArc): number => Number(modules.has(from)) + Number(modules.has(to));
  const inner = all.filter((arc) => countShown(arc) === 2);
  const cuts = findCuts(inner, folder);
  const toLink = (arc: RowArc): Link => ({
    ...arc,
    broken: arc.rows.filter((row) => project.breaches.has(row)).length,
    isCut: cuts.has(arc),
  });
  const links = inner.map(toLink);
  const items = orderItems(shown, links);
  return {
    folder,
    items,
    positions: new Map(items.map(({ module }, position) => [module, position])),
    standIns,
    links,
    outerLinks: all.filter((arc) => countShown(arc) === 1).map(toLink),
  };
}

/** The folder, those above it, and the children of them all stand for themselves. */
function findStandIns(project: Project, folder: number): Int32Array {
  const opened = new Set([-1, ...project.pathTo(folder)]);
  const standIns = new Int32Array(project.names.length);
  project.data.modules.parents.forEach((parent, id) => {
    standIns[id] = opened.has(parent) ? id : at(standIns, parent);
  });
  return standIns;
}

function isShown(project: Project, row: number, { tests, types }: Filters): boolean {
  if (!types && at(project.data.imports.flags, row) & TYPE_ONLY) return false;
  return tests || !project.endsOf(row).some((id) => project.tests.has(id));
}

function describeItem(
  project: Project,
  module: number,
  folder: number,
  { tests }: Filters,
): Omit<Item, "brokenInside"> {
  const label = at(project.data.modules.labels, module);
  if (project.isPackage(module)) return { module, label, kind: "package", files: 0 };
  if (module !== folder && project.isFolder(module)) {
    const files = at(project.fileCounts, module) - (tests ? 0 : at(project.testCounts, module));
    return { module, label: `${label}/`, kind: "folder", files };
  }
  const ending = at(project.data.modules.endings, module);
  const files = Number(ending !== null && (tests || !project.tests.has(module)));
  const name = label + (ending ?? "");
  if (module !== folder) return { module, label: name, kind: "file", files };
  return { module, label: ending?.startsWith("/") ? ending.slice(1) : `../${name}`, kind: "file", files };
}

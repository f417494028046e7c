import { at, compareText, entry, groupBy } from "../../base/collections.js";
import type { RowArc } from "../../graph/cycles.js";
import { TYPE_ONLY } from "../../graph/store.js";
import { findCuts, orderNodes } from "./order.js";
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
  /** How many of its imports break a contract without being in a link: they stay inside it, or leave the picture. */
  readonly unseenBreaches: number;
}

/** All the imports from one module to another, those of their contents included. */
export interface Link extends RowArc {
  /** How many of them break a contract. */
  readonly broken: number;
  readonly isCut: boolean;
}

type GrowingLink = { -readonly [Key in keyof Link]: Key extends "rows" ? number[] : Link[Key] };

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
  const members = [folder, ...at(project.children, folder)];
  const { all, breachesInside } = gatherLinks(project, members, standIns, filters);
  const packages = new Set(
    filters.packages ? all.map(({ to }) => to).filter((id) => project.isPackage(id)) : [],
  );
  const candidates = [...members, ...packages]
    .map((id) => describeItem(project, id, folder, filters))
    .filter(({ kind, files }) => kind === "package" || files > 0)
    .sort((a, b) => compareText(a.label, b.label));
  const hidesFiles = !filters.files && candidates.some(({ kind }) => kind === "folder");
  const shown = candidates.filter(({ kind }) => !hidesFiles || kind !== "file");

  const numbers = new Map(shown.map(({ module }, number) => [module, number]));
  const links = all.filter(({ from, to }) => numbers.has(from) && numbers.has(to));
  const outerLinks = all.filter(({ from, to }) => numbers.has(from) !== numbers.has(to));
  const arcs = links.map((link) => ({
    from: numbers.get(link.from) ?? 0,
    to: numbers.get(link.to) ?? 0,
    weight: link.weight,
    link,
  }));
  for (const { link } of findCuts(shown.length, arcs, numbers.get(folder) ?? -1)) link.isCut = true;
  const kept = arcs.filter(({ link }) => !link.isCut);
  const order = orderNodes(shown.length, kept, (number) => at(shown, number).kind === "package");

  const leaving = groupBy(outerLinks, ({ from }) => from);
  const items = order.map((number) => {
    const item = at(shown, number);
    const breachesOut = brokenIn(leaving.get(item.module) ?? []);
    return { ...item, unseenBreaches: at(breachesInside, item.module) + breachesOut };
  });
  const positions = new Map(items.map(({ module }, position) => [module, position]));
  return { folder, items, positions, standIns, links, outerLinks };
}

export function weightOf(links: readonly Link[]): number {
  return links.reduce((sum, { weight }) => sum + weight, 0);
}

export function brokenIn(links: readonly Link[]): number {
  return links.reduce((sum, { broken }) => sum + broken, 0);
}

/** The one pass over all of the project's imports, so it makes nothing for those that lie elsewhere. */
function gatherLinks(
  project: Project,
  members: readonly number[],
  standIns: Int32Array,
  filters: Filters,
): { all: GrowingLink[]; breachesInside: Int32Array } {
  const { importers, breaches } = project;
  const { importeds } = project.data.imports;
  const isMember = new Uint8Array(standIns.length);
  for (const member of members) isMember[member] = 1;
  const links = new Map<number, GrowingLink>();
  const breachesInside = new Int32Array(standIns.length);
  for (let row = 0; row < importers.length; row++) {
    const from = standIns[importers[row] as number] as number;
    const to = standIns[importeds[row] as number] as number;
    if (!(isMember[from] || isMember[to]) || !isShown(project, row, filters)) continue;
    if (from === to) {
      if (breaches.has(row)) breachesInside[from] = at(breachesInside, from) + 1;
      continue;
    }
    const link = entry(links, from * standIns.length + to, (): GrowingLink => ({
      from,
      to,
      weight: 0,
      rows: [],
      broken: 0,
      isCut: false,
    }));
    link.weight = link.rows.push(row);
    if (breaches.has(row)) link.broken++;
  }
  return { all: [...links.values()], breachesInside };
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
): Omit<Item, "unseenBreaches"> {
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

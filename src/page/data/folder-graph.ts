import { at, compareText, entry, groupBy } from "../../base/collections.js";
import { compareStatuses, type ViolationStatus } from "../../base/violation-status.js";
import { commonPreference } from "../../graph/cut-preferences.js";
import type { RowArc } from "../../graph/cycles.js";
import { type Arc, Digraph, findComponents } from "../../graph/digraph.js";
import { findFeedbackArcs, fitIn } from "../../graph/feedback-arcs.js";
import { TYPE_ONLY } from "../../graph/store.js";
import type { Offender, Project } from "./project.js";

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
  /** How many more the filters hide. */
  readonly hiddenFiles: number;
  /** Those of its offenders that no arrow shows: they stay inside it, leave the picture, or are hidden. */
  readonly offenders: readonly Offender[];
}

/** The imports from one module to another, those of their contents included, that the filters let through. */
export interface Link extends RowArc {
  /** How many more the filters hide. */
  readonly hidden: number;
  readonly offenders: readonly Offender[];
  /** That of the worst offender. */
  readonly status: ViolationStatus | undefined;
  readonly isCut: boolean;
}

type GrowingLink = {
  -readonly [Key in keyof Link]: Link[Key] extends readonly (infer T)[] ? T[] : Link[Key];
};

/** One folder, seen from inside. */
export interface FolderGraph {
  readonly folder: number;
  /** In dependency order: only a cut leads to an earlier one. */
  readonly items: readonly Item[];
  /** Each item's position, by its module. */
  readonly positions: ReadonlyMap<number, number>;
  /** For each module of the project, the child or the neighbour of the folder that stands for it. */
  readonly shownAs: Int32Array;
  /** Between items, by module. */
  readonly links: readonly Link[];
  /** Also those that cross the folder's border, and those that the filters hide whole. */
  readonly allLinks: readonly Link[];
  /** All that lie in the folder, hidden or not. */
  readonly offenders: readonly Offender[];
  /** What the filters take out of the picture. */
  readonly hidden: { readonly files: number; readonly imports: number };
  /** Whether it is the folder's own file, a child of it, or a package in the picture. */
  isInside(module: number): boolean;
}

export function openFolder(project: Project, folder: number, filters: Filters): FolderGraph {
  const shownAs = findShownModules(project, folder);
  const members = new Set([folder, ...at(project.children, folder)]);
  const describe = (module: number): Omit<Item, "offenders"> =>
    describeItem(project, module, folder, filters);
  const filled = Array.from(members, describe).filter(({ files }) => files > 0);
  const hidesFiles = !filters.files && filled.some(({ kind }) => kind === "folder");
  const own = filled.filter(({ kind }) => !hidesFiles || kind !== "file");
  const allLinks = gatherLinks(project, shownAs, members, own, filters);
  const used = allLinks.filter(({ to, weight }) => filters.packages && weight > 0 && project.isPackage(to));
  const shown = [...own, ...Array.from(new Set(used.map(({ to }) => to)), describe)];
  shown.sort((a, b) => compareText(a.label, b.label));

  const numbers = new Map(shown.map(({ module }, number) => [module, number]));
  const isInside = (module: number): boolean => members.has(module) || numbers.has(module);
  const inner = allLinks.filter(({ from, to }) => isInside(from) && isInside(to));
  const links = inner.filter(({ weight }) => weight > 0);
  const arcs = links.map((link) => ({
    from: numbers.get(link.from) ?? 0,
    to: numbers.get(link.to) ?? 0,
    weight: link.weight,
    preference: commonPreference(link.rows, (row) => at(project.data.imports.flags, row)),
    link,
  }));
  for (const { link } of findCuts(shown.length, arcs, numbers.get(folder) ?? -1)) link.isCut = true;
  const kept = arcs.filter(({ link }) => !link.isCut);
  const order = orderNodes(shown.length, kept, (number) => at(shown, number).kind === "package");

  const offenders = project.offenders.filter(({ module }) => members.has(at(shownAs, module)));
  const drawn = new Set(links.flatMap((link) => link.offenders));
  const undrawn = groupBy(
    offenders.filter((offender) => !drawn.has(offender)),
    ({ module }) => at(shownAs, module),
  );
  const items = order.map((number) => {
    const item = at(shown, number);
    return { ...item, offenders: undrawn.get(item.module) ?? [] };
  });
  const positions = new Map(items.map(({ module }, position) => [module, position]));
  const hidden = { files: at(project.fileCounts, folder) - filesIn(items), imports: hiddenIn(inner) };
  return { folder, items, positions, shownAs, links, allLinks, offenders, hidden, isInside };
}

export function weightOf(links: readonly Link[]): number {
  return links.reduce((sum, { weight }) => sum + weight, 0);
}

export function hiddenIn(links: readonly Link[]): number {
  return links.reduce((sum, { hidden }) => sum + hidden, 0);
}

export function filesIn(items: readonly Item[]): number {
  return items.reduce((sum, { files }) => sum + files, 0);
}

/** Whether the filters of tests and type imports let it through. */
export function isImportShown(project: Project, row: number, { tests, types }: Filters): boolean {
  if (!types && at(project.data.imports.flags, row) & TYPE_ONLY) return false;
  return tests || !project.endsOf(row).some((id) => project.tests.has(id));
}

/** The one pass over all of the project's imports, so it makes nothing for those that lie elsewhere. */
function gatherLinks(
  project: Project,
  shownAs: Int32Array,
  members: ReadonlySet<number>,
  shown: readonly Pick<Item, "module">[],
  filters: Filters,
): GrowingLink[] {
  const { importers, offendersByRow } = project;
  const { importeds } = project.data.imports;
  const [isMember, isHidden] = [new Uint8Array(shownAs.length), new Uint8Array(shownAs.length)];
  for (const member of members) isMember[member] = isHidden[member] = 1;
  for (const { module } of shown) isHidden[module] = 0;
  const links = new Map<number, GrowingLink>();
  for (let row = 0; row < importers.length; row++) {
    const from = shownAs[importers[row] as number] as number;
    const to = shownAs[importeds[row] as number] as number;
    if (from === to || !(isMember[from] || isMember[to])) continue;
    const link = entry(links, from * shownAs.length + to, (): GrowingLink => ({
      from,
      to,
      weight: 0,
      rows: [],
      hidden: 0,
      offenders: [],
      status: undefined,
      isCut: false,
    }));
    if (isHidden[from] || isHidden[to] || !isImportShown(project, row, filters)) {
      link.hidden++;
      continue;
    }
    link.weight = link.rows.push(row);
    const offender = offendersByRow.get(row);
    if (!offender) continue;
    link.offenders.push(offender);
    if (compareStatuses(offender.status, link.status) < 0) link.status = offender.status;
  }
  return [...links.values()];
}

/** The folder, those above it, and the children of them all stand for themselves. */
function findShownModules(project: Project, folder: number): Int32Array {
  const opened = new Set([-1, ...project.pathTo(folder)]);
  const shownAs = new Int32Array(project.names.length);
  project.data.modules.parents.forEach((parent, id) => {
    shownAs[id] = opened.has(parent) ? id : at(shownAs, parent);
  });
  return shownAs;
}

function describeItem(
  project: Project,
  module: number,
  folder: number,
  { tests }: Filters,
): Omit<Item, "offenders"> {
  const label = at(project.data.modules.labels, module);
  if (project.isPackage(module)) return { module, label, kind: "package", files: 0, hiddenFiles: 0 };
  if (module !== folder && project.isFolder(module)) {
    const hiddenFiles = tests ? 0 : at(project.testCounts, module);
    const files = at(project.fileCounts, module) - hiddenFiles;
    return { module, label: `${label}/`, kind: "folder", files, hiddenFiles };
  }
  const ending = at(project.data.modules.endings, module);
  const files = Number(ending !== null && (tests || !project.tests.has(module)));
  const name = label + (ending ?? "");
  const ownName = ending?.startsWith("/") ? ending.slice(1) : `../${name}`;
  return { module, label: module === folder ? ownName : name, kind: "file", files, hiddenFiles: 0 };
}

/**
 * The arcs to remove so that no cycle is left. Those between siblings are found as `acyclic_siblings`
 * finds them, so that both suggest the same. The folder's own file is no sibling, and is fitted in after.
 */
function findCuts<T extends Arc>(size: number, arcs: readonly T[], ownFile: number): Set<T> {
  const isOwn = ({ from, to }: Arc): boolean => from === ownFile || to === ownFile;
  const siblings = arcs.filter((arc) => !isOwn(arc));
  const component = findComponents(new Digraph(size, siblings).successors);
  const numbers = new Map<number, number>();
  const numberOf = (node: number): number => entry(numbers, node, () => numbers.size);
  const onCycles = siblings
    .filter(({ from, to }) => component[from] === component[to])
    .map((arc) => ({ ...arc, from: numberOf(arc.from), to: numberOf(arc.to), arc }));
  const cuts = new Set(Array.from(findFeedbackArcs(numbers.size, onCycles), ({ arc }) => arc));

  const kept = new Digraph(
    size,
    siblings.filter((arc) => !cuts.has(arc)),
  );
  return new Set([...cuts, ...fitIn(kept, arcs.filter(isOwn))]);
}

/**
 * The nodes in tiers, importers first, given arcs without a cycle. Then those that have nothing to
 * do with their siblings, then the packages, the most used first.
 */
function orderNodes(size: number, arcs: readonly Arc[], isPackage: (node: number) => boolean): number[] {
  const uses = new Int32Array(size);
  for (const { to, weight } of arcs) uses[to] = at(uses, to) + weight;
  const { successors, predecessors } = new Digraph(
    size,
    arcs.filter(({ to }) => !isPackage(to)),
  );
  const nodes = [...successors.keys()];
  const waiting = predecessors.map(({ length }) => length);
  const sources = nodes.filter((node) => waiting[node] === 0 && !isPackage(node));
  const order = sources.filter((node) => at(successors, node).length > 0);
  for (const node of order) {
    for (const next of at(successors, node))
      if ((waiting[next] = at(waiting, next) - 1) === 0) order.push(next);
  }
  return [
    ...order,
    ...sources.filter((node) => at(successors, node).length === 0),
    ...nodes.filter(isPackage).sort((a, b) => at(uses, b) - at(uses, a)),
  ];
}

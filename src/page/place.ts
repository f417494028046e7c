import { at } from "../base/collections.js";
import type { Filters } from "./data/level.js";
import { type Project, ROOT } from "./data/project.js";

/** Where the reader is. It lives in the address, so links, the back button and bookmarks need nothing more. */
export interface Place extends Picked {
  readonly folder: number;
  /** By default it depends on the folder's size. */
  readonly view: "graph" | "matrix" | undefined;
  readonly filters: Filters;
}

/** An item, the imports from one thing to another, or a violation. */
export interface Picked {
  readonly module?: number | undefined;
  readonly from?: number | undefined;
  readonly to?: number | undefined;
  readonly contract?: string | undefined;
  readonly violation?: number | undefined;
}

const DEFAULT_FILTERS: Filters = { files: true, tests: true, types: true, packages: false };
const FILTER_NAMES = ["files", "tests", "types", "packages"] as const;
const MODULE_KEYS = ["module", "from", "to"] as const;

/** What the address names but the project no longer has is passed over. */
export function readPlace(project: Project, hash: string): Place {
  const query = new URLSearchParams(hash.slice(1));
  const moduleAt = (key: string): number | undefined => project.ids.get(query.get(key) ?? "");
  const filters = { ...DEFAULT_FILTERS };
  for (const name of FILTER_NAMES) if (query.has(name)) filters[name] = query.get(name) === "on";
  const folder = moduleAt("in");
  if (folder === undefined || !project.isFolder(folder))
    return placeOfModule(project, folder ?? startOf(project), filters);
  const view = query.get("view");
  return {
    folder,
    view: view === "graph" || view === "matrix" ? view : undefined,
    filters,
    module: moduleAt("module"),
    from: moduleAt("from"),
    to: moduleAt("to"),
    contract: query.get("contract") ?? undefined,
    violation: query.has("violation") ? Number(query.get("violation")) - 1 : undefined,
  };
}

export function addressOf(project: Project, place: Place): string {
  const query = new URLSearchParams({ in: project.nameOf(place.folder) });
  if (place.view) query.set("view", place.view);
  for (const name of FILTER_NAMES)
    if (place.filters[name] !== DEFAULT_FILTERS[name]) query.set(name, place.filters[name] ? "on" : "off");
  for (const key of MODULE_KEYS) if (place[key] !== undefined) query.set(key, project.nameOf(place[key]));
  if (place.contract !== undefined) query.set("contract", place.contract);
  if (place.violation !== undefined) query.set("violation", String(place.violation + 1));
  return `#${query.toString().replaceAll("%2F", "/")}`;
}

export function pick({ folder, view, filters }: Place, picked: Picked = {}): Place {
  return { folder, view, filters, ...picked };
}

/** Inside a folder, or beside a file or package, with whatever filter would hide it lifted. */
export function placeOfModule(project: Project, module: number, filters: Filters): Place {
  if (project.isPackage(module))
    return {
      folder: startOf(project, ROOT),
      view: undefined,
      filters: { ...filters, packages: true },
      module,
    };
  const tests = filters.tests || project.testCounts[module] === project.fileCounts[module];
  if (project.isFolder(module)) return { folder: module, view: undefined, filters: { ...filters, tests } };
  return {
    folder: project.parentOf(module),
    view: undefined,
    filters: { ...filters, tests, files: true },
    module,
  };
}

/** The folder in which these imports of a violation can be seen, with nothing hidden. */
export function placeOfChain(project: Project, here: Place, picked: Picked, rows: readonly number[]): Place {
  if (rows.length === 0) return pick(here, picked);
  const folder = project.folderAround(rows);
  const packages = here.filters.packages || rows.some((row) => project.isPackage(project.endsOf(row)[1]));
  const view = folder === here.folder ? here.view : undefined;
  return { folder, view, filters: { ...DEFAULT_FILTERS, packages }, ...picked };
}

/** A folder that holds nothing but one folder has nothing to show. */
function startOf(project: Project, module = project.data.start): number {
  const [only, second] = at(project.children, module);
  const isBare = second === undefined && project.fileOf(module) === undefined;
  return only !== undefined && isBare && project.isFolder(only) ? startOf(project, only) : module;
}

import { at } from "../base/collections.js";
import type { ExplorerContract } from "./data/explorer-data.js";
import type { Filters } from "./data/folder-graph.js";
import { type Project, ROOT, type Violation } from "./data/project.js";

export type View = "graph" | "matrix";

/** What the reader sees. It lives in the address, so links, the back button and bookmarks need nothing more. */
export interface PageState extends Picked {
  readonly folder: number;
  /** Until the reader chooses one, it depends on the folder's size. */
  readonly view: View | undefined;
  readonly filters: Filters;
  /** The reader's own filters, while they are lifted to show a violation or an import. */
  readonly savedFilters?: Filters | undefined;
  /** The contract that the address names, even if its violation is gone. */
  readonly contract?: ExplorerContract | undefined;
  /** Says what the address names that this page does not have. */
  readonly notice?: string | undefined;
}

/** A module, the imports from one part of the folder to another, those of one file, or a violation. */
export interface Picked {
  readonly module?: number | undefined;
  readonly from?: number | undefined;
  readonly to?: number | undefined;
  /** With `imported`, it picks the import statements between just these two modules, at any depth. */
  readonly importer?: number | undefined;
  readonly imported?: number | undefined;
  readonly violation?: Violation | undefined;
}

type Settings = Pick<PageState, "view" | "filters" | "savedFilters">;

const DEFAULT_FILTERS: Filters = { files: true, tests: true, types: true, packages: false };
const FILTER_NAMES = ["files", "tests", "types", "packages"] as const;
const MODULE_KEYS = ["module", "from", "to", "importer", "imported"] as const;

/** The address may come from an earlier page of the project. Nothing else is shown in place of what is gone. */
export function readAddress(project: Project, hash: string): PageState {
  const query = new URLSearchParams(hash.slice(1));
  const moduleAt = (key: string): number | undefined => project.ids.get(query.get(key) ?? "");
  const filters = { ...DEFAULT_FILTERS };
  for (const name of FILTER_NAMES) if (query.has(name)) filters[name] = query.get(name) === "on";
  const saved = query.get("saved")?.split(" ");
  const savedFilters = saved && { ...DEFAULT_FILTERS };
  if (savedFilters) for (const name of FILTER_NAMES) savedFilters[name] = saved.includes(name);
  const view = (["graph", "matrix"] as const).find((each) => each === query.get("view"));

  const folder = moduleAt("in");
  const isFolder = folder !== undefined && project.isFolder(folder);
  const here = isFolder
    ? { folder, view, filters, savedFilters }
    : stateOfModule(project, nearestTo(project, query.get("in") ?? ""), { view, filters });
  const contract = project.data.contracts.find(({ id }) => id === query.get("contract"));
  const id = query.get("violation");
  if (id !== null) {
    const violation = contract && findViolation(project.violations.get(contract) ?? [], id);
    if (violation)
      return { ...(isFolder ? here : stateOfViolation(project, here, violation)), violation, contract };
    return { ...here, contract, notice: whyNoViolation(id, contract, query.get("contract") ?? "") };
  }

  const missing = ["in", ...MODULE_KEYS].find((key) => query.has(key) && moduleAt(key) === undefined);
  if (missing !== undefined)
    return { ...here, notice: `${query.get(missing) ?? ""} is gone: this page has no module of that name.` };
  const module = moduleAt("module");
  const [from, to, importer, imported] = ["from", "to", "importer", "imported"].map(moduleAt);
  if (module === undefined) return isFolder ? { ...here, from, to, importer, imported } : here;
  const isHere = project.isPackage(module) || [module, project.parentOf(module)].includes(here.folder);
  return isHere ? { ...here, module } : stateOfModule(project, module, here);
}

export function writeAddress(project: Project, state: PageState): string {
  const query = new URLSearchParams({ in: project.nameOf(state.folder) });
  if (state.view) query.set("view", state.view);
  for (const name of FILTER_NAMES)
    if (state.filters[name] !== DEFAULT_FILTERS[name]) query.set(name, state.filters[name] ? "on" : "off");
  const { savedFilters } = state;
  if (savedFilters && FILTER_NAMES.some((name) => savedFilters[name] !== state.filters[name]))
    query.set("saved", FILTER_NAMES.filter((name) => savedFilters[name]).join(" "));
  for (const key of MODULE_KEYS) if (state[key] !== undefined) query.set(key, project.nameOf(state[key]));
  if (state.violation) {
    query.set("contract", state.violation.contract.id);
    query.set("violation", state.violation.id);
  }
  return `#${query.toString().replaceAll("%2F", "/")}`;
}

/** Picks something else in the same picture. Picking nothing also brings back the reader's own filters. */
export function pick({ folder, view, filters, savedFilters }: PageState, picked?: Picked): PageState {
  return picked
    ? { folder, view, filters, savedFilters, ...picked }
    : { folder, view, filters: savedFilters ?? filters };
}

export function hidingNothing({ packages }: Pick<Filters, "packages">): Filters {
  return { ...DEFAULT_FILTERS, packages };
}

/** Inside a folder, or beside a file or package, with whatever filter would hide it lifted. */
export function stateOfModule(project: Project, module: number, settings: Settings): PageState {
  const { view, savedFilters: filters = settings.filters } = settings;
  if (project.isPackage(module))
    return { folder: startOf(project, ROOT), view, filters: { ...filters, packages: true }, module };
  const tests = filters.tests || project.testCounts[module] === project.fileCounts[module];
  if (project.isFolder(module)) return { folder: module, view, filters: { ...filters, tests } };
  return { folder: project.parentOf(module), view, filters: { ...filters, tests, files: true }, module };
}

/** The same, except that a folder's module stands for its index file. */
export function stateOfFile(project: Project, module: number, settings: Settings): PageState {
  const state = stateOfModule(project, module, settings);
  if (state.module !== undefined || project.fileOf(module) === undefined) return state;
  const tests = state.filters.tests || project.tests.has(module);
  return { ...state, filters: { ...state.filters, tests, files: true }, module };
}

/** The folder in which the imports from one file to one module can be seen, with nothing hidden. */
export function stateOfImport(
  project: Project,
  here: PageState,
  importer: number,
  imported: number,
): PageState {
  const rows = project.rowsBetween(importer, imported);
  return { ...showing(project, here, rows), folder: project.folderAround(rows), importer, imported };
}

/** Lifts the filters so that some imports can be seen, and saves them for afterwards. */
function showing(project: Project, here: PageState, rows: readonly number[]): Settings {
  const packages = here.filters.packages || rows.some((row) => project.isPackage(project.endsOf(row)[1]));
  return {
    view: here.view,
    filters: hidingNothing({ packages }),
    savedFilters: here.savedFilters ?? here.filters,
  };
}

/** The folder in which the violation, or these of its imports, can be seen, with nothing hidden. */
export function stateOfViolation(
  project: Project,
  here: PageState,
  violation: Violation,
  rows = violation.chain,
): PageState {
  const { module } = violation;
  if (rows.length === 0 && module === undefined) return pick(here, { violation });
  const folder =
    module === undefined ? project.folderAround(rows) : stateOfModule(project, module, here).folder;
  return { ...showing(project, here, rows), folder, violation };
}

/** Statements that make the same violation are numbered after a dot, and the numbers shift when one goes. */
function findViolation(violations: readonly Violation[], wanted: string): Violation | undefined {
  return (
    violations.find(({ id }) => id === wanted) ?? violations.find(({ id }) => wanted.startsWith(`${id}.`))
  );
}

function whyNoViolation(id: string, contract: ExplorerContract | undefined, contractId: string): string {
  if (!contract) return `The violation of this address is gone: this page has no contract “${contractId}”.`;
  // A bookmark may be from a page that numbered its violations.
  if (/^\d{1,7}$/.test(id))
    return `This address is too old to tell which violation of “${contract.name}” it means.`;
  return `The violation of this address is gone: “${contract.name}” has no such violation in this page.`;
}

/** The module of this name, or else the innermost folder that is left of its path. */
function nearestTo(project: Project, name: string): number {
  if (name === "") return startOf(project);
  return project.ids.get(name) ?? nearestTo(project, name.slice(0, Math.max(0, name.lastIndexOf("/"))));
}

/** A folder that holds nothing but one folder has nothing to show. */
function startOf(project: Project, module = project.data.start): number {
  const [only, second] = at(project.children, module);
  const isBare = second === undefined && project.fileOf(module) === undefined;
  return only !== undefined && isBare && project.isFolder(only) ? startOf(project, only) : module;
}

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
  /** The contract that the address names, even if its violation is gone. */
  readonly contract?: ExplorerContract | undefined;
  /** Says what the address names that this page does not have. */
  readonly notice?: string | undefined;
}

/** A module, the imports from one module to another, or a violation. */
export interface Picked {
  readonly module?: number | undefined;
  readonly from?: number | undefined;
  readonly to?: number | undefined;
  readonly violation?: Violation | undefined;
}

type Settings = Pick<PageState, "view" | "filters">;

const DEFAULT_FILTERS: Filters = { files: true, tests: true, types: true, packages: false };
const FILTER_NAMES = ["files", "tests", "types", "packages"] as const;
const MODULE_KEYS = ["module", "from", "to"] as const;

/** The address may come from an earlier page of the project. Nothing else is shown in place of what is gone. */
export function readAddress(project: Project, hash: string): PageState {
  const query = new URLSearchParams(hash.slice(1));
  const moduleAt = (key: string): number | undefined => project.ids.get(query.get(key) ?? "");
  const filters = { ...DEFAULT_FILTERS };
  for (const name of FILTER_NAMES) if (query.has(name)) filters[name] = query.get(name) === "on";
  const view = (["graph", "matrix"] as const).find((each) => each === query.get("view"));

  const folder = moduleAt("in");
  const isFolder = folder !== undefined && project.isFolder(folder);
  const here = isFolder
    ? { folder, view, filters }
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
  if (module === undefined) return isFolder ? { ...here, from: moduleAt("from"), to: moduleAt("to") } : here;
  const isHere = project.isPackage(module) || [module, project.parentOf(module)].includes(here.folder);
  return isHere ? { ...here, module } : stateOfModule(project, module, here);
}

export function writeAddress(project: Project, state: PageState): string {
  const query = new URLSearchParams({ in: project.nameOf(state.folder) });
  if (state.view) query.set("view", state.view);
  for (const name of FILTER_NAMES)
    if (state.filters[name] !== DEFAULT_FILTERS[name]) query.set(name, state.filters[name] ? "on" : "off");
  for (const key of MODULE_KEYS) if (state[key] !== undefined) query.set(key, project.nameOf(state[key]));
  if (state.violation) {
    query.set("contract", state.violation.contract.id);
    query.set("violation", state.violation.id);
  }
  return `#${query.toString().replaceAll("%2F", "/")}`;
}

export function pick({ folder, view, filters }: PageState, picked: Picked = {}): PageState {
  return { folder, view, filters, ...picked };
}

export function hidingNothing({ packages }: Pick<Filters, "packages">): Filters {
  return { ...DEFAULT_FILTERS, packages };
}

/** Inside a folder, or beside a file or package, with whatever filter would hide it lifted. */
export function stateOfModule(project: Project, module: number, { view, filters }: Settings): PageState {
  if (project.isPackage(module))
    return { folder: startOf(project, ROOT), view, filters: { ...filters, packages: true }, module };
  const tests = filters.tests || project.testCounts[module] === project.fileCounts[module];
  if (project.isFolder(module)) return { folder: module, view, filters: { ...filters, tests } };
  return { folder: project.parentOf(module), view, filters: { ...filters, tests, files: true }, module };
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
  const packages = here.filters.packages || rows.some((row) => project.isPackage(project.endsOf(row)[1]));
  const folder =
    module === undefined ? project.folderAround(rows) : stateOfModule(project, module, here).folder;
  return { folder, view: here.view, filters: hidingNothing({ packages }), violation };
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

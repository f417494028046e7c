import { at } from "../base/collections.js";
import { Hierarchy } from "./hierarchy.js";
import type { ImportDetails, ModuleInfo } from "./types.js";

export const TYPE_ONLY = 1;
export const DYNAMIC = 2;
/** The import can start a chain but not carry one on: a barrel's re-export, once names are followed. */
export const STARTS_CHAINS_ONLY = 4;

/** The import was followed through barrels, which its details list under `via`. */
export const THROUGH_BARRELS = 8;

/** One row for each import statement, in columns, so that large graphs need no object for each. */
export interface ImportTable {
  /** Indexes into the list of modules. */
  readonly importers: ArrayLike<number>;
  readonly importeds: ArrayLike<number>;
  readonly flags: ArrayLike<number>;
  details(row: number): ImportDetails;
}

/** The data behind a graph. Modules and imports are integers here; views share all that they can. */
export interface GraphStore {
  readonly modules: readonly ModuleInfo[];
  readonly ids: ReadonlyMap<string, number>;
  readonly hierarchy: Hierarchy;
  readonly table: ImportTable;
  /** For each module, the rows of the table that are part of this view. */
  readonly outgoing: readonly (readonly number[])[];
  readonly incoming: readonly (readonly number[])[];
  /** Where several chains would do as evidence, one through these modules is preferred. */
  readonly focus?: ReadonlySet<number> | undefined;
}

export function createStore(modules: readonly ModuleInfo[], table: ImportTable): GraphStore {
  const ids = new Map<string, number>();
  modules.forEach((module, id) => ids.set(module.name, id));
  return { modules, ids, hierarchy: new Hierarchy(modules, ids), ...indexRows(modules.length, table) };
}

/** The same modules with other imports. */
export function withTable(store: GraphStore, table: ImportTable): GraphStore {
  return { ...store, ...indexRows(store.modules.length, table) };
}

export function withoutRows(store: GraphStore, rows: ReadonlySet<number>): GraphStore {
  if (rows.size === 0) return store;
  const without = (lists: GraphStore["outgoing"], ends: ArrayLike<number>): GraphStore["outgoing"] => {
    const result = lists.slice();
    for (const id of new Set(Array.from(rows, (row) => at(ends, row)))) {
      result[id] = at(lists, id).filter((row) => !rows.has(row));
    }
    return result;
  };
  return {
    ...store,
    outgoing: without(store.outgoing, store.table.importers),
    incoming: without(store.incoming, store.table.importeds),
  };
}

export function flagsOf({ typeOnly, dynamic }: Pick<ImportDetails, "typeOnly" | "dynamic">): number {
  return (typeOnly ? TYPE_ONLY : 0) | (dynamic ? DYNAMIC : 0);
}

export function idOf(store: Pick<GraphStore, "ids">, name: string): number {
  const id = store.ids.get(name);
  if (id === undefined) throw new Error(`Module '${name}' is not in the graph.`);
  return id;
}

export function nameOf(store: GraphStore, id: number): string {
  return at(store.modules, id).name;
}

export function infoOf(store: GraphStore, name: string): ModuleInfo | undefined {
  const id = store.ids.get(name);
  return id === undefined ? undefined : store.modules[id];
}

export function isExternal({ kind }: ModuleInfo): boolean {
  return kind === "package" || kind === "builtin";
}

/** A package's module has `npm:` before its name where a folder of the project has the same. */
export function packageNameOf(module: string): string {
  return module.replace(/^npm:/, "");
}

/** The number of distinct pairs of modules with an import between them. */
export function countPairs({ outgoing, table: { importeds } }: GraphStore): number {
  const lastImporter = new Int32Array(outgoing.length).fill(-1);
  let pairs = 0;
  outgoing.forEach((rows, importer) => {
    for (const row of rows) {
      const imported = importeds[row] as number;
      if (lastImporter[imported] !== importer) pairs++;
      lastImporter[imported] = importer;
    }
  });
  return pairs;
}

/** The imports from one module to another. A barrel has thousands, so the shorter list is searched. */
export function rowsBetween({ outgoing, incoming, table }: GraphStore, from: number, to: number): number[] {
  const [leaving = [], arriving = []] = [outgoing[from], incoming[to]];
  return leaving.length <= arriving.length
    ? leaving.filter((row) => table.importeds[row] === to)
    : arriving.filter((row) => table.importers[row] === from);
}

/** Every import statement of this view. */
export function allImports(store: GraphStore): ImportDetails[] {
  return store.outgoing.flatMap((rows) => rows.map((row) => store.table.details(row)));
}

function indexRows(size: number, table: ImportTable): Pick<GraphStore, "table" | "outgoing" | "incoming"> {
  return { table, outgoing: rowsBy(table.importers, size), incoming: rowsBy(table.importeds, size) };
}

/** Each list is made at its final size: one that grows by `push` takes three times the memory. */
function rowsBy(ends: ArrayLike<number>, size: number): number[][] {
  const counts = new Int32Array(size);
  for (let row = 0; row < ends.length; row++) (counts[ends[row] as number] as number)++;
  const lists: number[][] = [];
  for (let id = 0; id < size; id++) lists.push(new Array<number>(counts[id] as number));
  for (let row = ends.length - 1; row >= 0; row--) {
    const id = ends[row] as number;
    (lists[id] as number[])[--(counts[id] as number)] = row;
  }
  return lists;
}

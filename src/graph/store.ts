// The import graph as data. A module is known by its id, which is its index in the sorted list of modules, and an
// import statement by its row. The algorithms in this folder work on those integers, and import-graph.ts wraps
// them in the public `ImportGraph`, which speaks of names. Nothing here does any I/O.
import { at } from "../base/collections.js";
import { type ImportColumns, type ImportTable, indexTable } from "./columns.js";
import { Hierarchy } from "./hierarchy.js";
import type { ImportDetails, ModuleInfo } from "./types.js";

export const TYPE_ONLY = 1;
export const DYNAMIC = 2;
/** The import can start a chain but not continue one. A barrel's re-export is such, once names are followed. */
export const STARTS_CHAINS_ONLY = 4;
/** The import was followed through barrels, which its details list under `via`. */
export const THROUGH_BARRELS = 8;
/** The statement is an `export … from`. */
export const REEXPORT = 16;

/** A graph, or a view of one that lacks some imports. Views share all that they do not change. */
export interface GraphStore extends ImportColumns {
  readonly modules: readonly ModuleInfo[];
  readonly ids: ReadonlyMap<string, number>;
  readonly hierarchy: Hierarchy;
  /** Where several chains would do as evidence, one through these modules is preferred. */
  readonly focus?: ReadonlySet<number> | undefined;
  /** Whether some contract forbids the first module to import the second. It guides the cuts of cycles. */
  readonly isForbidden?: (importer: number, imported: number) => boolean;
}

/** A module's name or id. One that is `undefined` or not in the graph has no imports. */
type ModuleReference = string | number | undefined;

export function createStore(modules: readonly ModuleInfo[], table: ImportTable): GraphStore {
  const ids = new Map<string, number>();
  modules.forEach((module, id) => ids.set(module.name, id));
  return { modules, ids, hierarchy: new Hierarchy(modules, ids), ...indexTable(table, modules.length) };
}

/** The same modules with other imports. */
export function withTable(store: GraphStore, table: ImportTable): GraphStore {
  return { ...store, ...indexTable(table, store.modules.length) };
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

/** The view without the imports that have any of these flags, except for the rows in `kept`. */
export function withoutFlags(store: GraphStore, flags: number, kept?: ReadonlySet<number>): GraphStore {
  if (flags === 0) return store;
  const rows = new Set<number>();
  for (let row = 0; row < store.table.flags.length; row++) {
    if (flagsAt(store, row) & flags && !kept?.has(row)) rows.add(row);
  }
  return withoutRows(store, rows);
}

export function flagsOf(kind: {
  typeOnly: boolean;
  dynamic: boolean;
  isReexport?: boolean | undefined;
}): number {
  return (kind.typeOnly ? TYPE_ONLY : 0) | (kind.dynamic ? DYNAMIC : 0) | (kind.isReexport ? REEXPORT : 0);
}

export function idOf(store: Pick<GraphStore, "ids">, name: string): number {
  const id = store.ids.get(name);
  if (id === undefined) throw new Error(`Module '${name}' is not in the graph.`);
  return id;
}

/** The ids of those of the modules that are in the graph. */
export function idsOf(store: GraphStore, names: Iterable<string>): number[] {
  const ids: number[] = [];
  for (const name of names) {
    const id = store.ids.get(name);
    if (id !== undefined) ids.push(id);
  }
  return ids;
}

export function nameOf(store: GraphStore, id: number): string {
  return at(store.modules, id).name;
}

export function infoOf(store: GraphStore, name: string): ModuleInfo | undefined {
  return store.modules[findId(store, name)];
}

export function isExternal({ kind }: ModuleInfo): boolean {
  return kind === "package" || kind === "builtin";
}

/** A package's module has `npm:` before its name if a folder of the project has the same name. */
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

/** The rows of this view, in the order of their importers. */
export function allRows(store: GraphStore): number[] {
  return store.outgoing.flat();
}

export function rowsFrom(store: GraphStore, importer: ModuleReference): readonly number[] {
  return store.outgoing[findId(store, importer)] ?? [];
}

export function rowsTo(store: GraphStore, imported: ModuleReference): readonly number[] {
  return store.incoming[findId(store, imported)] ?? [];
}

/** A barrel has thousands of imports, so the shorter of the two modules' lists is searched. */
export function rowsBetween(
  store: GraphStore,
  importer: ModuleReference,
  imported: ModuleReference,
): number[] {
  const [from, to] = [findId(store, importer), findId(store, imported)];
  const [leaving, arriving] = [rowsFrom(store, from), rowsTo(store, to)];
  return leaving.length <= arriving.length
    ? leaving.filter((row) => importedAt(store, row) === to)
    : arriving.filter((row) => importerAt(store, row) === from);
}

/** The id of the module that makes an import. */
export function importerAt({ table }: GraphStore, row: number): number {
  return table.importers[row] as number;
}

/** The id of the module that an import leads to. */
export function importedAt({ table }: GraphStore, row: number): number {
  return table.importeds[row] as number;
}

export function flagsAt({ table }: GraphStore, row: number): number {
  return table.flags[row] as number;
}

/** An import as an object. Making one is slow, so code that goes through all imports should prefer the ids. */
export function importAt({ table }: GraphStore, row: number): ImportDetails {
  return table.details(row);
}

export function importsAt({ table }: GraphStore, rows: Iterable<number>): ImportDetails[] {
  return Array.from(rows, (row) => table.details(row));
}

export function importsFrom(store: GraphStore, importer: ModuleReference): ImportDetails[] {
  return importsAt(store, rowsFrom(store, importer));
}

export function importsTo(store: GraphStore, imported: ModuleReference): ImportDetails[] {
  return importsAt(store, rowsTo(store, imported));
}

function findId({ ids }: GraphStore, module: ModuleReference): number {
  return (typeof module === "string" ? ids.get(module) : module) ?? -1;
}

import { at, entry, groupBy } from "../../base/collections.js";
import {
  allRows,
  flagsAt,
  type GraphStore,
  importAt,
  importedAt,
  importerAt,
  isExternal,
  nameOf,
  STARTS_CHAINS_ONLY,
  THROUGH_BARRELS,
  TYPE_ONLY,
  withTable,
} from "../../graph/store.js";
import type { Diagnostic } from "../../base/diagnostic.js";
import { valueNamesOf } from "../../declarations/runtime.js";
import type { ImportDetails } from "../../graph/types.js";
import { countOf } from "../../base/wording.js";
import type { Scan } from "../../scan/scan.js";
import { Barrels, type ExportOrigin } from "./barrels.js";

/** A row as it was written, and the origins of its names in one module. A row without origins stays as it is. */
interface Followed {
  readonly row: number;
  readonly origins?: readonly ExportOrigin[];
}

export interface FollowedGraph {
  readonly store: GraphStore;
  readonly warnings: readonly Diagnostic[];
}

/** An import that leads to more files than this is as costly to follow as one that takes a barrel whole. */
const MANY_ORIGINS = 20;
/** How many imports all such imports may turn into. Without a limit, that would be the importers times the files. */
const MAX_ADDED_IMPORTS = 50_000;

/**
 * The graph in which an import of a name from a barrel is an import of the file that declares it.
 *
 * `store` is a view of the scan's graph, without the imports that the contract ignores. Each import
 * that goes through a barrel becomes one import for each declaring file, whose `via` holds the
 * imports as written. Taking everything leads to the barrel and to all that it re-exports. A barrel's
 * own re-exports stay, flagged `STARTS_CHAINS_ONLY`, as the barrel is still to blame for them.
 *
 * With `atRuntime`, only the names of values are followed, and an import also leads to each barrel on the
 * way that has imports of its own, because that barrel's code runs.
 */
export function followReexports(store: GraphStore, scan: Scan, atRuntime: boolean): FollowedGraph {
  const barrels = new Barrels(store, scan);
  const rows = allRows(store).sort((a, b) => a - b);
  const tooWide = tooWideToFollow(store, barrels, rows);
  const asWritten = new Set(tooWide.flatMap(([, each]) => each));
  for (const [barrel] of tooWide)
    for (const { module } of barrels.originsOf(barrel, "*")) barrels.unfollowed.add(module);
  const followed = rows.flatMap((row) =>
    asWritten.has(row) ? { row } : follow(store, barrels, row, atRuntime ? scan : undefined),
  );
  const reexportRows = new Set(
    store.modules.flatMap((_, id) => (barrels.unfollowed.has(id) ? [] : barrels.reexportRowsOf(id))),
  );
  const flagsOf = ({ row, origins }: Followed): number =>
    flagsAt(store, row) |
    (origins ? THROUGH_BARRELS : 0) |
    (reexportRows.has(row) ? STARTS_CHAINS_ONLY : 0) |
    (origins?.every(({ via }) => via.some((step) => flagsAt(store, step) & TYPE_ONLY)) ? TYPE_ONLY : 0);

  const details = new Map<number, ImportDetails>();
  const view = withTable(store, {
    importers: followed.map(({ row }) => importerAt(store, row)),
    importeds: followed.map(({ row, origins }) => origins?.[0]?.module ?? importedAt(store, row)),
    flags: followed.map(flagsOf),
    details: (index) =>
      entry(details, index, () => detailsOf(store, at(followed, index), flagsOf(at(followed, index)))),
  });
  const warnings = tooWide.map(([barrel, { length }]) => ({
    code: "barrel-not-followed",
    message:
      `${countOf(length, "import")} take all of ${nameOf(store, barrel)}, which re-exports too much for follow_reexports to follow each. ` +
      "They count as imports of the barrel, so a rule about direct imports does not see behind it. Import the names that are used instead.",
  }));
  return { store: view, warnings };
}

/** The barrels, each with the imports of it that must stay as they are written. The cheapest are followed first. */
function tooWideToFollow(store: GraphStore, barrels: Barrels, rows: readonly number[]): [number, number[]][] {
  const widthOf = (row: number): number => {
    const barrel = importedAt(store, row);
    if (!barrels.isBarrel(barrel)) return 0;
    return importedNames(store, row).reduce(
      (most, name) => Math.max(most, barrels.originsOf(barrel, name).length),
      0,
    );
  };
  const wide = rows.filter((row) => widthOf(row) > MANY_ORIGINS);
  const costs = Array.from(
    groupBy(wide, (row) => importedAt(store, row)),
    (barrel) => ({
      barrel,
      cost: barrel[1].reduce((sum, row) => sum + widthOf(row), 0),
    }),
  );
  let spent = 0;
  return costs
    .sort((a, b) => a.cost - b.cost)
    .filter(({ cost }) => (spent += cost) > Math.max(MAX_ADDED_IMPORTS, 4 * rows.length))
    .map(({ barrel }) => barrel);
}

/** An import for its side effects runs all that the barrel leads to. */
function importedNames(store: GraphStore, row: number, runtime?: Scan): readonly string[] {
  const details = importAt(store, row);
  const written = runtime?.importAt(details.file, details);
  const names = runtime && written ? valueNamesOf(runtime, details.file, written) : details.names;
  return names.length > 0 ? names : ["*"];
}

function follow(
  store: GraphStore,
  barrels: Barrels,
  row: number,
  runtime: Scan | undefined,
): Followed | Followed[] {
  const barrel = importedAt(store, row);
  if (!barrels.isBarrel(barrel)) return { row };
  const origins = importedNames(store, row, runtime)
    .flatMap((name) => barrels.originsOf(barrel, name))
    .flatMap((origin) => (runtime ? [origin, ...barrelsThatRun(store, barrels, origin)] : origin))
    .filter(({ module }) => module !== importerAt(store, row));
  if (origins.every(({ via }) => via.length === 0)) return { row };
  // Two subpaths of one package are one module, but a contract can tell them apart.
  const targetOf = ({ module, via }: ExportOrigin): string =>
    `${module} ${isExternal(at(store.modules, module)) ? importAt(store, via.at(-1) ?? row).specifier : ""}`;
  return Array.from(groupBy(origins, targetOf).values(), (origins) => ({ row, origins }));
}

function barrelsThatRun(store: GraphStore, barrels: Barrels, { via }: ExportOrigin): ExportOrigin[] {
  return via
    .map((row, index) => ({ module: importerAt(store, row), name: "*", via: via.slice(0, index) }))
    .filter(({ module }) => barrels.hasOwnImports(module));
}

/** The place is that of the import as written; the specifier and names are those at the far end. */
function detailsOf(store: GraphStore, { row, origins }: Followed, flags: number): ImportDetails {
  const written = importAt(store, row);
  if (!origins) return written;
  const via = [written, ...at(origins, 0).via.map((step) => importAt(store, step))];
  const { imported, specifier } = at(via, via.length - 1);
  const { importer, file, line, column, dynamic } = written;
  return {
    importer,
    imported,
    file,
    line,
    column,
    get lineContents() {
      return written.lineContents;
    },
    specifier,
    names: written.names.length > 0 ? [...new Set(origins.map(({ name }) => name))] : [],
    typeOnly: (flags & TYPE_ONLY) !== 0,
    dynamic,
    via,
  };
}

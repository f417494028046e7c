import { at, entry, groupBy } from "../../base/collections.js";
import {
  type GraphStore,
  type ImportTable,
  isExternal,
  STARTS_CHAINS_ONLY,
  THROUGH_BARRELS,
  TYPE_ONLY,
  withTable,
} from "../../graph/store.js";
import type { ImportDetails } from "../../graph/types.js";
import type { Scan } from "../../scan/scan.js";
import { Barrels, type Destination } from "./barrels.js";

/** A row as it was written, and what it takes from one module. Without that, it stays as it is. */
interface Followed {
  readonly row: number;
  readonly taken?: readonly Destination[];
}

/**
 * The graph in which an import of a name from a barrel is an import of the file that declares it.
 *
 * `store` is a view of the scan's graph, without the imports that the contract ignores. Each import
 * that goes through a barrel becomes one import for each declaring file, whose `via` holds the
 * imports as written. Taking everything leads to the barrel and to all that it re-exports. A barrel's
 * own re-exports stay, flagged `STARTS_CHAINS_ONLY`, as the barrel is still to blame for them.
 */
export function followReexports(store: GraphStore, scan: Scan): GraphStore {
  const { table } = store;
  const barrels = new Barrels(store, scan);
  const followed = Array.from(Int32Array.from(store.outgoing.flat()).sort()).flatMap((row) =>
    follow(store, barrels, row),
  );
  const passedOn = new Set(
    store.modules.flatMap((_, id) => (barrels.unfollowed.has(id) ? [] : barrels.rowsPassedOn(id))),
  );
  const flagsOf = ({ row, taken }: Followed): number =>
    at(table.flags, row) |
    (taken ? THROUGH_BARRELS : 0) |
    (passedOn.has(row) ? STARTS_CHAINS_ONLY : 0) |
    (taken?.every(({ via }) => via.some((step) => at(table.flags, step) & TYPE_ONLY)) ? TYPE_ONLY : 0);

  const details = new Map<number, ImportDetails>();
  return withTable(store, {
    importers: followed.map(({ row }) => at(table.importers, row)),
    importeds: followed.map(({ row, taken }) => taken?.[0]?.module ?? at(table.importeds, row)),
    flags: followed.map(flagsOf),
    details: (index) =>
      entry(details, index, () => describe(table, at(followed, index), flagsOf(at(followed, index)))),
  });
}

function follow({ table, modules }: GraphStore, barrels: Barrels, row: number): Followed | Followed[] {
  const barrel = at(table.importeds, row);
  if (!barrels.isBarrel(barrel)) return { row };
  const { names } = table.details(row);
  // An import for its side effects runs all that the barrel leads to.
  const destinations = (names.length > 0 ? names : ["*"])
    .flatMap((name) => barrels.destinationsOf(barrel, name))
    .filter(({ module }) => module !== table.importers[row]);
  if (destinations.every(({ via }) => via.length === 0)) return { row };
  // Two subpaths of one package are one module, but a contract can tell them apart.
  const targetOf = ({ module, via }: Destination): string =>
    `${module} ${isExternal(at(modules, module)) ? table.details(via.at(-1) ?? row).specifier : ""}`;
  return Array.from(groupBy(destinations, targetOf).values(), (taken) => ({ row, taken }));
}

/** The place is that of the import as written; the specifier and names are those at the far end. */
function describe(table: ImportTable, { row, taken }: Followed, flags: number): ImportDetails {
  const written = table.details(row);
  if (!taken) return written;
  const via = [written, ...at(taken, 0).via.map((step) => table.details(step))];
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
    names: written.names.length > 0 ? [...new Set(taken.map(({ name }) => name))] : [],
    typeOnly: (flags & TYPE_ONLY) !== 0,
    dynamic,
    via,
  };
}

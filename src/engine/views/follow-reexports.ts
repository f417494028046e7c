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
import type { ImportDetails } from "../../graph/types.js";
import { countOf } from "../../base/wording.js";
import type { Scan } from "../../scan/scan.js";
import { Barrels, type Destination } from "./barrels.js";

/** A row as it was written, and what it takes from one module. Without that, it stays as it is. */
interface Followed {
  readonly row: number;
  readonly taken?: readonly Destination[];
}

export interface FollowedGraph {
  readonly store: GraphStore;
  readonly warnings: readonly Diagnostic[];
}

/** An import that leads to more files than this takes a barrel whole, for all that it costs. */
const MANY_DESTINATIONS = 20;
/** How many imports all of those may turn into. They number importers times files, which has no other bound. */
const MOST_ADDED_IMPORTS = 50_000;

/**
 * The graph in which an import of a name from a barrel is an import of the file that declares it.
 *
 * `store` is a view of the scan's graph, without the imports that the contract ignores. Each import
 * that goes through a barrel becomes one import for each declaring file, whose `via` holds the
 * imports as written. Taking everything leads to the barrel and to all that it re-exports. A barrel's
 * own re-exports stay, flagged `STARTS_CHAINS_ONLY`, as the barrel is still to blame for them.
 */
export function followReexports(store: GraphStore, scan: Scan): FollowedGraph {
  const barrels = new Barrels(store, scan);
  const rows = allRows(store).sort((a, b) => a - b);
  const tooWide = tooWideToFollow(store, barrels, rows);
  const asWritten = new Set(tooWide.flatMap(([, each]) => each));
  for (const [barrel] of tooWide)
    for (const { module } of barrels.destinationsOf(barrel, "*")) barrels.unfollowed.add(module);
  const followed = rows.flatMap((row) => (asWritten.has(row) ? { row } : follow(store, barrels, row)));
  const passedOn = new Set(
    store.modules.flatMap((_, id) => (barrels.unfollowed.has(id) ? [] : barrels.rowsPassedOn(id))),
  );
  const flagsOf = ({ row, taken }: Followed): number =>
    flagsAt(store, row) |
    (taken ? THROUGH_BARRELS : 0) |
    (passedOn.has(row) ? STARTS_CHAINS_ONLY : 0) |
    (taken?.every(({ via }) => via.some((step) => flagsAt(store, step) & TYPE_ONLY)) ? TYPE_ONLY : 0);

  const details = new Map<number, ImportDetails>();
  const view = withTable(store, {
    importers: followed.map(({ row }) => importerAt(store, row)),
    importeds: followed.map(({ row, taken }) => taken?.[0]?.module ?? importedAt(store, row)),
    flags: followed.map(flagsOf),
    details: (index) =>
      entry(details, index, () => describe(store, at(followed, index), flagsOf(at(followed, index)))),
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
    return namesTakenBy(store, row).reduce(
      (most, name) => Math.max(most, barrels.destinationsOf(barrel, name).length),
      0,
    );
  };
  const wide = rows.filter((row) => widthOf(row) > MANY_DESTINATIONS);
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
    .filter(({ cost }) => (spent += cost) > Math.max(MOST_ADDED_IMPORTS, 4 * rows.length))
    .map(({ barrel }) => barrel);
}

/** An import for its side effects runs all that the barrel leads to. */
function namesTakenBy(store: GraphStore, row: number): readonly string[] {
  const { names } = importAt(store, row);
  return names.length > 0 ? names : ["*"];
}

function follow(store: GraphStore, barrels: Barrels, row: number): Followed | Followed[] {
  const barrel = importedAt(store, row);
  if (!barrels.isBarrel(barrel)) return { row };
  const destinations = namesTakenBy(store, row)
    .flatMap((name) => barrels.destinationsOf(barrel, name))
    .filter(({ module }) => module !== importerAt(store, row));
  if (destinations.every(({ via }) => via.length === 0)) return { row };
  // Two subpaths of one package are one module, but a contract can tell them apart.
  const targetOf = ({ module, via }: Destination): string =>
    `${module} ${isExternal(at(store.modules, module)) ? importAt(store, via.at(-1) ?? row).specifier : ""}`;
  return Array.from(groupBy(destinations, targetOf).values(), (taken) => ({ row, taken }));
}

/** The place is that of the import as written; the specifier and names are those at the far end. */
function describe(store: GraphStore, { row, taken }: Followed, flags: number): ImportDetails {
  const written = importAt(store, row);
  if (!taken) return written;
  const via = [written, ...at(taken, 0).via.map((step) => importAt(store, step))];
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

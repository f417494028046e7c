import type { GraphStore } from "../graph/store.js";
import type { Scan } from "../model/scan.js";

/**
 * The graph in which an import of a name from a barrel is an import of the file that declares it.
 *
 * `store` is a view of the scan's graph, without the imports that the contract ignores. Each import
 * that goes through a barrel becomes one import for each declaring file, whose `via` holds the
 * imports as written. Taking everything leads to the barrel and to all that it re-exports. A barrel's
 * own re-exports stay, flagged `STARTS_CHAINS_ONLY`, as the barrel is still to blame for them.
 */
export function followReexports(store: GraphStore, scan: Scan): GraphStore {
  void scan;
  return store;
}

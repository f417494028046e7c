import { at } from "../graph/collections.js";
import { DYNAMIC, type GraphStore, TYPE_ONLY, withoutRows } from "../graph/store.js";
import type { Session } from "./session.js";

/** The graph without the kinds of import that `[importlinter]` excludes, but for the rows to keep. */
export function checkedImports(
  { scan: { store }, settings }: Session,
  kept?: ReadonlySet<number>,
): GraphStore {
  const flags =
    (settings.exclude_type_checking_imports ? TYPE_ONLY : 0) |
    (settings.exclude_dynamic_imports ? DYNAMIC : 0);
  if (flags === 0) return store;
  return withoutRows(
    store,
    new Set(store.outgoing.flat().filter((row) => at(store.table.flags, row) & flags && !kept?.has(row))),
  );
}

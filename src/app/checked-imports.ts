import { DYNAMIC, type GraphStore, TYPE_ONLY } from "../graph/store.js";
import { withoutFlags } from "./check/suppression.js";
import type { Session } from "./session.js";

/** The graph without the kinds of import that `[importlinter]` excludes from the check. */
export function checkedImports({ scan, settings }: Session): GraphStore {
  const flags =
    (settings.exclude_type_checking_imports ? TYPE_ONLY : 0) |
    (settings.exclude_dynamic_imports ? DYNAMIC : 0);
  return withoutFlags(scan.store, flags);
}

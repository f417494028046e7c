// The fewest cuts are not always cuts that a person would make. This says which imports to blame for a cycle.
import { isWithin } from "./hierarchy.js";
import { at } from "../base/collections.js";
import { flagsAt, type GraphStore, importedAt, importerAt, nameOf, REEXPORT } from "./store.js";

/** These are bits beside those of an import's flags, so that the explorer's data can carry both. */
export const CUT_FIRST = 32;
export const CUT_LAST = 64;

/**
 * An import in a direction that a contract forbids has to go anyway, and one in the opposite direction is what the
 * architecture wants. A barrel exists for its re-exports, as a folder's index does for the files in the folder, so
 * a cycle through one is the fault of whoever imports it.
 */
export function cutPreferenceAt(store: GraphStore, row: number): number {
  const from = importerAt(store, row);
  const to = importedAt(store, row);
  if (store.isForbidden?.(from, to)) return CUT_FIRST;
  const { kind, name } = at(store.modules, from);
  const isWanted =
    (flagsAt(store, row) & REEXPORT) !== 0 ||
    (kind === "folder" && isWithin(nameOf(store, to), name)) ||
    store.isForbidden?.(to, from);
  return isWanted ? CUT_LAST : 0;
}

/** A dependency takes the preference of at least half of its imports. */
export function commonPreference(rows: readonly number[], preferenceAt: (row: number) => number): number {
  let first = 0;
  let last = 0;
  // Once more than half have no preference, the rest cannot change the result.
  for (let index = 0; index < rows.length && 2 * (index - first - last) <= rows.length; index++) {
    const preference = preferenceAt(at(rows, index));
    if (preference & CUT_FIRST) first++;
    else if (preference & CUT_LAST) last++;
  }
  return 2 * first >= rows.length ? CUT_FIRST : 2 * last >= rows.length ? CUT_LAST : 0;
}

export function cutPreferenceOf(store: GraphStore, rows: readonly number[]): number {
  return commonPreference(rows, (row) => cutPreferenceAt(store, row));
}

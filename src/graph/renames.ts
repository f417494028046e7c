import { parentOf, PROJECT_ROOT } from "./hierarchy.js";

export type Rename = readonly [before: string, after: string];

/** Replaces the renames of a folder's contents by one rename of the folder, if the old folder no longer exists. */
export function foldRenames(renames: Iterable<Rename>, isThere: (folder: string) => boolean): Rename[] {
  const folded = new Map<string, Rename>();
  for (let [before, after] of renames) {
    for (;;) {
      const [from = PROJECT_ROOT, to = PROJECT_ROOT] = [parentOf(before), parentOf(after)];
      const keepsName = before.slice(from.length) === after.slice(to.length);
      if (from === PROJECT_ROOT || to === PROJECT_ROOT || !keepsName || isThere(from)) break;
      [before, after] = [from, to];
    }
    folded.set(`${before}\0${after}`, [before, after]);
  }
  return [...folded.values()];
}

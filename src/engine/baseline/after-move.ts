import type { Checked } from "../compare/findings.js";
import type { BaselineEntry } from "./baseline-entry.js";
import { formatBaseline, readBaseline } from "./baseline-file.js";
import { Baseline } from "./baseline.js";
import { followMoves } from "./follow-moves.js";
import { currentNamesOf } from "./move-evidence.js";
import { entriesToMatch } from "./found-entries.js";
import { baselineLocation } from "./settle.js";

/**
 * The baseline's new text once files or declarations have moved, or `undefined` if it needs no change.
 * `renamed` leads from old names to new ones. An old name that is still there has given up only some of its
 * declarations, so its entries may be needed under both names. Entries that the move mended are dropped.
 */
export function baselineAfterMove(
  before: Checked,
  after: Checked,
  renamed: ReadonlyMap<string, string>,
): { path: string; text: string } | undefined {
  const file = readBaseline(before.session.files, baselineLocation(before.session));
  if (!file) return undefined;
  const stored = new Baseline(file.entries);
  const [foundBefore, found] = [
    entriesToMatch(before.outcomes, stored),
    entriesToMatch(after.outcomes, stored),
  ];
  const names = currentNamesOf(after.session);
  const evidence = {
    isName: names.isName,
    kindOf: (name: string) => (renamed.has(name) ? undefined : names.kindOf(name)),
    renamesOf: () => renamed,
    canBecome: () => false,
  };
  // Here every entry may move, even one that still matches under its old name.
  const fresh = new Baseline(found.entries.filter((entry) => !stored.has(entry)));
  const { baseline: moved } = followMoves(stored, fresh, after.outcomes, () => evidence);
  const checked = new Set(after.outcomes.map(({ contract }) => contract.id));
  const isMended = (entry: BaselineEntry): boolean =>
    checked.has(entry.contract) && foundBefore.has(entry) && !found.has(entry);
  const updated = new Baseline([
    // A file can be renamed and keep its module's name.
    ...stored.entries.flatMap((entry) =>
      found.has(entry) ? { ...entry, file: found.get(entry)?.file } : [],
    ),
    ...moved.entries.filter((entry) => !isMended(entry)),
  ]);
  const text = formatBaseline(updated.entries, file.version);
  return text === formatBaseline(stored.entries, file.version)
    ? undefined
    : { path: baselineLocation(after.session).path, text };
}

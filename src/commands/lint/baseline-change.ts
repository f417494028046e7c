import { compareText } from "../../base/collections.js";
import { printable } from "../../base/printable.js";
import { countOf } from "../../base/wording.js";
import type { BaselineChange } from "../../engine/baseline/settle.js";

/** What an update or a prune did to the file. */
export function describeBaselineChange(change: BaselineChange, verbose: boolean): string {
  const { file, isFirst, added, removed, moved, unseen, total } = change;
  const entries = (count: number): string => countOf(count, "entry", "entries");
  const accepted = added.map(({ contract, key }) => `Accepted in '${contract}': ${key}`).sort(compareText);
  const lines = [
    // A first baseline is the whole debt. In a later one, any line may be the import that slipped in.
    ...(isFirst && !verbose ? [] : accepted),
    ...Array.from(unseen, ([reason, count]) => `Kept ${entries(count)} ${reason}.`),
    `${file} now has ${entries(total)}: ${added.length} added, ${removed} removed${moved > 0 ? `, ${moved} moved` : ""}.`,
  ];
  return `\n${lines.map(printable).join("\n")}\n`;
}

import { compareText } from "../../base/collections.js";
import { printable } from "../../base/printable.js";
import { countOf } from "../../base/wording.js";
import { countDebts } from "../../engine/baseline/baseline-entry.js";
import { FORMAT_VERSION } from "../../engine/baseline/baseline-file.js";
import type { BaselineChange } from "../../engine/baseline/settle.js";

/** What an update or a prune did to the file. */
export function describeBaselineChange(change: BaselineChange, verbose: boolean): string {
  const { file, isFirst, isMigrated, added, removed, moved, unseen, total, removedLastImports } = change;
  const entries = (count: number): string => countOf(count, "entry", "entries");
  const accepted = added.map(({ contract, key }) => `Accepted in '${contract}': ${key}`).sort(compareText);
  const lines = [
    // A first baseline is too long to list. A later update lists what it adds, as any line may be a mistake.
    ...(isFirst && !verbose ? [] : accepted),
    ...Array.from(unseen, ([reason, count]) => `Kept ${entries(count)} ${reason}.`),
    ...(isMigrated
      ? [`${file} now has format version ${FORMAT_VERSION}, which earlier releases cannot read.`]
      : []),
    ...(removedLastImports > 0 ? [`Removed ${countOf(removedLastImports, "last import")} of chains.`] : []),
    `${file} now has ${entries(total)}: ${countDebts(added)} added, ${removed} removed${moved > 0 ? `, ${moved} moved` : ""}.`,
  ];
  return `\n${lines.map(printable).join("\n")}\n`;
}

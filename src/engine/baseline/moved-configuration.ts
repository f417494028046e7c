import type { PreparedContract } from "../check/prepare.js";
import type { BaselineEntry } from "./baseline-file.js";
import type { Baseline } from "./baseline.js";
import type { MoveEvidence, Moves } from "./moves.js";

/**
 * The id of an included contract starts with its folder, so moving the folder changes it. This finds
 * the entries of a folder that is gone, which are today's violations with that folder for this one.
 */
export function findMovedConfiguration(
  { id, section: { inclusion } }: PreparedContract,
  unclaimed: readonly BaselineEntry[],
  found: Baseline,
  evidence: Pick<MoveEvidence, "kindOf">,
): Moves | undefined {
  if (!inclusion) return undefined;
  const ending = id.slice(inclusion.folder.length);
  const byFolder = new Map<string, Map<BaselineEntry, BaselineEntry>>();
  for (const old of unclaimed) {
    const folder = old.contract.slice(0, -ending.length);
    if (!old.contract.endsWith(ending) || folder === "" || evidence.kindOf(folder)) continue;
    const today = found.get({ contract: id, key: withFolder(old.key, folder, inclusion.folder) });
    if (today)
      byFolder.set(folder, (byFolder.get(folder) ?? new Map<BaselineEntry, BaselineEntry>()).set(old, today));
  }
  const [best] = [...byFolder].sort(([, a], [, b]) => b.size - a.size);
  return best && { entries: best[1], renamed: new Map([[best[0], inclusion.folder]]) };
}

function withFolder(key: string, before: string, after: string): string {
  const name = before.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
  return key.replace(new RegExp(`(?<=^|[ ($])${name}(?=$|[ /):])`, "g"), () => after);
}

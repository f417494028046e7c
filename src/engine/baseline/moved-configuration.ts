import { escapeRegex } from "../../base/text-search.js";
import { moduleNameOf } from "../../scan/source-files.js";
import type { PreparedContract } from "../check/prepare.js";
import { type BaselineEntry, importOf, modulesIn } from "./baseline-entry.js";
import type { Baseline } from "./baseline.js";
import { findMoves, type MoveEvidence, type Moves } from "./moves.js";

/**
 * The id of an included contract starts with its folder, so moving the folder changes it. This finds
 * the entries of a folder that is gone, which are today's violations with that folder for this one.
 */
export function findMovedConfiguration(
  { id, section: { inclusion } }: PreparedContract,
  unclaimed: readonly BaselineEntry[],
  found: Baseline,
  evidenceFor: (entries: readonly BaselineEntry[]) => MoveEvidence,
): Moves | undefined {
  if (!inclusion) return undefined;
  const evidence = evidenceFor([]);
  const ending = id.slice(inclusion.folder.length);
  const byFolder = new Map<string, Map<BaselineEntry, BaselineEntry>>();
  for (const old of unclaimed) {
    const folder = old.contract.slice(0, -ending.length);
    if (!old.contract.endsWith(ending) || folder === "" || evidence.kindOf(folder)) continue;
    const today = found.get({ contract: id, key: withFolder(old.key, folder, inclusion.folder) });
    if (today)
      byFolder.set(folder, (byFolder.get(folder) ?? new Map<BaselineEntry, BaselineEntry>()).set(old, today));
  }
  const support = { entries: 2, followsOthers: true, part: "alone" } as const;
  const hasMovedHere = (folder: string): boolean =>
    evidence.renamesOf([folder]).get(folder) === inclusion.folder ||
    evidence.canBecome(folder, inclusion.folder, support);
  const best = [...byFolder].sort(([, a], [, b]) => b.size - a.size).find(([folder]) => hasMovedHere(folder));
  if (!best) return undefined;
  // Files may have been renamed along with the folder.
  const [folder, entries] = best;
  const own = unclaimed.filter(({ contract }) => contract === folder + ending);
  const matched = new Set(entries.values());
  const ownEvidence = evidenceFor(own);
  const others = findMoves(
    own.filter((old) => !entries.has(old)),
    found.entriesOf(id).filter((today) => !matched.has(today)),
    {
      ...ownEvidence,
      renamesOf: (gone) => new Map([...ownEvidence.renamesOf(gone), ...renamesAlong(entries)]),
    },
  );
  return {
    entries: new Map([...entries, ...others.entries]),
    renamed: new Map([[folder, inclusion.folder], ...others.renamed]),
  };
}

function renamesAlong(entries: Moves["entries"]): Map<string, string> {
  const namesIn = (stored: BaselineEntry): string[] =>
    importOf(stored) || stored.file === undefined ? modulesIn(stored) : [moduleNameOf(stored.file)];
  return new Map(
    [...entries].flatMap(([old, today]) =>
      namesIn(old).map((name, place): [string, string] => [name, namesIn(today)[place] ?? name]),
    ),
  );
}

function withFolder(key: string, before: string, after: string): string {
  const name = escapeRegex(before);
  return key.replace(new RegExp(`(?<=^|[ ($])${name}(?=$|[ /):])`, "g"), () => after);
}

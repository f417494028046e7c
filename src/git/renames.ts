import path from "node:path";
import { withTemporaryFiles } from "../fs/write-file.js";
import { git, outsideThisRepository } from "./git.js";

/**
 * Lets git pair deleted files with added ones, both given as texts by path. Git compares two temporary
 * folders, so an untracked file or an editor's buffer takes part too, and the repository is not written to.
 */
export function detectRenames(
  deleted: ReadonlyMap<string, string>,
  added: ReadonlyMap<string, string>,
  minPercent: number,
): [from: string, to: string][] {
  if (deleted.size === 0 || added.size === 0) return [];
  const all = [...deleted, ...added];
  // Each keeps its base name, which git prefers in a tie, in a folder that is named by its index.
  const copies = all.map(([file, text], index) => {
    const name = path.posix.basename(file).replace(/[^\w.-]/g, "_");
    return [`${index < deleted.size ? "old" : "new"}/${index}/_${name}`, text] as const;
  });
  const args = [
    "diff",
    "--no-index",
    "--no-ext-diff",
    "--name-status",
    "-z",
    `-M${minPercent}%`,
    "-l0",
    "old",
    "new",
  ];
  const listing = withTemporaryFiles(copies, (folder) =>
    git(folder, args, { ...outsideThisRepository(), alsoAccepts: 1 }),
  );
  const fileAt = (index: string | undefined): string => all[Number(index)]?.[0] ?? "";
  const renames = listing.matchAll(/R\d+\0old\/(\d+)\/[^\0]+\0new\/(\d+)\//g);
  return Array.from(renames, ([, from, to]) => [fileAt(from), fileAt(to)]);
}

import path from "node:path";
import { findCommit, requireCommit, requireMergeBase, requireWorkTree } from "./commits.js";
import { git, pathsInListing, tryGit } from "./git.js";

export interface GitChanges {
  /** Absolute paths. A renamed file is listed under both of its names. */
  readonly files: readonly string[];
  /** The commit that they start from. */
  readonly mergeBase: string;
  /** Whether the changes end at the commit that is checked out. */
  readonly isCheckedOut: boolean;
}

/** What changed since the merge base of `base` and `head`. Without `head`, uncommitted changes count too. */
export function changesSince(folder: string, base: string, head: string | undefined): GitChanges {
  const need = { name: "--base", instead: "Name the changed files instead." };
  const top = requireWorkTree(folder, need);
  const to = requireCommit(top, head ?? "HEAD", { ...need, name: "--head" });
  const mergeBase = requireMergeBase(top, base, head, need);
  const range = head === undefined ? [mergeBase] : [mergeBase, to];
  const changed = git(top, ["diff", "--name-only", "--no-renames", "-z", ...range, "--"]);
  const added = head === undefined ? git(top, ["ls-files", "--others", "--exclude-standard", "-z"]) : "";
  return {
    files: pathsInListing(changed + added).map((name) => path.resolve(top, name)),
    mergeBase,
    isCheckedOut: head === undefined || to === findCommit(top, "HEAD"),
  };
}

/** Whether any commit up to this one has the file. */
export function wasCommitted(folder: string, file: string): boolean {
  return lastCommitOf(folder, [file], "HEAD") !== undefined;
}

/** What the file said at a commit, or else just before it was deleted. */
export function committedText(folder: string, file: string, commit = "HEAD"): string | undefined {
  const textAt = (revision: string): string | undefined =>
    tryGit(folder, ["cat-file", "blob", `${revision}:./${file}`]);
  const text = textAt(commit);
  const deletion = text === undefined ? lastCommitOf(folder, [file], commit) : undefined;
  return deletion === undefined ? text : textAt(`${deletion}^`);
}

/** Each file that any commit up to this one has at or under the path, relative to the folder. */
export function filesEverAt(folder: string, file: string): string[] {
  const log = ["log", "--format=", "--name-only", "--no-renames", "--no-show-signature", "--relative", "-z"];
  return pathsInListing(tryGit(folder, ["--literal-pathspecs", ...log, "HEAD", "--", file]) ?? "");
}

/** The files under the folder that git does not ignore, relative to it. It is `undefined` outside a repository. */
export function filesInGit(folder: string): string[] | undefined {
  const listing = tryGit(folder, ["ls-files", "--cached", "--others", "--exclude-standard", "-z"]);
  return listing === undefined ? undefined : pathsInListing(listing);
}

/** The latest commit up to `upTo` that changed any of the paths. In a partial clone, nothing is fetched for it. */
export function lastCommitOf(folder: string, paths: readonly string[], upTo: string): string | undefined {
  const args = ["--literal-pathspecs", "rev-list", "-1", upTo, "--", ...paths];
  return tryGit(folder, args, { env: { ...process.env, GIT_NO_LAZY_FETCH: "1" } })?.trim() || undefined;
}

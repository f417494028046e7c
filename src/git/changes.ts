import path from "node:path";
import { UserError } from "../base/diagnostic.js";
import { didYouMean } from "../base/wording.js";
import { git, tryGit } from "./git.js";
import { isShallow } from "./history.js";

export interface GitChanges {
  /** Absolute. A renamed file is here under both of its names. */
  readonly files: readonly string[];
  /** The commit that they start from. */
  readonly mergeBase: string;
  /** Whether the changes end at the commit that is checked out. */
  readonly isCheckedOut: boolean;
}

/** What changed since `base` and `head` parted. Without `head`, all that is not yet committed too. */
export function changesSince(folder: string, base: string, head: string | undefined): GitChanges {
  const top = topFolder(folder);
  const from = commitOf(top, "--base", base);
  const to = commitOf(top, "--head", head ?? "HEAD");
  const mergeBase = tryGit(top, ["merge-base", from, to])?.trim();
  if (mergeBase === undefined) {
    const wayOut = shallowHint(top) || " Name a branch that this one started from.";
    throw new UserError(`'${base}' and '${head ?? "HEAD"}' have no commit in common.${wayOut}`);
  }
  const range = head === undefined ? [mergeBase] : [mergeBase, to];
  const changed = git(top, ["diff", "--name-only", "--no-renames", "-z", ...range, "--"]);
  const added = head === undefined ? git(top, ["ls-files", "--others", "--exclude-standard", "-z"]) : "";
  return {
    files: namesIn(changed + added).map((name) => path.resolve(top, name)),
    mergeBase,
    isCheckedOut: head === undefined || to === resolveCommit(top, "HEAD"),
  };
}

/** Whether any commit up to this one has the file. */
export function wasCommitted(folder: string, file: string): boolean {
  return lastCommitOf(folder, file, "HEAD") !== undefined;
}

/** What the file said at a commit, or else just before it was deleted. */
export function committedText(folder: string, file: string, commit = "HEAD"): string | undefined {
  const textAt = (revision: string): string | undefined =>
    tryGit(folder, ["cat-file", "blob", `${revision}:./${file}`]);
  const text = textAt(commit);
  const deletion = text === undefined ? lastCommitOf(folder, file, commit) : undefined;
  return deletion === undefined ? text : textAt(`${deletion}^`);
}

/** Each file that any commit up to this one has at or under the path, relative to the folder. */
export function filesEverAt(folder: string, file: string): string[] {
  const log = ["log", "--format=", "--name-only", "--no-renames", "--no-show-signature", "--relative", "-z"];
  return namesIn(tryGit(folder, ["--literal-pathspecs", ...log, "HEAD", "--", file]) ?? "");
}

/** The files under the folder that git does not ignore, relative to it. Nothing outside a repository. */
export function filesInGit(folder: string): string[] | undefined {
  const listing = tryGit(folder, ["ls-files", "--cached", "--others", "--exclude-standard", "-z"]);
  return listing === undefined ? undefined : namesIn(listing);
}

function lastCommitOf(folder: string, file: string, upTo: string): string | undefined {
  return namesIn(
    tryGit(folder, ["--literal-pathspecs", "rev-list", "-1", upTo, "--", file]) ?? "",
  )[0]?.trim();
}

function namesIn(listing: string): string[] {
  return [...new Set(listing.split("\0"))].filter((name) => name !== "");
}

function topFolder(folder: string): string {
  try {
    return git(folder, ["rev-parse", "--show-toplevel"]).replace(/\r?\n$/, "");
  } catch (error) {
    if (!(error instanceof UserError) || !error.message.includes("not a git repository")) throw error;
    throw new UserError(
      "--base needs a git repository, and this is not a git repository. Name the changed files instead.",
    );
  }
}

function commitOf(top: string, flag: string, ref: string): string {
  const commit = resolveCommit(top, ref);
  if (commit !== undefined) return commit;
  if (resolveCommit(top, "HEAD") === undefined)
    throw new UserError("The repository has no commit yet to compare with. Name the changed files instead.");
  const refs = git(top, ["for-each-ref", "--format=%(refname:short)"]).split("\n").filter(Boolean);
  const remote = refs.find((name) => name.endsWith(`/${ref}`));
  const hint = remote === undefined ? didYouMean(ref, refs) : ` Did you mean '${remote}'?`;
  throw new UserError(
    `${flag}: git knows no branch, tag or commit '${ref}'.${hint || shallowHint(top) || " Correct it, or fetch it first."}`,
  );
}

function resolveCommit(top: string, ref: string): string | undefined {
  // Git would take it for an option.
  if (ref.startsWith("-")) return undefined;
  const commit = tryGit(top, ["rev-parse", "--verify", "--quiet", `${ref}^{commit}`])?.trim();
  return commit !== undefined && /^[\da-f]+$/.test(commit) ? commit : undefined;
}

function shallowHint(top: string): string {
  return isShallow(top)
    ? " This is a shallow clone: fetch the branch with its history ('git fetch --unshallow', or 'fetch-depth: 0' in GitHub Actions)."
    : "";
}

import path from "node:path";
import { UserError } from "../base/diagnostic.js";
import { didYouMean } from "../base/wording.js";
import { disk } from "../fs/disk.js";
import { readTextOrEmpty } from "../fs/file-system.js";
import { git, tryGit } from "./git.js";
import { isShallow } from "./history.js";
import { findWorkTree } from "./work-tree.js";

/** For error messages: the flag or command that needs git, and a sentence on what to do without it. */
export interface GitNeed {
  readonly name: string;
  readonly instead?: string;
}

/** The top of the checkout that holds a folder. Git must run there, as a hook's variables are relative to it. */
export function requireWorkTree(folder: string, { name, instead = "" }: GitNeed): string {
  const top = findWorkTree(folder) ?? tryGit(folder, ["rev-parse", "--show-toplevel"])?.replace(/\r?\n$/, "");
  if (top) return top;
  throw new UserError({
    code: "no-repository",
    message: `${name} needs a git repository, and this is not a git repository. ${instead}`.trim(),
  });
}

export function requireCommit(top: string, ref: string, { name, instead = "" }: GitNeed): string {
  const commit = findCommit(top, ref);
  if (commit !== undefined) return commit;
  // This comes first, since it fails with git's own message if git is missing or distrusts the repository.
  const refs = git(top, ["for-each-ref", "--format=%(refname:short)"]).split("\n").filter(Boolean);
  if (refs.length === 0 && findCommit(top, "HEAD") === undefined)
    throw new UserError({
      code: "no-commit",
      message: `The repository has no commit yet to compare with. ${instead}`.trim(),
    });
  const remote = refs.find((each) => each.endsWith(`/${ref}`));
  const hint = remote === undefined ? didYouMean(ref, refs) : ` Did you mean '${remote}'?`;
  const wayOut = hint + shallowHint(top, ref) || " Correct it, or fetch it first.";
  throw new UserError({
    code: "unknown-revision",
    message: `${name}: git knows no branch, tag or commit '${ref}'.${wayOut}`,
  });
}

/** The commit at which `base` and `ref` parted. Without `ref` it is the work tree, with any merge in progress. */
export function requireMergeBase(top: string, base: string, ref: string | undefined, need: GitNeed): string {
  const head = ref ?? "HEAD";
  const mergeBase = findMergeBase(top, [base, head, ...(ref === undefined ? commitsBeingMerged(top) : [])]);
  if (mergeBase !== undefined) return mergeBase;
  for (const each of [base, head]) requireCommit(top, each, need);
  const wayOut = shallowHint(top, base) || " Name a branch that this one started from.";
  throw new UserError({
    code: "no-merge-base",
    message: `'${base}' and '${head}' have no commit in common.${wayOut}`,
  });
}

export function findCommit(top: string, ref: string): string | undefined {
  // Git would take it for an option.
  if (ref.startsWith("-")) return undefined;
  const commit = tryGit(top, ["rev-parse", "--verify", "--quiet", `${ref}^{commit}`])?.trim();
  return commit !== undefined && /^[\da-f]+$/.test(commit) ? commit : undefined;
}

/** Given more than two, git compares the first with a merge of the others. */
function findMergeBase(top: string, refs: readonly string[]): string | undefined {
  if (refs.some((ref) => /^[-^]/.test(ref))) return undefined;
  return tryGit(top, ["merge-base", ...refs])?.trim();
}

function commitsBeingMerged(top: string): string[] {
  const file = tryGit(top, ["rev-parse", "--git-path", "MERGE_HEAD"])?.trim();
  return (file && readTextOrEmpty(disk, path.resolve(top, file)).match(/^\w+/gm)) || [];
}

/** A shallow clone usually has only one branch, so the hint fetches the other by name. */
function shallowHint(top: string, ref: string): string {
  if (!isShallow(top)) return "";
  const branch = /^(?!HEAD$|[\da-f]{7,}$)(?:origin\/)?(\w[\w./-]*)$/.exec(ref)?.[1];
  const refspec = branch === undefined ? "" : ` origin ${branch}:refs/remotes/origin/${branch}`;
  return ` This is a shallow clone: fetch the branch with its history ('git fetch --unshallow${refspec}', 'fetch-depth: 0' in GitHub Actions, or 'GIT_DEPTH: 0' in GitLab).`;
}

import path from "node:path";
import { git } from "./git.js";

/** Where git looks for a checkout's hooks. Worktrees share them, and `core.hooksPath` moves them. */
export function findHooksFolder(workTree: string): { folder: string; isPrivate: boolean } {
  const ask = (...args: string[]): string =>
    path.resolve(workTree, git(workTree, ["rev-parse", ...args]).replace(/\n$/, ""));
  const folder = ask("--git-path", "hooks");
  // Any other folder may be committed, or serve other repositories.
  return { folder, isPrivate: folder === path.join(ask("--git-common-dir"), "hooks") };
}

import { spawnSync } from "node:child_process";
import { UserError } from "../base/diagnostic.js";

/** Git's standard output. If git fails, the `UserError` says what it said. */
export function git(cwd: string, args: readonly string[]): string {
  return gitBytes(cwd, args).toString();
}

export function gitBytes(cwd: string, args: readonly string[], input?: string): Buffer {
  const { error, status, stdout, stderr } = spawnSync("git", args, { cwd, input, maxBuffer: Infinity });
  if (error)
    throw new UserError("This needs git, which could not be run. Install it, or put it on PATH.", {
      cause: error,
    });
  if (status !== 0) throw new UserError(`git ${args[0] ?? ""} failed: ${stderr.toString().trim()}`);
  return stdout;
}

/** Nothing if git is missing or fails. */
export function tryGit(cwd: string, args: readonly string[]): string | undefined {
  try {
    return git(cwd, args);
  } catch {
    return undefined;
  }
}

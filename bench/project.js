// What the benchmarks share: their arguments, and the copy that they work on.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { InvalidArgumentError } from "commander";

export const packageRoot = new URL("..", import.meta.url);
export const launcher = (name) => fs.realpathSync(new URL(`bin/${name}.js`, packageRoot));
// npm runs scripts in the package's folder, but paths are typed in the caller's.
export const typedPath = (text) => path.resolve(process.env.INIT_CWD ?? ".", text);

export function count(text) {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("It must be a whole number above 0.");
  return Number(text);
}

/** The benchmark edits a file and writes a cache, so it works on a copy. */
export function copyProject(folder, project, config) {
  const skipped = new Set([".git", "node_modules", ".import_linter_cache"]);
  const filter = (source) => !skipped.has(path.basename(source));
  fs.cpSync(folder, project, { recursive: true, verbatimSymlinks: true, filter });
  if (config)
    fs.copyFileSync(
      config,
      path.join(project, config.endsWith(".toml") ? ".importlinter.toml" : ".importlinter"),
    );
}

/** Makes the project a repository with one commit, and returns a function that runs git in it. */
export function commitProject(project) {
  const settings = ["-c", "user.name=bench", "-c", "user.email=bench@example.com", "-c", "gc.auto=0"];
  const git = (...words) =>
    execFileSync("git", [...settings, ...words], { cwd: project, maxBuffer: Infinity });
  git("init", "-q");
  git("add", "-A");
  git("commit", "-qm", "base", "--no-verify");
  return git;
}

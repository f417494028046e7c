import path from "node:path";
import { type FileSystem, readTextOrEmpty } from "../../fs/file-system.js";

const WORKSPACE_FILES = ["pnpm-workspace.yaml", "lerna.json", "nx.json", "rush.json", "tsconfig.base.json"];
const PACKAGE_FILES = ["package.json", "deno.json", "deno.jsonc"];

/**
 * The folder that holds every file which may import those in `start`: the outermost workspace in the repository,
 * else the nearest package, else the nearest `tsconfig.json` or the repository itself.
 */
export function findProjectRoot(files: FileSystem, start: string): string {
  const has = (folder: string, names: readonly string[]): boolean =>
    names.some((name) => files.kindOf(path.join(folder, name)));
  const folders = [start];
  for (let folder = start; !has(folder, [".git"]) && folder !== path.dirname(folder);)
    folders.push((folder = path.dirname(folder)));
  const isWorkspace = (folder: string): boolean =>
    has(folder, WORKSPACE_FILES) ||
    /"workspaces"\s*:/.test(readTextOrEmpty(files, path.join(folder, "package.json")));
  return (
    folders.findLast(isWorkspace) ??
    folders.find((folder) => has(folder, PACKAGE_FILES)) ??
    folders.find((folder) => has(folder, ["tsconfig.json", "jsconfig.json", ".git"])) ??
    start
  );
}

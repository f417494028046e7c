import path from "node:path";
import { isWithinAny } from "../../graph/hierarchy.js";
import type { Scan } from "../../scan/scan.js";
import { isSourceFile } from "../../scan/source-files.js";
import type { Changes } from "./changes.js";

/** These decide which packages every file beneath them gets. */
const PACKAGE_FILES = new Set([
  "package.json",
  "package-lock.json",
  "npm-shrinkwrap.json",
  "yarn.lock",
  "pnpm-lock.yaml",
  "pnpm-workspace.yaml",
  "bun.lock",
  "bun.lockb",
  "deno.lock",
]);

/** The files, among those given, whose compiler settings or packages have changed. */
export function governedFiles(scan: Scan, files: readonly string[], { paths, deleted }: Changes): string[] {
  const changed = new Set(paths);
  const unread = new Set(paths.filter((file) => file.endsWith(".json")));
  const compiled = (unread.size === 0 ? [] : files.filter(isSourceFile)).filter((file) => {
    const configs = scan.compilerConfigsOf(file).filter((config) => changed.has(config));
    for (const config of configs) unread.delete(config);
    return configs.length > 0;
  });

  // Which files such a tsconfig applied to is unknown, so all files in its folder count as affected.
  const isStrayConfig = (file: string): boolean =>
    unread.has(file) &&
    (deleted.includes(file) ? /^[tj]sconfig\b/ : /^[tj]sconfig\b.+\.json$/).test(path.posix.basename(file));
  const folders = paths
    .filter((file) => PACKAGE_FILES.has(path.posix.basename(file)) || isStrayConfig(file))
    .map((file) => path.posix.dirname(file));
  return [...compiled, ...files.filter(isWithinAny(folders))];
}

import type { Disk } from "../disk/disk.js";
import { describedBy, withoutScriptExtension } from "../source-files.js";

/** A folder that a build writes to, by the package's settings. */
export interface OutputFolder {
  readonly folder: string;
  /** Where its sources may lie, the likeliest first. */
  readonly sourceRoots: readonly string[];
  /** Otherwise it only looks like output, and may also hold scripts that are written by hand. */
  readonly isCertain: boolean;
}

const FORMAT_FOLDER =
  /^(?:esm?|cjs|mjs|umd|es\d+|esnext|commonjs|module|types|dts|lib|src|node|browser|dev|prod)\//;
export const SCRIPT_ENDINGS = [
  ".ts",
  ".tsx",
  ".mts",
  ".cts",
  ".js",
  ".jsx",
  ".mjs",
  "/index.ts",
  "/index.js",
];
export const FORMAT_SUFFIX = /\.(?:esm?|cjs|umd|min|module|modern)$/;

/** Unlike `lib` and `build`, a folder of this name is not used for code that is written by hand. */
export function isDistFolder(name: string): boolean {
  return name.startsWith("dist");
}

/** The paths that the source of a path in the folder may have, with or without an extension. */
export function possibleSources(disk: Disk, { folder, sourceRoots }: OutputFolder, path: string): string[] {
  const way = disk.below(folder, path);
  if (way === undefined) return [];
  return variantsOf(way).flatMap((variant) => sourceRoots.map((root) => disk.join(root, variant)));
}

export function hasSource(
  disk: Disk,
  output: OutputFolder,
  path: string,
  endings: readonly string[],
): boolean {
  return possibleSources(disk, output, path).some((source) =>
    endings.some((ending) => disk.kindOf(source + ending) === "file"),
  );
}

/** `esm/a.min.js` may come from `esm/a.min`, `a.min` or `a`. */
function variantsOf(output: string): string[] {
  const ways = [describedBy(output)];
  for (const way of ways) if (FORMAT_FOLDER.test(way)) ways.push(way.replace(FORMAT_FOLDER, ""));
  const stems = ways.map(withoutScriptExtension);
  return [...new Set([...ways, ...stems, ...stems.map((stem) => stem.replace(FORMAT_SUFFIX, ""))])];
}

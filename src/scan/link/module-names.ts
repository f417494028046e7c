import { folderOf, isRootOrAncestor, baseName } from "../disk/paths.js";
import type { CachedFileSystem } from "../disk/cached-file-system.js";
import { IMPLIED_EXTENSIONS, withoutScriptExtension } from "../source-files.js";

/** Of files that differ only in their extension, the first in this order is what an import finds, so it gets the short name. */
const PRECEDENCE = [
  ...IMPLIED_EXTENSIONS,
  ".mts",
  ".mjs",
  ".cts",
  ".cjs",
  ".d.mts",
  ".d.cts",
  ".gts",
  ".gjs",
];
const DESCRIBED: Readonly<Record<string, readonly string[] | undefined>> = {
  ".d.ts": [".js", ".jsx"],
  ".d.mts": [".mjs"],
  ".d.cts": [".cjs"],
};

interface NamedFile {
  readonly name: string;
  /** The file itself, or the one that it declares the types of. */
  readonly file: string;
}

/** Names depend on what is on disk, not on what is scanned, so that `exclude` renames nothing. */
export function nameFile(disk: CachedFileSystem, file: string): NamedFile {
  const stem = withoutScriptExtension(file);
  if (stem === file) return { name: file, file };
  const folder = folderOf(file);
  const base = baseName(stem);
  const extension = file.slice(stem.length);
  const has = (ending: string): boolean => disk.kindIn(folder, base + ending) === "file";
  const isAsset = base.includes(".") && has("");

  const described = DESCRIBED[extension]?.find(has) ?? (extension === ".d.ts" && isAsset ? "" : undefined);
  if (described !== undefined) return nameFile(disk, stem + described);
  const winner = PRECEDENCE.find((other) => other === extension || has(other));
  if (winner !== extension || isAsset) return { name: file, file };
  // The compiler never adds `.mts` and the like, so for it such a file comes after a folder's index.
  const isImplied = IMPLIED_EXTENSIONS.includes(extension);
  const losesToIndex =
    !isImplied && IMPLIED_EXTENSIONS.some((other) => disk.kindOf(stem) && disk.kindIn(stem, `index${other}`));
  if (losesToIndex) return { name: file, file };
  if (base !== "index" || isRootOrAncestor(folder)) return { name: stem, file };

  const rivals = isImplied ? IMPLIED_EXTENSIONS : PRECEDENCE;
  const isShadowed = rivals.some((other) => disk.kindOf(folder + other) === "file");
  return { name: isShadowed ? stem : folder, file };
}

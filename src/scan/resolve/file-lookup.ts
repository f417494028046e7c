import type { Disk } from "../disk/disk.js";
import { childOf, folderOf, isRootOrAncestor, nameIn } from "../disk/paths.js";
import { IMPLIED_EXTENSIONS } from "../source-files.js";

const INSTEAD_OF: Readonly<Record<string, readonly string[] | undefined>> = {
  ".js": IMPLIED_EXTENSIONS,
  ".jsx": [".tsx", ".ts", ".jsx", ".js", ".d.ts"],
  ".mjs": [".mts", ".mjs", ".d.mts"],
  ".cjs": [".cts", ".cjs", ".d.cts"],
  ".ts": IMPLIED_EXTENSIONS,
  ".tsx": [".tsx", ".ts", ".jsx", ".js", ".d.ts"],
  ".mts": [".mts", ".mjs", ".d.mts"],
  ".cts": [".cts", ".cjs", ".d.cts"],
};
/** What only a bundler or Node would add. */
const LOOSE = [
  ".mts",
  ".mjs",
  ".cts",
  ".cjs",
  ".d.mts",
  ".d.cts",
  ".json",
  ".vue",
  ".svelte",
  ".astro",
  ".mdx",
  ".node",
];

export type FindFile = (path: string) => string | undefined;

interface FileLookup {
  /** The file that the compiler would take for a path, with an extension added or exchanged. */
  readonly strictFileAt: FindFile;
  /** The same, but never JavaScript. */
  readonly typedFileAt: FindFile;
  readonly looseFileAt: FindFile;
  readonly fileAt: FindFile;
}

export function createFileLookup(disk: Pick<Disk, "kindIn">, suffixes: readonly string[] = [""]): FileLookup {
  function firstOf(folder: string, stem: string, extensions: readonly string[]): string | undefined {
    for (const extension of extensions) {
      for (const suffix of suffixes) {
        const name = stem + suffix + extension;
        if (disk.kindIn(folder, name) === "file") return childOf(folder, name);
      }
    }
    return undefined;
  }

  function strictFileAt(path: string, first = firstOf): string | undefined {
    if (isRootOrAncestor(path)) return undefined;
    const folder = folderOf(path);
    const name = nameIn(path);
    const dot = name.lastIndexOf(".");
    if (dot < 0) return first(folder, name, IMPLIED_EXTENSIONS);
    const [stem, extension] = [name.slice(0, dot), name.slice(dot)];
    return (
      first(folder, stem, INSTEAD_OF[extension] ?? [extension, `.d${extension}.ts`]) ??
      first(folder, name, IMPLIED_EXTENSIONS)
    );
  }

  function looseFileAt(path: string): string | undefined {
    if (isRootOrAncestor(path)) return undefined;
    const folder = folderOf(path);
    const name = nameIn(path);
    if (disk.kindIn(folder, name) === "file") return path;
    const withoutSuffix = suffixes.includes("") ? undefined : createFileLookup(disk).fileAt(path);
    return firstOf(folder, name, LOOSE) ?? withoutSuffix;
  }

  const firstTypedOf: typeof firstOf = (folder, stem, extensions) =>
    firstOf(
      folder,
      stem,
      extensions.filter((extension) => !/^\.[cm]?jsx?$/.test(extension)),
    );

  return {
    strictFileAt,
    typedFileAt: (path) => strictFileAt(path, firstTypedOf),
    looseFileAt,
    fileAt: (path) => strictFileAt(path) ?? looseFileAt(path),
  };
}

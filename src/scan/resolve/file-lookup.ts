import type { CachedFileSystem } from "../disk/cached-file-system.js";
import { childOf, folderOf, isRootOrAncestor, baseName, tidyPath } from "../disk/paths.js";
import { angularEntriesOf } from "../layout/angular.js";
import type { CompilerConfig } from "../layout/compiler-config.js";
import { asStrings } from "../layout/json.js";
import type { Layout } from "../layout/layout.js";
import type { PackageFile } from "../layout/package-files.js";
import { versionedPathsOf } from "../layout/package-targets.js";
import { implementationOf, IMPLIED_EXTENSIONS } from "../source-files.js";
import { applyMappings } from "./mappings.js";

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
/** The extensions that only a bundler or Node would add. */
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
  ".gts",
  ".gjs",
  ".node",
];

type FindFile = (path: string) => string | undefined;

interface FileLookup {
  /** The file that the compiler would take for a path, with an extension added or exchanged. */
  readonly strictFileAt: FindFile;
  /** The same, but never JavaScript. */
  readonly typedFileAt: FindFile;
  readonly looseFileAt: FindFile;
  readonly fileAt: FindFile;
}

export function createFileLookup(
  disk: Pick<CachedFileSystem, "kindIn">,
  suffixes: readonly string[] = [""],
): FileLookup {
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
    const name = baseName(path);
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
    const name = baseName(path);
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

/** Finds the file for a path under one compiler configuration, by extensions, index files and build output. */
export class PathLookup {
  readonly #passes: readonly FindFile[];
  readonly #found = new Map<string, string | null>();

  constructor(
    private readonly layout: Layout,
    private readonly disk: Pick<CachedFileSystem, "kindIn" | "kindOf">,
    config: CompilerConfig | undefined,
  ) {
    const { typedFileAt, strictFileAt, looseFileAt } = createFileLookup(disk, config?.moduleSuffixes);
    // The old resolution looks everywhere for TypeScript before it takes any JavaScript.
    this.#passes = [...(config?.resolution === "node10" ? [typedFileAt] : []), strictFileAt, looseFileAt];
  }

  /** A path that ends in a slash can only mean a folder. */
  at(path: string): string | undefined {
    let found = this.#found.get(path);
    if (found === undefined) this.#found.set(path, (found = this.firstOf([path]) ?? null));
    return found ?? undefined;
  }

  /** What the compiler finds at any of the paths comes before what only a bundler would. */
  firstOf(paths: readonly string[]): string | undefined {
    const sources: string[] = [];
    for (const path of paths) sources.push(...(this.#sourcesOf(path) ?? [path]));
    return this.existingAmong(sources);
  }

  #sourcesOf(path: string): string[] | undefined {
    return this.layout.output.sourcesOf(path.endsWith("/") ? path.slice(0, -1) : path);
  }

  /** Like `firstOf`, but it does not trace build output back to its source. */
  existingAmong(paths: readonly string[]): string | undefined {
    for (const fileAt of this.#passes) {
      for (const path of paths) {
        const found = path.endsWith("/")
          ? this.#inFolder(path.slice(0, -1), fileAt)
          : (fileAt(path) ?? this.#inFolder(path, fileAt));
        if (found !== undefined) return found;
      }
    }
    return undefined;
  }

  #inFolder(folder: string, fileAt: FindFile): string | undefined {
    if (this.disk.kindOf(folder) !== "folder") return undefined;
    const manifest = this.layout.packages.in(folder);
    const declared = manifest ? [...mainFilesOf(manifest), ...asStrings(manifest.json.module)] : [];
    const entries = [...declared, ...angularEntriesOf(this.layout.disk, folder)]
      .map((target) => this.layout.disk.join(folder, implementationOf(target)))
      .flatMap((path) => this.#sourcesOf(path) ?? path);
    for (const path of entries) {
      const found = fileAt(path) ?? fileAt(childOf(path, "index"));
      if (found !== undefined) return found;
    }
    return fileAt(childOf(folder, "index")) ?? (manifest && fileAt(childOf(folder, "src/index")));
  }
}

/** Where `typesVersions` sends a path in a package. */
export function applyTypesVersions(manifest: PackageFile, path: string): readonly string[] {
  if (manifest.json.typesVersions === undefined) return [];
  return applyMappings(versionedPathsOf(manifest), tidyPath(path))?.targets ?? [];
}

/** A package's entries apart from `exports`, in the compiler's order. */
export function mainFilesOf(manifest: PackageFile): string[] {
  const { source, typings, types, main } = manifest.json;
  const declared = [typings, types, main].flatMap(asStrings);
  return [...asStrings(source), ...applyTypesVersions(manifest, declared[0] ?? "index"), ...declared];
}

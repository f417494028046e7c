import type { Disk } from "../disk/disk.js";
import { childOf } from "../disk/paths.js";
import type { CompilerConfig } from "../layout/compiler-config.js";
import { asStrings } from "../layout/json.js";
import type { Layout } from "../layout/layout.js";
import { describedBy } from "../source-files.js";
import { createFileLookup, type FileLookup } from "./file-lookup.js";

const FOLDER_ENTRY_FIELDS = ["source", "typings", "types", "main", "module"];

/** From a path to a file, by extensions, folders and build output, under one compiler configuration. */
export class PathLookup {
  readonly #files: FileLookup;
  readonly #found = new Map<string, string | null>();

  constructor(
    private readonly layout: Layout,
    private readonly disk: Pick<Disk, "kindIn" | "kindOf">,
    private readonly config: CompilerConfig | undefined,
  ) {
    this.#files = createFileLookup(disk, config?.moduleSuffixes);
  }

  /** A path that ends in a slash can only mean a folder. */
  at(path: string): string | undefined {
    let found = this.#found.get(path);
    if (found === undefined) this.#found.set(path, (found = this.firstOf([path]) ?? null));
    return found ?? undefined;
  }

  /** What the compiler finds at any of the paths comes before what only a bundler would. */
  firstOf(paths: readonly string[]): string | undefined {
    const candidates = paths.flatMap((path) => this.#sourcesOf(path) ?? path);
    return this.#existing(candidates);
  }

  /** What a path in a build's output has in place of a source: a generated file, if it is there. */
  builtAt(paths: readonly string[]): string | undefined {
    return this.#existing(paths);
  }

  #sourcesOf(path: string): string[] | undefined {
    return this.layout.output.sourcesOf(path.endsWith("/") ? path.slice(0, -1) : path);
  }

  #existing(paths: readonly string[]): string | undefined {
    for (const fileAt of [this.#files.strictFileAt, this.#files.looseFileAt]) {
      for (const path of paths) {
        const found = path.endsWith("/")
          ? this.#inFolder(path.slice(0, -1), fileAt)
          : this.#fileOrFolder(path, fileAt);
        if (found !== undefined) return found;
      }
    }
    return undefined;
  }

  #fileOrFolder(path: string, fileAt: FileLookup["fileAt"]): string | undefined {
    const file = fileAt(path);
    if (file === undefined) return this.#inFolder(path, fileAt);
    if (this.config?.resolution !== "node10" || !/\.jsx?$/.test(file) || this.disk.kindOf(`${path}.d.ts`))
      return file;
    // The old resolution tries all of TypeScript's extensions, in the folder too, before any of JavaScript's.
    const index = this.#inFolder(path, fileAt);
    return index !== undefined && /\.tsx?$/.test(index) ? index : file;
  }

  #inFolder(folder: string, fileAt: FileLookup["fileAt"]): string | undefined {
    if (this.disk.kindOf(folder) !== "folder") return undefined;
    const json = this.layout.packages.in(folder)?.json;
    const entries = (json ? FOLDER_ENTRY_FIELDS : [])
      .flatMap((field) => asStrings(json?.[field]))
      .map((target) => this.layout.disk.join(folder, describedBy(target)))
      .flatMap((path) => this.#sourcesOf(path) ?? path);
    for (const path of entries) {
      const found = fileAt(path) ?? fileAt(childOf(path, "index"));
      if (found !== undefined) return found;
    }
    return fileAt(childOf(folder, "index")) ?? (json && fileAt(childOf(folder, "src/index")));
  }
}

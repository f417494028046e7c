import { childOf } from "../disk/paths.js";
import { angularEntriesOf } from "../layout/angular.js";
import type { CompilerConfig } from "../layout/compiler-config.js";
import { asStrings } from "../layout/json.js";
import type { Layout } from "../layout/layout.js";
import { describedBy } from "../source-files.js";
import { createFileLookup, type FindFile } from "./file-lookup.js";
import type { DiskView } from "./with-deleted.js";

const FOLDER_ENTRY_FIELDS = ["source", "typings", "types", "main", "module"];

/** From a path to a file, by extensions, folders and build output, under one compiler configuration. */
export class PathLookup {
  readonly #passes: readonly FindFile[];
  readonly #found = new Map<string, string | null>();

  constructor(
    private readonly layout: Layout,
    private readonly disk: DiskView,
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
    return this.existingAmong(paths.flatMap((path) => this.#sourcesOf(path) ?? path));
  }

  #sourcesOf(path: string): string[] | undefined {
    return this.layout.output.sourcesOf(path.endsWith("/") ? path.slice(0, -1) : path);
  }

  /** Takes the paths as they are, also those in a build's output. */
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
    const json = this.layout.packages.in(folder)?.json;
    const declared = json ? FOLDER_ENTRY_FIELDS.flatMap((field) => asStrings(json[field])) : [];
    const entries = [...declared, ...angularEntriesOf(this.layout.disk, folder)]
      .map((target) => this.layout.disk.join(folder, describedBy(target)))
      .flatMap((path) => this.#sourcesOf(path) ?? path);
    for (const path of entries) {
      const found = fileAt(path) ?? fileAt(childOf(path, "index"));
      if (found !== undefined) return found;
    }
    return fileAt(childOf(folder, "index")) ?? (json && fileAt(childOf(folder, "src/index")));
  }
}

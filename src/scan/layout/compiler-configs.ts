import { entry } from "../../base/collections.js";
import { compileGlob, type Wildcard } from "../../base/wildcard.js";
import type { Diagnostic } from "../../base/diagnostic.js";
import { isChildOf } from "../../graph/hierarchy.js";
import type { CachedFileSystem } from "../disk/cached-file-system.js";
import { childOf, folderOf, isAboveRoot, baseName } from "../disk/paths.js";
import { type BaseFinder, type CompilerConfig, loadCompilerConfig } from "./compiler-config.js";

interface Nearest {
  readonly typescript: CompilerConfig;
  readonly javascript: CompilerConfig;
}

/** Finds the `tsconfig.json` or `jsconfig.json` that applies to a file. */
export class CompilerConfigs {
  readonly #loaded = new Map<string, CompilerConfig>();
  readonly #nearest = new Map<string, Nearest | null>();
  readonly #projects = new Map<CompilerConfig, readonly CompilerConfig[]>();
  readonly #shared = new Map<string, readonly CompilerConfig[]>();
  readonly #globs = new Map<string, Wildcard>();
  /** The last answer. Files are asked about in order, so most are in the same folder as the one before. */
  #last: { readonly folder: string; readonly nearest: Nearest | null } = { folder: "\0", nearest: null };

  constructor(
    private readonly disk: CachedFileSystem,
    private readonly findBase: BaseFinder,
  ) {}

  load(file: string): CompilerConfig {
    return entry(this.#loaded, file, () => loadCompilerConfig(this.disk, file, this.findBase));
  }

  nearestTo(file: string): CompilerConfig | undefined {
    if (!isChildOf(file, this.#last.folder)) {
      const folder = folderOf(file);
      this.#last = { folder, nearest: this.#nearestIn(folder) };
    }
    const { nearest } = this.#last;
    if (!nearest || nearest.typescript === nearest.javascript) return nearest?.typescript;
    return /\.[cm]?tsx?$/.test(file) ? nearest.typescript : nearest.javascript;
  }

  /** The nearest configuration, or the project among its references that includes the file. */
  covering(file: string): CompilerConfig | undefined {
    const nearest = this.nearestTo(file);
    if (!nearest || nearest.references.length === 0) return nearest;
    const projects = this.#projectsOf(nearest);
    // A file that no project lists, such as a component or a test, uses the project of the scripts beside it.
    const neighbour = childOf(folderOf(file), "neighbour.ts");
    return (
      projects.find((project) => this.includes(project, file)) ??
      projects.find((project) => this.includes(project, neighbour)) ??
      projects.find((project) => this.#startsAbove(project, file)) ??
      nearest
    );
  }

  /** The `tsconfig.base.json` and its like in a folder and above it, which apply only to what extends them. */
  sharedAround(folder: string): readonly CompilerConfig[] {
    return entry(this.#shared, folder, () => {
      const listed = isAboveRoot(folder) ? [] : [...this.disk.entries(folder).keys()].sort();
      const names = new Set([
        "tsconfig.base.json",
        ...listed.filter((name) => /^tsconfig\..+\.json$/.test(name)),
      ]);
      const own = [...names].filter((name) => this.disk.kindIn(folder, name) === "file");
      const parent = this.disk.parentInRepository(folder);
      return [
        ...own.map((name) => this.load(childOf(folder, name))),
        ...(parent === undefined ? [] : this.sharedAround(parent)),
      ];
    });
  }

  /** Warns about referenced projects that are missing, at any depth, unless the remaining ones include every file. */
  missingReferencesOf(config: CompilerConfig, files: readonly string[]): Diagnostic[] {
    const projects = this.#projectsOf(config);
    const missing = projects.flatMap((project) => project.missingReferences);
    const isIncluded = (file: string): boolean =>
      projects.some((project) => project !== config && this.includes(project, file));
    return missing.length === 0 || files.every(isIncluded) ? [] : missing;
  }

  #nearestIn(folder: string): Nearest | null {
    return entry(this.#nearest, folder, () => {
      const [tsconfig, jsconfig] = ["tsconfig.json", "jsconfig.json"].map((name) =>
        this.disk.kindIn(folder, name) === "file" ? this.load(childOf(folder, name)) : undefined,
      );
      const typescript = tsconfig ?? jsconfig;
      if (typescript)
        return { typescript, javascript: typescript.allowJs ? typescript : (jsconfig ?? typescript) };
      const parent = this.disk.parentOf(folder);
      return parent === undefined ? null : this.#nearestIn(parent);
    });
  }

  /** As in the compiler, a referenced project claims its files before the one that refers to it. */
  #projectsOf(solution: CompilerConfig): readonly CompilerConfig[] {
    return entry(this.#projects, solution, () => {
      const projects = new Set([solution]);
      for (const { references } of projects) {
        for (const file of references) projects.add(this.load(file));
      }
      return [...[...projects].slice(1), solution];
    });
  }

  includes(project: CompilerConfig, file: string): boolean {
    if (project.files?.includes(file)) return true;
    const include = project.include ?? (project.files ? [] : [folderOf(project.file)]);
    const matches = (pattern: string): boolean => this.#matches(pattern, file);
    return include.some(matches) && !project.exclude.some(matches);
  }

  /** A project that lists only an entry such as `src/main.ts` reaches the rest of that folder by imports. */
  #startsAbove({ file: config, files = [] }: CompilerConfig, file: string): boolean {
    return files
      .map(folderOf)
      .some((folder) => folder !== folderOf(config) && this.disk.contains(folder, file));
  }

  #matches(pattern: string, file: string): boolean {
    const wild = pattern.search(/[*?]/);
    if (wild < 0) return this.disk.contains(pattern, file);
    const base = folderOf(pattern.slice(0, wild + 1));
    const way = this.disk.below(base, file);
    if (way === undefined || isAboveRoot(way)) return false;
    const rest = (base === "." ? pattern : pattern.slice(base.length + 1)).replaceAll("?", "*");
    const glob = /[*.]/.test(baseName(rest)) ? rest : `${rest}/**`;
    return entry(this.#globs, glob, () => compileGlob(glob)).matches(way);
  }
}

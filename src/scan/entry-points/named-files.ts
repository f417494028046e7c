import { globList } from "../../base/glob-list.js";
import { baseName, childOf, folderOf } from "../disk/paths.js";
import { asObject, stringsIn } from "../layout/json.js";
import type { Layout } from "../layout/layout.js";
import { ENTRY_FIELDS, type PackageFile } from "../layout/package-files.js";
import { targetsOf } from "../layout/package-targets.js";
import { STATIC_IMPORT } from "../parse/parsed-file.js";
import { PathLookup } from "../resolve/file-lookup.js";
import type { Resolver } from "../resolve/resolver.js";
import {
  implementationOf,
  isDeclarationFile,
  isSourceFile,
  withoutScriptExtension,
} from "../source-files.js";
import {
  globsIn,
  simplify,
  type SourceLoads,
  withoutExclusions,
  withoutSearches,
  wordsIn,
} from "./text-paths.js";

const OUTPUT_FOLDERS = /^(?:\.?(?:dist|build|out|output|lib|esm|es|cjs|types|dev|prod)\/)+/;

/** Finds the files that a manifest, a tool's configuration or a source file names without importing them. */
export class NamedFiles {
  readonly #lookup: PathLookup;

  /** Patterns are matched against `files`, and a built file is traced back to one of them. */
  constructor(
    private readonly layout: Layout,
    private readonly files: ReadonlyMap<string, unknown>,
  ) {
    this.#lookup = new PathLookup(layout, layout.disk, undefined);
  }

  /** The file at a path, or the source that it is built from. It need not be scanned. */
  at(folder: string, written: string): string | undefined {
    const found = this.#lookup.at(this.layout.disk.join(folder, implementationOf(written)));
    if (found !== undefined && this.files.has(found)) return found;
    const sources = this.#guessedSources(folder, written).flatMap((path) => this.#lookup.at(path) ?? []);
    return sources.find((file) => this.files.has(file)) ?? found;
  }

  /** The files that a pattern matches, or that its matches are built from. */
  matching(folder: string, pattern: string): string[] {
    const path = this.layout.disk.join(folder, pattern);
    const paths = [path, ...(this.layout.output.sourcesOf(path) ?? this.#guessedSources(folder, pattern))];
    const matches = globList(paths.map(withoutScriptExtension));
    const starts = paths.map((each) => each.replace(/[^/]*(?:[*{].*)?$/, ""));
    return [...this.files.keys()].filter(
      (file) => starts.some((start) => file.startsWith(start)) && matches(withoutScriptExtension(file)),
    );
  }

  /** The files that some fields of a `package.json` give, under any condition. */
  inFields({ folder, json }: PackageFile, fields: readonly string[]): string[] {
    const filesOf = (target: string): string[] => {
      if (!target.includes("*")) return [this.at(folder, target) ?? []].flat();
      // A pattern for declarations alone lets nothing be loaded.
      return isDeclarationFile(target) ? [] : this.matching(folder, atAnyDepth(target));
    };
    // `"./internal/*": null` takes its files out of `"./*": "./src/*.ts"`.
    const exports = Object.entries(asObject(json.exports));
    const hiddenFrom = (key: string, target: string): string[] => {
      const [start = "", end = ""] = key.split("*");
      return exports
        .filter(([other, value]) => value === null && key.includes("*") && other.startsWith(start))
        .map(([other]) =>
          other.slice(start.length, other.endsWith(end) ? other.length - end.length : undefined),
        )
        .flatMap((part) => filesOf(target.replaceAll("*", part)));
    };
    const entries = fields.flatMap((field): [string, unknown][] =>
      field === "exports" && exports.length > 0 ? exports : [[field, json[field]]],
    );
    return entries.flatMap(([key, value]) =>
      stringsIn(value).flatMap((target) => {
        const hidden = new Set(hiddenFrom(key, target));
        return filesOf(target).filter((file) => !hidden.has(file));
      }),
    );
  }

  /** The files that a package lets others import. `exports` replaces the older fields. */
  exportedBy(manifest: PackageFile): string[] {
    return this.inFields(manifest, manifest.json.exports === undefined ? ENTRY_FIELDS : ["exports"]);
  }

  /** The single files that a text names, each from the first of the folders that has it. */
  filesIn(text: string, folders: readonly string[]): string[] {
    return fromFirstFolder(wordsIn(withoutExclusions(simplify(text))), folders, (folder, word) => {
      // A bare word may be anything.
      if (!/[^./][./][^./]|^\.\.?\/[^./]/.test(word)) return [];
      // A cloud function is named as `file.export`.
      const file = this.at(folder, word) ?? this.at(folder, word.replace(/\.(?!json$|s?css$)\w+$/, ".js"));
      const isFolder =
        withoutScriptExtension(file ?? "").endsWith("/index") && !baseName(word).startsWith("index");
      return file === undefined || isFolder ? [] : [file];
    });
  }

  /** The files that a text names by a glob or by their folder. A folder stands for its index, if it has one. */
  inGlobsAndFolders(text: string, folders: readonly string[], isCommand: boolean): string[] {
    const { disk, roots } = this.layout;
    const loaded = withoutSearches(simplify(text));
    const words = wordsIn(loaded).filter((word) => (isCommand ? /\w/ : /\/\w/).test(word));
    return fromFirstFolder([...globsIn(loaded), ...words], folders, (folder, written) => {
      // A glob for a whole tree, such as `server/**`, says what to check or to watch.
      const isSearch =
        matchesEveryScript(written) || /\*\*(?:\/\*)?$|^(?:\.\/)?[^/]+\/\*\*\/\*\.\w+$/.test(written);
      if (written.includes("*")) return isSearch ? [] : this.matching(folder, written);
      const path = disk.join(folder, written);
      const index = this.at(folder, written);
      if (index !== undefined) return [index];
      const isSourceRoot = !written.includes("/") || baseName(path) === "src" || roots.includes(path);
      return isSourceRoot || disk.kindOf(path) !== "folder" ? [] : this.matching(path, "*{,/index}");
    });
  }

  /** What a source file loads by a path that it builds: a folder of plug-ins, a glob of entities, a worker. */
  loadedBy(
    file: string,
    { specifiers, patterns, folders, paths }: SourceLoads,
    resolver: Resolver,
  ): string[] {
    const { packages } = this.layout;
    const own = folderOf(file);
    const home = packages.governing(own)?.folder ?? ".";
    const mapping = packages.around(own).find(({ json }) => json.imports !== undefined);
    const targetsOfSpecifier = (specifier: string): string[] => {
      if (mapping && specifier.startsWith("#"))
        return targetsOf(mapping, specifier, "all").flatMap(
          (target) => this.at(mapping.folder, target) ?? [],
        );
      // Docusaurus calls the package's folder `@site`.
      const written = specifier.replace(/^@site\//, "/");
      const targets = resolver.forFile(file)({ ...STATIC_IMPORT, form: "require", specifier: written });
      return targets?.map(({ name }) => name) ?? [];
    };
    return [
      ...specifiers.flatMap(targetsOfSpecifier),
      ...patterns
        .flatMap((pattern) => resolver.expectedPaths(file, pattern))
        .flatMap((pattern) => this.matching(".", atAnyDepth(pattern))),
      ...folders.flatMap((folder) => this.matching(own, `./${folder}/*`)),
      ...fromFirstFolder(paths, [own, home, childOf(home, "public")], (folder, written) => {
        if (!written.includes("*")) return [this.at(folder, written) ?? []].flat();
        return matchesEveryScript(written) ? [] : this.matching(folder, written);
      }),
    ];
  }

  /** For a build that no configuration describes: `build/server/index.js` comes from `server/index.ts`. */
  #guessedSources(folder: string, written: string): string[] {
    const { disk, packages } = this.layout;
    const path = disk.join(folder, implementationOf(written));
    const home = packages.governing(folder)?.folder ?? ".";
    const plain = disk.below(home, path) ?? "";
    const inner = plain.replace(OUTPUT_FOLDERS, "");
    return inner === plain ? [] : [`src/${inner}`, inner].map((each) => disk.join(home, each));
  }
}

function fromFirstFolder(
  paths: readonly string[],
  folders: readonly string[],
  find: (folder: string, written: string) => string[],
): string[] {
  return paths.flatMap((path) =>
    folders.reduce<string[]>(
      (found, folder) => (found.length > 0 ? found : find(folder, path.replace(/^\/+/, ""))),
      [],
    ),
  );
}

/** In `exports` and in a computed specifier, a `*` may stand for several folders. */
function atAnyDepth(pattern: string): string {
  return pattern.replace(/\/\*(?=\.|$)/, "/**/*").replace(/(?<!\*)\*\//, "**/");
}

/** A pattern such as `src/**` is a search, as a linter's is. */
function matchesEveryScript(pattern: string): boolean {
  const stem = isSourceFile(pattern) ? pattern.replace(/\.\w+$/, "") : pattern;
  return /^(?:\.\/)?(?:(?:src|\*)\/)*(?:\*\*[*/.]*|(?<!src\/)\*[*.]*)$/.test(stem);
}

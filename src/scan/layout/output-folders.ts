import type { CachedFileSystem } from "../disk/cached-file-system.js";
import { childOf, folderOf, isAboveRoot, baseName, tidyPath } from "../disk/paths.js";
import { implementationOf, isTypeScriptSource, withoutScriptExtension } from "../source-files.js";
import { angularDestinationsOf } from "./angular.js";
import type { CompilerConfig } from "./compiler-config.js";
import { stringsIn } from "./json.js";
import { ENTRY_FIELDS, type PackageFile } from "./package-files.js";
import type { ProjectSettings } from "./project-settings.js";

/** A folder that a build writes to, by the package's settings. */
export interface OutputFolder {
  readonly folder: string;
  /** Where its sources may lie, the likeliest first. */
  readonly sourceRoots: readonly string[];
  /** If false, the folder only looks like output, and may also hold scripts that are written by hand. */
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
function isDistFolder(name: string): boolean {
  return name.startsWith("dist");
}

/** The paths that the source of a path in the folder may have, with or without an extension. */
export function possibleSources(
  disk: CachedFileSystem,
  { folder, sourceRoots }: OutputFolder,
  path: string,
): string[] {
  const way = disk.below(folder, path);
  if (way === undefined) return [];
  return variantsOf(way).flatMap((variant) => sourceRoots.map((root) => disk.join(root, variant)));
}

export function hasSource(
  disk: CachedFileSystem,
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
  const ways = [implementationOf(output)];
  for (const way of ways) if (FORMAT_FOLDER.test(way)) ways.push(way.replace(FORMAT_FOLDER, ""));
  const stems = ways.map(withoutScriptExtension);
  return [...new Set([...ways, ...stems, ...stems.map((stem) => stem.replace(FORMAT_SUFFIX, ""))])];
}

const USUAL_CONFIGS = ["tsconfig.json", "tsconfig.build.json", "tsconfig.lib.json", "jsconfig.json"];

/** The output folders that a package's settings declare, the innermost first. */
export function declaredOutput(settings: ProjectSettings, home: string): OutputFolder[] {
  return [
    ...configsOfPackage(settings, home).flatMap((config) => outputOfConfig(settings, config)),
    ...angularOutputOf(settings.disk, home),
  ].sort((a, b) => b.folder.length - a.folder.length);
}

function configsOfPackage({ disk, packages, configs }: ProjectSettings, home: string): CompilerConfig[] {
  const listed = isAboveRoot(home) ? [] : [...disk.entries(home).keys()];
  const names = new Set([...USUAL_CONFIGS, ...listed.filter((name) => /^tsconfig[.-].*\.json$/.test(name))]);
  const own = [...names]
    .filter((name) => disk.kindIn(home, name) === "file")
    .map((name) => configs.load(childOf(home, name)));
  const referenced = own
    .flatMap(({ references }) => references)
    .filter((file) => packages.around(folderOf(file))[0]?.folder === home);
  return [...own, ...referenced.map((file) => configs.load(file))];
}

function outputOfConfig({ disk }: ProjectSettings, config: CompilerConfig): OutputFolder[] {
  const { rootDir, include = [], files = [] } = config;
  const home = folderOf(config.file);
  const src = childOf(home, "src");
  const included = include.map((pattern) =>
    /[*?]|\.[jt]sx?$/.test(pattern) ? folderOf(pattern.replace(/[*?].*/, "*")) : pattern,
  );
  const likely = rootDir === undefined ? [...included.slice(0, 1), src, home] : [rootDir, src];
  const possible = new Set(rootDir === undefined ? [...likely, ...included, ...files.map(folderOf)] : likely);
  const holdsSources = (folder: string): boolean =>
    included.includes(folder) || likely.some((root) => disk.contains(folder, root));
  return config.outDirs
    .filter((folder) => !holdsSources(folder))
    .map((folder) => ({
      folder,
      sourceRoots: [...possible].filter((root) => !disk.contains(folder, root)),
      isCertain: config.emitsScripts || isDistFolder(baseName(folder)),
    }));
}

/** A built library has the shape of its folder: each entry point is a folder of the same name. */
export function angularOutputOf(disk: CachedFileSystem, library: string): OutputFolder[] {
  return angularDestinationsOf(disk, library)
    .filter((folder) => !disk.contains(folder, library))
    .map((folder) => ({ folder, sourceRoots: [library, childOf(library, "src")], isCertain: true }));
}

const USUAL_OUTPUT = /^(?:dist|build|out|lib|esm?|cjs|umd)(?:[-_.]\w+)?$/;

/** A bundler's output is in no `tsconfig.json`, but the entry points show it: `dist/a.js` beside `src/a.ts`. */
export function impliedOutput(disk: CachedFileSystem, { folder: home, json }: PackageFile): OutputFolder[] {
  const outputs = new Map<string, OutputFolder>();
  for (const target of [...ENTRY_FIELDS, "exports", "imports", "bin"].flatMap((key) =>
    stringsIn(json[key]),
  )) {
    const [top = "", ...rest] = tidyPath(target).split("/");
    if (!USUAL_OUTPUT.test(top) || isTypeScriptSource(target)) continue;
    const isCertain = isDistFolder(top);
    const roots = isCertain ? ["src", "source", "lib", "src/lib", "."] : ["src", "source"];
    const folder = childOf(home, top);
    const output = { folder, sourceRoots: roots.map((root) => disk.join(home, root)), isCertain };
    const isOutput =
      hasSource(disk, output, childOf(folder, rest.join("/") || "index"), SCRIPT_ENDINGS) ||
      (isCertain && disk.kindIn(home, "src") === "folder");
    if (isOutput) outputs.set(folder, output);
  }
  return [...outputs.values()];
}

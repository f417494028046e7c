import type { Diagnostic } from "../../base/diagnostic.js";
import type { EmitOptions } from "../../declarations/table.js";
import type { CachedFileSystem } from "../disk/cached-file-system.js";
import { folderOf } from "../disk/paths.js";
import { emitOptionsOf } from "./emit-options.js";
import { asObject, asString, asStrings, type JsonObject, lineOfString, readJson } from "./json.js";

/** What a `tsconfig.json` and its bases say about resolution. Paths are relative to the project's root. */
export interface CompilerConfig {
  readonly file: string;
  /** The file and all its bases. */
  readonly sources: readonly string[];
  readonly problems: readonly Diagnostic[];
  /** The files of the referenced projects that are there. */
  readonly references: readonly string[];
  readonly missingReferences: readonly Diagnostic[];
  readonly files: readonly string[] | undefined;
  readonly include: readonly string[] | undefined;
  readonly exclude: readonly string[];
  readonly baseUrl: string | undefined;
  readonly paths: readonly { readonly pattern: string; readonly targets: readonly string[] }[];
  readonly rootDirs: readonly string[];
  readonly rootDir: string | undefined;
  /** `outDir` and `declarationDir`. */
  readonly outDirs: readonly string[];
  readonly emitsScripts: boolean;
  readonly moduleSuffixes: readonly string[];
  readonly customConditions: readonly string[];
  readonly resolution: "node10" | "node16" | "bundler";
  /** It is false under `node10`, or if `resolvePackageJsonExports` is off. */
  readonly readsExports: boolean;
  /** What imports compile to. Under `node`, the nearest `package.json` decides. */
  readonly module: "commonjs" | "esm" | "preserve" | "node";
  readonly allowJs: boolean;
  readonly importHelpers: boolean;
  /** Whether `import { type A } from "a"` still loads `a`. */
  readonly keepsInlineTypes: boolean;
  readonly emit: EmitOptions;
}

/**
 * SvelteKit and Nuxt write these when they first run. Both turn on `verbatimModuleSyntax`, and their
 * aliases are read from the framework's own settings.
 */
const GENERATED_CONFIG = /(?:^|\/)\.(?:svelte-kit|nuxt)\/|^\$app\/tsconfig/;
const CONFIG_DIR = "${configDir}";

export function loadCompilerConfig(
  disk: CachedFileSystem,
  file: string,
  findBase: BaseFinder,
): CompilerConfig {
  const { settings, sources, problems, own, awaitsGeneration } = readWithBases(disk, file, findBase);
  const home = folderOf(file);
  const valueOf = (key: string): unknown => settings.get(key)?.value ?? undefined;
  const locate = (folder: string, written: string): string =>
    written.startsWith(CONFIG_DIR)
      ? disk.join(home, `./${written.slice(CONFIG_DIR.length)}`)
      : disk.join(folder, written);
  const pathsOf = (key: string): string[] | undefined =>
    valueOf(key) === undefined
      ? undefined
      : asStrings(valueOf(key)).map((written) => locate(settings.get(key)?.folder ?? home, written));

  const baseUrl = pathsOf("baseUrl")?.[0];
  const pathsBase = baseUrl ?? settings.get("paths")?.folder ?? home;
  const suffixes = asStrings(valueOf("moduleSuffixes"));
  const nameOf = (key: string): string | undefined => asString(valueOf(key))?.toLowerCase();
  const resolution = resolutionOf(nameOf("moduleResolution") ?? nameOf("module") ?? "");
  const refersToGenerated = referencePathsIn(own).some((written) => GENERATED_CONFIG.test(written));
  const keepsInlineTypes =
    (valueOf("verbatimModuleSyntax") ?? (awaitsGeneration || refersToGenerated)) === true ||
    /^(?:preserve|error)$/i.test(asString(valueOf("importsNotUsedAsValues")) ?? "");
  return {
    file,
    sources,
    problems,
    ...referencesOf(disk, file, own),
    files: pathsOf("files"),
    include: pathsOf("include"),
    exclude: pathsOf("exclude") ?? [],
    baseUrl,
    paths: Object.entries(asObject(valueOf("paths"))).map(([pattern, targets]) => ({
      pattern,
      targets: asStrings(targets).map(
        (target) => locate(pathsBase, target) + (target.endsWith("/") ? "/" : ""),
      ),
    })),
    rootDirs: pathsOf("rootDirs") ?? [],
    rootDir: pathsOf("rootDir")?.[0],
    outDirs: [...(pathsOf("outDir") ?? []), ...(pathsOf("declarationDir") ?? [])],
    emitsScripts: valueOf("noEmit") !== true && valueOf("emitDeclarationOnly") !== true,
    moduleSuffixes: suffixes.length > 0 ? suffixes : [""],
    customConditions: asStrings(valueOf("customConditions")),
    resolution,
    readsExports:
      resolution === "node16" || (resolution === "bundler" && valueOf("resolvePackageJsonExports") !== false),
    module: moduleOf(nameOf("module"), nameOf("target"), resolution),
    allowJs: (valueOf("allowJs") ?? valueOf("checkJs")) === true,
    importHelpers: valueOf("importHelpers") === true,
    keepsInlineTypes,
    emit: emitOptionsOf(valueOf, keepsInlineTypes),
  };
}

function referencePathsIn({ references }: JsonObject): string[] {
  return [references].flat().flatMap((reference) => asStrings(asObject(reference).path));
}

function referencesOf(
  disk: CachedFileSystem,
  file: string,
  json: JsonObject,
): Pick<CompilerConfig, "references" | "missingReferences"> {
  const references: string[] = [];
  const missingReferences: Diagnostic[] = [];
  for (const written of referencePathsIn(json)) {
    const target = disk.join(
      folderOf(file),
      written.endsWith(".json") ? written : `${written}/tsconfig.json`,
    );
    if (disk.kindOf(target) === "file") references.push(target);
    else if (!GENERATED_CONFIG.test(written)) {
      const message = `The referenced project '${written}' was not found, so imports resolve without its settings.`;
      missingReferences.push({
        code: "missing-tsconfig",
        file,
        line: lineOfString(disk, file, written),
        message,
      });
    }
  }
  return { references, missingReferences };
}

function resolutionOf(name: string): CompilerConfig["resolution"] {
  if (name === "node" || name === "node10") return "node10";
  return name.startsWith("node") ? "node16" : "bundler";
}

function moduleOf(
  module: string | undefined,
  target: string | undefined,
  resolution: CompilerConfig["resolution"],
): CompilerConfig["module"] {
  if (resolution === "node16" || module?.startsWith("node")) return "node";
  if (module === "commonjs" || module === "preserve") return module;
  return module === undefined && target === "es5" ? "commonjs" : "esm";
}

export type BaseFinder = (folder: string, specifier: string) => string | undefined;

/** A value, and the folder of the file that gave it. */
type Values = Map<string, { readonly value: unknown; readonly folder: string }>;

/** The settings of a `tsconfig.json`, laid over those of the files that it extends. */
function readWithBases(
  disk: CachedFileSystem,
  start: string,
  findBase: BaseFinder,
): {
  settings: Values;
  sources: string[];
  problems: Diagnostic[];
  own: JsonObject;
  awaitsGeneration: boolean;
} {
  const problems: Diagnostic[] = [];
  const finished = new Map<string, Values>();
  const contents = new Map<string, JsonObject>();
  let awaitsGeneration = false;

  function read(file: string): Values {
    const known = finished.get(file);
    if (known) return known;
    const json = readJson(disk, file) ?? { value: {}, problems: [] };
    contents.set(file, json.value);
    problems.push(...json.problems);
    const folder = folderOf(file);
    const settings: Values = new Map();
    for (const specifier of asStrings(json.value.extends)) {
      const base = findBase(folder, specifier);
      const fault = base === undefined ? "was not found" : "extends this file in turn";
      if (base !== undefined && (finished.has(base) || !contents.has(base))) {
        for (const [key, setting] of read(base)) settings.set(key, setting);
      } else if (GENERATED_CONFIG.test(specifier)) awaitsGeneration = true;
      else {
        const message = `The base '${specifier}' ${fault}, so imports resolve without its settings.`;
        problems.push({ code: "missing-tsconfig", file, line: lineOfString(disk, file, specifier), message });
      }
    }
    const { files, include, exclude, compilerOptions } = json.value;
    for (const [key, value] of Object.entries({ ...asObject(compilerOptions), files, include, exclude })) {
      if (value !== undefined) settings.set(key, { value, folder });
    }
    finished.set(file, settings);
    return settings;
  }

  const settings = read(start);
  return {
    settings,
    sources: [...contents.keys()],
    problems,
    own: contents.get(start) ?? {},
    awaitsGeneration,
  };
}

import type { Diagnostic } from "../../base/diagnostic.js";
import type { Disk } from "../disk/disk.js";
import { folderOf } from "../disk/paths.js";
import { type BaseFinder, readWithBases } from "./extends-chain.js";
import { lineOfString, asObject, asString, asStrings, type JsonObject } from "./json.js";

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
  readonly allowJs: boolean;
  readonly importHelpers: boolean;
}

const CONFIG_DIR = "${configDir}";

export function loadCompilerConfig(disk: Disk, file: string, findBase: BaseFinder): CompilerConfig {
  const { settings, sources, problems, own } = readWithBases(disk, file, findBase);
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
    resolution: resolutionOf(asString(valueOf("moduleResolution")), asString(valueOf("module"))),
    allowJs: (valueOf("allowJs") ?? valueOf("checkJs")) === true,
    importHelpers: valueOf("importHelpers") === true,
  };
}

function referencesOf(
  disk: Disk,
  file: string,
  json: JsonObject,
): Pick<CompilerConfig, "references" | "missingReferences"> {
  const references: string[] = [];
  const missingReferences: Diagnostic[] = [];
  for (const written of [json.references]
    .flat()
    .flatMap((reference) => asStrings(asObject(reference).path))) {
    const target = disk.join(
      folderOf(file),
      written.endsWith(".json") ? written : `${written}/tsconfig.json`,
    );
    if (disk.kindOf(target) === "file") references.push(target);
    else {
      const message = `The referenced project '${written}' was not found, so imports resolve without its settings.`;
      missingReferences.push({ file, line: lineOfString(disk, file, written), message });
    }
  }
  return { references, missingReferences };
}

function resolutionOf(
  moduleResolution: string | undefined,
  module: string | undefined,
): CompilerConfig["resolution"] {
  const name = (moduleResolution ?? module ?? "").toLowerCase();
  if (name === "node" || name === "node10") return "node10";
  return name.startsWith("node") ? "node16" : "bundler";
}

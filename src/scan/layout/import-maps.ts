import { entry } from "../../base/collections.js";
import type { Diagnostic } from "../../base/diagnostic.js";
import type { CachedFileSystem } from "../disk/cached-file-system.js";
import { childOf, folderOf, isAboveRoot } from "../disk/paths.js";
import type { CompilerConfig } from "./compiler-config.js";
import { asObject, asString, type JsonObject, lineOfString, readJson } from "./json.js";
import type { PackageFiles } from "./package-files.js";

/** The `imports` of an import map, or one of its `scopes`. */
export interface ImportMap {
  /** Where its relative targets start. */
  readonly folder: string;
  /** The folder or file whose imports it applies to. */
  readonly scope: string;
  readonly mappings: CompilerConfig["paths"];
}

export const IMPORT_MAP_FILE = "import_map.json";

/** Deno's import maps: in `deno.json`, in the file that it names, or in an `import_map.json`. */
export class ImportMaps {
  readonly #problems = new Map<string, Diagnostic[]>();
  readonly #around = new Map<string, readonly ImportMap[]>();

  constructor(
    private readonly disk: CachedFileSystem,
    private readonly packages: PackageFiles,
  ) {}

  /** The import maps for a folder, in the order in which they apply: a member's come before its workspace's. */
  around(folder: string): readonly ImportMap[] {
    return entry(this.#around, folder, () => {
      const parent = this.disk.parentInRepository(folder);
      const outer = parent === undefined ? [] : this.around(parent);
      const own = this.#in(folder);
      return own.length === 0 ? outer : [...own, ...outer];
    });
  }

  problemsIn(folder: string): readonly Diagnostic[] {
    if (!isAboveRoot(folder)) this.around(folder);
    return this.#problems.get(folder) ?? [];
  }

  #in(folder: string): ImportMap[] {
    const { disk } = this;
    const config = this.packages.denoIn(folder);
    if (!config && (isAboveRoot(folder) || !disk.entryIn(folder, IMPORT_MAP_FILE))) return [];
    const problems = entry(this.#problems, folder, () => [...(config?.problems ?? [])]);
    if (config && (config.json.imports ?? config.json.scopes) !== undefined)
      return mapsIn(disk, folder, config.json);
    const named = asString(config?.json.importMap);
    const file = named === undefined ? childOf(folder, IMPORT_MAP_FILE) : disk.join(folder, named);
    const read = readJson(disk, file);
    if (!read && config && named !== undefined) {
      const message = `The import map '${named}' was not found, so imports resolve without it.`;
      problems.push({
        code: "missing-import-map",
        file: config.file,
        line: lineOfString(disk, config.file, named),
        message,
      });
    }
    problems.push(...(read?.problems ?? []));
    return read ? mapsIn(disk, folderOf(file), read.value, folder) : [];
  }
}

function mapsIn(
  disk: CachedFileSystem,
  folder: string,
  { imports, scopes }: JsonObject,
  scope = folder,
): ImportMap[] {
  const scoped = Object.entries(asObject(scopes))
    .map(([written, inner]) => ({ folder, scope: disk.join(folder, written), mappings: mappingsOf(inner) }))
    .sort((a, b) => b.scope.length - a.scope.length);
  return [...scoped, { folder, scope, mappings: mappingsOf(imports) }];
}

/** A key covers its subpaths if it ends in a slash, or stands for a package. */
function mappingsOf(imports: unknown): ImportMap["mappings"] {
  return Object.entries(asObject(imports)).flatMap(([key, target]) => {
    if (typeof target !== "string") return [];
    if (key.endsWith("/")) return [{ pattern: `${key}*`, targets: [`${target}*`] }];
    const exact = { pattern: key, targets: [target] };
    return /^(?:npm|jsr):/.test(target)
      ? [exact, { pattern: `${key}/*`, targets: [`${target}/*`] }]
      : [exact];
  });
}

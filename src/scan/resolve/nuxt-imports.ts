import { entry } from "../../base/collections.js";
import type { Diagnostic } from "../../base/diagnostic.js";
import type { CachedFileSystem } from "../disk/cached-file-system.js";
import { expandGlob } from "../disk/expand-glob.js";
import { filesUnder } from "../disk/files-under.js";
import { childOf, folderOf, isRelativeSpecifier, baseName } from "../disk/paths.js";
import { COMPUTED } from "../layout/config-script.js";
import { type Application, type NuxtLayer, nuxtPath } from "../layout/frameworks.js";
import { asObject, asString, asStrings } from "../layout/json.js";
import type { Layout } from "../layout/layout.js";
import { declaredVersion } from "../layout/package-files.js";
import { parseFile, TooDeepError } from "../parse/parse-file.js";
import { isSourceFile, withoutScriptExtension } from "../source-files.js";
import { createFileLookup } from "./file-lookup.js";

/** The project's files by the names that they are imported under. */
type Names = Map<string, Set<string>>;

/** A comment with this word in `nuxt.config.ts` silences the warning about auto-imports. */
const ALLOW_AUTO_IMPORTS = "import-linter-allow-auto-imports";
const SCRIPT = /\.[cm]?[jt]sx?$/;
const GENERATED_EXPORT =
  /^export (?:type )?\{(.*)\} from ['"](\..*)['"]|^export const (\w+):.*?import\("(\..*?)"\)/gm;

/** What `#imports` and `#components` pass on in one Nuxt application. */
export class NuxtImports {
  readonly #names = new Map<string, Names>();

  constructor(
    private readonly layout: Layout,
    private readonly application: Application,
  ) {}

  /** The files that declare a name, or all names for `*`. The list is empty for a name from Nuxt or its modules. */
  filesOf(importer: string, specifier: "#imports" | "#components", name: string): string[] {
    const { disk } = this.layout;
    const isServer = this.application.layers.some(({ serverFolder }) =>
      disk.contains(serverFolder, importer),
    );
    const kind = specifier === "#components" ? "components" : isServer ? "server" : "imports";
    const names = entry(this.#names, kind, () => this.#namesOf(kind));
    if (name === "*") return [...names.values()].flatMap((files) => [...files]);
    return [
      ...(names.get(name) ??
        (kind === "components" ? names.get(name.replace(/^Lazy/, "")) : undefined) ??
        []),
    ];
  }

  /** The application's own name hides that of a layer. */
  #namesOf(kind: "imports" | "server" | "components"): Names {
    const { layout, application } = this;
    const sources = application.layers.map((layer) =>
      kind === "components"
        ? componentsOf(layout.disk, layer)
        : scriptsOf(layout, layer, kind).flatMap((file) =>
            exportedNames(layout.disk, file).map((name): NamedFile => [name, file]),
          ),
    );
    const names: Names = new Map();
    // The generated file may be out of date, but it also knows what Nuxt's modules add.
    for (const source of [...sources, kind === "server" ? [] : this.#generated(kind)]) {
      const fresh = source.filter(([name]) => !names.has(name));
      for (const [name, file] of fresh) entry(names, name, () => new Set<string>()).add(file);
    }
    return names;
  }

  #generated(kind: string): NamedFile[] {
    const { disk } = this.layout;
    const folder = childOf(this.application.folder, ".nuxt");
    const text = disk.kindOf(folder) ? disk.textOrEmpty(childOf(folder, `${kind}.d.ts`)) : "";
    return Array.from(text.matchAll(GENERATED_EXPORT)).flatMap((match) => {
      const path = disk.join(folder, match[2] ?? match[4] ?? "");
      const file = path.includes("node_modules") ? undefined : createFileLookup(disk).fileAt(path);
      const names = (match[1] ?? match[3] ?? "").match(/[\w$]+(?=\s*(?:,|$))/g) ?? [];
      return file === undefined ? [] : names.map((name): NamedFile => [name, file]);
    });
  }
}

/** A name that is used without an import makes no edge, so a project that has such names gets a warning. */
export function autoImportWarning(layout: Layout, { layers }: Application): Diagnostic[] {
  const [own] = layers;
  if (!own) return [];
  if (layout.disk.textOrEmpty(own.file).includes(ALLOW_AUTO_IMPORTS)) return [];
  const { autoImport, scan } = asObject(own.config.imports);
  const nitro = asObject(own.config.nitro).imports;
  const isOn = {
    imports: autoImport !== false && scan !== false,
    server: autoImport !== false && nitro !== false,
  };
  const has = (kind: "imports" | "server"): boolean =>
    isOn[kind] && layers.some((layer) => scriptsOf(layout, layer, kind).length > 0);
  const hasScripts = has("imports") || has("server");
  const hasComponents = layers.some((layer) => componentsOf(layout.disk, layer).length > 0);
  if (!hasScripts && !hasComponents) return [];
  const unseen = [hasScripts && "composables and utils", hasComponents && "components"].filter(Boolean);
  const settings = [
    hasScripts && "imports: { autoImport: false }",
    hasComponents && "components: false",
  ].filter(Boolean);
  const message =
    `Nuxt's auto-imports are not checked: ${unseen.join(", or ")} that a file uses without importing them. ` +
    `To check them, set ${settings.join(" and ")} here, and write the imports. ` +
    `To silence this, add the comment // ${ALLOW_AUTO_IMPORTS} here.`;
  return [{ code: "auto-imports", file: own.file, message }];
}

type NamedFile = readonly [name: string, file: string];

/** The files whose exports Nuxt imports by itself. */
function scriptsOf({ disk, packages }: Layout, layer: NuxtLayer, kind: "imports" | "server"): string[] {
  const { folder, sourceFolder, serverFolder, config } = layer;
  const hasPinia = packages
    .around(folder)
    .some((manifest) => declaredVersion(manifest, "@pinia/nuxt") !== undefined);
  const own =
    kind === "server"
      ? [childOf(serverFolder, "utils/**")]
      : [
          "composables",
          "utils",
          ...(hasPinia ? ["stores"] : []),
          ...asStrings(asObject(config.imports).dirs),
        ].map((written) => nuxtPath(disk, layer, written, sourceFolder));
  return [...own, childOf(folder, "shared/utils"), childOf(folder, "shared/types")]
    .flatMap((pattern) => expandGlob(disk, ".", pattern))
    .flatMap((path) => (disk.kindOf(path) === "folder" ? filesUnder(disk, path, () => false) : [path]))
    .filter((file) => SCRIPT.test(file));
}

/** The names that a file exports. A default export has the name of its file. */
function exportedNames(disk: CachedFileSystem, start: string): string[] {
  const names: string[] = [];
  const files = new Set([start]);
  for (const file of files) {
    const text = disk.text(file);
    const parsed = typeof text === "string" ? parseWhole(file, text) : undefined;
    const { declared = [], reexports = [] } = parsed?.outline?.exports ?? {};
    names.push(...declared, ...reexports.map(({ exported }) => exported));
    for (const { line, column } of reexports.filter(({ exported }) => exported === "*")) {
      const specifier =
        parsed?.imports.find((each) => each.line === line && each.column === column)?.specifier ?? "";
      const path = disk.join(folderOf(file), specifier);
      const { fileAt } = createFileLookup(disk);
      const next = isRelativeSpecifier(specifier)
        ? (fileAt(path) ?? fileAt(childOf(path, "index")))
        : undefined;
      if (next !== undefined) files.add(next);
    }
  }
  const stem = withoutScriptExtension(start).replace(/\/index$/, "");
  const own = baseName(stem).replace(/[-_.]+(.)/g, (_, letter: string) => letter.toUpperCase());
  return names.map((name) => (name === "default" ? own : name));
}

function parseWhole(file: string, text: string): ReturnType<typeof parseFile> | undefined {
  try {
    return parseFile(file, text, "whole");
  } catch (error) {
    if (error instanceof TooDeepError) return undefined;
    throw error;
  }
}

function componentsOf(disk: CachedFileSystem, layer: NuxtLayer): NamedFile[] {
  const { components } = layer.config;
  if (components === false) return [];
  const listed = Array.isArray(components) ? components : asObject(components).dirs;
  const usual = ["components/global", "components/islands", "components"];
  const seen = new Set<string>();
  return (Array.isArray(listed) ? (listed as unknown[]) : usual).flatMap((item) => {
    const { path = item, prefix, pathPrefix } = asObject(item);
    const written = asString(path) ?? COMPUTED;
    const folder = nuxtPath(disk, layer, written === COMPUTED ? "components" : written, layer.sourceFolder);
    if (disk.kindOf(folder) !== "folder") return [];
    const files = filesUnder(disk, folder, () => true).filter(
      (file) => isSourceFile(file) && !seen.has(file),
    );
    return files.map((file): NamedFile => {
      seen.add(file);
      const way = disk.below(folder, file) ?? file;
      return [
        componentName(`${asString(prefix) ?? ""}/${pathPrefix === false ? "" : folderOf(way)}`, way),
        file,
      ];
    });
  });
}

/** The folders' names, then the file's, without the words that it repeats: `base/BaseCard.vue` is `BaseCard`. */
function componentName(folders: string, file: string): string {
  const stem = baseName(file).replace(/(?:\.(?:client|server|global|island))*\.\w+$/, "");
  const prefix = wordsIn(folders.replace(/\([^/]*\)/g, ""));
  const own = wordsIn(stem !== "index" ? stem : prefix.length > 0 ? "" : baseName(folderOf(file)));
  const repeated = prefix.findIndex((_, start) =>
    prefix.slice(start).every((word, index) => word.toLowerCase() === own[index]?.toLowerCase()),
  );
  return [...(repeated < 0 ? prefix : prefix.slice(0, repeated)), ...own]
    .map((word) => word.charAt(0).toUpperCase() + word.slice(1))
    .join("");
}

function wordsIn(text: string): string[] {
  return text.split(/[-_./]|(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/).filter(Boolean);
}

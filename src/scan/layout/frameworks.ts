import { entry } from "../../base/collections.js";
import type { Diagnostic } from "../../base/diagnostic.js";
import type { CachedFileSystem } from "../disk/cached-file-system.js";
import { expandGlob } from "../disk/expand-glob.js";
import { childOf, isAboveRoot, isRelativeSpecifier, baseName } from "../disk/paths.js";
import { COMPUTED, objectOrComputed, readConfigScript } from "./config-script.js";
import { asObject, asString, asStrings, type JsonObject } from "./json.js";
import { declaredVersion, type PackageFiles } from "./package-files.js";

/** A SvelteKit or Nuxt application, as its generated `tsconfig.json` would describe it. */
export interface Application {
  readonly framework: "sveltekit" | "nuxt";
  readonly folder: string;
  /** In the form of the configuration's `aliases`. */
  readonly aliases: readonly { readonly from: string; readonly to: string }[];
  /** Nuxt's layers, the application itself first. */
  readonly layers: readonly NuxtLayer[];
  readonly problems: readonly Diagnostic[];
}

export interface NuxtLayer {
  readonly file: string;
  readonly folder: string;
  readonly sourceFolder: string;
  readonly serverFolder: string;
  readonly config: JsonObject;
}

const SVELTE_CONFIGS = ["svelte.config.js", "svelte.config.ts"];
const NUXT_CONFIGS = ["nuxt.config.ts", "nuxt.config.js", "nuxt.config.mjs", "nuxt.config.mts"];
export const FRAMEWORK_CONFIGS = [...SVELTE_CONFIGS, ...NUXT_CONFIGS];

/** Nuxt 3 keeps these files in `app`, so they alone do not make it the source folder. */
const NOT_SOURCES = /^(?:router\.options\.\w+|spa-loading-template\.html)$/;

/** Reads the frameworks' own settings, so that a fresh clone has the same graph as a prepared one. */
export class Frameworks {
  readonly #around = new Map<string, Application | null>();

  constructor(
    private readonly disk: CachedFileSystem,
    private readonly packages: PackageFiles,
  ) {}

  /** The application that a folder lies in. It does not reach into another package. */
  around(folder: string): Application | undefined {
    const found = entry(this.#around, folder, () => {
      const parent = this.disk.parentOf(folder);
      const isTop =
        parent === undefined ||
        this.packages.governing(folder)?.folder === folder ||
        this.disk.entryIn(folder, ".git");
      const outer = isTop ? undefined : this.around(parent);
      return this.#nuxtIn(folder, outer) ?? this.#svelteKitIn(folder) ?? outer ?? null;
    });
    return found ?? undefined;
  }

  #svelteKitIn(folder: string): Application | undefined {
    const script = this.#scriptIn(folder, SVELTE_CONFIGS);
    const manifests = script ? this.packages.around(folder) : [this.packages.in(folder) ?? []].flat();
    const isKit = manifests.some((manifest) => declaredVersion(manifest, "@sveltejs/kit") !== undefined);
    if (!isKit || (!script && this.disk.kindOf(childOf(folder, "src/routes")) !== "folder")) return undefined;
    const kit = objectOrComputed(script?.config.kit ?? script?.config[COMPUTED]);
    const files = asObject(kit.files);
    const library = literalString(files.lib) ?? `${literalString(files.src) ?? "src"}/lib`;
    const aliases = Object.entries({ $lib: library, ...asObject(kit.alias) }).flatMap(([from, value]) => {
      const to = literalString(value);
      return to === undefined ? [] : [{ from, to: this.disk.join(folder, to) }];
    });
    const problems = script
      ? this.#computedAliases(script.file, kit, childOf(folder, ".svelte-kit"), "svelte-kit sync")
      : [];
    return { framework: "sveltekit", folder, aliases, layers: [], problems };
  }

  #nuxtIn(folder: string, outer: Application | undefined): Application | undefined {
    const own = this.#layerIn(folder);
    if (!own) return undefined;
    const layers = new Map([[folder, own]]);
    for (const layer of layers.values()) {
      const extended = asStrings(layer.config.extends).filter(isRelativeSpecifier);
      const folders = [
        ...extended.map((written) => this.disk.join(layer.folder, written)),
        ...(isAboveRoot(layer.folder) ? [] : expandGlob(this.disk, layer.folder, "layers/*")),
      ];
      for (const each of folders) {
        const found = layers.has(each) ? undefined : this.#layerIn(each);
        if (found) layers.set(each, found);
      }
    }
    // In a layer, an alias leads to the layer's own file if there is one, and else to the application's.
    const host = outer?.layers.some((layer) => layer.folder === folder) ? outer : undefined;
    return {
      framework: "nuxt",
      folder: host?.folder ?? folder,
      aliases: [...this.#nuxtAliases(own, [...layers.values()]), ...(host?.aliases ?? [])],
      layers: host?.layers ?? [...layers.values()],
      problems: this.#computedAliases(
        own.file,
        own.config,
        childOf(host?.folder ?? folder, ".nuxt"),
        "nuxt prepare",
      ),
    };
  }

  #layerIn(folder: string): NuxtLayer | undefined {
    const script = this.#scriptIn(folder, NUXT_CONFIGS);
    if (!script) return undefined;
    const { config } = script;
    const version = this.packages
      .around(folder)
      .flatMap((manifest) => declaredVersion(manifest, "nuxt") ?? [])[0];
    const isOld = /^\D?[23]\./.test(version ?? "") && asObject(config.future).compatibilityVersion !== 4;
    const app = childOf(folder, "app");
    const usesApp =
      !isOld &&
      this.disk.kindOf(app) === "folder" &&
      [...this.disk.entries(app).keys()].some((name) => !NOT_SOURCES.test(name));
    const sourceFolder = this.disk.join(folder, literalString(config.srcDir) ?? (usesApp ? "app" : "."));
    const server = literalString(config.serverDir);
    const serverFolder =
      server === undefined
        ? childOf(isOld ? sourceFolder : folder, "server")
        : this.disk.join(folder, server);
    return { ...script, folder, sourceFolder, serverFolder };
  }

  #nuxtAliases(own: NuxtLayer, layers: readonly NuxtLayer[]): Application["aliases"] {
    const written = layers.flatMap((layer) =>
      Object.entries(asObject(layer.config.alias)).flatMap(([from, value]) => {
        const to = literalString(value);
        return to === undefined ? [] : [{ from, to: nuxtPath(this.disk, layer, to, layer.folder) }];
      }),
    );
    return [
      ...written,
      ...["~", "@"].map((from) => ({ from, to: own.sourceFolder })),
      ...["~~", "@@"].map((from) => ({ from, to: own.folder })),
      { from: "#shared", to: childOf(own.folder, "shared") },
      { from: "#server", to: own.serverFolder },
      ...layers.slice(1).map(({ folder }) => ({ from: `#layers/${baseName(folder)}`, to: folder })),
    ];
  }

  #scriptIn(folder: string, names: readonly string[]): { file: string; config: JsonObject } | undefined {
    const name = names.find((each) => this.disk.kindIn(folder, each) === "file");
    if (name === undefined) return undefined;
    const file = childOf(folder, name);
    return { file, config: readConfigScript(this.disk.textOrEmpty(file)) };
  }

  #computedAliases(file: string, settings: JsonObject, generated: string, command: string): Diagnostic[] {
    const mayHaveAliases = /\balias\b/.test(this.disk.textOrEmpty(file));
    const aliases = objectOrComputed(settings.alias ?? (mayHaveAliases && settings[COMPUTED]));
    const isComputed = Object.values(aliases).includes(COMPUTED);
    if (!isComputed || this.disk.kindIn(generated, "tsconfig.json")) return [];
    const message = `Some aliases here are computed, so imports through them are not checked. Run '${command}' before the check, or write them out.`;
    return [{ code: "computed-aliases", file, message }];
  }
}

/** A path in `nuxt.config.ts`, which may start with one of Nuxt's aliases. */
export function nuxtPath(disk: CachedFileSystem, layer: NuxtLayer, written: string, from: string): string {
  const alias = /^(?:~~?|@@?)(?=\/|$)/.exec(written)?.[0];
  if (alias === undefined) return disk.join(from, written);
  return disk.join(alias.length === 1 ? layer.sourceFolder : layer.folder, `.${written.slice(alias.length)}`);
}

function literalString(value: unknown): string | undefined {
  return value === COMPUTED ? undefined : asString(value);
}

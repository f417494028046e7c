// This folder turns specifiers into files and packages. The `Resolver` handles each form of import, and gives each file
// a scope (`scope.ts`) that applies its aliases and settings. `file-lookup.ts` then finds the file for a path, and
// `package-entries.ts` the source behind a workspace package. The other files each handle one special case.

import querystring from "node:querystring";
import { entry, once } from "../../base/collections.js";
import type { ScanOptions } from "../scan.js";
import { childOf, folderOf, isRelativeSpecifier, isRootOrAncestor, baseName } from "../disk/paths.js";
import { Exclusions } from "../find/exclusions.js";
import type { CompilerConfig } from "../layout/compiler-config.js";
import type { Application } from "../layout/frameworks.js";
import type { Layout } from "../layout/layout.js";
import { hasOwnSettings } from "../layout/project-settings.js";
import type { ImportRequest } from "../parse/parsed-file.js";
import { isDeclarationFile, isSourceFile, withoutScriptExtension } from "../source-files.js";
import { PathLookup } from "./file-lookup.js";
import { matchContext, matchGlobImport } from "./glob-imports.js";
import { aliasesAround, mappingsOfAliases } from "./mappings.js";
import { NuxtImports } from "./nuxt-imports.js";
import { PlatformVariants, variantsInsteadOf } from "./platform-variants.js";
import { type ModuleSystem, ResolutionScope } from "./scope.js";
import { builtinTarget, type Target } from "./target.js";
import { UndeclaredPackages } from "./undeclared-packages.js";

/**
 * Gives an import's targets. An empty list means that it is no import after all, and `undefined` that it is
 * unresolved.
 */
type ImportResolver = (parsed: ImportRequest) => readonly Target[] | undefined;

/** What frameworks write when they first run, and a fresh clone lacks. */
const GENERATED = /(?:^|\/)(?:\.(?:svelte-kit|nuxt|next|astro|react-router)|\+types)\//;
/** The usual names of what a code generator or a native build writes. */
const GENERATED_OR_NATIVE = /(?:^|[/._-])(?:generated|gen|codegen)(?:[/._-]|$)|\.(?:node|wasm)$|\.wasi\b/i;
const SVELTEKIT_TYPES = /^\.\.?\/(?:.*\/)?\$types(?:\.[\w.]+)?$/;
const NUXT: Target = { kind: "package", name: "nuxt" };

/** Turns the imports of a file into files and packages. */
export class Resolver {
  readonly #byConfig = new Map<
    CompilerConfig | undefined,
    { lookup: PathLookup; scopes: Map<string, ResolutionScope> }
  >();
  readonly #homes = new Map<string, string>();
  readonly #anyCaseScopes = new Map<ResolutionScope, ResolutionScope>();
  readonly #exportsScopes = new Map<ResolutionScope, ResolutionScope>();
  readonly #nuxtImports = new Map<Application, NuxtImports>();
  readonly #undeclared: UndeclaredPackages;
  readonly #variants: PlatformVariants;
  readonly #exclusions = once(
    () => new Exclusions(this.layout, this.options.exclude ?? [], this.layout.impliedSrc),
  );

  constructor(
    private readonly layout: Layout,
    private readonly options: Pick<ScanOptions, "aliases"> & Partial<Pick<ScanOptions, "exclude">>,
  ) {
    this.#undeclared = new UndeclaredPackages(layout);
    this.#variants = new PlatformVariants(layout.disk);
  }

  forFile(file: string): ImportResolver {
    const folder = folderOf(file);
    const scope = this.#scopeOf(file, folder);
    const staticLoader = this.#staticLoaderOf(file, scope);
    // Only Node's own modes, and `preserve`, keep an `import()` in CommonJS.
    const module = scope.config?.module;
    const dynamicLoader = module === "commonjs" || module === "esm" ? staticLoader : "import";
    const isNative = scope.declares("react-native") || scope.declares("expo");
    const isNuxt =
      scope.application?.framework === "nuxt" || scope.declares("nuxt") || scope.declares("@nuxt/kit");
    const resolve = (specifier: string, loader: ModuleSystem, within = scope): Target | undefined =>
      this.#resolve(within, file, folder, specifier, loader);

    /** In a reference or a URL, a bare name is a path, unless it is an alias. */
    function resolvePath(specifier: string): Target | undefined {
      if (/^(?:\.\.?)?\//.test(specifier)) return resolve(specifier, staticLoader);
      const isAliased = scope.mappedPaths(specifier).length > 0;
      return (
        resolve(`./${specifier}`, staticLoader) ?? (isAliased ? resolve(specifier, staticLoader) : undefined)
      );
    }

    return (parsed) => {
      const { form, specifier, patterns, dynamic, resolutionMode } = parsed;
      if (form === "glob" || form === "context") {
        const matches =
          form === "glob"
            ? matchGlobImport(this.layout, scope, folder, patterns ?? [specifier])
            : matchContext(this.layout, scope, folder, parsed);
        if (matches) return matches.filter((name) => name !== file).map((name) => ({ kind: "file", name }));
        // The folder of a context may be a package's.
        const outside = form === "context" ? resolve(specifier, "require") : undefined;
        return outside?.kind === "package" ? [outside] : undefined;
      }
      if (form === "builtin") return [builtinTarget(specifier) ?? []].flat();
      if (scope.application?.framework === "sveltekit" && SVELTEKIT_TYPES.test(specifier)) return [];
      const loader =
        resolutionMode ?? (form === "require" ? "require" : dynamic ? dynamicLoader : staticLoader);
      const target =
        form === "path" || form === "url"
          ? resolvePath(specifier)
          : resolve(specifier, loader, resolutionMode ? this.#readingExports(scope) : scope);
      if (form === "url") return target && namesSourceFile(specifier, target) ? [target] : [];
      if (form === "augmentation")
        return target?.kind === "file" && target.name !== file && !GENERATED.test(target.name)
          ? [target]
          : [];
      if (isNuxt && specifier.startsWith("#") && this.#isNuxtsOwn(scope, specifier, target))
        return this.#throughNuxt(scope, file, parsed);
      if (!target) {
        if (GENERATED.test(specifier)) return [];
        const types = parsed.typeOnly
          ? declarationsFor(specifier, (other) => resolve(other, loader))
          : undefined;
        if (types) return [types];
        const variants = isNative ? variantsInsteadOf(specifier, (each) => resolve(each, loader)) : undefined;
        return variants ?? this.#excludedTarget(file, specifier);
      }
      if (!isNative || target.kind !== "file") return [target];
      const variants = this.#variants.beside(target.name, file, specifier);
      return [target, ...variants.map((name): Target => ({ kind: "file", name }))];
    };
  }

  /** Whether nothing of an import is left once the file is compiled. */
  isTypeOnly(file: string, { typeOnly, inlineTypes }: ImportRequest): boolean {
    return typeOnly && !(inlineTypes && this.layout.configs.covering(file)?.keepsInlineTypes);
  }

  /** Whether an unresolved import is of a file that a build makes: by its name, or as git would ignore it. */
  seemsGenerated(file: string, { specifier }: ImportRequest): boolean {
    const { gitIgnore, output } = this.layout;
    return (
      GENERATED_OR_NATIVE.test(specifier) ||
      this.#expectedFiles(file, specifier).some(
        (path) => gitIgnore.ignores(path, false) || output.isInOutput(path),
      )
    );
  }

  /** A missing file that `exclude` names still counts, so that the graph is the same before it is generated. */
  #excludedTarget(file: string, specifier: string): Target[] | undefined {
    const isExcluded = (path: string): boolean => this.#exclusions().excludesFile(path);
    // An item such as `*.js` would fit every misspelt import.
    const fitsAnyName = (path: string): boolean =>
      isSourceFile(path) &&
      isExcluded(childOf(folderOf(file), path.replace(/^.*?((?:\/index)?\.\w+)$/, "_$1")));
    const name = this.#expectedFiles(file, specifier).find((path) => isExcluded(path) && !fitsAnyName(path));
    return name === undefined ? undefined : [{ kind: "file", name }];
  }

  /** The paths at which the file for a specifier would be, if it existed. */
  expectedPaths(file: string, specifier: string): string[] {
    const folder = folderOf(file);
    return this.#scopeOf(file, folder).expectedPaths(folder, withoutBundlerSyntax(specifier));
  }

  /** The files that an unresolved import may be meant for, the likeliest first. */
  #expectedFiles(file: string, specifier: string): string[] {
    return this.expectedPaths(file, specifier)
      .filter((path) => !isRootOrAncestor(path))
      .flatMap((path) => {
        const endings =
          /\.(?:node|wasm|json|s?css|svg|png)$/.test(path) || isSourceFile(path)
            ? [""]
            : [".ts", ".js", "/index.ts", ""];
        return [...endings.map((ending) => path + ending), path.replace(/\.([cm]?)js$/, ".$1ts")];
      });
  }

  /** Resolves by the settings first, and tries looser readings only if they find nothing known. */
  #resolve(
    scope: ResolutionScope,
    file: string,
    folder: string,
    specifier: string,
    loader: ModuleSystem,
  ): Target | undefined {
    const mapped = scope.resolveMapped(file, specifier, loader);
    if (mapped) return mapped;
    const target = resolveIn(scope, folder, specifier, loader);
    if (target?.kind === "file") return target;
    if (target && mapped !== null && (target.kind === "builtin" || scope.declares(target.name)))
      return target;

    const respelt = resolveIn(this.#ignoringCase(scope), folder, specifier, loader);
    if (respelt?.kind === "file" && (!target || !scope.isKnownPackage(specifier))) return respelt;
    if (!target || mapped === null) return undefined;
    return isRelativeSpecifier(specifier)
      ? target
      : this.#undeclared.reconsider(scope, file, specifier, target);
  }

  /** Nuxt and its modules make up names such as `#app`, `#build/x` and `#i18n`. */
  #isNuxtsOwn(scope: ResolutionScope, specifier: string, target: Target | undefined): boolean {
    return target
      ? /(?:^|\/)\.nuxt\//.test(target.name)
      : scope.mappedPaths(specifier).every((path) => GENERATED.test(path));
  }

  #throughNuxt(
    { application }: ResolutionScope,
    file: string,
    { specifier, names = [] }: ImportRequest,
  ): Target[] {
    if (!application || (specifier !== "#imports" && specifier !== "#components")) return [NUXT];
    const imports = entry(this.#nuxtImports, application, () => new NuxtImports(this.layout, application));
    const found = names.map((name) => imports.filesOf(file, specifier, name));
    const files = new Set(found.flat().map((name) => this.layout.links.canonical(name)));
    files.delete(file);
    const targets = Array.from(files, (name): Target => ({ kind: "file", name }));
    return found.length > 0 && found.every((each) => each.length > 0) ? targets : [...targets, NUXT];
  }

  #scopeOf(file: string, folder: string): ResolutionScope {
    const config = this.layout.configs.covering(file);
    const { lookup, scopes } = entry(this.#byConfig, config, () => ({
      lookup: new PathLookup(this.layout, this.layout.disk, config),
      scopes: new Map<string, ResolutionScope>(),
    }));
    const home = this.#homeOf(folder);
    // An included file may have aliases for a folder inside a package.
    const aliases = aliasesAround(this.layout, this.options.aliases, folder);
    return entry(scopes, aliases.length === 0 ? home : JSON.stringify([home, aliases]), () => {
      const readsExports = config?.readsExports ?? true;
      const settings = { lookup, aliases: mappingsOfAliases(aliases), config, home, readsExports };
      return new ResolutionScope(this.layout, settings);
    });
  }

  /** A scope that ignores letter case, as macOS and Windows do, whatever system the check runs on. */
  #ignoringCase(scope: ResolutionScope): ResolutionScope {
    return entry(this.#anyCaseScopes, scope, () => {
      const { disk, links } = this.layout;
      const kindOf = (path: string): "file" | "folder" | undefined => disk.kindOf(links.realPath(path));
      const view = { kindOf, kindIn: (folder: string, name: string) => kindOf(childOf(folder, name)) };
      return new ResolutionScope(this.layout, {
        ...scope.settings,
        lookup: new PathLookup(this.layout, view, scope.config),
      });
    });
  }

  /** A `resolution-mode` turns on `exports` even under `node10`. */
  #readingExports(scope: ResolutionScope): ResolutionScope {
    if (scope.config?.resolution !== "node10") return scope;
    return entry(
      this.#exportsScopes,
      scope,
      () => new ResolutionScope(this.layout, { ...scope.settings, readsExports: true }),
    );
  }

  #homeOf(folder: string): string {
    return entry(this.#homes, folder, () => {
      const { disk } = this.layout;
      const parent = disk.parentOf(folder);
      return hasOwnSettings(disk, folder) || parent === undefined ? folder : this.#homeOf(parent);
    });
  }

  /** An `import` statement in a file that compiles to CommonJS is a `require`. */
  #staticLoaderOf(file: string, { config, home }: ResolutionScope): ModuleSystem {
    if (/\.[cm][jt]s$/.test(file)) return file.at(-3) === "c" ? "require" : "import";
    if (config?.module !== "node") return config?.module === "commonjs" ? "require" : "import";
    return this.layout.packages.around(home)[0]?.json.type === "module" ? "import" : "require";
  }
}

function resolveIn(
  scope: ResolutionScope,
  folder: string,
  specifier: string,
  loader: ModuleSystem,
): Target | undefined {
  // A file's name may have the characters of a bundler's syntax too.
  const literal = scope.resolve(folder, specifier, loader);
  if (literal?.kind === "file") return literal;
  const plain = withoutBundlerSyntax(specifier);
  return plain === specifier ? literal : scope.resolve(folder, plain, loader);
}

/** Finds `a.d.mts` for an import of types from `./a.js`. That mistake is common, since nothing fails at run time. */
function declarationsFor(
  specifier: string,
  resolve: (other: string) => Target | undefined,
): Target | undefined {
  if (!specifier.endsWith(".js")) return undefined;
  return [".mjs", ".cjs"]
    .map((extension) => resolve(specifier.replace(/\.js$/, extension)))
    .find((target) => target?.kind === "file" && isDeclarationFile(target.name));
}

/** Whether a URL names a source file. The URL of a folder is not an import of its index. */
function namesSourceFile(url: string, { kind, name }: Target): boolean {
  const path = withoutBundlerSyntax(url);
  return (
    kind === "file" &&
    isSourceFile(name) &&
    (isSourceFile(path) || baseName(path) === baseName(withoutScriptExtension(name)))
  );
}

/**
 * Drops webpack's `loader!` prefixes, and a URL's `?query`, `#fragment` and escapes. Names such as
 * `virtual:x?y` stay whole.
 */
function withoutBundlerSyntax(specifier: string): string {
  if (!/[!?#%]/.test(specifier) || /^[a-z][\w+.-]+:/i.test(specifier)) return specifier;
  return querystring.unescape(specifier.slice(specifier.lastIndexOf("!") + 1).replace(/(?<=.)[?#].*$/s, ""));
}

import querystring from "node:querystring";
import { entry } from "../../base/collections.js";
import type { ScanOptions } from "../scan.js";
import { folderOf, nameIn } from "../disk/paths.js";
import type { CompilerConfig } from "../layout/compiler-config.js";
import type { Layout } from "../layout/layout.js";
import type { ParsedImport } from "../parse/parsed-file.js";
import { isSourceFile, withoutScriptExtension } from "../source-files.js";
import { matchGlobImport } from "./glob-imports.js";
import { mappingsOfAliases } from "./mappings.js";
import { PathLookup } from "./path-lookup.js";
import { platformVariants } from "./platform-variants.js";
import { type Loader, Scope } from "./scope.js";
import type { Target } from "./target.js";
import type { DiskView } from "./with-deleted.js";

/** The targets of an import: none for one that turns out to be no import, nothing for one that is broken. */
type ImportResolver = (parsed: ParsedImport) => readonly Target[] | undefined;

export class Resolver {
  readonly #aliases: CompilerConfig["paths"];
  readonly #byConfig = new Map<
    CompilerConfig | undefined,
    { lookup: PathLookup; scopes: Map<string, Scope> }
  >();
  readonly #homes = new Map<string, string>();

  constructor(
    private readonly layout: Layout,
    private readonly view: DiskView,
    private readonly options: Pick<ScanOptions, "aliases" | "deletedFiles">,
  ) {
    this.#aliases = mappingsOfAliases(options.aliases);
  }

  forFile(file: string): ImportResolver {
    const folder = folderOf(file);
    const scope = this.#scopeOf(file, folder);
    const staticLoader = this.#staticLoaderOf(file, scope);

    function resolve(specifier: string, loader: Loader): Target | undefined {
      const plain = withoutBundlerSyntax(specifier);
      if (plain === specifier) return scope.resolve(folder, specifier, loader);
      // A file's name may have these characters too.
      const literal = scope.resolve(folder, specifier, loader);
      return literal?.kind === "file" ? literal : scope.resolve(folder, plain, loader);
    }

    /** In a reference or a URL, a bare name is a path, unless it is an alias. */
    function resolvePath(specifier: string): Target | undefined {
      if (/^(?:\.\.?)?\//.test(specifier)) return resolve(specifier, staticLoader);
      const isAliased = scope.mappedPaths(specifier).length > 0;
      return (
        resolve(`./${specifier}`, staticLoader) ?? (isAliased ? resolve(specifier, staticLoader) : undefined)
      );
    }

    return ({ form, specifier, patterns, dynamic }) => {
      if (form === "glob") {
        const matches = matchGlobImport(
          this.layout,
          scope,
          folder,
          patterns ?? [specifier],
          this.options.deletedFiles ?? [],
        );
        return matches?.filter((name) => name !== file).map((name) => ({ kind: "file", name }));
      }
      const loader = form === "require" ? "require" : dynamic ? "import" : staticLoader;
      const target = form === "path" || form === "url" ? resolvePath(specifier) : resolve(specifier, loader);
      if (form === "url") return target && namesSourceFile(specifier, target) ? [target] : [];
      if (form === "augmentation") return target?.kind === "file" && target.name !== file ? [target] : [];
      if (target) return [target];
      return scope.declares("react-native")
        ? platformVariants(specifier, (variant) => resolve(variant, loader))
        : undefined;
    };
  }

  #scopeOf(file: string, folder: string): Scope {
    const config = this.layout.configs.covering(file);
    const { lookup, scopes } = entry(this.#byConfig, config, () => ({
      lookup: new PathLookup(this.layout, this.view, config),
      scopes: new Map<string, Scope>(),
    }));
    const home = this.#homeOf(folder);
    return entry(scopes, home, () => new Scope(this.layout, lookup, this.#aliases, config, home));
  }

  #homeOf(folder: string): string {
    return entry(this.#homes, folder, () => {
      const { disk } = this.layout;
      const parent = disk.parentOf(folder);
      const isHome = disk.entryIn(folder, "package.json") ?? disk.entryIn(folder, "pnpm-workspace.yaml");
      return isHome !== undefined || folder === "." || parent === undefined ? folder : this.#homeOf(parent);
    });
  }

  /** An `import` statement in a file that compiles to CommonJS is a `require`. */
  #staticLoaderOf(file: string, { config, home }: Scope): Loader {
    if (/\.c[jt]s$/.test(file)) return "require";
    if (config?.resolution !== "node16" || /\.m[jt]s$/.test(file)) return "import";
    return this.layout.packages.around(home)[0]?.json.type === "module" ? "import" : "require";
  }
}

/** The URL of a folder is no import of its index. */
function namesSourceFile(url: string, { kind, name }: Target): boolean {
  const path = withoutBundlerSyntax(url);
  return (
    kind === "file" &&
    isSourceFile(name) &&
    (isSourceFile(path) || nameIn(path) === nameIn(withoutScriptExtension(name)))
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

import { entry } from "../../graph/collections.js";
import type { ScanOptions } from "../../model/scan.js";
import { folderOf, isRelativeSpecifier } from "../disk/paths.js";
import type { CompilerConfig } from "../layout/compiler-config.js";
import type { Layout } from "../layout/layout.js";
import type { ParsedImport } from "../parse/parsed-file.js";
import { isSourceFile } from "../source-files.js";
import { matchGlobImport } from "./glob-imports.js";
import { mappingsOfAliases } from "./mappings.js";
import { PathLookup } from "./path-lookup.js";
import { type Loader, Scope } from "./scope.js";
import type { Target } from "./target.js";
import type { DiskView } from "./with-deleted.js";

/** The targets of an import: none for one that turns out to be no import, nothing for one that is broken. */
export type ImportResolver = (parsed: ParsedImport) => readonly Target[] | undefined;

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

    return ({ form, specifier, patterns, dynamic }) => {
      if (form === "glob") {
        const matches = matchGlobImport(
          this.layout,
          scope,
          folder,
          patterns ?? [specifier],
          this.options.deletedFiles ?? [],
        );
        return matches.filter((name) => name !== file).map((name) => ({ kind: "file", name }));
      }
      const loader = form === "require" ? "require" : dynamic ? "import" : staticLoader;
      const resolve = (written: string): Target | undefined => {
        const plain = withoutBundlerSyntax(written);
        const literal =
          plain === written || isRelativeSpecifier(written)
            ? scope.resolve(folder, written, loader)
            : undefined;
        return literal ?? (plain === written ? undefined : scope.resolve(folder, plain, loader));
      };
      // In a reference or a URL, a bare name is a path.
      const isPath = form === "path" || form === "url";
      const target = isPath && !/^[./]/.test(specifier) ? resolve(`./${specifier}`) : resolve(specifier);
      if (form !== "url") return target && [target];
      const named = target ?? (scope.mappedPaths(specifier).length > 0 ? resolve(specifier) : undefined);
      return named?.kind === "file" &&
        isSourceFile(named.name) &&
        isSourceFile(withoutBundlerSyntax(specifier))
        ? [named]
        : [];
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

/** Drops webpack's `loader!` prefixes, and a `?query` or `#fragment`. Names such as `virtual:x?y` stay whole. */
function withoutBundlerSyntax(specifier: string): string {
  if (!/[!?#]/.test(specifier) || /^[a-z][\w+.-]+:/i.test(specifier)) return specifier;
  return specifier.slice(specifier.lastIndexOf("!") + 1).replace(/(?<=.)[?#].*$/s, "");
}

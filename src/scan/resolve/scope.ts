import { entry } from "../../base/collections.js";
import { childOf, isRelativeSpecifier } from "../disk/paths.js";
import type { CompilerConfig } from "../layout/compiler-config.js";
import type { Application } from "../layout/frameworks.js";
import type { ImportMap } from "../layout/import-maps.js";
import type { Layout } from "../layout/layout.js";
import { declaredVersion, splitPackageSpecifier } from "../layout/package-files.js";
import { isSourceFile } from "../source-files.js";
import { applyMappings, mappingsOfAliases, pathFrom } from "./mappings.js";
import { type Conditions, conditionalTargets, sourceAmong, sourceInPackage } from "./package-entries.js";
import { mainFilesOf, type PathLookup } from "./file-lookup.js";
import { builtinTarget, installedSpecifier, packageTarget, type Target, withoutRegistry } from "./target.js";

export type ModuleSystem = Conditions["loader"];

export interface ScopeSettings {
  readonly lookup: PathLookup;
  readonly aliases: CompilerConfig["paths"];
  readonly config: CompilerConfig | undefined;
  /** The nearest folder with the settings of a package, a workspace or a framework, else the root. */
  readonly home: string;
  readonly readsExports: boolean;
}

/** Resolves specifiers for all the files that share a compiler configuration and a nearest `package.json`. */
export class ResolutionScope {
  readonly config: CompilerConfig | undefined;
  readonly home: string;
  readonly application: Application | undefined;
  readonly #importMaps: readonly ImportMap[];
  readonly #frameworkAliases: CompilerConfig["paths"];
  readonly #paths: CompilerConfig["paths"];
  readonly #known = { import: new Map<string, Target | null>(), require: new Map<string, Target | null>() };
  readonly #atPath = new Map<string, Target | null>();
  readonly #inRootDirs = new Map<string, Target | null>();
  readonly #declared = new Map<string, boolean>();

  constructor(
    private readonly layout: Layout,
    readonly settings: ScopeSettings,
  ) {
    ({ config: this.config, home: this.home } = settings);
    this.application = layout.frameworks.around(this.home);
    this.#importMaps = layout.importMaps.around(this.home);
    this.#paths = this.config?.paths ?? [];
    this.#frameworkAliases = mappingsOfAliases(this.application?.aliases ?? []);
  }

  resolve(folder: string, specifier: string, loader: ModuleSystem): Target | undefined {
    if (isRelativeSpecifier(specifier)) return this.#relative(folder, specifier, loader);
    const known = this.#known[loader];
    let target = known.get(specifier);
    if (target === undefined) known.set(specifier, (target = this.#bare(specifier, loader) ?? null));
    return target ?? undefined;
  }

  /**
   * Resolves by Deno's import maps. `null` means that the mapped target is missing, and `undefined` that no map
   * applies.
   */
  resolveMapped(file: string, specifier: string, loader: ModuleSystem): Target | null | undefined {
    const { disk } = this.layout;
    for (const { folder, scope, mappings } of this.#importMaps) {
      const target = disk.contains(scope, file) ? applyMappings(mappings, specifier)?.targets[0] : undefined;
      if (target === undefined || applyMappings(this.settings.aliases, specifier)) continue;
      if (isRelativeSpecifier(target)) return this.#relative(folder, target, loader) ?? null;
      // A URL contains a version, so the package is named by its specifier, which survives an update.
      if (/^https?:/.test(target)) return { kind: "package", name: splitPackageSpecifier(specifier).name };
      return this.resolve(folder, target, loader) ?? null;
    }
    return undefined;
  }

  /** The paths that aliases, `paths` or `imports` give a specifier, whether or not anything is there. */
  mappedPaths(specifier: string): string[] {
    const mapped =
      applyMappings(this.settings.aliases, specifier) ??
      applyMappings(this.#frameworkAliases, specifier) ??
      applyMappings(this.#paths, specifier);
    const { folder, targets } = mapped ? { folder: ".", ...mapped } : this.#imported(specifier, "import");
    return targets.map((target) => this.layout.disk.join(folder, target));
  }

  /** The paths at which the file for a specifier would be, if it existed. */
  expectedPaths(folder: string, specifier: string): string[] {
    const { disk, workspaces } = this.layout;
    if (isRelativeSpecifier(specifier)) return [disk.join(folder, specifier)];
    const { name, subpath } = splitPackageSpecifier(specifier);
    const member = workspaces.find(this.home, name);
    if (!member) return this.mappedPaths(specifier);
    const exported = conditionalTargets(this.layout, member, subpath, this.#conditions("import"));
    const targets = [...exported, ...(subpath === "." ? mainFilesOf(member) : [subpath])];
    return [...this.mappedPaths(specifier), ...targets.map((target) => disk.join(member.folder, target))];
  }

  /** Whether the package, or one around it, depends on another. */
  declares(name: string): boolean {
    return (
      this.#declared.get(name) ??
      entry(this.#declared, name, () =>
        this.layout.packages
          .around(this.home)
          .some((manifest) => declaredVersion(manifest, name) !== undefined),
      )
    );
  }

  #relative(folder: string, specifier: string, loader: ModuleSystem): Target | undefined {
    const { disk, links } = this.layout;
    const path = pathFrom(disk, folder, specifier);
    const target = this.config?.rootDirs.length
      ? (entry(
          this.#inRootDirs,
          path,
          () => this.#among([path, ...this.#inOtherRootDirs(path)], loader) ?? null,
        ) ?? undefined)
      : this.#at(path, loader);
    // Node starts from where a linked file really lies.
    if (target || links.mounts.length === 0) return target;
    return this.#at(pathFrom(disk, links.realPath(folder), specifier), loader);
  }

  #inOtherRootDirs(path: string): string[] {
    const { disk } = this.layout;
    const rootDirs = this.config?.rootDirs ?? [];
    const plain = path.replace(/\/$/, "");
    const [way] = rootDirs
      .flatMap((root) => disk.below(root, plain) ?? [])
      .sort((a, b) => a.length - b.length);
    return way === undefined ? [] : rootDirs.map((root) => disk.join(root, way) + path.slice(plain.length));
  }

  /** Resolves one path. The answer is cached, since many imports lead to the same path. */
  #at(path: string, loader: ModuleSystem): Target | undefined {
    let target = this.#atPath.get(path);
    if (target === undefined) {
      const installed = installedSpecifier(path);
      if (installed !== undefined) return this.#package(installed, loader);
      const { lookup } = this.settings;
      this.#atPath.set(
        path,
        (target = this.#file(lookup.firstOf([path]) ?? lookup.existingAmong([path])) ?? null),
      );
    }
    return target ?? undefined;
  }

  /** A file at one of the paths, else the package that one of them points into. */
  #among(paths: readonly string[], loader: ModuleSystem): Target | undefined {
    if (paths.length < 2) return paths[0] === undefined ? undefined : this.#at(paths[0], loader);
    const own = paths.filter((path) => installedSpecifier(path) === undefined);
    const file = this.settings.lookup.firstOf(own) ?? this.settings.lookup.existingAmong(own);
    if (file !== undefined) return this.#file(file);
    const installed = paths.map(installedSpecifier).find((specifier) => specifier !== undefined);
    return installed === undefined ? undefined : this.#package(installed, loader);
  }

  #file(file: string | undefined): Target | undefined {
    if (file === undefined) return undefined;
    const name = this.layout.links.canonical(file);
    const installed = installedSpecifier(name);
    return installed === undefined ? { kind: "file", name } : packageTarget(installed);
  }

  #bare(specifier: string, loader: ModuleSystem): Target | undefined {
    const { disk } = this.layout;
    const pathsOf = (targets: readonly string[] = []): string[] =>
      targets.map((target) => pathFrom(disk, ".", target));
    const aliased = applyMappings(this.settings.aliases, specifier);
    const mapped = applyMappings(this.#paths, specifier);
    const framework = applyMappings(this.#frameworkAliases, specifier);
    const isCatchAll = mapped?.pattern === "*";
    const baseUrl = this.config?.baseUrl;

    const found =
      this.#among(pathsOf(aliased?.targets), loader) ??
      this.#among(pathsOf(framework?.targets), loader) ??
      this.#among(isCatchAll ? [] : pathsOf(mapped?.targets), loader);
    if (found) return found;
    const bases = [
      ...(isCatchAll ? pathsOf(mapped.targets) : []),
      ...(baseUrl === undefined ? [] : [pathFrom(disk, baseUrl, specifier)]),
    ];
    const local = this.#among(
      bases.filter((path) => installedSpecifier(path) === undefined),
      loader,
    );
    // `firebase.json` under `baseUrl` does not stand for the package `firebase`.
    if (local && (isSourceFile(local.name) || !this.isKnownPackage(specifier))) return local;
    if (specifier.startsWith("#")) {
      const imported = this.#subpathImport(specifier, loader);
      if (imported) return imported;
    }
    if (specifier.startsWith("/")) return this.#absolute(specifier, loader);

    const renamed = aliased?.targets.find((target) => this.isKnownPackage(target));
    if (renamed !== undefined) return this.#package(renamed, loader);
    const shared = this.#sharedPaths(specifier);
    const isAlias = [aliased, framework, mapped].some((each) => each !== undefined && each.pattern !== "*");
    if ((!isAlias && shared.length === 0) || this.isKnownPackage(specifier))
      return this.#package(specifier, loader);
    return this.#among(pathsOf(shared), loader);
  }

  /** Tools such as Nx apply the aliases of `tsconfig.base.json` also to files whose `tsconfig.json` lacks them. */
  #sharedPaths(specifier: string): string[] {
    if (this.declares(splitPackageSpecifier(specifier).name)) return [];
    return this.layout.configs.sharedAround(this.home).flatMap(({ paths }) => {
      const mapped = applyMappings(paths, specifier);
      return mapped && mapped.pattern !== "*" ? mapped.targets : [];
    });
  }

  /** A bundler serves the package's folder, and its `public` folder, as `/`. */
  #absolute(specifier: string, loader: ModuleSystem): Target | undefined {
    const { disk } = this.layout;
    const served = [this.home, childOf(this.home, "public"), "."].map((base) =>
      pathFrom(disk, base, `.${specifier}`),
    );
    return this.#among([...served, disk.join(".", specifier)], loader);
  }

  #package(specifier: string, loader: ModuleSystem): Target | undefined {
    const builtin = builtinTarget(specifier);
    if (builtin) return builtin;
    // Deno takes a member of the workspace in place of its published version.
    const { name, subpath } = splitPackageSpecifier(
      specifier.startsWith("jsr:") ? withoutRegistry(specifier) : specifier,
    );
    const { packages, workspaces, unlistedPackages } = this.layout;
    const own = packages.governing(this.home);
    const isSelf = own?.name === name && own.json.exports !== undefined;
    let local = isSelf ? own : workspaces.find(this.home, name);
    const wanted = local ? undefined : workspaces.localNameOf(this.home, name);
    if (wanted !== undefined) {
      const folder = unlistedPackages.get(wanted);
      if (folder === undefined) return { kind: "package", name, isMissingLocal: true };
      local = packages.in(folder);
    }
    if (!local)
      return (
        packageTarget(specifier) ?? (this.isKnownPackage(specifier) ? { kind: "package", name } : undefined)
      );
    return this.#file(
      sourceInPackage(this.layout, this.settings.lookup, local, subpath, this.#conditions(loader)),
    );
  }

  /** What `imports` in a `package.json` gives a specifier, and the folder that its paths start in. */
  #imported(specifier: string, loader: ModuleSystem): { folder: string; targets: readonly string[] } {
    const manifest = this.layout.packages.around(this.home).find(({ json }) => json.imports !== undefined);
    if (!manifest || !specifier.startsWith("#")) return { folder: this.home, targets: [] };
    const targets = conditionalTargets(this.layout, manifest, specifier, this.#conditions(loader));
    return { folder: manifest.folder, targets };
  }

  #subpathImport(specifier: string, loader: ModuleSystem): Target | undefined {
    const { folder, targets } = this.#imported(specifier, loader);
    const [first] = targets;
    if (first !== undefined && !isRelativeSpecifier(first)) return this.#package(first, loader);
    const file = this.#file(
      sourceAmong(this.layout, this.settings.lookup, folder, targets.filter(isRelativeSpecifier)),
    );
    const external = targets.find((target) => !isRelativeSpecifier(target));
    return file ?? (external === undefined ? undefined : this.#package(external, loader));
  }

  #conditions(loader: ModuleSystem): Conditions {
    return {
      custom: this.config?.customConditions ?? [],
      loader,
      node: this.config?.resolution !== "bundler",
      readsExports: this.settings.readsExports,
    };
  }

  /** Whether a package is declared or installed. That tells one that an alias happens to match from a misspelt path. */
  isKnownPackage(specifier: string): boolean {
    const { disk, packages, workspaces } = this.layout;
    const { name } = splitPackageSpecifier(specifier);
    if (builtinTarget(specifier) ?? workspaces.find(this.home, name)) return true;
    const isDeclared =
      this.declares(name) ||
      packages.around(this.home).some((manifest) => manifest.name === name && "exports" in manifest.json);
    if (isDeclared || !packageTarget(name)) return isDeclared;
    for (let folder: string | undefined = this.home; folder !== undefined; folder = disk.parentOf(folder)) {
      if (disk.kindOf(childOf(folder, `node_modules/${name}`))) return true;
    }
    return false;
  }
}

import { entry, once } from "../../base/collections.js";
import { globList } from "../../base/glob-list.js";
import type { GraphStore } from "../../graph/store.js";
import { childOf } from "../disk/paths.js";
import { createPackageFinder } from "../layout/base-configs.js";
import { asObject, type JsonObject, readJson } from "../layout/json.js";
import type { Layout } from "../layout/layout.js";
import { declaredVersion, type PackageFile, splitPackageSpecifier } from "../layout/package-files.js";
import type { PackageFacts } from "../source-facts.js";
import { HOST_MODULES, HOST_MODULES_BY_PACKAGE } from "./conventions.js";
import { NamedFiles } from "./named-files.js";
import { simplify, type SourceLoads, wordsIn } from "./text-paths.js";
import { readToolFile, toolFieldsOf, toolFilesIn } from "./tool-files.js";

/** The packages that a source file names without importing them, as in `require.resolve("x/font.ttf")`. */
export function packagesIn(loads: SourceLoads | undefined): string[] {
  const specifiers = loads ? [...loads.specifiers, ...loads.patterns] : [];
  return specifiers.map((specifier) => splitPackageSpecifier(specifier).name);
}

/** Returns a function that gives the facts about the package in a folder. Each is worked out when it is asked for. */
export function createPackageFacts(
  layout: Layout,
  { modules }: GraphStore,
  unscannedFiles: () => readonly string[],
): (folder: string) => PackageFacts | undefined {
  const { disk, packages, workspaces } = layout;
  const named = once(
    () => new NamedFiles(layout, new Map(modules.flatMap(({ file, name }) => (file ? [[file, name]] : [])))),
  );
  const foldersOf = createPackageFinder(disk, packages, workspaces);
  const locks = new Map<string, JsonObject>();

  /** The manifest of a dependency: as it is installed, or else as npm's lock file records it. */
  function manifestOf(from: string, name: string): JsonObject {
    for (const folder of foldersOf(from, name)) {
      const installed = packages.in(folder);
      if (installed) return installed.json;
    }
    const locked = packages.around(from).map(({ folder }) => {
      const lock = entry(
        locks,
        folder,
        () => readJson(disk, childOf(folder, "package-lock.json"))?.value ?? {},
      );
      return asObject(lock.packages)[`node_modules/${name}`];
    });
    return asObject(locked.find(Boolean));
  }

  /** The words of a package's scripts, its tools' configurations and the imports of its stylesheets. */
  function wordsOfTools(manifest: PackageFile): Set<string> {
    const isOwn = (file: string): boolean => disk.contains(manifest.folder, file);
    const projects = unscannedFiles().filter((file) => isOwn(file) && file.endsWith("/project.json"));
    const texts = [
      toolFieldsOf(manifest, () => true),
      ...[...toolFilesIn(layout, manifest.folder), ...projects].map((file) =>
        simplify(readToolFile(layout, file)),
      ),
      ...unscannedFiles()
        .filter((file) => isOwn(file) && /\.(?:s?css|sass|less)$/.test(file))
        .flatMap((file) => disk.textOrEmpty(file).match(/@(?:import|use|forward|plugin)\b.*/g) ?? []),
    ];
    const names = wordsIn(texts.join("\n")).map((word) =>
      word.replace(/^~|^.*node_modules\/(?:\.bin\/)?/, ""),
    );
    return new Set(names.map((name) => splitPackageSpecifier(name).name));
  }

  function factsOf(manifest: PackageFile): PackageFacts {
    const { folder, json } = manifest;
    const hosts = Object.entries(HOST_MODULES_BY_PACKAGE).filter(([name]) => declaredVersion(manifest, name));
    const engines = Object.keys(asObject(json.engines)).filter((name) => !/^(?:p?npm|yarn)$/.test(name));
    const words = once(() => wordsOfTools(manifest));
    const root = once(() =>
      packages.around(folder).find((each) => workspaces.membersOf(each.folder).length > 0),
    );
    return {
      exportedFiles: once(() => named().exportedBy(manifest)),
      commandFiles: once(() => named().inFields(manifest, ["bin"])),
      isGivenByHost: globList([...HOST_MODULES, ...engines, ...hosts.flatMap(([, modules]) => modules)]),
      isRootDevDependency: (name) => Object.hasOwn(asObject(root()?.json.devDependencies), name),
      peersOf: (name) =>
        Object.keys({
          ...asObject(manifestOf(folder, name).peerDependencies),
          ...asObject(manifestOf(folder, name).peerDependenciesMeta),
        }),
      isNamedByTools: (name) =>
        // React Native links its native modules without an import.
        (/^(?:expo|react-native)-/.test(name) && declaredVersion(manifest, "react-native") !== undefined) ||
        // A tool's configuration calls `eslint-plugin-x` just `x`.
        [name, name.replace(/^[\w-]+?-(?:plugin|preset|config)-/, "")].some((each) => words().has(each)) ||
        Object.keys(asObject(manifestOf(folder, name).bin)).some((command) => words().has(command)),
    };
  }

  const known = new Map<PackageFile, PackageFacts>();
  return (folder) => {
    const manifest = packages.in(folder);
    return manifest && entry(known, manifest, () => factsOf(manifest));
  };
}

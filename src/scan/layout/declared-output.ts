import { childOf, folderOf, isAboveRoot, nameIn } from "../disk/paths.js";
import { angularOutputOf } from "./angular.js";
import type { CompilerConfig } from "./compiler-config.js";
import type { Settings } from "./layout.js";
import { isDistFolder, type OutputFolder } from "./output-folder.js";

const USUAL_CONFIGS = ["tsconfig.json", "tsconfig.build.json", "tsconfig.lib.json", "jsconfig.json"];

/** The output folders that the settings of the package in a folder name, the innermost first. */
export function declaredOutput(settings: Settings, home: string): OutputFolder[] {
  return [
    ...configsOfPackage(settings, home).flatMap((config) => outputOfConfig(settings, config)),
    ...angularOutputOf(settings.disk, home),
  ].sort((a, b) => b.folder.length - a.folder.length);
}

function configsOfPackage({ disk, packages, configs }: Settings, home: string): CompilerConfig[] {
  const listed = isAboveRoot(home) ? [] : [...disk.entries(home).keys()];
  const names = new Set([...USUAL_CONFIGS, ...listed.filter((name) => /^tsconfig[.-].*\.json$/.test(name))]);
  const own = [...names]
    .filter((name) => disk.kindIn(home, name) === "file")
    .map((name) => configs.load(childOf(home, name)));
  const referenced = own
    .flatMap(({ references }) => references)
    .filter((file) => packages.around(folderOf(file))[0]?.folder === home);
  return [...own, ...referenced.map((file) => configs.load(file))];
}

function outputOfConfig({ disk }: Settings, config: CompilerConfig): OutputFolder[] {
  const { rootDir, include = [], files = [] } = config;
  const home = folderOf(config.file);
  const src = childOf(home, "src");
  const included = include.map((pattern) =>
    /[*?]|\.[jt]sx?$/.test(pattern) ? folderOf(pattern.replace(/[*?].*/, "*")) : pattern,
  );
  const likely = rootDir === undefined ? [...included.slice(0, 1), src, home] : [rootDir, src];
  const possible = new Set(rootDir === undefined ? [...likely, ...included, ...files.map(folderOf)] : likely);
  const holdsSources = (folder: string): boolean =>
    included.includes(folder) || likely.some((root) => disk.contains(folder, root));
  return config.outDirs
    .filter((folder) => !holdsSources(folder))
    .map((folder) => ({
      folder,
      sourceRoots: [...possible].filter((root) => !disk.contains(folder, root)),
      isCertain: config.emitsScripts || isDistFolder(nameIn(folder)),
    }));
}

import type { CachedFileSystem } from "../disk/cached-file-system.js";
import { Links, type Mount } from "../disk/links.js";
import { isForeign } from "../disk/paths.js";
import { createBaseFinder } from "./base-configs.js";
import { CompilerConfigs } from "./compiler-configs.js";
import { FRAMEWORK_CONFIGS, Frameworks } from "./frameworks.js";
import { GitIgnore } from "./git-ignore.js";
import { IMPORT_MAP_FILE, ImportMaps } from "./import-maps.js";
import { PackageFiles } from "./package-files.js";
import { Workspaces } from "./workspaces.js";

/** A project's settings files. Each part reads them only when it is asked. */
export interface ProjectSettings {
  readonly disk: CachedFileSystem;
  readonly links: Links;
  readonly packages: PackageFiles;
  readonly workspaces: Workspaces;
  readonly configs: CompilerConfigs;
  readonly frameworks: Frameworks;
  readonly importMaps: ImportMaps;
  readonly gitIgnore: GitIgnore;
}

const SETTINGS_FILES = [
  "package.json",
  "pnpm-workspace.yaml",
  "lerna.json",
  "rush.json",
  "deno.json",
  "deno.jsonc",
  IMPORT_MAP_FILE,
  "tsconfig.base.json",
  ...FRAMEWORK_CONFIGS,
];

/** Whether a folder may start a package, a workspace or an application. Most do not, and need no closer look. */
export function hasOwnSettings(disk: CachedFileSystem, folder: string): boolean {
  if (folder === ".") return true;
  const listed = isForeign(folder) ? undefined : disk.entries(folder);
  return SETTINGS_FILES.some((name) => (listed ? listed.has(name) : disk.entryIn(folder, name)));
}

export function readProjectSettings(disk: CachedFileSystem, mounts: readonly Mount[] = []): ProjectSettings {
  const links = new Links(disk, [...mounts]);
  const packages = new PackageFiles(disk);
  const workspaces = new Workspaces(disk, packages);
  const configs = new CompilerConfigs(disk, createBaseFinder(disk, links, packages, workspaces));
  return {
    disk,
    links,
    packages,
    workspaces,
    configs,
    frameworks: new Frameworks(disk, packages),
    importMaps: new ImportMaps(disk, packages),
    gitIgnore: new GitIgnore(disk),
  };
}

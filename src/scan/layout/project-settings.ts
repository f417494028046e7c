import type { Disk } from "../disk/disk.js";
import { Links, type Mount } from "../disk/links.js";
import { createBaseFinder } from "./base-configs.js";
import { CompilerConfigs } from "./compiler-configs.js";
import { Frameworks } from "./frameworks.js";
import { GitIgnore } from "./git-ignore.js";
import { ImportMaps } from "./import-maps.js";
import { PackageFiles } from "./package-files.js";
import { Workspaces } from "./workspaces.js";

/** What a project's own settings say about it. Each part reads only what it is asked about. */
export interface ProjectSettings {
  readonly disk: Disk;
  readonly links: Links;
  readonly packages: PackageFiles;
  readonly workspaces: Workspaces;
  readonly configs: CompilerConfigs;
  readonly frameworks: Frameworks;
  readonly importMaps: ImportMaps;
  readonly gitIgnore: GitIgnore;
}

export function readProjectSettings(disk: Disk, mounts: readonly Mount[] = []): ProjectSettings {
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

import type { Disk } from "../disk/disk.js";
import { Links, type Mount } from "../disk/links.js";
import { createBaseFinder } from "./base-configs.js";
import { BuildOutput } from "./build-output.js";
import { CompilerConfigs } from "./compiler-configs.js";
import { GitIgnore } from "./git-ignore.js";
import { PackageFiles } from "./package-files.js";
import { Workspaces } from "./workspaces.js";

/** What a project's own settings say about it. Each part reads only what it is asked about. */
export interface Settings {
  readonly disk: Disk;
  readonly links: Links;
  readonly packages: PackageFiles;
  readonly workspaces: Workspaces;
  readonly configs: CompilerConfigs;
  readonly gitIgnore: GitIgnore;
}

/** The settings, and the build output that follows from them. */
export interface Layout extends Settings {
  readonly output: BuildOutput;
}

/** What finding the sources adds to a layout. */
export interface LayoutFindings {
  readonly mounts: readonly Mount[];
  /** Output folders that hold a root. */
  readonly takenAsSource: readonly string[];
}

export function createLayout(disk: Disk, findings?: LayoutFindings): Layout {
  const links = new Links(disk, findings?.mounts.slice());
  const packages = new PackageFiles(disk);
  const workspaces = new Workspaces(disk, packages);
  const configs = new CompilerConfigs(disk, createBaseFinder(disk, links, packages, workspaces));
  const settings = { disk, links, packages, workspaces, configs, gitIgnore: new GitIgnore(disk) };
  return { ...settings, output: new BuildOutput(settings, findings?.takenAsSource) };
}

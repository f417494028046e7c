// This folder reads what a project's own settings say about it, without running any of them: manifests and workspaces,
// tsconfig files, frameworks, git's ignore rules and build output. A `Layout` holds a lazy reader for each.

import type { CachedFileSystem } from "../disk/cached-file-system.js";
import type { Mount } from "../disk/links.js";
import { BuildOutput } from "./build-output.js";
import { type ProjectSettings, readProjectSettings } from "./project-settings.js";

/** A project's settings, with the build output that follows from them. */
export interface Layout extends ProjectSettings {
  readonly output: BuildOutput;
  // These three are filled in when the sources are found. See `LayoutFindings`.
  readonly roots: string[];
  impliedSrc: boolean;
  readonly unlistedPackages: Map<string, string>;
}

/** What finding the sources adds to a layout. */
export interface LayoutFindings {
  readonly roots: readonly string[];
  /** Whether a root was found under `src/` without saying so. */
  readonly impliedSrc?: boolean;
  readonly mounts: readonly Mount[];
  /** Output folders that hold a root. */
  readonly takenAsSource: readonly string[];
  /** Scanned packages that a local dependency asks for, and that no workspace lists. */
  readonly unlistedPackages: readonly (readonly [name: string, folder: string])[];
}

export function createLayout(disk: CachedFileSystem, findings?: LayoutFindings): Layout {
  const settings = readProjectSettings(disk, findings?.mounts);
  return {
    ...settings,
    roots: [...(findings?.roots ?? [])],
    impliedSrc: findings?.impliedSrc ?? false,
    unlistedPackages: new Map(findings?.unlistedPackages),
    output: new BuildOutput(settings, findings?.takenAsSource),
  };
}

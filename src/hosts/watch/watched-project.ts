// Keeps a project up to date with the disk. `watcher.ts` hears of changes, this file passes them on to a workspace,
// and `live-project.ts` adds the marks that the language server and the ESLint rule show.
import path from "node:path";
import type { Diagnostic } from "../../base/diagnostic.js";
import type { ProjectOptions } from "../../engine/setup.js";
import { Workspace } from "../../engine/workspace.js";
import { disk } from "../../fs/disk.js";
import { realPathOf } from "../../fs/file-system.js";
import { Watcher } from "./watcher.js";

export interface WatchOptions {
  /** Called after the workspace has been told of a change, so the next check is up to date. */
  readonly onChange: (changed: string) => void;
  /** Picks the files that a check writes itself, which must not start another check. */
  readonly isOwnOutput?: (file: string) => boolean;
}

/** A workspace that is told of changes on disk. */
export class WatchedProject {
  readonly #workspace: Workspace;
  readonly #watcher: Watcher;

  constructor(options: ProjectOptions, { onChange, isOwnOutput }: WatchOptions) {
    this.#workspace = new Workspace({ library: () => import("../library.js"), ...options });
    this.#watcher = new Watcher({
      root: realPathOf(disk, path.resolve(options.cwd ?? ".")),
      onChange: (changed) => {
        if (isOwnOutput?.(changed)) return;
        this.#workspace.update([changed]);
        onChange(changed);
      },
    });
  }

  /** Gives the workspace for a check. Call `watchInputs` some time after the check. */
  read(): Workspace {
    this.#watcher.beforeReading();
    return this.#workspace;
  }

  /** Tells the workspace of a change that the watcher cannot see, such as an edit to a buffer. */
  update(file: string): void {
    this.#workspace.update([file]);
  }

  dependsOn(file: string): boolean {
    return this.#watcher.isInput(file, true);
  }

  /** Watches all that has been read. It returns a warning if some folders cannot be watched. */
  watchInputs(): Diagnostic | undefined {
    return this.#watcher.watch(this.#workspace.inputs());
  }

  saveCache(): Promise<void> {
    return this.#workspace.saveCache();
  }

  close(): void {
    this.#watcher.close();
  }
}

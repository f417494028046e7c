import path from "node:path";
import type { Diagnostic } from "../../base/diagnostic.js";
import type { ProjectOptions } from "../../engine/setup.js";
import { Workspace } from "../../engine/workspace.js";
import { disk } from "../../fs/disk.js";
import { realPathOf } from "../../fs/file-system.js";
import { Watcher } from "./watcher.js";

export interface WatchOptions {
  /** Called when the workspace has been told, so that the next check is up to date. */
  readonly onChange: (changed: string) => void;
  /** What a check writes must not start the next. */
  readonly isOwnOutput?: (file: string) => boolean;
}

/** A workspace that hears of changes on disk. `--watch`, the language server and the ESLint rule each hold some. */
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

  /** The workspace, to ask it something. Call `follow` some time after. */
  read(): Workspace {
    this.#watcher.beforeReading();
    return this.#workspace;
  }

  /** For a change that is not on disk. */
  update(file: string): void {
    this.#workspace.update([file]);
  }

  restsOn(file: string): boolean {
    return this.#watcher.concerns(file, true);
  }

  /** Watches what has been read. It returns what keeps it from doing so. */
  follow(): Diagnostic | undefined {
    return this.#watcher.follow(this.#workspace.inputs());
  }

  saveCache(): Promise<void> {
    return this.#workspace.saveCache();
  }

  close(): void {
    this.#watcher.close();
  }
}

import { EventEmitter, once } from "node:events";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Diagnostic } from "../../base/diagnostic.js";
import type { Session } from "../../engine/session.js";
import type { ProjectOptions } from "../../engine/setup.js";
import { FolderWatcher } from "./folder-watcher.js";
import { affectsResult, inputsOf } from "./inputs.js";

export interface WatchOptions {
  readonly project: ProjectOptions;
  /** A file that each run writes, which must not start the next. */
  readonly ownOutput: string | undefined;
  /** Gives nothing if the project was at fault. */
  run(): Promise<Session | undefined>;
  /** Called when a run is over and every folder is watched again. */
  onWaiting(problem: Diagnostic | undefined): void;
}

/** Editors and git write in bursts, which one run should cover. */
const SETTLING_MILLISECONDS = 80;

/** Runs now and after each change, for ever. */
export async function watchProject(options: WatchOptions): Promise<never> {
  const ownOutput = options.ownOutput === undefined ? undefined : path.resolve(options.ownOutput);
  const changes = new EventEmitter();
  let inputs = await inputsOf(options.project, undefined);
  const watcher = new FolderWatcher((file, cameOrWent) => {
    // The output is written through a temporary file beside it, whose name starts the same.
    const isOwnOutput = ownOutput !== undefined && file.startsWith(ownOutput);
    if (!isOwnOutput && affectsResult(inputs, file, cameOrWent)) changes.emit("change");
  });

  for (;;) {
    // Listening starts before the run, so that an edit during it is not lost.
    const changed = once(changes, "change");
    watcher.watch(inputs);
    inputs = await inputsOf(options.project, await options.run(), inputs);
    options.onWaiting(watcher.watch(inputs));
    await changed;
    await sleep(SETTLING_MILLISECONDS);
  }
}

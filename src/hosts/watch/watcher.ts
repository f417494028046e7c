import fs from "node:fs";
import path from "node:path";
import { DEFAULT_CACHE_FOLDER } from "../../base/cache-names.js";
import { reachableFrom } from "../../base/collections.js";
import { type Diagnostic, messageOf, tryOrUndefined } from "../../base/diagnostic.js";
import { isInFolder } from "../../base/native-paths.js";
import { codeOf } from "../../fs/file-system.js";
import type { Inputs } from "../../fs/recorder.js";

export interface WatcherOptions {
  /** The project's folder, as a real path. */
  readonly root: string;
  /** Gets a file, or a folder in which anything may have changed. */
  readonly onChange: (changed: string) => void;
  /** Whether one handle watches a whole tree. It is off on Linux, where Node would open a handle for each file. */
  readonly recursive?: boolean;
}

/** The file system's clock can lag behind the process's. */
const CLOCK_SLACK_MILLISECONDS = 20;
/** Linux silently drops events once 16,384 are queued, so all handles are opened again after a large burst. */
const MAX_EVENTS_TO_TRUST = 8000;
const MAX_LINKS_IN_A_ROW = 40;

/**
 * Reports when an input of a check is changed, created or deleted. On Linux it holds one handle for each folder.
 * Elsewhere it holds none inside the project, since Windows cannot rename the folders above a handle.
 * It keeps no process alive.
 */
export class Watcher {
  readonly #handles = new Map<string, fs.FSWatcher>();
  #inputs: Inputs = { folders: new Set(), files: new Set() };
  /** The folders that were listed, and the ancestors of every input. */
  #folders = new Set<string>();
  readonly #links = new Set<string>();
  /** The symbolic links among the inputs, by the path that they point to, which need not exist. */
  #linksTo = new Map<string, string[]>();
  /** The paths that were created or deleted since the handles were chosen. */
  readonly #moved = new Set<string>();
  /** While a check reads, any event may turn out to be about one of its inputs. */
  #reading: { readonly since: number; readonly events: Map<string, boolean> } | undefined;
  #eventCount = 0;

  constructor(private readonly options: WatcherOptions) {
    this.watch({ folders: new Set([options.root]), files: new Set() });
  }

  /** Call it before a check, so that `watch` can report what changed after it was read and before it was watched. */
  beforeReading(): void {
    this.#reading ??= { since: Date.now() - CLOCK_SLACK_MILLISECONDS, events: new Map() };
  }

  /** Watches these inputs and no others. It returns a warning if some folders cannot be watched. */
  watch(inputs: Inputs): Diagnostic | undefined {
    const { since = Infinity, events = [] } = this.#reading ?? {};
    this.#reading = undefined;
    if (this.#eventCount > MAX_EVENTS_TO_TRUST) this.close();
    this.#eventCount = 0;
    if (inputs === this.#inputs && this.#moved.size === 0 && this.#handles.size > 0) return undefined;

    const before = this.#inputs;
    this.#inputs = inputs;
    for (const file of inputs.files)
      if ((!before.files.has(file) || this.#moved.has(file)) && statsOf(file)?.isSymbolicLink())
        this.#links.add(file);
    this.#moved.clear();
    this.#followLinks();
    const files = [...inputs.files, ...this.#linksTo.keys()];
    const folders = [...inputs.folders, ...files.map((file) => path.dirname(file))];
    this.#folders = reachableFrom(folders, (folder) => [path.dirname(folder)]);
    const { opened, problem } = this.#openHandles();

    for (const [file, isCreatedOrDeleted] of events) this.#report(file, isCreatedOrDeleted);
    const wasUnwatched = (folder: string): boolean => opened.has(this.#handleFor(folder));
    for (const folder of opened.size > 0 ? this.#folders : [])
      if (wasUnwatched(folder) && changedSince(since, folder)) this.#report(folder, true);
    for (const file of opened.size > 0 ? files : [])
      if (wasUnwatched(path.dirname(file)) && changedSince(since, file)) this.#report(file, false);
    return problem;
  }

  /** Whether a check depends on the content of this path or, if it was created or deleted, on its existence. */
  isInput(file: string, isCreatedOrDeleted: boolean): boolean {
    const { files, folders } = this.#inputs;
    if (files.has(file) || this.#linksTo.has(file)) return true;
    return isCreatedOrDeleted && (this.#folders.has(file) || folders.has(path.dirname(file)));
  }

  close(): void {
    for (const handle of this.#handles.values()) handle.close();
    this.#handles.clear();
  }

  #followLinks(): void {
    this.#linksTo = new Map();
    for (const link of this.#links) {
      const targets = this.#inputs.files.has(link) ? targetsOf(link) : [];
      if (targets.length === 0) this.#links.delete(link);
      for (const target of targets) this.#linksTo.set(target, [...(this.#linksTo.get(target) ?? []), link]);
    }
  }

  #openHandles(): { opened: ReadonlySet<string>; problem: Diagnostic | undefined } {
    const wanted = new Set(Array.from(this.#folders, (folder) => this.#handleFor(folder)));
    for (const folder of this.#handles.keys()) if (!wanted.has(folder)) this.#release(folder);
    const opened = new Set<string>();
    for (const folder of wanted) {
      if (this.#handles.has(folder)) continue;
      try {
        this.#handles.set(folder, this.#open(folder));
        opened.add(folder);
      } catch (error) {
        // A folder that is missing is watched through its parent, and the scan reports an unreadable one.
        if (!["ENOSPC", "EMFILE"].includes(codeOf(error) ?? "")) continue;
        const message = `Some folders are not watched: ${messageOf(error)}. Raise the system's limit.`;
        return { opened, problem: { code: "not-watched", message } };
      }
    }
    return { opened, problem: undefined };
  }

  #open(folder: string): fs.FSWatcher {
    const recursive = this.#isRecursive && !this.#isAboveProject(folder);
    const handle = fs.watch(folder, { persistent: false, recursive }, (event, name) => {
      this.#eventCount++;
      // Without a name, the system has lost count of what changed.
      if (name === null) this.#onEvent(folder, true);
      else this.#onEvent(path.resolve(folder, name), event === "rename");
    });
    return handle.on("error", () => {
      this.#onEvent(folder, true);
    });
  }

  #onEvent(file: string, isCreatedOrDeleted: boolean): void {
    if (file.includes(path.sep + DEFAULT_CACHE_FOLDER)) return;
    if (isCreatedOrDeleted && this.isInput(file, true)) this.#moved.add(file);
    // A handle stays with a folder that is moved away, so a new folder at that path needs a new handle.
    if (isCreatedOrDeleted && this.#folders.has(file))
      for (const folder of this.#handles.keys()) if (isInFolder(folder, file)) this.#release(folder);
    if (!this.#report(file, isCreatedOrDeleted))
      this.#reading?.events.set(file, isCreatedOrDeleted || this.#reading.events.get(file) === true);
  }

  #report(file: string, isCreatedOrDeleted: boolean): boolean {
    if (!this.isInput(file, isCreatedOrDeleted)) return false;
    for (const changed of [file, ...(this.#linksTo.get(file) ?? [])]) this.options.onChange(changed);
    return true;
  }

  #release(folder: string): void {
    this.#handles.get(folder)?.close();
    this.#handles.delete(folder);
  }

  /** The folder whose handle reports on this one. */
  #handleFor(folder: string): string {
    let top = folder;
    while (this.#isRecursive && !this.#isAboveProject(path.dirname(top))) top = path.dirname(top);
    return top;
  }

  /** The root of another drive also counts as above the project. */
  #isAboveProject(folder: string): boolean {
    return folder === path.dirname(folder) || isInFolder(path.dirname(this.options.root), folder);
  }

  get #isRecursive(): boolean {
    return this.options.recursive ?? ["win32", "darwin"].includes(process.platform);
  }
}

/** Each path in a chain of symbolic links, including a last one that does not exist. */
function targetsOf(link: string): string[] {
  const targets: string[] = [];
  try {
    for (let last = link; targets.length < MAX_LINKS_IN_A_ROW; targets.push(last))
      last = path.resolve(fs.realpathSync.native(path.dirname(last)), fs.readlinkSync(last));
  } catch {
    // The last path is not a link.
  }
  return targets;
}

function changedSince(time: number, file: string): boolean {
  const changed = statsOf(file)?.ctimeMs ?? -Infinity;
  // A file server's clock may be far ahead, which must not make each file look new.
  return changed >= time && changed <= Date.now() + CLOCK_SLACK_MILLISECONDS;
}

function statsOf(file: string): fs.Stats | undefined {
  return tryOrUndefined(() => fs.lstatSync(file, { throwIfNoEntry: false }));
}

import path from "node:path";
import type { Diagnostic } from "../../base/diagnostic.js";
import { isInFolder } from "../../base/native-paths.js";
import { type BuiltInOptions, checkBuiltIn } from "../../commands/editor/check.js";
import type { Marks, ProjectFiles } from "../../commands/editor/marks.js";
import type { RunsOptions } from "../../engine/check/run-contracts.js";
import type { Session } from "../../engine/session.js";
import { realPathOf } from "../../fs/file-system.js";
import { containedCheck } from "../contained-check.js";
import { WatchedProject } from "./watched-project.js";

export interface LiveOptions {
  /** Whether the user named the configuration. One that was found may be outranked by a new file beside it. */
  readonly isNamed: boolean;
  /** Called when the marks have become stale, with the path if the change was on disk. */
  readonly onStale: (changedOnDisk: string | undefined) => void;
  /** Called with new marks if a custom contract fails after its check has ended. */
  readonly onLateFault: (marks: Marks) => void;
  /** Picks the changes on disk that leave the marks as they are until `catchUp` is called. */
  readonly canWait?: (changed: string) => boolean;
}

/**
 * One configuration's marks, kept up to date for the language server and the ESLint rule. A change to a buffer
 * or on disk makes them stale, `check` renews them, and `watchInputs` then watches all that the check has read.
 */
export class LiveProject extends WatchedProject {
  readonly root: string;
  /** The last session that could be read, which still serves while the configuration is half typed. */
  session: Session | undefined;
  isStale = true;
  /** Whether the disk has changed since the cache was saved. */
  hasDiskChanged = true;
  #marks: Marks | undefined;
  #hasWaitingChanges = false;
  /** Why some folders could not be watched. */
  #watchProblem: Diagnostic | undefined;
  #hasNewInputs = false;

  constructor(
    readonly files: ProjectFiles,
    private readonly options: LiveOptions,
  ) {
    const root = path.dirname(files.configuration);
    super(
      { cwd: root, config: options.isNamed ? files.configuration : undefined, files: files.files },
      {
        onChange: (changed) => {
          if (options.canWait?.(changed)) this.#hasWaitingChanges = true;
          else this.#invalidate(changed);
        },
      },
    );
    this.root = root;
  }

  /** Call it for a buffer that was opened, edited, saved or closed. The watcher may miss a save on a network drive. */
  bufferChanged(file: string, { isSaved = false } = {}): void {
    if (!this.covers(file)) return;
    this.update(file);
    this.#invalidate(isSaved ? file : undefined);
  }

  /** Takes in the changes that were put off, and those in folders that could not be watched. */
  catchUp(): void {
    if (this.#watchProblem) this.update(path.parse(this.root).root);
    if (this.#watchProblem ?? this.#hasWaitingChanges) this.#invalidate(this.root);
  }

  /** Whether a file can change the marks. Any file can before the first check, and so can a new one under a root. */
  covers(file: string): boolean {
    return (
      !this.session ||
      isInFolder(file, this.root) ||
      this.session.scan.roots.some((root) => isInFolder(file, path.resolve(this.root, root))) ||
      this.dependsOn(realPathOf(this.files.files, file))
    );
  }

  /** Runs none of the project's own code and writes nothing. The result is `undefined` if the project is faulty. */
  async checkBuiltIn(options: BuiltInOptions): Promise<Marks | undefined> {
    this.#hasNewInputs = true;
    const marks = await checkBuiltIn(this.read(), this.files, options);
    this.session = marks?.session ?? this.session;
    return marks;
  }

  /** Runs every contract, unless nothing has changed since the last check. `prepare` is awaited first. */
  async check({ prepare, ...hooks }: RunsOptions & { prepare?: () => Promise<void> } = {}): Promise<Marks> {
    if (this.#marks && !this.isStale) return this.#marks;
    this.isStale = this.#hasWaitingChanges = false;
    this.#hasNewInputs = true;
    this.#marks = undefined;
    await prepare?.();
    this.#marks = await containedCheck(this.read(), this.files, {
      ...hooks,
      onLateFault: (marks) => {
        this.#marks = marks;
        this.options.onLateFault(marks);
      },
    });
    this.session = this.#marks.session ?? this.session;
    return this.#marks;
  }

  override watchInputs(): Diagnostic | undefined {
    if (this.#hasNewInputs) this.#watchProblem = super.watchInputs();
    this.#hasNewInputs = false;
    return this.#watchProblem;
  }

  /** Typing changes nothing that is worth keeping, so this saves only after a change on disk. */
  override async saveCache(): Promise<void> {
    if (!this.hasDiskChanged) return;
    this.hasDiskChanged = false;
    await super.saveCache();
  }

  #invalidate(changedOnDisk: string | undefined): void {
    this.isStale = true;
    this.hasDiskChanged ||= changedOnDisk !== undefined;
    this.options.onStale(changedOnDisk);
  }
}

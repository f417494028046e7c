// The process that runs the checks for the language server. A custom contract here cannot reach the editor's stream.
import path from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import {
  nearestConfiguration,
  configurationsBelow,
  mayHoldConfiguration,
  projectsAmong,
} from "../../commands/editor/projects.js";
import { disk } from "../../fs/disk.js";
import { isFolder } from "../../fs/file-system.js";
import { Overlay } from "../../fs/overlay.js";
import { Recorder } from "../../fs/recorder.js";
import { digestOf } from "../../scan/cache/digest.js";
import { containCustomCode } from "../contained-check.js";
import { Watcher } from "../watch/watcher.js";
import type {
  Answers,
  CustomCode,
  FromChecker,
  OpenFile,
  Question,
  EditorScope,
  StoppedCode,
  ToChecker,
} from "./messages.js";
import { type Editor, OpenProject } from "./open-project.js";

/** The pause in typing after which the full check starts. The quick check of the open files starts at once. */
const PAUSE_MILLISECONDS = 150;

class Checker implements Editor {
  readonly files = new Overlay(disk);
  readonly openFiles = new Set<string>();
  #scope: EditorScope = { folders: [], config: undefined };
  #stopped: readonly StoppedCode[] = [];
  readonly #projects = new Map<string, OpenProject>();
  #needsSearch = true;
  #searches: readonly { readonly watcher: Watcher; readonly read: Recorder }[] = [];
  /** A digest of the marks that the editor has. A file without any is left out. */
  readonly #published = new Map<string, string>();
  #publishedStatus = "";
  #quickChecks: Promise<void> | undefined;
  #isCheckingAll = false;
  #pause: NodeJS.Timeout | undefined;
  #running: CustomCode | undefined;

  constructor(private readonly send: (message: FromChecker) => void) {}

  receive(message: ToChecker): void {
    if (message.kind === "scope") {
      this.#scope = message.scope;
      this.#stopped = message.stopped ?? [];
      this.#searchAgain();
    } else if (message.kind !== "question") this.#setBuffer(message.kind, message);
    else {
      void this.#answer(message.question).then((answer) => {
        this.send({ kind: "answer", id: message.id, answer });
      });
    }
  }

  onChange(): void {
    this.#quickChecks ??= this.#checkOpenFiles();
    clearTimeout(this.#pause);
    this.#pause = setTimeout(() => {
      this.#pause = undefined;
      void this.#checkAll();
    }, PAUSE_MILLISECONDS);
  }

  onMarks(files: Iterable<string>): void {
    for (const file of files) {
      const all = [...this.#projects.values()].flatMap((project) => project.marks.get(file) ?? []);
      // Two configurations over one file each warn of its unresolved imports.
      const distinct = new Map(all.map((mark) => [JSON.stringify(mark), mark]));
      const json = [...distinct.keys()].join();
      const digest = json && digestOf(json);
      if (digest === (this.#published.get(file) ?? "")) continue;
      if (digest === "") this.#published.delete(file);
      else this.#published.set(file, digest);
      this.send({ kind: "marks", file, marks: [...distinct.values()] });
    }
    this.#publishStatus();
  }

  onCustomCode(code: CustomCode | undefined): void {
    if (!code && !this.#running) return;
    this.#running = code;
    // Node reports a promise that can never settle only if nothing else keeps the process alive.
    if (code) process.channel?.unref();
    else process.channel?.ref();
    this.send({
      kind: "running",
      code,
      stopped: [...this.#projects.values()].flatMap(({ stopped }) => stopped),
    });
  }

  #publishStatus(): void {
    const projects = Array.from(this.#projects, ([configuration, { status }]) => ({
      configuration,
      state: status,
    }));
    if (JSON.stringify(projects) !== this.#publishedStatus) this.send({ kind: "status", projects });
    this.#publishedStatus = JSON.stringify(projects);
  }

  #setBuffer(event: "edited" | "saved" | "closed", { file, unsavedText }: OpenFile): void {
    const isOpenedOrClosed = event === "closed" || !this.openFiles.has(file);
    if (event === "closed") this.openFiles.delete(file);
    else this.openFiles.add(file);
    if (unsavedText === undefined) this.files.delete(file);
    else this.files.set(file, unsavedText);
    // The editor has moved its marks along with the edit, so they are sent again even if they are the same.
    if (this.#published.has(file)) this.#published.set(file, "moved");
    for (const project of this.#projects.values()) project.bufferChanged(file, event === "saved");
    if (this.#mayChangeProjects(file) || (isOpenedOrClosed && this.#scope.folders.length === 0))
      this.#searchAgain();
  }

  /** Edits that come in during a check are all covered by the next. */
  async #checkOpenFiles(): Promise<void> {
    try {
      for (;;) {
        await nextTurn();
        if (this.#needsSearch) this.#search();
        const project = [...this.#projects.values()].find(({ needsQuickCheck }) => needsQuickCheck);
        if (!project) return;
        await project.checkOpenFiles();
      }
    } finally {
      this.#quickChecks = undefined;
    }
  }

  /** Quick checks go on while a custom contract waits for something. */
  async #checkAll(): Promise<void> {
    if (this.#isCheckingAll) return;
    this.#isCheckingAll = true;
    try {
      for (;;) {
        await nextTurn();
        await this.#quickChecks;
        const project = [...this.#projects.values()].find(({ needsFullCheck }) => needsFullCheck);
        if (!project || this.#pause) return;
        await project.checkAll();
      }
    } finally {
      this.#isCheckingAll = false;
    }
  }

  async #answer(question: Question): Promise<Answers[keyof Answers]> {
    await this.#quickChecks;
    const answers = await Promise.allSettled(
      Array.from(this.#projects.values(), (project) => project.answer(question)),
    );
    return answers.flatMap((each): readonly unknown[] =>
      each.status === "fulfilled" ? each.value : [],
    ) as Answers[keyof Answers];
  }

  #searchAgain(): void {
    this.#needsSearch = true;
    this.onChange();
  }

  /** Opens a project for each new configuration, and closes those whose configuration is gone. */
  #search(): void {
    this.#needsSearch = false;
    const { config } = this.#scope;
    const found = config === undefined ? this.#findConfigurations() : new Set([config]);
    for (const [configuration, project] of this.#projects) {
      if (found.has(configuration)) continue;
      project.close();
      this.#projects.delete(configuration);
      this.onMarks(project.marks.keys());
    }
    for (const configuration of found) {
      if (this.#projects.has(configuration)) continue;
      const project = new OpenProject(configuration, config !== undefined, this);
      project.stopped = this.#stopped.filter((each) => each.configuration === configuration);
      this.#projects.set(configuration, project);
    }
    this.#stopped = [];
    this.#publishStatus();
  }

  #findConfigurations(): Set<string> {
    const { folders } = this.#scope;
    const starts =
      folders.length > 0 ? folders : new Set(Array.from(this.openFiles, (file) => path.dirname(file)));
    const replaced = this.#searches;
    const found: string[] = [];
    this.#searches = Array.from(starts, (root) => {
      const read = new Recorder(this.files);
      const watcher = new Watcher({
        root,
        onChange: (changed) => {
          if (this.#mayChangeProjects(changed) || read.folders.has(changed) || isFolder(disk, changed))
            this.#searchAgain();
        },
      });
      watcher.beforeReading();
      const below = folders.length > 0 ? configurationsBelow(root, read) : [];
      found.push(...projectsAmong(new Set([...nearestConfiguration(root, read), ...below]), read));
      for (const paths of [read.folders, read.files, read.contents]) normalise(paths);
      watcher.watch(read);
      return { watcher, read };
    });
    for (const { watcher } of replaced) watcher.close();
    // One folder's configuration may include another's.
    return new Set(this.#searches.length > 1 ? projectsAmong(new Set(found), this.files) : found);
  }

  #mayChangeProjects(file: string): boolean {
    return mayHoldConfiguration(file) || this.#searches.some(({ read }) => read.contents.has(file));
  }
}

/** The scan records paths with `.` segments and forward slashes, but the watcher needs native ones. */
function normalise(paths: Set<string>): void {
  for (const each of [...paths]) {
    paths.delete(each);
    paths.add(path.resolve(each));
  }
}

containCustomCode();
const checker = new Checker((message) => process.send?.(message));
process.on("message", (message: ToChecker) => {
  checker.receive(message);
});
process.on("disconnect", () => process.exit());

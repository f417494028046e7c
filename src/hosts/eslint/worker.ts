// The thread that checks for the ESLint rule. It keeps each project, and its marks, until something changes.
import path from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { workerData } from "node:worker_threads";
import { entry } from "../../base/collections.js";
import { describeProblem, type Diagnostic, messageOf, UserError } from "../../base/diagnostic.js";
import { placeFinder } from "../../base/lines.js";
import { relativeName } from "../../base/native-paths.js";
import { type Mark, type Marks, scannedName, textOf } from "../../commands/editor/marks.js";
import { configurationsAbove, configurationsBelow, projectsAmong } from "../../commands/editor/projects.js";
import { disk } from "../../fs/disk.js";
import { realPathOf } from "../../fs/file-system.js";
import { Overlay } from "../../fs/overlay.js";
import { isSourceFile } from "../../scan/source-files.js";
import { containCustomCode, containedCheck } from "../watch/contained-check.js";
import { WatchedProject } from "../watch/watched-project.js";
import { isInside } from "../watch/watcher.js";
import type { Line, Reply, Request } from "./bridge.js";

/** What no watcher tells is trusted for this long after the last file. A run asks more often, and an editor less. */
const PAUSE_MILLISECONDS = 500;
const FIRST_LINE = { line: 1, column: 1, endLine: 1, endColumn: 1 };

class Project {
  readonly #files = new Overlay(disk);
  readonly #watched: WatchedProject;
  readonly #root: string;
  #marks: Marks | undefined;
  /** Only the text that is being linted counts. ESLint does not say when another is saved or given up. */
  #unsaved: { readonly file: string; readonly text: string } | undefined;
  #isStale = true;
  #hasByProducts = false;
  /** The system's limit keeps some folders from being watched. */
  #isBlind = false;

  constructor(private readonly configuration: string) {
    this.#root = path.dirname(configuration);
    const options = { cwd: this.#root, config: configuration, files: this.#files };
    this.#watched = new WatchedProject(options, {
      onChange: (changed) => {
        if (this.#isByProduct(changed)) this.#hasByProducts = true;
        else this.#isStale = true;
      },
    });
  }

  /** `text` is left out if it is what the disk has. */
  async marksIn(file: string, text: string | undefined, isAfterPause: boolean): Promise<Mark[]> {
    if (isAfterPause && this.#isBlind) this.#update(path.parse(this.#root).root);
    if (isAfterPause && this.#hasByProducts) this.#isStale = true;
    this.#use(file, text);
    if (this.#isStale || !this.#marks) this.#marks = await this.#check();
    const marks = this.#marks;
    const errors = marks.unplacedErrors();
    if (marks.hasFailed && errors.some(({ isViolation }) => !isViolation))
      throw new UserError(
        errors.filter(({ isViolation }) => !isViolation).map((mark) => seenFrom(".", mark)),
      );
    const name = marks.session && scannedName(marks.session, file);
    if (name === undefined) return [];
    // ESLint would never come to these, and the run would pass.
    const atTop = errors.map((mark) => ({
      ...mark,
      range: FIRST_LINE,
      message: describeProblem(seenFrom(this.#root, mark)),
    }));
    return [...marks.inFile(name, { related: false }), ...atTop];
  }

  async #check(): Promise<Marks> {
    this.#isStale = this.#hasByProducts = false;
    const files = { files: this.#files, configuration: this.configuration };
    const marks = await containedCheck(this.#watched.read(), files, {
      onLateFault: (late) => (this.#marks = late),
    });
    this.#isBlind = (await this.#watched.settle()) !== undefined;
    return marks;
  }

  /** A new file that is neither source nor settings, such as a log. A run does not check again for it. */
  #isByProduct(file: string): boolean {
    return (
      !isSourceFile(file) &&
      !/^\.|\.(json|toml|ya?ml|ini|cfg)$/.test(path.basename(file)) &&
      disk.kindOf(file) === "file"
    );
  }

  #use(file: string, text: string | undefined): void {
    const before = this.#unsaved;
    if (text === undefined ? !before : before?.file === file && before.text === text) return;
    if (before) {
      this.#files.delete(before.file);
      this.#update(before.file);
    }
    this.#unsaved = text === undefined ? undefined : { file, text };
    if (text === undefined) return;
    this.#files.set(file, text);
    this.#update(file);
  }

  #update(changed: string): void {
    this.#watched.update(changed);
    this.#isStale = true;
  }
}

function seenFrom(folder: string, { file, range, message }: Mark): Diagnostic {
  return { file: relativeName(folder, file), line: range.line, message };
}

const projects = new Map<string, Project>();
const configurationsByFolder = new Map<string, readonly string[]>();
const projectsByFiles = new Map<string, readonly string[]>();
let lastReply = 0;
let lastWholeFile: string | undefined;

async function marksFor({ file: given, text, isBlock, cwd, config }: Request): Promise<Mark[]> {
  if (!isSourceFile(given)) return [];
  const isAfterPause = performance.now() - lastReply > PAUSE_MILLISECONDS;
  if (isAfterPause) for (const known of [configurationsByFolder, projectsByFiles]) known.clear();
  const top = realPathOf(disk, cwd);
  const file = isInside(given, cwd) ? path.join(top, path.relative(cwd, given)) : realPathOf(disk, given);
  // Some processors hand over the whole file and then its scripts, which must not be reported twice.
  if (isBlock && lastWholeFile === file) return [];
  lastWholeFile = isBlock ? undefined : file;
  const saved = textOf(disk, file);
  const marks: Mark[] = [];
  for (const configuration of config
    ? [realPathOf(disk, config)]
    : configurationsFor(path.dirname(file), top)) {
    const project = entry(projects, configuration, () => new Project(configuration));
    marks.push(...(await project.marksIn(file, isBlock || text === saved ? undefined : text, isAfterPause)));
  }
  return isBlock ? inBlock(marks, saved, text) : marks;
}

/** Those from the folder up to the one that `lint-imports` would take where ESLint runs. */
function configurationsFor(folder: string, cwd: string): readonly string[] {
  return entry(configurationsByFolder, folder, () => {
    const found: string[] = [];
    for (const configuration of configurationsAbove(folder, disk)) {
      found.push(configuration);
      if (!isInside(folder, cwd) || isInside(cwd, path.dirname(configuration))) break;
    }
    if (found.length > 0 || hasAnyConfiguration(cwd))
      return entry(projectsByFiles, found.join("\0"), () => projectsAmong(found, disk));
    throw new UserError(
      `There is no .importlinter or other configuration. Run 'import-linter init' to write one, or name it in ESLint's settings: { "import-linter": { config: "FILE" } }.`,
    );
  });
}

function hasAnyConfiguration(cwd: string): boolean {
  return (
    projects.size > 0 ||
    [configurationsAbove, configurationsBelow].some((find) => !find(cwd, disk).next().done)
  );
}

/** The marks that lie in a block, at their places in it. A block that is not in the saved file has none. */
function inBlock(marks: readonly Mark[], whole: string, block: string): Mark[] {
  const offset = whole.indexOf(block);
  if (offset < 0) return [];
  const placeOf = placeFinder(whole);
  const [start, end] = [placeOf(offset), placeOf(offset + block.length)];
  const shift = (line: number): number => (line === start.line ? start.column - 1 : 0);
  return marks.flatMap(({ range: { line, column, endLine, endColumn }, ...mark }) => {
    if (line < start.line || endLine > end.line || column <= shift(line)) return [];
    const range = {
      line: line - start.line + 1,
      column: column - shift(line),
      endLine: endLine - start.line + 1,
      endColumn: endColumn - shift(endLine),
    };
    return { ...mark, range };
  });
}

const { port, signal } = workerData as Line;

function reply(message: Reply): void {
  port.postMessage(message);
  Atomics.store(signal, 0, 1);
  Atomics.notify(signal, 0);
  lastReply = performance.now();
}

async function answer(request: Request): Promise<void> {
  // With nothing else to wait for, Node tells the engine of a promise that can never settle.
  port.unref();
  try {
    // The watcher hears first of a file that was written just now.
    await nextTurn();
    await nextTurn();
    reply({ marks: await marksFor(request) });
  } catch (error) {
    reply({ fault: messageOf(error) });
  } finally {
    port.ref();
  }
}

containCustomCode();
port.on("message", (request: Request) => void answer(request));
process.on("exit", () => {
  reply({ fault: "A custom contract has ended the thread that checks.", hasEnded: true });
});

import path from "node:path";
import { describeProblem, type Diagnostic, UserError } from "../../base/diagnostic.js";
import { relativeName } from "../../base/native-paths.js";
import { checkBuiltIn } from "../../commands/editor/check.js";
import { type Mark, type Marks, type ProjectFiles, scannedName } from "../../commands/editor/marks.js";
import { disk } from "../../fs/disk.js";
import { Overlay } from "../../fs/overlay.js";
import { isSourceFile } from "../../scan/source-files.js";
import { containedCheck } from "../contained-check.js";
import { WatchedProject } from "../watch/watched-project.js";

const FIRST_LINE = { line: 1, column: 1, endLine: 1, endColumn: 1 };

/** One configuration's marks, which are kept until the disk or the linted text changes. */
export class LintedProject {
  readonly root: string;
  readonly #overlay = new Overlay(disk);
  readonly #files: ProjectFiles;
  readonly #watched: WatchedProject;
  #marks: Marks | undefined;
  /** Only the text that is being linted counts. ESLint does not say when another is saved or given up. */
  #unsaved: { readonly file: string; readonly text: string } | undefined;
  #isStale = true;
  #isFollowed = true;
  #hasByProducts = false;
  /** The system's limit keeps some folders from being watched. */
  #isBlind = false;

  constructor(
    readonly configuration: string,
    private readonly onChange: () => void,
  ) {
    this.root = path.dirname(configuration);
    this.#files = { files: this.#overlay, configuration };
    const options = { cwd: this.root, config: configuration, files: this.#overlay };
    this.#watched = new WatchedProject(options, {
      onChange: (changed) => {
        if (isByProduct(changed)) this.#hasByProducts = true;
        else this.#invalidate();
      },
    });
  }

  /** Does all of a check that runs none of the project's code and writes nothing. */
  async prepare(): Promise<void> {
    this.#isFollowed = false;
    await checkBuiltIn(this.#watched.read(), this.#files, { withCuts: true });
  }

  /** Between two runs, what the watcher may have missed or put off is made up for. */
  catchUp(): void {
    if (this.#isBlind) this.#watched.update(path.parse(this.root).root);
    if (this.#isBlind || this.#hasByProducts) this.#invalidate();
  }

  /** `text` is left out if it is what the disk has. It throws if the project is at fault. */
  async check(file: string, text: string | undefined): Promise<Marks> {
    this.#use(file, text);
    if (this.#isStale || !this.#marks) {
      this.#isStale = this.#hasByProducts = this.#isFollowed = false;
      this.#marks = await containedCheck(this.#watched.read(), this.#files, {
        onLateFault: (late) => {
          this.#marks = late;
          this.onChange();
        },
      });
      if (text === undefined) await this.#watched.saveCache();
    }
    const faults = this.#marks.hasFailed
      ? this.#marks.unplacedErrors().filter((each) => !each.isViolation)
      : [];
    if (faults.length > 0) throw new UserError(faults.map((mark) => seenFrom(".", mark)));
    return this.#marks;
  }

  /** Call it once ESLint has its answer. */
  follow(): void {
    if (!this.#isFollowed) this.#isBlind = this.#watched.follow() !== undefined;
    this.#isFollowed = true;
  }

  #use(file: string, text: string | undefined): void {
    const before = this.#unsaved;
    if (text === undefined ? !before : before?.file === file && before.text === text) return;
    this.#isStale = true;
    if (before) {
      this.#overlay.delete(before.file);
      this.#watched.update(before.file);
    }
    this.#unsaved = text === undefined ? undefined : { file, text };
    if (text === undefined) return;
    this.#overlay.set(file, text);
    this.#watched.update(file);
  }

  #invalidate(): void {
    this.#isStale = true;
    this.onChange();
  }
}

/** With the errors that lie in no source file: ESLint would never come to those, and the run would pass. */
export function marksIn(marks: Marks, file: string): Mark[] {
  const { session } = marks;
  const name = session && scannedName(session, file);
  if (!session || name === undefined) return [];
  const atTop = marks
    .unplacedErrors()
    .map((mark) => ({ ...mark, range: FIRST_LINE, message: describeProblem(seenFrom(session.root, mark)) }));
  return [...marks.inFile(name, { related: false }), ...atTop];
}

/** A new file that is neither source nor settings, such as a log. A run does not check again for it. */
function isByProduct(file: string): boolean {
  const maySteer = isSourceFile(file) || /^\.|\.(json|toml|ya?ml|ini|cfg)$/.test(path.basename(file));
  return !maySteer && disk.kindOf(file) === "file";
}

function seenFrom(folder: string, { file, range, message }: Mark): Diagnostic {
  return { file: relativeName(folder, file), line: range.line, message };
}

import path from "node:path";
import { groupBy } from "../../base/collections.js";
import { UserError } from "../../base/diagnostic.js";
import { comparePositions } from "../../base/lines.js";
import { code, document, text as markdownText } from "../../base/markdown.js";
import { isInFolder, relativeName } from "../../base/native-paths.js";
import { checkBuiltIn, failedMarks } from "../../commands/editor/check.js";
import { completionsAt } from "../../commands/editor/completions.js";
import { importFixes, suggestedFix } from "../../commands/editor/fixes.js";
import {
  type Mark,
  type Marks,
  type ProjectFiles,
  scannedName,
  textOf,
} from "../../commands/editor/marks.js";
import type { PreparedContract } from "../../engine/check/prepare.js";
import { describeContract } from "../../engine/describe-contract.js";
import type { Session } from "../../engine/session.js";
import { hasCustomContracts } from "../../engine/setup.js";
import { type FileSystem, realPathOf } from "../../fs/file-system.js";
import { containedCheck, contractTitle, contractLocation } from "../contained-check.js";
import { WatchedProject } from "../watch/watched-project.js";
import type { Answers, CustomCode, Question, StoppedCode } from "./messages.js";

export interface Editor {
  /** The disk with the buffers on top. */
  readonly files: FileSystem;
  readonly openFiles: ReadonlySet<string>;
  onChange(): void;
  /** The project's marks in these files may differ from before. */
  onMarks(files: Iterable<string>): void;
  onCustomCode(running: CustomCode | undefined): void;
}

const REST_MILLISECONDS = 1000;

/** Ends a check whose result nobody needs any more. */
class Outdated extends Error {}

/** One configuration's marks, kept up to date in two steps: the open files at once, and the rest in a pause. */
export class OpenProject {
  marks: Map<string, readonly Mark[]> = new Map();
  needsQuickCheck = true;
  needsFullCheck = true;
  stopped: readonly StoppedCode[] = [];
  readonly #watched: WatchedProject;
  readonly #files: ProjectFiles;
  readonly #root: string;
  /** The last that could be read, which serves while the configuration is half typed. */
  #session: Session | undefined;
  readonly #contracts = new Map<string, PreparedContract>();
  /** How long each sound contract took when it last ran. */
  readonly #costs = new Map<string, number>();
  #lastEdited: string | undefined;
  #hasDiskChanged = true;
  #rest: NodeJS.Timeout | undefined;
  #isClosed = false;

  constructor(
    readonly configuration: string,
    isNamed: boolean,
    private readonly editor: Editor,
  ) {
    const { files } = editor;
    this.#root = path.dirname(configuration);
    this.#files = { files, configuration };
    this.#watched = new WatchedProject(
      { cwd: this.#root, config: isNamed ? configuration : undefined, files },
      {
        onChange: (changed) => {
          this.#noticeOnDisk(changed);
        },
      },
    );
  }

  /** For a buffer that was opened, edited or closed. */
  update(file: string): void {
    if (!this.#concerns(file)) return;
    this.#lastEdited = file;
    this.#watched.update(file);
    this.#invalidate();
  }

  /** The watcher may be blind here, as on some network drives. */
  saved(file: string): void {
    if (!this.#concerns(file)) return;
    this.#watched.update(file);
    this.#noticeOnDisk(file);
  }

  close(): void {
    this.#isClosed = true;
    this.#watched.close();
  }

  async checkOpenFiles(): Promise<void> {
    this.needsQuickCheck = false;
    if (![...this.editor.openFiles].some((file) => this.#concerns(file))) return;
    let typedIn = this.#lastEdited;
    const marks = await checkBuiltIn(this.#watched.read(), this.#files, {
      withCuts: false,
      costOf: (id) => this.#costs.get(id) ?? 0,
      // The first new mark of the file that is typed in does not wait for the other contracts.
      onContract: ({ contract }, marksOf) => {
        if (typedIn !== undefined && this.#costs.has(contract.id) && this.#showIfMore(typedIn, marksOf()))
          typedIn = undefined;
      },
      // The full check meets the same fault, and shows it.
    }).catch(() => undefined);
    if (!marks) return;
    this.#remember(marks);
    for (const file of this.editor.openFiles)
      this.marks.set(file, [...this.#marksIn(marks, file), ...this.#notCoveredBy(marks, file)]);
    this.editor.onMarks(this.editor.openFiles);
  }

  async checkAll(): Promise<void> {
    this.needsFullCheck = false;
    try {
      const marks = await this.#check();
      if (!this.#isOutdated()) this.#show(marks);
    } catch (error) {
      if (!(error instanceof Outdated)) this.#show(failedMarks(this.#files, error));
    } finally {
      this.editor.onCustomCode(undefined);
    }
    // Typing seldom changes what there is to watch, and never what is worth keeping in the cache.
    if (!this.#hasDiskChanged) {
      this.#rest = setTimeout(() => {
        this.#follow();
      }, REST_MILLISECONDS).unref();
      return;
    }
    this.#hasDiskChanged = false;
    this.#follow();
    await this.#watched.saveCache();
  }

  async answer({ topic, file, start, end }: Question): Promise<Answers[keyof Answers]> {
    const text = (): string => textOf(this.editor.files, file);
    if (topic === "completions")
      return this.#isConfiguration(file) ? completionsAt(file, text(), start, this.#session) : [];
    const marks = (this.marks.get(file) ?? []).filter(
      ({ range }) =>
        comparePositions(range, end) <= 0 &&
        comparePositions(start, { line: range.endLine, column: range.endColumn }) <= 0,
    );
    const session = this.#session;
    const contractOf = (mark: Mark): PreparedContract | undefined =>
      mark.isViolation ? this.#contracts.get(mark.code ?? "") : undefined;
    if (topic === "hover") {
      const rules = marks.map(async (mark) => {
        const contract = contractOf(mark);
        return session && contract
          ? { range: mark.range, markdown: await ruleInWords(session, contract) }
          : [];
      });
      return (await Promise.all(rules)).flat();
    }
    const name = this.#nameOf(file, session);
    return marks.flatMap((mark) => {
      const contract = contractOf(mark);
      const fixes =
        contract && session?.scan.files.has(name)
          ? importFixes({ session, contract, file: name, text: text() }, mark)
          : suggestedFix(mark, text());
      return fixes.map((fix) => ({ mark, fix }));
    });
  }

  async #check(): Promise<Marks> {
    const { configuration, editor } = this;
    const workspace = this.#watched.read();
    const refuseStopped = (contract: PreparedContract | undefined): void => {
      const { reason } = this.stopped.find((each) => each.contract === contract?.id) ?? {};
      if (reason === undefined) return;
      const message = `${contractTitle(contract)} ${reason}. It is run again when you save its code or the configuration.`;
      throw new UserError({ ...contractLocation(contract), code: "contract-failed", message });
    };
    // Neither the scan nor the built-in contracts must wait for a custom one, or count as its time.
    const session = await workspace.session().catch(() => undefined);
    if (session && hasCustomContracts(session)) {
      const builtIn = await checkBuiltIn(workspace, this.#files, { withCuts: true });
      if (builtIn && !this.#isOutdated()) this.#show(builtIn, { isPartial: true });
    }
    refuseStopped(undefined);
    editor.onCustomCode({ configuration, contract: undefined });
    return containedCheck(workspace, this.#files, {
      onStart: (contract) => {
        if (this.#isOutdated()) throw new Outdated();
        this.#contracts.set(contract.id, contract);
        const isCustom = contract.file !== undefined;
        editor.onCustomCode(isCustom ? { configuration, contract: contract.id } : undefined);
        refuseStopped(contract);
      },
      onRun() {
        editor.onCustomCode(undefined);
      },
      onLateFault: (marks) => {
        if (!this.#isOutdated()) this.#show(marks);
      },
    });
  }

  #follow(): void {
    const problem = this.#isClosed ? undefined : this.#watched.follow();
    if (!problem) return;
    const [mark] = failedMarks(this.#files, new UserError([problem])).everywhere();
    const others = this.marks.get(this.configuration) ?? [];
    if (mark) this.marks.set(this.configuration, [...others, { ...mark, severity: "warning" }]);
    this.editor.onMarks([this.configuration]);
  }

  #show(marks: Marks, { isPartial = false } = {}): void {
    this.#remember(marks);
    const { openFiles } = this.editor;
    const open = new Set(
      Array.from(openFiles, (file) => path.resolve(this.#root, this.#nameOf(file, marks.session))),
    );
    const shown = groupBy(
      marks.everywhere().filter(({ file }) => !open.has(file)),
      ({ file }) => file,
    );
    for (const file of openFiles) shown.set(file, this.#marksIn(marks, file));
    const before = [...this.marks.keys()];
    for (const file of isPartial ? before : [])
      shown.set(file, [...(shown.get(file) ?? []), ...this.#notCoveredBy(marks, file)]);
    this.marks = shown;
    this.editor.onMarks(new Set([...before, ...shown.keys()]));
  }

  #showIfMore(file: string, marks: Marks): boolean {
    if (!this.editor.openFiles.has(file)) return false;
    const all = [...this.#marksIn(marks, file), ...this.#notCoveredBy(marks, file)];
    if (all.length <= (this.marks.get(file)?.length ?? 0)) return false;
    this.marks.set(file, all);
    this.editor.onMarks([file]);
    return true;
  }

  /** A check of the built-in contracts leaves the other marks as they were, so that they do not flicker. */
  #notCoveredBy({ contracts }: Marks, file: string): Mark[] {
    const isCovered = (mark: Mark): boolean => contracts.some(({ run }) => run.contract.id === mark.code);
    return (this.marks.get(file) ?? []).filter((mark) => !mark.isViolation || !isCovered(mark));
  }

  #remember({ session, contracts }: Marks): void {
    this.#session = session ?? this.#session;
    for (const { run } of contracts) {
      this.#contracts.set(run.contract.id, run.contract);
      if (!run.isReused) this.#costs.set(run.contract.id, run.milliseconds);
    }
  }

  #marksIn(marks: Marks, file: string): Mark[] {
    return marks.inFile(this.#nameOf(file, marks.session));
  }

  #nameOf(file: string, session: Session | undefined): string {
    return (session && scannedName(session, file)) ?? relativeName(this.#root, file);
  }

  #isConfiguration(file: string): boolean {
    const sources = this.#session?.configuration?.sources ?? [];
    return file === this.configuration || sources.some((source) => source.path === file);
  }

  /** Before the first check nothing is known to be an input, and a new buffer may lie in a folder that does not exist. */
  #concerns(file: string): boolean {
    return (
      !this.#session ||
      isInFolder(file, this.#root) ||
      this.#session.scan.roots.some((root) => isInFolder(file, path.resolve(this.#root, root))) ||
      this.#watched.restsOn(realPathOf(this.editor.files, file))
    );
  }

  #noticeOnDisk(file: string): void {
    this.#hasDiskChanged = true;
    const isPlainSource = this.#session?.scan.files.has(relativeName(this.#root, file)) === true;
    this.stopped = this.stopped.filter(
      ({ contract }) =>
        contract !== undefined && isPlainSource && this.#contracts.get(contract)?.file !== file,
    );
    this.#invalidate();
  }

  #invalidate(): void {
    clearTimeout(this.#rest);
    this.needsQuickCheck = this.needsFullCheck = true;
    this.editor.onChange();
  }

  #isOutdated(): boolean {
    return this.needsFullCheck;
  }
}

async function ruleInWords(session: Session, contract: PreparedContract): Promise<string> {
  const { blocks } = (await describeContract(session, contract)).summarise();
  return document([`**${markdownText(contract.common.name)}** (${code(contract.id)})`, ...blocks]);
}

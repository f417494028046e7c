import path from "node:path";
import { groupBy } from "../../base/collections.js";
import { unlessUserError, UserError } from "../../base/diagnostic.js";
import { comparePositions } from "../../base/lines.js";
import { code, document, text as markdownText } from "../../base/markdown.js";
import { relativeName } from "../../base/native-paths.js";
import { failedMarks } from "../../commands/editor/check.js";
import { completionsAt, optionHoverAt } from "../../commands/editor/completions.js";
import { ignoreFix, remedyFixes, suggestedFix } from "../../commands/editor/fixes.js";
import { type Mark, type Marks, scannedName, textOf } from "../../commands/editor/marks.js";
import type { PreparedContract } from "../../engine/check/prepare.js";
import { describeContract } from "../../engine/describe-contract.js";
import type { Session } from "../../engine/session.js";
import { hasCustomContracts } from "../../engine/setup.js";
import type { FileSystem } from "../../fs/file-system.js";
import { contractTitle, contractLocation } from "../contained-check.js";
import { LiveProject } from "../watch/live-project.js";
import type { Answers, CustomCode, MarkFix, ProjectStatus, Question, StoppedCode } from "./messages.js";

export interface Editor {
  /** The disk with the buffers on top. */
  readonly files: FileSystem;
  readonly openFiles: ReadonlySet<string>;
  onChange(): void;
  /** Called when the project's marks in these files may have changed. */
  onMarks(files: Iterable<string>): void;
  onCustomCode(running: CustomCode | undefined): void;
}

const REST_MILLISECONDS = 1000;

/** Ends a check whose result nobody needs any more. */
class Outdated extends Error {}

/** Shows a project's marks in two steps: those of the open files at once, and the rest at a pause in typing. */
export class OpenProject {
  marks: Map<string, readonly Mark[]> = new Map();
  needsQuickCheck = true;
  stopped: readonly StoppedCode[] = [];
  status: ProjectStatus["state"] = "starting";
  readonly #live: LiveProject;
  readonly #contracts = new Map<string, PreparedContract>();
  /** How long each valid contract took when it last ran. */
  readonly #costs = new Map<string, number>();
  #lastEdited: string | undefined;
  #rest: NodeJS.Timeout | undefined;
  #isClosed = false;

  constructor(
    readonly configuration: string,
    isNamed: boolean,
    private readonly editor: Editor,
  ) {
    this.#live = new LiveProject(
      { files: editor.files, configuration },
      {
        isNamed,
        onStale: (changedOnDisk) => {
          if (changedOnDisk !== undefined) this.#resumeStopped(changedOnDisk);
          clearTimeout(this.#rest);
          this.needsQuickCheck = true;
          editor.onChange();
        },
        onLateFault: (marks) => {
          if (!this.needsFullCheck) this.#show(marks);
        },
      },
    );
  }

  get needsFullCheck(): boolean {
    return this.#live.isStale;
  }

  bufferChanged(file: string, isSaved: boolean): void {
    this.#lastEdited = file;
    this.#live.bufferChanged(file, { isSaved });
  }

  close(): void {
    this.#isClosed = true;
    this.#live.close();
  }

  async checkOpenFiles(): Promise<void> {
    this.needsQuickCheck = false;
    if (![...this.editor.openFiles].some((file) => this.#live.covers(file))) return;
    let typedIn = this.#lastEdited;
    const marks = await this.#live
      .checkBuiltIn({
        withCuts: false,
        costOf: (id) => this.#costs.get(id) ?? 0,
        // The first new mark of the file that is typed in does not wait for the other contracts.
        onContract: ({ contract }, marksOf) => {
          if (typedIn !== undefined && this.#costs.has(contract.id) && this.#showIfMore(typedIn, marksOf()))
            typedIn = undefined;
        },
        // The full check meets the same fault, and shows it.
      })
      .catch(() => undefined);
    if (!marks) return;
    this.#remember(marks);
    for (const file of this.editor.openFiles)
      this.marks.set(file, [...this.#marksIn(marks, file), ...this.#notCoveredBy(marks, file)]);
    this.editor.onMarks(this.editor.openFiles);
  }

  async checkAll(): Promise<void> {
    try {
      const marks = await this.#check();
      if (!this.needsFullCheck) this.#show(marks);
    } catch (error) {
      if (!(error instanceof Outdated)) this.#show(failedMarks(this.#live.files, error));
    } finally {
      this.editor.onCustomCode(undefined);
    }
    if (this.#live.hasDiskChanged) {
      this.#watchInputs();
      await this.#live.saveCache();
      return;
    }
    // Typing seldom changes what there is to watch, so that can wait until the typing rests.
    this.#rest = setTimeout(() => {
      this.#watchInputs();
    }, REST_MILLISECONDS).unref();
  }

  async answer({ topic, file, start, end }: Question): Promise<Answers[keyof Answers]> {
    const text = (): string => textOf(this.editor.files, file);
    if (topic === "completions")
      return this.#isConfiguration(file) ? completionsAt(file, text(), start, this.#live.session) : [];
    const marks = (this.marks.get(file) ?? []).filter(
      ({ range }) =>
        comparePositions(range, end) <= 0 &&
        comparePositions(start, { line: range.endLine, column: range.endColumn }) <= 0,
    );
    const session = this.#live.session;
    const contractOf = (mark: Mark): PreparedContract | undefined =>
      mark.isViolation ? this.#contracts.get(mark.code ?? "") : undefined;
    if (topic === "hover") {
      const rules = marks.map(async (mark) => {
        const contract = contractOf(mark);
        return session && contract
          ? { range: mark.range, markdown: await ruleInWords(session, contract) }
          : [];
      });
      const options = this.#isConfiguration(file) ? await optionHoverAt(file, text(), start, session) : [];
      return [...options, ...(await Promise.all(rules)).flat()];
    }
    const name = this.#nameOf(file, session);
    const answers: MarkFix[] = [];
    for (const mark of marks) {
      for (const { fix, verify } of (await remedyFixes(this.#live.read(), mark).catch(unlessUserError)) ?? [])
        answers.push({
          mark,
          fix,
          ...(topic === "fixes" ? { isUnverified: true } : { refusal: await verify() }),
        });
      const contract = contractOf(mark);
      const others =
        contract && session
          ? ignoreFix({ session, contract, file: name, text: text() }, mark)
          : suggestedFix(mark, text());
      answers.push(...others.map((fix) => ({ mark, fix })));
    }
    return answers;
  }

  async #check(): Promise<Marks> {
    const { configuration, editor } = this;
    const refuseStopped = (contract: PreparedContract | undefined): void => {
      const { reason } = this.stopped.find((each) => each.contract === contract?.id) ?? {};
      if (reason === undefined) return;
      const message = `${contractTitle(contract)} ${reason}. It is run again when you save its code or the configuration.`;
      throw new UserError({ ...contractLocation(contract), code: "contract-failed", message });
    };
    return this.#live.check({
      // Neither the scan nor the built-in contracts must wait for a custom contract, or count towards its timeout.
      prepare: async () => {
        const session = await this.#live
          .read()
          .session()
          .catch(() => undefined);
        if (session && hasCustomContracts(session)) {
          const builtIn = await this.#live.checkBuiltIn({ withCuts: true });
          if (builtIn && !this.needsFullCheck) this.#show(builtIn, { isPartial: true });
        }
        refuseStopped(undefined);
        editor.onCustomCode({ configuration, contract: undefined });
      },
      onStart: (contract) => {
        if (this.needsFullCheck) throw new Outdated();
        this.#contracts.set(contract.id, contract);
        const isCustom = contract.file !== undefined;
        editor.onCustomCode(isCustom ? { configuration, contract: contract.id } : undefined);
        refuseStopped(contract);
      },
      onRun() {
        editor.onCustomCode(undefined);
      },
    });
  }

  #watchInputs(): void {
    const problem = this.#isClosed ? undefined : this.#live.watchInputs();
    if (!problem) return;
    const [mark] = failedMarks(this.#live.files, new UserError([problem])).everywhere();
    const others = this.marks.get(this.configuration) ?? [];
    if (mark) this.marks.set(this.configuration, [...others, { ...mark, severity: "warning" }]);
    this.editor.onMarks([this.configuration]);
  }

  #show(marks: Marks, { isPartial = false } = {}): void {
    this.#remember(marks);
    this.status = marks.hasFailed ? "failed" : "checking";
    const { openFiles } = this.editor;
    const open = new Set(
      Array.from(openFiles, (file) => path.resolve(this.#live.root, this.#nameOf(file, marks.session))),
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

  /** Shows the marks if that adds to those of the file, and returns whether it did. */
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

  #remember({ contracts }: Marks): void {
    for (const { run } of contracts) {
      this.#contracts.set(run.contract.id, run.contract);
      if (!run.isReused) this.#costs.set(run.contract.id, run.milliseconds);
    }
  }

  #marksIn(marks: Marks, file: string): Mark[] {
    return marks.inFile(this.#nameOf(file, marks.session));
  }

  #nameOf(file: string, session: Session | undefined): string {
    return (session && scannedName(session, file)) ?? relativeName(this.#live.root, file);
  }

  #isConfiguration(file: string): boolean {
    const sources = this.#live.session?.configuration?.sources ?? [];
    return file === this.configuration || sources.some((source) => source.path === file);
  }

  /** Lets stopped custom code run again if this change may have mended it. */
  #resumeStopped(file: string): void {
    const isPlainSource = this.#live.session?.scan.files.has(relativeName(this.#live.root, file)) === true;
    this.stopped = this.stopped.filter(
      ({ contract }) =>
        contract !== undefined && isPlainSource && this.#contracts.get(contract)?.file !== file,
    );
  }
}

async function ruleInWords(session: Session, contract: PreparedContract): Promise<string> {
  const { blocks } = (await describeContract(session, contract)).summarise();
  return document([...blocks, `Contract: ${markdownText(contract.common.name)} (${code(contract.id)})`]);
}

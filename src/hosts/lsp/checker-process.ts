import { type ChildProcess, fork } from "node:child_process";
import { countOf } from "../../base/wording.js";
import type { Mark } from "../../commands/editor/marks.js";
import type {
  Answers,
  CustomCode,
  FromChecker,
  OpenFile,
  ProjectStatus,
  Question,
  EditorScope,
  StoppedCode,
  ToChecker,
} from "./messages.js";

export interface CheckerOptions {
  /** How long a custom contract may take. */
  readonly timeoutSeconds: number;
  readonly onMarks: (file: string, marks: readonly Mark[]) => void;
  readonly onStatus: (projects: readonly ProjectStatus[]) => void;
  /** Called when the process keeps ending for no known reason. It is not started again until the next save. */
  readonly onGivingUp: (message: string) => void;
}

/** V8 would let a busy heap grow to several times what is in use. The price is a slightly later mark. */
const THRIFTY_HEAP = ["--heap-growing-percent=10", "--max-semi-space-size=4"];
/** Without these settings, glibc would keep the memory of old graphs after it is freed. */
const THRIFTY_MALLOC = { MALLOC_MMAP_THRESHOLD_: "131072", MALLOC_ARENA_MAX: "2" };
const MAX_UNEXPLAINED_ENDS = 3;

/** Runs `checker.ts`, and starts it afresh without a custom contract that hangs or ends it. */
export class CheckerProcess {
  #child: ChildProcess | undefined;
  #scope: EditorScope;
  readonly #buffers = new Map<string, OpenFile>();
  readonly #marked = new Set<string>();
  readonly #waiting = new Map<number, (answer: Answers[keyof Answers]) => void>();
  #lastQuestion = 0;
  #running: CustomCode | undefined;
  #stopped: readonly StoppedCode[] = [];
  #timer: NodeJS.Timeout | undefined;
  #unexplainedEnds = 0;

  constructor(
    scope: EditorScope,
    private readonly options: CheckerOptions,
  ) {
    this.#scope = scope;
    this.#start();
  }

  setScope(scope: EditorScope): void {
    this.#scope = scope;
    this.#send({ kind: "scope", scope });
  }

  setBuffer(kind: "edited" | "saved" | "closed", file: string, unsavedText?: string): void {
    if (kind === "closed") this.#buffers.delete(file);
    else this.#buffers.set(file, { file, unsavedText });
    this.#send({ kind, file, unsavedText });
    if (kind === "saved" && !this.#child && this.#unexplainedEnds >= MAX_UNEXPLAINED_ENDS) this.#start();
  }

  hasUnsavedText(file: string): boolean {
    return this.#buffers.get(file)?.unsavedText !== undefined;
  }

  ask<Topic extends keyof Answers>(question: Question & { readonly topic: Topic }): Promise<Answers[Topic]> {
    return new Promise<Answers[keyof Answers]>((resolve) => {
      if (!this.#child) resolve([]);
      else this.#waiting.set(++this.#lastQuestion, resolve);
      this.#send({ kind: "question", id: this.#lastQuestion, question });
    }) as Promise<Answers[Topic]>;
  }

  stop(): void {
    clearTimeout(this.#timer);
    // A process that is stuck in a loop would not react to a gentler signal.
    this.#child?.removeAllListeners("exit").removeAllListeners("message").kill("SIGKILL");
    this.#child = undefined;
    for (const resolve of this.#waiting.values()) resolve([]);
    this.#waiting.clear();
  }

  #start(): void {
    // Its standard output is our standard error, which editors show as a log.
    this.#child = fork(new URL("./lsp-checker.js", import.meta.url), {
      execArgv: THRIFTY_HEAP,
      env: { ...THRIFTY_MALLOC, ...process.env },
      stdio: ["ignore", 2, 2, "ipc"],
    })
      .on("message", (message: FromChecker) => {
        this.#receive(message);
      })
      .on("exit", (code, signal) => {
        this.#restart(`ended the process that checks (${signal ?? `exit code ${code ?? ""}`})`);
      })
      // Sending to a process that has just ended gives an error. The handler above deals with the end.
      .on("error", () => undefined);
    this.#send({ kind: "scope", scope: this.#scope, stopped: this.#stopped });
    for (const buffer of this.#buffers.values()) this.#send({ kind: "edited", ...buffer });
  }

  #receive(message: FromChecker): void {
    if (message.kind === "marks") {
      if (message.marks.length > 0) this.#marked.add(message.file);
      else this.#marked.delete(message.file);
      this.options.onMarks(message.file, message.marks);
    } else if (message.kind === "status") this.options.onStatus(message.projects);
    else if (message.kind === "answer") {
      this.#waiting.get(message.id)?.(message.answer);
      this.#waiting.delete(message.id);
    } else {
      const { timeoutSeconds } = this.options;
      [this.#running, this.#stopped] = [message.code, message.stopped];
      clearTimeout(this.#timer);
      if (!message.code) return;
      this.#timer = setTimeout(() => {
        this.#restart(`was stopped after ${countOf(timeoutSeconds, "second")}`);
      }, timeoutSeconds * 1000);
    }
  }

  #restart(reason: string): void {
    this.stop();
    // The new process does not know of these marks, so it would never clear them.
    for (const file of this.#marked) this.options.onMarks(file, []);
    this.#marked.clear();
    const running = this.#running;
    this.#running = undefined;
    if (running) this.#stopped = [...this.#stopped, { ...running, reason }];
    if (running || ++this.#unexplainedEnds < MAX_UNEXPLAINED_ENDS) this.#start();
    else
      this.options.onGivingUp(
        `Something keeps ending the checks. Run 'lint-imports --debug' to see what. Saving a file starts them again.`,
      );
  }

  #send(message: ToChecker): void {
    this.#child?.send(message);
  }
}

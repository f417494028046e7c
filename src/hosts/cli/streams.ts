import path from "node:path";
import { inspect } from "node:util";
import { printableText } from "../../base/printable.js";
import { descriptorOf, writeAtomically, writeToDescriptor } from "../../fs/write-file.js";
import { messageOf, type Diagnostic, UserError } from "../../base/diagnostic.js";
import { renderProblems } from "../../formats/problems.js";
import { type Colours, coloursFor } from "../../formats/terminal.js";

export const EXIT = { kept: 0, broken: 1, fault: 2 } as const;

const STANDARD_OUTPUT = 1;
const QUIET_MILLISECONDS = 1000;
const CLEAR_LINE = "\r\u001b[K";

/** A pipe has no `isTTY` at all, whatever Node's types say. */
export function coloursOf(stream: { readonly isTTY?: boolean }): Colours {
  return coloursFor(stream.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== "dumb");
}

/** How to render text for standard output. */
export function textStyle({ verbose = false }: { verbose?: boolean }): {
  colours: Colours;
  verbose: boolean;
} {
  return { colours: coloursOf(process.stdout), verbose };
}

export function inGithubActions(): boolean {
  return process.env.GITHUB_ACTIONS === "true";
}

/** Text for people. In GitHub Actions, what the runner would obey as a command is spelt out. */
export function forLog(text: string): string {
  if (!inGithubActions()) return text;
  return text.replace(/^([^\S\n]*)::/gm, "$1\\u003a:").replaceAll("##[", "#\\u0023[");
}

export function printProblems(
  problems: readonly Diagnostic[],
  kind: "error" | "warning",
  verbose = false,
): void {
  if (problems.length > 0)
    process.stderr.write(
      forLog(renderProblems(problems, kind, { colours: coloursOf(process.stderr), verbose })),
    );
}

/** What is left to print once a check is done. It is plain data, so that the cache can keep it. */
export interface LintOutput {
  readonly stdout: string;
  readonly stderr: string;
  readonly warnings: readonly Diagnostic[];
  readonly errors: readonly Diagnostic[];
  readonly exitCode: number;
}

export function printOutput(
  { stdout, stderr, warnings, errors, exitCode }: LintOutput,
  verbose = false,
): void {
  if (stdout !== "") emit(stdout);
  if (stderr !== "") process.stderr.write(stderr);
  printProblems(warnings, "warning", verbose);
  printProblems(errors, "error", verbose);
  process.exitCode = exitCode;
}

/** Whether `--output` is missing, or is only another name for standard output. */
export function isStandardOutput(file: string | undefined): boolean {
  return file === undefined || file === "-" || descriptorOf(path.resolve(file)) === STANDARD_OUTPUT;
}

/** Writes to the file that `--output` names, else to standard output. */
export function emit(text: string, file?: string): void {
  const target = file === undefined || file === "-" ? undefined : path.resolve(file);
  try {
    const descriptor = target === undefined ? STANDARD_OUTPUT : descriptorOf(target);
    if (descriptor !== undefined) writeToDescriptor(descriptor, text);
    else if (target !== undefined) writeAtomically(target, text);
  } catch (error) {
    if (target === undefined) throw outputFailure(error);
    const message = `It cannot be written (${messageOf(error)}). Give --output another path.`;
    throw new UserError({ code: "cannot-write", message, file }, { cause: error });
  }
}

export function outputFailure(cause: unknown): UserError {
  const message = `The output is cut short (${messageOf(cause)}). Make room for it, or send it elsewhere.`;
  return new UserError({ code: "cannot-write", message }, { cause });
}

/** A counter on a terminal's standard error, once a scan has taken long enough to need one. */
export function progressMeter(
  describe = (done: number, total: number): string => `Scanning: ${done} of ${total} files`,
): ((done: number, total: number) => void) | undefined {
  if (!process.stderr.isTTY || process.env.TERM === "dumb") return undefined;
  let nextUpdate = performance.now() + QUIET_MILLISECONDS;
  let isShown = false;
  return (done, total) => {
    if (done >= total) {
      if (isShown) process.stderr.write(CLEAR_LINE);
      isShown = false;
    } else if (performance.now() >= nextUpdate) {
      process.stderr.write(CLEAR_LINE + describe(done, total));
      isShown = true;
      nextUpdate = performance.now() + 100;
    }
  };
}

/** Shows any error without a stack trace, unless `--debug` asks for one. */
export function printFailure(
  error: unknown,
  { debug, verbose }: { debug?: boolean; verbose?: boolean },
): void {
  const unexpected = {
    code: "unexpected",
    message: `Something unexpected went wrong: ${messageOf(error)}\nRun again with --debug for the details to report.`,
  };
  printProblems(error instanceof UserError ? error.problems : [unexpected], "error", verbose);
  const source = error instanceof UserError ? (error.cause ?? error) : error;
  if (debug) process.stderr.write(`${printableText(inspect(source))}\n`);
}

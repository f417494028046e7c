// This folder has what every other may use: errors and warnings (this file), the plain data of a report (report.ts),
// wildcards, and small helpers for text, paths and collections. It knows nothing of files or of the graph.

/** Whether `unmatched` is an error, a warning or silent depends on `unmatched_modules_alerting`. */
export type Severity = "error" | "unmatched" | "warning";

/** Something that the user can put right. The message says how. */
export interface Diagnostic {
  readonly message: string;
  /** Its kind, such as `unknown-option`. Programs go by this, never by the message's words. */
  readonly code?: string | undefined;
  /** It is omitted where the context implies it: in a `UserError`, and in a list of errors or of warnings. */
  readonly severity?: Severity | undefined;
  /** @internal As it is shown to the user. */
  readonly file?: string | undefined;
  /** @internal From 1, as are the columns. */
  readonly line?: number | undefined;
  /** @internal */
  readonly column?: number | undefined;
  /** @internal The column after its last character. */
  readonly endColumn?: number | undefined;
  /** @internal The contract that it is about. */
  readonly contract?: { readonly id: string; readonly name: string } | undefined;
  /** A contract does not know line numbers. It names the option and the item at fault, from which the line is found. */
  readonly option?: string | undefined;
  readonly item?: string | undefined;
  readonly suggestion?: Suggestion | undefined;
}

export type WithSeverity = Diagnostic & { readonly severity: Severity };

/** A "did you mean" as data: write `text` where the line has `replaces`. */
export interface Suggestion {
  readonly replaces: string;
  readonly text: string;
}

/** @internal */
export function describeProblem({ message, file, line }: Diagnostic): string {
  if (file === undefined) return message;
  return `${file}${line === undefined ? "" : `:${line}`}: ${message}`;
}

/** A fault in the input, as opposed to a bug. It is shown without a stack trace. */
export class UserError extends Error {
  override readonly name = "UserError";
  readonly problems: readonly Diagnostic[];

  constructor(
    problems: (Diagnostic & { readonly code: string }) | readonly Diagnostic[],
    options?: ErrorOptions,
  ) {
    const list = [problems].flat();
    super(list.map(describeProblem).join("\n"), options);
    this.problems = list;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** A `catch` handler that turns a `UserError` into `undefined`, and rethrows anything else. */
export function unlessUserError(error: unknown): undefined {
  if (error instanceof UserError) return undefined;
  throw error;
}

/** Calls a function, and returns `undefined` if it throws a `UserError`. */
export function tryUnlessUserError<T>(call: () => T): T | undefined {
  try {
    return call();
  } catch (error) {
    unlessUserError(error);
    return undefined;
  }
}

/** Calls a function, and returns `undefined` if it throws anything. */
export function tryOrUndefined<T>(call: () => T): T | undefined {
  try {
    return call();
  } catch {
    return undefined;
  }
}

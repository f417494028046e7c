/** Something that the user can put right. The message says how. */
export interface Problem {
  readonly message: string;
  /** As it is shown to the user. */
  readonly file?: string | undefined;
  readonly line?: number | undefined;
}

export function describeProblem({ message, file, line }: Problem): string {
  if (file === undefined) return message;
  return `${file}${line === undefined ? "" : `:${line}`}: ${message}`;
}

/** A fault in the input, as opposed to a bug. It is shown without a stack trace. */
export class UserError extends Error {
  override readonly name = "UserError";
  readonly problems: readonly Problem[];

  constructor(problems: string | Problem | readonly Problem[], options?: ErrorOptions) {
    const list = typeof problems === "string" ? [{ message: problems }] : [problems].flat();
    super(list.map(describeProblem).join("\n"), options);
    this.problems = list;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

import { UserError } from "../../base/diagnostic.js";

/* A configuration of another tool may hold anything, so each value is read through these. */

export type Fields = Readonly<Record<string, unknown>>;

export function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function fieldsOf(value: unknown): Fields {
  return isFields(value) ? value : {};
}

/** One value counts as a list of one. */
export function listOf(value: unknown): unknown[] {
  return value === undefined || value === null ? [] : Array.isArray(value) ? (value as unknown[]) : [value];
}

export function textsOf(value: unknown): string[] {
  return listOf(value).filter((item) => typeof item === "string");
}

export function textOf(value: unknown): string | undefined {
  return typeof value === "string" ? value : undefined;
}

export function patternOf(source: string, file: string): RegExp {
  try {
    return new RegExp(source);
  } catch (error) {
    throw new UserError(
      {
        code: "invalid-value",
        file,
        message: `'${source}' is no valid regular expression. Correct it there.`,
      },
      { cause: error },
    );
  }
}

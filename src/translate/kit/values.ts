import { UserError } from "../../base/diagnostic.js";

export { asObject, asString, asStrings } from "../../scan/layout/json.js";

/* A configuration of another tool may hold anything, so each value is read through these. */

export type ConfigObject = Readonly<Record<string, unknown>>;

export function isObject(value: unknown): value is ConfigObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** One value counts as a list of one. */
export function asList(value: unknown): unknown[] {
  return value === undefined || value === null ? [] : Array.isArray(value) ? (value as unknown[]) : [value];
}

export function parseRegex(source: string, file: string): RegExp {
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

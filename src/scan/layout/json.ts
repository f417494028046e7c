import type { ParseError } from "jsonc-parser";
import { jsoncLibrary } from "../../base/libraries.js";
import { lineFinder } from "../../base/lines.js";
import type { Diagnostic } from "../../base/diagnostic.js";
import type { CachedFileSystem } from "../disk/cached-file-system.js";

export type JsonObject = Readonly<Record<string, unknown>>;

interface JsonFile {
  /** As much of the value as could be read. */
  readonly value: JsonObject;
  readonly problems: readonly Diagnostic[];
}

/** Reads JSON that may have comments and trailing commas. */
export function readJson(disk: CachedFileSystem, file: string): JsonFile | undefined {
  const text = disk.text(file);
  if (text === null) return undefined;
  if (typeof text !== "string") {
    const message = `This file cannot be read (${text.reason}), so imports resolve without it.`;
    return { value: {}, problems: [{ code: "unreadable", file, message }] };
  }
  try {
    // Most files have only whole-line comments, and can be read without loading the library.
    return { value: asObject(JSON.parse(text.replace(/^[ \t]*\/\/[^\r\n]*/gm, ""))), problems: [] };
  } catch {
    return readLeniently(file, text);
  }
}

function readLeniently(file: string, text: string): JsonFile {
  const errors: ParseError[] = [];
  let value: unknown;
  try {
    value = jsoncLibrary().parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  } catch {
    return {
      value: {},
      problems: [{ code: "unreadable", file, message: "This JSON is nested too deep to be read." }],
    };
  }
  const message = "This is not valid JSON, so some of the file's settings may be missed.";
  const problems = errors
    .slice(0, 1)
    .map(({ offset }) => ({ code: "unreadable", file, line: lineFinder(text)(offset), message }));
  return { value: asObject(value), problems };
}

export function asObject(value: unknown): JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value) ? (value as JsonObject) : {};
}

export function asString(value: unknown): string | undefined {
  return typeof value === "string" ? value : undefined;
}

/** The strings in a list. A lone string counts as a list of one. */
export function asStrings(value: unknown): string[] {
  return [value].flat().filter((item) => typeof item === "string");
}

/** The strings in a value, at any depth. It uses no recursion, since JSON may be nested very deep. */
export function stringsIn(json: unknown): string[] {
  const values = [json];
  for (const value of values) {
    if (typeof value === "object" && value !== null)
      for (const inner of Object.values(value)) values.push(inner);
  }
  return values.filter((value) => typeof value === "string");
}

/** The first line on which a file has this string. */
export function lineOfString(disk: CachedFileSystem, file: string, value: string): number | undefined {
  const text = disk.textOrEmpty(file);
  const offset = text.indexOf(JSON.stringify(value));
  return offset < 0 ? undefined : lineFinder(text)(offset);
}

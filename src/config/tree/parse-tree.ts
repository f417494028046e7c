import type * as Jsonc from "jsonc-parser";
import type { Diagnostic } from "../../base/diagnostic.js";
import { jsoncLibrary, tomlLibrary } from "../../base/libraries.js";
import { lineFinder } from "../../base/lines.js";
import { MERGE_CONFLICT, withPlainSpaces } from "../reading.js";
import { locateToml, type TomlLines } from "./toml-lines.js";

/** A TOML or JSON value that remembers its line. */
export type TreeNode = { readonly line: number } & (
  | { readonly kind: "text"; readonly text: string; readonly spansLines?: boolean }
  | { readonly kind: "array"; readonly items: readonly TreeNode[] }
  | { readonly kind: "table"; readonly members: readonly TreeMember[] }
  | { readonly kind: "null" }
);

export interface TreeMember {
  readonly key: string;
  readonly line: number;
  readonly value: TreeNode;
}

export type TreeFormat = "toml" | "json";

export type ParsedTree = { readonly root: TreeNode } | { readonly faults: readonly Diagnostic[] };

/** Booleans become `True` and `False`, as Python's import-linter passes them to contracts. */
function scalarText(value: unknown): string {
  if (typeof value === "boolean") return value ? "True" : "False";
  return value instanceof Date ? value.toISOString() : String(value);
}

export function membersOf(node: TreeNode): readonly TreeMember[] {
  return node.kind === "table" ? node.members : [];
}

export function parseTree(text: string, format: TreeFormat): ParsedTree {
  const parse = format === "toml" ? parseToml : parseJson;
  try {
    const strict = parse(text);
    // Text pasted from a web page may have special spaces, so a failed parse is tried again without them.
    const parsed = "root" in strict ? strict : parse(withPlainSpaces(text).replace(/\r(?!\n)/g, "\n"));
    if ("root" in parsed) return parsed;
    const marker = text.split("\n").findIndex((line) => /^<{7}(?:\s|$)/.test(line));
    return marker === -1 ? parsed : { faults: [{ line: marker + 1, message: MERGE_CONFLICT }] };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return { faults: [{ line: 1, message: "Its values are nested too deep to be read." }] };
  }
}

/** Comments and trailing commas are accepted. */
function parseJson(text: string): ParsedTree {
  const jsonc = jsoncLibrary();
  const lineAt = lineFinder(text);
  const errors: Jsonc.ParseError[] = [];
  const root = jsonc.parseTree(text, errors, { allowTrailingComma: true });

  function convert(node: Jsonc.Node): TreeNode {
    const line = lineAt(node.offset);
    const children = node.children ?? [];
    if (node.type === "null") return { kind: "null", line };
    if (node.type === "array") return { kind: "array", line, items: children.map(convert) };
    if (node.type !== "object") return { kind: "text", line, text: scalarText(node.value) };
    const members = children.flatMap(({ offset, children: [key, value] = [] }) =>
      key && value ? [{ key: String(key.value), line: lineAt(offset), value: convert(value) }] : [],
    );
    return { kind: "table", line, members };
  }

  // Only the first error is reported, since the others mostly follow from it.
  const [first] = errors;
  if (root && !first) return { root: convert(root) };
  const code = first ? jsonc.printParseErrorCode(first.error) : "ValueExpected";
  const reason = code.replace(/\B[A-Z]/g, " $&").toLowerCase();
  return { faults: [{ line: lineAt(first?.offset ?? 0), message: `This is not valid JSON: ${reason}.` }] };
}

function parseToml(text: string): ParsedTree {
  const toml = tomlLibrary();
  let document: unknown;
  try {
    document = toml.parse(text, { integersAsBigInt: true });
  } catch (error) {
    if (!(error instanceof toml.TomlError)) throw error;
    const reason = (error.message.split("\n", 1)[0] ?? "").replace(/^Invalid TOML document: /, "");
    return { faults: [{ line: error.line, message: `This is not valid TOML: ${reason}.` }] };
  }
  const unquote = (key: string): string => Object.keys(toml.parse(`${key} = 0`))[0] ?? key;
  return { root: convertToml(document, locateToml(text, unquote)) };
}

function convertToml(value: unknown, place: TomlLines): TreeNode {
  const { line, textLine } = place;
  const placeOf = (key: string | number): TomlLines => place.inner.get(key) ?? { line, inner: new Map() };
  if (Array.isArray(value)) {
    return { kind: "array", line, items: value.map((item, index) => convertToml(item, placeOf(index))) };
  }
  if (typeof value !== "object" || value === null || value instanceof Date) {
    return {
      kind: "text",
      line: textLine ?? line,
      text: scalarText(value),
      spansLines: textLine !== undefined,
    };
  }
  const members = Object.entries(value).map(([key, member]) => ({
    key,
    line: placeOf(key).line,
    value: convertToml(member, placeOf(key)),
  }));
  return { kind: "table", line, members };
}

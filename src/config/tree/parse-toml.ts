import { tomlLibrary } from "../../base/libraries.js";
import { locateToml, type TomlPlace } from "./toml-lines.js";
import { scalarText, type ParsedTree, type TreeNode } from "./tree.js";

export function parseToml(text: string): ParsedTree {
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
  return { root: convert(document, locateToml(text, unquote)) };
}

function convert(value: unknown, place: TomlPlace): TreeNode {
  const { line, textLine } = place;
  const placeOf = (key: string | number): TomlPlace => place.inner.get(key) ?? { line, inner: new Map() };
  if (Array.isArray(value)) {
    return { kind: "array", line, items: value.map((item, index) => convert(item, placeOf(index))) };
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
    value: convert(member, placeOf(key)),
  }));
  return { kind: "table", line, members };
}

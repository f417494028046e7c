import type * as Jsonc from "jsonc-parser";
import { jsoncLibrary } from "../../base/libraries.js";
import { lineFinder } from "../../base/lines.js";
import { scalarText, type ParsedTree, type TreeNode } from "./tree.js";

/** Comments and trailing commas are accepted. */
export function parseJson(text: string): ParsedTree {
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

  // The errors after the first are mostly its echoes.
  const [first] = errors;
  if (root && !first) return { root: convert(root) };
  const code = first ? jsonc.printParseErrorCode(first.error) : "ValueExpected";
  const reason = code.replace(/\B[A-Z]/g, " $&").toLowerCase();
  return { faults: [{ line: lineAt(first?.offset ?? 0), message: `This is not valid JSON: ${reason}.` }] };
}

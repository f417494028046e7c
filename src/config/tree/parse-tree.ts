import { MERGE_CONFLICT, withPlainSpaces } from "../reading.js";
import { parseJson } from "./parse-json.js";
import { parseToml } from "./parse-toml.js";
import type { ParsedTree, TreeFormat } from "./tree.js";

export function parseTree(text: string, format: TreeFormat): ParsedTree {
  const parse = format === "toml" ? parseToml : parseJson;
  try {
    const strict = parse(text);
    // Text that was pasted from a web page looks right, and so must read right.
    const parsed = "root" in strict ? strict : parse(withPlainSpaces(text).replace(/\r(?!\n)/g, "\n"));
    if ("root" in parsed) return parsed;
    const marker = text.split("\n").findIndex((line) => /^<{7}(?:\s|$)/.test(line));
    return marker === -1 ? parsed : { faults: [{ line: marker + 1, message: MERGE_CONFLICT }] };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return { faults: [{ line: 1, message: "Its values are nested too deep to be read." }] };
  }
}

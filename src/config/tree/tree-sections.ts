import type { Diagnostic } from "../../base/diagnostic.js";
import { splitLines } from "../../base/lines.js";
import type { RawLine, RawOption, RawSection } from "../raw-configuration.js";
import { withSuggestion } from "../../base/wording.js";
import {
  collectOptions,
  PROSE_OPTION,
  withoutOuterBlanks,
  withoutRepeatedIds,
  type FileSections,
} from "../reading.js";
import type { TreeMember, TreeNode } from "./parse-tree.js";

const LISTS_OF_SECTIONS = ["contracts", "groups"];
const DESCRIPTIONS = { text: "a single value", array: "a list", table: "a set of options", null: "null" };

/** Reads the `importlinter` table of a TOML or JSON file. */
export function readSections({ key, line, value }: TreeMember, faults: Diagnostic[]): FileSections {
  if (value.kind !== "table") {
    faults.push({ line, message: `'${key}' must hold options, but is ${DESCRIPTIONS[value.kind]}.` });
  }
  const members = value.kind === "table" ? value.members : [];
  const sectionsOf = (kind: "contract" | "group"): RawSection[] => {
    const [list, ...repeats] = members.filter((member) => member.key.toLowerCase() === `${kind}s`);
    for (const repeat of repeats) {
      const message = `'${kind}s' is already set on line ${list?.line ?? line}. Join them in one list.`;
      faults.push({ line: repeat.line, message });
    }
    return list ? withoutRepeatedIds(kind, readList(kind, list, faults), faults) : [];
  };
  const own = members.filter((member) => !LISTS_OF_SECTIONS.includes(member.key.toLowerCase()));
  return {
    session: { id: "", line, options: readOptions(own, faults) },
    contracts: sectionsOf("contract"),
    groups: sectionsOf("group"),
    faults,
  };
}

/** Reads contracts or groups from a list of tables, or from one table that has them by id. */
function readList(
  kind: "contract" | "group",
  { key, line, value }: TreeMember,
  faults: Diagnostic[],
): RawSection[] {
  let items: readonly { key?: string; line: number; value: TreeNode }[];
  if (value.kind === "array") items = value.items.map((item) => ({ line: item.line, value: item }));
  else if (value.kind === "table" && value.members.every((member) => member.value.kind === "table")) {
    items = value.members;
  } else {
    const message = `'${key}' must be a list of ${kind}s: [[tool.importlinter.${kind}s]] in TOML, [{ ... }] in JSON.`;
    faults.push({ line, message });
    return [];
  }
  return items.flatMap((item) => {
    if (item.value.kind !== "table") {
      const message = `A ${kind} must be a set of options, but this is ${DESCRIPTIONS[item.value.kind]}.`;
      faults.push({ line: item.line, message });
      return [];
    }
    const options = readOptions(item.value.members, faults);
    const written = options.get("id");
    options.delete("id");
    if (written?.isList) faults.push({ line: written.line, message: "'id' must be a single value." });
    const name = kind === "contract" ? options.get("name")?.lines[0]?.text : undefined;
    const id = written?.lines[0]?.text ?? item.key ?? name;
    if (id !== undefined) return [{ id, line: item.line, options }];
    const needed = kind === "contract" ? "a 'name' or an 'id'" : "an 'id'";
    faults.push({ line: item.line, message: `This ${kind} needs ${needed}.` });
    return [];
  });
}

function readOptions(members: readonly TreeMember[], faults: Diagnostic[]): Map<string, RawOption> {
  const entries = members.flatMap(({ key, line, value }) => {
    const items = value.kind === "array" ? value.items : [value];
    const misfit = items.find((item) => item.kind !== "text");
    if (misfit) {
      const example = key === "aliases" ? ` Write ["@ui/* -> src/ui/*"].` : "";
      const message = `'${key}' takes text, a number, true, false or a list of these, but has ${DESCRIPTIONS[misfit.kind]}${value.kind === "array" ? " in its list" : ""}.`;
      const fault = withSuggestion({ message }, key, LISTS_OF_SECTIONS, example);
      faults.push({ ...fault, line: fault.suggestion ? line : misfit.line });
      if (!items.some((item) => item.kind === "text")) return [];
    }
    const lines = items.flatMap((item) => linesOf(item, key.toLowerCase() === PROSE_OPTION));
    const isList = value.kind === "array" || lines.length > 1;
    return [[key, { line, lines, isList }] as const];
  });
  return collectOptions(entries, faults);
}

function linesOf(node: TreeNode, isProse: boolean): RawLine[] {
  if (node.kind !== "text") return [];
  const lines = splitLines(node.text).map((text, index) => ({
    text: text.trim(),
    line: node.line + (node.spansLines ? index : 0),
  }));
  const hasComments = lines.length > 1 && !isProse;
  return withoutOuterBlanks(hasComments ? lines.filter(({ text }) => !/^[#;]/.test(text)) : lines);
}

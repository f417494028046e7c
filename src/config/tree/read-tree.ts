import type { Diagnostic } from "../../base/diagnostic.js";
import { resemblesToolName, TOOL_NAME, type Reading } from "../reading.js";
import { parseTree } from "./parse-tree.js";
import { findTomlSlips } from "./toml-slips.js";
import { readSections } from "./tree-sections.js";
import { membersOf, type TreeFormat, type TreeMember } from "./tree.js";

/** A key that opens a table. It spares the parser on most shared files, and decides for broken ones. */
const TABLE_KEY = {
  json: /"([\w -]{8,16})"\s*:\s*[{[]/g,
  toml: /\btool["']?\s*\.\s*["']?([\w-]{8,16})|\b([\w-]{8,16})(?:\.\w|\]|\s*=\s*\{)/g,
};

/** Undefined if a shared file holds nothing of ours, whatever else is wrong with it. */
export function readTree(text: string, format: TreeFormat, isShared: boolean): Reading | undefined {
  const names = (): string[] =>
    Array.from(text.matchAll(TABLE_KEY[format]), (match) => match[1] ?? match[2] ?? "");
  const mayBeOurs = !isShared || names().some(resemblesToolName);
  if (!mayBeOurs && !text.includes(TOOL_NAME)) return undefined;

  const parsed = parseTree(text, format);
  if ("faults" in parsed) return mayBeOurs ? withoutSession(parsed.faults) : undefined;

  const top = membersOf(parsed.root);
  const tools = top.filter(({ key }) => format === "toml" && key.toLowerCase() === "tool");
  const underTool = tools.flatMap(({ value }) => membersOf(value));
  const isExact = ({ key }: TreeMember): boolean => key.toLowerCase() === TOOL_NAME;
  const [ours, ...others] = [...underTool, ...top]
    .filter((member) => isExact(member) || (member.value.kind === "table" && resemblesToolName(member.key)))
    .sort((a, b) => Number(isExact(b)) - Number(isExact(a)));

  const proper = format === "toml" ? `[tool.${TOOL_NAME}]` : `"${TOOL_NAME}"`;
  const faults = format === "toml" ? findTomlSlips(top, underTool, isShared) : [];
  if (!ours) return isShared ? undefined : withoutSession(faults);
  for (const member of [ours, ...others]) {
    const { key, line } = member;
    if (!isExact(member)) {
      const message = `Unknown name '${key}'. Did you mean ${proper}?`;
      faults.push({ code: "unknown-section", line, message, suggestion: { replaces: key, text: TOOL_NAME } });
    } else if (member !== ours) {
      faults.push({
        line,
        message: `'${key}' already starts on line ${ours.line}. Keep all of it under ${proper}.`,
      });
    }
  }
  return readSections(ours, faults);
}

function withoutSession(faults: readonly Diagnostic[]): Reading {
  return { session: undefined, contracts: [], groups: [], faults };
}

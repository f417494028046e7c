import { resemblesToolName, TOOL_NAME, type Fault, type Reading, withPlainSpaces } from "../reading.js";
import { parseJson } from "./parse-json.js";
import { parseToml } from "./parse-toml.js";
import { readSections } from "./tree-sections.js";
import type { ParsedTree, TreeMember, TreeNode } from "./tree.js";

/** A key that opens a table. It spares the parser on most shared files, and decides for broken ones. */
const TABLE_KEY = {
  json: /"([\w -]{8,16})"\s*:\s*[{[]/g,
  toml: /\btool["']?\s*\.\s*["']?([\w-]{8,16})|\b([\w-]{8,16})(?:\.\w|\]|\s*=\s*\{)/g,
};

/** Undefined if a shared file holds nothing of ours, whatever else is wrong with it. */
export function readTree(text: string, format: "toml" | "json", isShared: boolean): Reading | undefined {
  const names = (): string[] =>
    Array.from(text.matchAll(TABLE_KEY[format]), (match) => match[1] ?? match[2] ?? "");
  const mayBeOurs = !isShared || names().some(resemblesToolName);
  if (!mayBeOurs && !text.includes(TOOL_NAME)) return undefined;

  const parsed = parse(text, format);
  if ("faults" in parsed) return mayBeOurs ? withoutSession(parsed.faults) : undefined;

  const top = membersOf(parsed.root);
  const tools = top.filter(({ key }) => format === "toml" && key.toLowerCase() === "tool");
  const candidates = [...tools.flatMap(({ value }) => membersOf(value)), ...top];
  const isExact = ({ key }: TreeMember): boolean => key.toLowerCase() === TOOL_NAME;
  const [ours, ...others] = candidates
    .filter((member) => isExact(member) || (member.value.kind === "table" && resemblesToolName(member.key)))
    .sort((a, b) => Number(isExact(b)) - Number(isExact(a)));

  const proper = format === "toml" ? `[tool.${TOOL_NAME}]` : `"${TOOL_NAME}"`;
  const faults: Fault[] = [];
  if (format === "toml" && !isShared) {
    for (const { key, line } of candidates.filter((member) => isStray(member, top))) {
      faults.push({
        line,
        message: `'${key}' is outside ${proper}. Move it there; a contract starts with [[tool.${TOOL_NAME}.contracts]].`,
      });
    }
  }
  for (const { key, line } of format === "toml"
    ? candidates.filter((member) => isMisplaced(member, isShared))
    : []) {
    faults.push({
      line,
      message: `Unknown name '${key}'. A contract starts with [[tool.${TOOL_NAME}.contracts]].`,
    });
  }
  if (!ours) return isShared ? undefined : withoutSession(faults);
  for (const member of [ours, ...others]) {
    const { key, line } = member;
    if (!isExact(member)) faults.push({ line, message: `Unknown name '${key}'. Did you mean ${proper}?` });
    else if (member !== ours) {
      faults.push({
        line,
        message: `'${key}' already starts on line ${ours.line}. Keep all of it under ${proper}.`,
      });
    }
  }
  return readSections(ours, faults);
}

/** Contracts under a table that is nearly ours: `tools.importlinter`, `tool.importlinter-contracts`. */
function isMisplaced({ key, value }: TreeMember, isShared: boolean): boolean {
  if (resemblesToolName(key) || key.toLowerCase() === "tool") return false;
  const holds = (test: (inner: string) => boolean): boolean =>
    membersOf(value).some((member) => test(member.key));
  return (
    key.toLowerCase().startsWith(TOOL_NAME) ||
    holds((inner) => inner === TOOL_NAME && /^to+ls?$/i.test(key)) ||
    (!isShared && holds((inner) => inner === "contracts"))
  );
}

/** Our options and contracts at the top of a TOML file, where nothing would read them. */
function isStray(member: TreeMember, top: readonly TreeMember[]): boolean {
  const { key, value } = member;
  if (/^(?:contract|group)s?$/i.test(key)) return true;
  return top.includes(member) && value.kind !== "table" && key.toLowerCase() !== TOOL_NAME;
}

function parse(text: string, format: "toml" | "json"): ParsedTree {
  const marker = text.split("\n").findIndex((line) => /^<{7}(?:\s|$)/.test(line));
  try {
    const parser = format === "toml" ? parseToml : parseJson;
    const strict = parser(text);
    // Text that was pasted from a web page looks right, and so must read right.
    const parsed = "root" in strict ? strict : parser(withPlainSpaces(text).replace(/\r(?!\n)/g, "\n"));
    if ("root" in parsed || marker === -1) return parsed;
    return {
      faults: [
        { line: marker + 1, message: "This is a merge conflict marker. Resolve the conflict and remove it." },
      ],
    };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return { faults: [{ line: 1, message: "Its values are nested too deep to be read." }] };
  }
}

function membersOf(node: TreeNode): readonly TreeMember[] {
  return node.kind === "table" ? node.members : [];
}

function withoutSession(faults: readonly Fault[]): Reading {
  return { session: undefined, contracts: [], groups: [], faults };
}

import type { Diagnostic } from "../../base/diagnostic.js";
import { type FileSections, resemblesToolName, TOOL_NAME } from "../reading.js";
import { membersOf, parseTree, type TreeFormat, type TreeMember } from "./parse-tree.js";
import { readSections } from "./tree-sections.js";

/** Finds the keys that open a table. It tells without parsing whether a shared file, even a broken one, may be ours. */
const TABLE_KEY = {
  json: /"([\w -]{8,16})"\s*:\s*[{[]/g,
  toml: /\btool["']?\s*\.\s*["']?([\w-]{8,16})|\b([\w-]{8,16})(?:\.\w|\]|\s*=\s*\{)/g,
};

/** Returns `undefined` if a shared file has nothing of ours, even if the file is broken. */
export function readTree(text: string, format: TreeFormat, isShared: boolean): FileSections | undefined {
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
  const faults = format === "toml" ? findMisplacedKeys(top, underTool, isShared) : [];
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

function withoutSession(faults: readonly Diagnostic[]): FileSections {
  return { session: undefined, contracts: [], groups: [], faults };
}

const CONTRACT_HEADER = `[[tool.${TOOL_NAME}.contracts]]`;

/** Reports keys at the top of a TOML file, or under `tool`, that seem meant for us but would never be read. */
function findMisplacedKeys(
  top: readonly TreeMember[],
  underTool: readonly TreeMember[],
  isShared: boolean,
): Diagnostic[] {
  const members = [...underTool, ...top];
  const stray = isShared ? [] : members.filter((member) => isStray(member, top));
  const misplaced = members.filter((member) => isMisplaced(member, isShared));
  return [
    ...stray.map(({ key, line }) => ({
      line,
      message: `'${key}' is outside [tool.${TOOL_NAME}]. Move it there; a contract starts with ${CONTRACT_HEADER}.`,
    })),
    ...misplaced.map(({ key, line }) => ({
      line,
      message: `Unknown name '${key}'. A contract starts with ${CONTRACT_HEADER}.`,
    })),
  ];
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

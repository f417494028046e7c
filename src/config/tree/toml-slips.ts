import type { Diagnostic } from "../../base/diagnostic.js";
import { resemblesToolName, TOOL_NAME } from "../reading.js";
import { membersOf, type TreeMember } from "./tree.js";

const CONTRACT_HEADER = `[[tool.${TOOL_NAME}.contracts]]`;

/** What is meant for us, at the top of a TOML file or under `tool`, but stands where nothing would read it. */
export function findTomlSlips(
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

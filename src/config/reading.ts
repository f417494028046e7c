import type { Diagnostic } from "../base/diagnostic.js";
import type { RawLine, RawOption, RawSection } from "./raw-configuration.js";
import { closestTo } from "../base/wording.js";

/** The sections that the INI, TOML or JSON reader finds in a file. */
export interface FileSections {
  readonly session: RawSection | undefined;
  readonly contracts: readonly RawSection[];
  readonly groups: readonly RawSection[];
  readonly faults: readonly Diagnostic[];
}

export const TOOL_NAME = "importlinter";

/** The only built-in option that holds prose, so its lines may contain anything. */
export const PROSE_OPTION = "broken_contract_guidance";

export const MERGE_CONFLICT = "This is a merge conflict marker. Resolve the conflict and remove it.";

export function resemblesToolName(word: string): boolean {
  return closestTo(word, [TOOL_NAME, "lintimports"]) !== undefined;
}

/** Turns non-breaking spaces into spaces, and removes zero-width ones. */
export function withPlainSpaces(text: string): string {
  return text.replace(/[\u00a0\u2007\u202f]/g, " ").replace(/[\u200b\ufeff]/g, "");
}

export function withoutOuterBlanks(lines: readonly RawLine[]): RawLine[] {
  const hasText = ({ text }: RawLine): boolean => text !== "";
  return lines.slice(Math.max(0, lines.findIndex(hasText)), lines.findLastIndex(hasText) + 1);
}

/** Keeps the first of a repeated key, and reports the second. */
export function collectOptions(
  entries: Iterable<readonly [string, RawOption]>,
  faults: Diagnostic[],
): Map<string, RawOption> {
  const options = new Map<string, RawOption>();
  for (const [written, option] of entries) {
    const lowered = written.toLowerCase();
    const key = lowered === "root_package_name" ? "root_package" : lowered;
    const first = options.get(key);
    if (first) {
      const message = `'${key}' is already set on line ${first.line}. Keep one, or join their items in one list.`;
      faults.push({ code: "repeated-option", line: option.line, message });
    } else options.set(key, option);
  }
  return options;
}

export function withoutRepeatedIds(
  kind: "contract" | "group",
  sections: readonly RawSection[],
  faults: Diagnostic[],
): RawSection[] {
  const byId = new Map<string, RawSection>();
  for (const section of sections) {
    const first = byId.get(section.id);
    if (first) {
      const message = `The ${kind} id '${section.id}' is already used on line ${first.line}. Give each ${kind} its own id.`;
      faults.push({ code: "repeated-id", line: section.line, message });
    } else byId.set(section.id, section);
  }
  return [...byId.values()];
}

// Works out where the cursor is in a configuration. The text is read loosely, since it is faulty while it is typed.
import { at } from "../../base/collections.js";
import { jsoncLibrary } from "../../base/libraries.js";
import { splitAtCommas } from "../../base/value-syntax.js";
import { classifySection } from "../../config/ini/section-names.js";
import { TOOL_NAME } from "../../config/reading.js";

export interface CursorContext {
  readonly section: "session" | "contract" | "group";
  /** The values of each option that the section has, by its name in lower case. */
  readonly options: ReadonlyMap<string, readonly string[]>;
  /** The option whose value is being typed. `undefined` means that an option's name is being typed. */
  readonly option: string | undefined;
}

const KEY = /^\s*["']?(\w+)["']?\s*=|^(\w+)\s*:/;

export function contextInLines(
  lines: readonly string[],
  index: number,
  before: string,
  isToml: boolean,
): CursorContext | undefined {
  const isHeader = (line: string): boolean => /^\s*\[[^"',]*[\w"'].*\]\s*([#;].*)?$/.test(line);
  const start = lines.findLastIndex((line, other) => other <= index && isHeader(line));
  if (start < 0 || start === index || before.trimStart().startsWith("[")) return undefined;
  const end = lines.findIndex((line, other) => other > index && isHeader(line));
  const body = lines.slice(start + 1, end < 0 ? undefined : end);
  const section = sectionOf(/\[+(.*?)\]/.exec(at(lines, start))?.[1] ?? "", isToml);
  if (!section) return undefined;

  const above = [...lines.slice(start + 1, index), before];
  const last = above.findLastIndex((line) => KEY.test(line));
  const value = above.slice(last).join("\n");
  const goesOn = isToml ? isOpen(value) : depthOf(before) > depthOf(value);
  const isValue = last >= 0 && (last === above.length - 1 || goesOn);
  return { section, options: optionsInLines(body), option: isValue ? keyOf(at(above, last)) : undefined };
}

function optionsInLines(lines: readonly string[]): Map<string, string[]> {
  const options = new Map<string, string[]>();
  let values: string[] = [];
  for (const line of lines) {
    const key = keyOf(line);
    if (key !== undefined) options.set(key, (values = []));
    const bare = line
      .replace(KEY, "")
      .replace(/(^|\s)[#;].*|["']|^\s*\[(?=\s*(["']|$))|(?<=["']|^)\s*,?\s*\]/g, "");
    values.push(...splitAtCommas(bare));
  }
  return options;
}

function sectionOf(header: string, isToml: boolean): CursorContext["section"] | undefined {
  if (!isToml) {
    const { kind } = classifySection(header);
    return kind === "foreign" ? undefined : kind === "defaults" ? "contract" : kind;
  }
  return sectionAt(
    header
      .replace(/^\s*tool\s*\./, "")
      .split(".")
      .map((part) => part.trim()),
  );
}

function sectionAt([tool, list]: readonly unknown[]): CursorContext["section"] | undefined {
  if (tool !== TOOL_NAME) return undefined;
  return list === "contracts" ? "contract" : list === "groups" ? "group" : "session";
}

export function contextInJson(
  lines: readonly string[],
  index: number,
  character: number,
): CursorContext | undefined {
  const { getLocation, parse } = jsoncLibrary();
  const text = lines.join("\n");
  const offset = lines.slice(0, index).reduce((sum, line) => sum + line.length + 1, character);
  const { path: steps, isAtPropertyKey } = getLocation(text, offset);
  const section = sectionAt(steps.length > 2 ? steps : steps.slice(0, 1));
  const depth = section === "session" ? 1 : 3;
  if (!section || steps.length <= depth) return undefined;
  const optionsIn = (value: unknown): Record<string, unknown> => Object(value) as Record<string, unknown>;
  const options = steps
    .slice(0, depth)
    .reduce((outer, step) => optionsIn(outer[step]), optionsIn(parse(text)));
  return {
    section,
    options: new Map(
      Object.entries(options).map(([key, value]) => [key.toLowerCase(), [value].flat().map(String)]),
    ),
    option: isAtPropertyKey ? undefined : String(steps[depth]).toLowerCase(),
  };
}

function keyOf(line: string): string | undefined {
  const match = KEY.exec(line);
  return (match?.[1] ?? match?.[2])?.toLowerCase();
}

function depthOf(text: string): number {
  return text.length - text.trimStart().length;
}

/** Whether a TOML value is an array or a text that has not ended. */
function isOpen(value: string): boolean {
  const bare = value.replace(/"""[^]*?"""|"(?!"")[^"\n]*"|'[^'\n]*'|#.*/g, "");
  return bare.includes('"""') || bare.split("[").length > bare.split("]").length;
}

import path from "node:path";
import { at } from "../../base/collections.js";
import { jsoncLibrary } from "../../base/libraries.js";
import { type Position, splitLines } from "../../base/lines.js";
import type { Fields } from "../../config/fields/field.js";
import { classifySection } from "../../config/ini/section-names.js";
import { idPrefixesOf, type RawSection } from "../../config/raw-configuration.js";
import { PROSE_OPTION, TOOL_NAME } from "../../config/reading.js";
import { COMMON_OPTIONS, SETTINGS } from "../../config/settings.js";
import { GROUP_OPTIONS } from "../../engine/groups.js";
import { BUILT_IN, loadContractTypes } from "../../engine/plugins/contract-types.js";
import type { Session } from "../../engine/session.js";
import { requireConfiguration } from "../../engine/setup.js";
import { isExternal } from "../../graph/store.js";
import type { TextRange } from "../../scan/source-facts.js";

export interface Completion {
  readonly label: string;
  readonly kind: "type" | "option" | "value" | "folder" | "file" | "package";
  readonly detail?: string | undefined;
  readonly range: TextRange;
  readonly text: string;
}

/** Where the cursor is. The text is read loosely, since a configuration is faulty while it is typed. */
interface Context {
  readonly section: "session" | "contract" | "group";
  /** Those that the section has, with the contract's type. */
  readonly keys: readonly string[];
  readonly type: string | undefined;
  /** The option whose value is being typed. None, if it is an option's name. */
  readonly option: string | undefined;
}

/** The project as the file sees it: an included one has types of its own, and reads names from its folder. */
interface View {
  readonly session: Session;
  readonly section: RawSection;
}

type Choice = Pick<Completion, "label" | "kind" | "detail">;

const FREE_TEXT = ["id", "name", PROSE_OPTION];
const WORD_BEFORE = /[^\s,|"'=[\]{()!>]*$/;
const WORD_AFTER = /^[^\s,|"'=:[\]{}()]*/;
const KEY = /^\s*["']?(\w+)["']?\s*=|^(\w+)\s*:/;

/** What may be written at a place in a configuration. Without a session, only what needs no project. */
export async function completionsAt(
  file: string,
  text: string,
  { line, column }: Position,
  session: Session | undefined,
): Promise<Completion[]> {
  const lines = splitLines(text);
  const own = lines[line - 1] ?? "";
  const [before, after] = [own.slice(0, column - 1), own.slice(column - 1)];
  const format = path.extname(file).toLowerCase();
  const context =
    format === ".json"
      ? contextInJson(lines, line - 1, column - 1)
      : contextInLines(lines, line - 1, before, format === ".toml");
  if (!context || /(^|\s)[#;]/.test(before.replace(/"[^"]*("|$)/g, ""))) return [];

  const typed = WORD_BEFORE.exec(before)?.[0] ?? "";
  const rest = WORD_AFTER.exec(after)?.[0] ?? "";
  const range = { line, column: column - typed.length, endLine: line, endColumn: column + rest.length };
  const isInQuotes = before.replace(/"[^"]*"|'[^']*'/g, "").search(/["']/) >= 0;
  const spelt = ({ label, kind }: Choice): string => {
    if (isInQuotes) return label;
    if (format !== ".json" && kind === "option")
      return after.slice(rest.length).trim() ? label : `${label} = `;
    const needsQuotes = [".json", ".toml"].includes(format) && !["true", "false"].includes(label);
    return needsQuotes ? JSON.stringify(label) : label;
  };
  const choices = await choicesFor(context, typed, session && viewFrom(file, session));
  return choices.map((choice) => ({ ...choice, range, text: spelt(choice) }));
}

async function choicesFor(context: Context, typed: string, view: View | undefined): Promise<Choice[]> {
  const { section, keys, type, option } = context;
  const types = view ? (await loadContractTypes(view.session)).typesFor(view.section) : BUILT_IN;
  const ofContract = { ...COMMON_OPTIONS, ...types.get(type ?? "")?.contractClass.fields };
  const fields: Fields = { session: SETTINGS, group: GROUP_OPTIONS, contract: ofContract }[section];
  if (option === undefined) {
    return Object.entries(fields)
      .filter(([key]) => key === typed || !keys.includes(key.toLowerCase()))
      .map(([label, { required }]) => ({ label, kind: "option", detail: required ? "required" : undefined }));
  }
  if (section === "contract" && option === "type")
    return Array.from(types.keys(), (label) => ({ label, kind: "type" }));
  const field = Object.entries(fields).find(([key]) => key.toLowerCase() === option)?.[1];
  if (field?.choices) return field.choices.map((label) => ({ label, kind: "value" }));
  return view && !FREE_TEXT.includes(option) ? namesStartingAs(typed, view) : [];
}

function viewFrom(file: string, session: Session): View {
  const { session: settings, inclusions, contracts, groups } = requireConfiguration(session);
  const sections = [
    ...contracts,
    ...groups,
    ...inclusions.map((inclusion) => ({ ...inclusion.session, inclusion })),
  ];
  return { session, section: sections.find(({ source }) => source?.path === file) ?? settings };
}

/** One folder at a time, as a project has too many modules to list. */
function namesStartingAs(typed: string, { session: { scan, configuration }, section }: View): Choice[] {
  if (typed.startsWith("tag:")) {
    const tags = new Set([...scan.projects().tags.values()].flat());
    return Array.from(tags, (tag) => ({ label: `tag:${tag}`, kind: "value" }));
  }
  const [, prefix = "", folder = ""] = /^((?:folder:)?\/?)(.*\/)?/.exec(typed) ?? [];
  const home =
    section.inclusion && !prefix.endsWith("/") ? `${section.inclusion.folder}/`.replace(/^\.\//, "") : "";
  const found = new Map<string, Choice["kind"]>();
  for (const module of scan.store.modules) {
    if (!isExternal(module) && !module.name.startsWith(home)) continue;
    const name = isExternal(module) ? module.name : module.name.slice(home.length);
    if (!name.startsWith(folder) || name.startsWith(".")) continue;
    const end = name.indexOf("/", folder.length);
    if (isExternal(module)) found.set(name, "package");
    else if (end >= 0) found.set(name.slice(0, end), "folder");
    else if (!found.has(name)) found.set(name, module.kind === "folder" ? "folder" : "file");
  }
  for (const { id, inclusion } of folder ? [] : (configuration?.groups ?? [])) {
    const own = inclusion?.prefix ?? "";
    if (idPrefixesOf(section).includes(own)) found.set(`$${id.slice(own.length)}`, "value");
  }
  return Array.from(found, ([name, kind]) => ({ label: prefix + name, kind }));
}

function contextInLines(
  lines: readonly string[],
  index: number,
  before: string,
  isToml: boolean,
): Context | undefined {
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
  const typeLine = body.find((line) => keyOf(line) === "type");
  return {
    section,
    keys: body.flatMap((line) => keyOf(line) ?? []),
    type: typeLine && /[=:]\s*["']?([^\s"']+)/.exec(typeLine)?.[1],
    option: isValue ? keyOf(at(above, last)) : undefined,
  };
}

function sectionOf(header: string, isToml: boolean): Context["section"] | undefined {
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

function sectionAt([tool, list]: readonly unknown[]): Context["section"] | undefined {
  if (tool !== TOOL_NAME) return undefined;
  return list === "contracts" ? "contract" : list === "groups" ? "group" : "session";
}

function contextInJson(lines: readonly string[], index: number, character: number): Context | undefined {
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
    keys: Object.keys(options),
    type: typeof options.type === "string" ? options.type : undefined,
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

import path from "node:path";
import { at, groupBy } from "../../base/collections.js";
import { type Position, splitLines } from "../../base/lines.js";
import { code } from "../../base/markdown.js";
import type { Field, Fields } from "../../config/fields/field.js";
import { idPrefixesOf, type RawSection } from "../../config/raw-configuration.js";
import { COMMON_OPTIONS, SETTINGS } from "../../config/settings.js";
import { GROUP_OPTIONS } from "../../engine/groups.js";
import { BUILT_IN, loadContractTypes } from "../../engine/plugins/contract-types.js";
import type { Session } from "../../engine/session.js";
import { requireConfiguration } from "../../engine/setup.js";
import { isExternal } from "../../graph/store.js";
import type { TextRange } from "../../scan/source-facts.js";
import { contextInJson, contextInLines, type CursorContext } from "./cursor-context.js";

export interface Completion {
  readonly label: string;
  readonly kind: "type" | "option" | "value" | "folder" | "file" | "package";
  readonly detail?: string | undefined;
  /** What an option means, in Markdown. */
  readonly documentation?: string | undefined;
  readonly range: TextRange;
  readonly text: string;
}

/** The project as the file sees it: an included one has types of its own, and reads names from its folder. */
interface View {
  readonly session: Session;
  readonly section: RawSection;
}

type Choice = Pick<Completion, "label" | "kind" | "detail" | "documentation">;

/** The options that hold paths inside the modules of another option, with the name of that option. */
const RELATIVE_TO = new Map([
  ...["layers", "closed_layers", "exhaustive_ignores"].map((option) => [option, "containers"] as const),
  ["entry_points", "modules"],
]);
/** The options that hold names, though their fields do not check them as they are read. */
const WITH_MODULES = [
  ...RELATIVE_TO.keys(),
  "root_package",
  "root_packages",
  "exclude",
  "paths",
  "aliases",
  "expose",
  "rules",
  "ignore_imports",
];
const WITH_PACKAGES = ["rules", "ignore_imports", "ignore_packages", "forbidden_specifiers"];
const WORD_BEFORE = /[^\s,|"'=[\]{()!>]*$/;
const WORD_AFTER = /^[^\s,|"'=:[\]{}()]*/;

/** What may be written at a place in a configuration. Without a session, it offers no modules or custom types. */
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
  const choices = await choicesFor(context, before, session && viewFrom(file, session));
  return choices.map((choice) => ({ ...choice, range, text: spelt(choice) }));
}

/** What the option means whose name is at a place in a configuration. */
export async function optionHoverAt(
  ...[file, text, position, session]: Parameters<typeof completionsAt>
): Promise<{ range: TextRange; markdown: string }[]> {
  const line = splitLines(text)[position.line - 1] ?? "";
  const start = line.slice(0, position.column - 1).search(/\w*$/);
  const name = /^\w+(?=["']?\s*[=:])/.exec(line.slice(start))?.[0] ?? "";
  const end = { line: position.line, column: start + name.length + 1 };
  const completions = name === "" ? [] : await completionsAt(file, text, end, session);
  return completions.flatMap(({ label, range, documentation }) =>
    documentation && label.toLowerCase() === name.toLowerCase()
      ? { range, markdown: `${documentation}\n` }
      : [],
  );
}

function describeField({ description, default: value }: Field<unknown>): string | undefined {
  // A user's own field may have a `description` of any type.
  if (typeof description !== "string") return undefined;
  const shown =
    Symbol.iterator in Object(value) && typeof value !== "string"
      ? [...(value as Iterable<unknown>)]
      : [value];
  const text = shown.filter((each) => typeof each !== "object").join(", ");
  return text === "" ? description : `${description} The default is ${code(text)}.`;
}

async function choicesFor(context: CursorContext, before: string, view: View | undefined): Promise<Choice[]> {
  const { section, options, option } = context;
  const typed = WORD_BEFORE.exec(before)?.[0] ?? "";
  const types = view ? (await loadContractTypes(view.session)).typesFor(view.section) : BUILT_IN;
  const ofContract = {
    ...COMMON_OPTIONS,
    ...types.get(options.get("type")?.[0] ?? "")?.contractClass.fields,
  };
  const fields: Fields = { session: SETTINGS, group: GROUP_OPTIONS, contract: ofContract }[section];
  if (option === undefined) {
    return Object.entries(fields)
      .filter(([key]) => key.toLowerCase() === typed.toLowerCase() || !options.has(key.toLowerCase()))
      .map(([label, field]) => ({
        label,
        kind: "option",
        detail: field.required ? "required" : undefined,
        documentation: describeField(field),
      }));
  }
  if (section === "contract" && option === "type")
    return Array.from(types.keys(), (label) => ({ label, kind: "type" }));
  const field = Object.entries(fields).find(([key]) => key.toLowerCase() === option)?.[1];
  if (field?.choices) return field.choices.map((label) => ({ label, kind: "value" }));
  if (!view || !field) return [];
  const containers = options.get(RELATIVE_TO.get(option) ?? "") ?? [];
  // A layer must exist in every container, unless parentheses make it optional.
  const isRequired = option === "layers" && !before.endsWith(`(${typed}`);
  if (containers.length > 0) return namesInside(containers, typed, isRequired, view);
  const checksModules = isRefusedAsMissing(field, "./no/such/module", view);
  const isImporter = ["rules", "ignore_imports"].includes(option) && !before.includes("->");
  const takesPackages = checksModules
    ? !isRefusedAsMissing(field, "npm:no-such-package", view)
    : WITH_PACKAGES.includes(option) && !isImporter;
  const takesModules = checksModules || WITH_MODULES.includes(option);
  return namesStartingAs(typed, view).filter(({ kind }) =>
    kind === "package" ? takesPackages : takesModules,
  );
}

/** Tries a name on a field. That shows which kinds of name it takes, even if it belongs to a custom contract. */
function isRefusedAsMissing(field: Field<unknown>, text: string, { session, section }: View): boolean {
  const codes: string[] = [];
  const context = { project: session.projectOf(section), report: ({ code = "" }) => codes.push(code) };
  field.read({ line: 1, lines: [{ text, line: 1 }], isList: false }, context);
  return codes.includes("missing-module");
}

/** The paths that can follow what is typed, inside any of the containers or inside all of them. */
function namesInside(
  containers: readonly string[],
  typed: string,
  inAll: boolean,
  { session, section }: View,
): Choice[] {
  const units = session.projectOf(section).selectUnits(containers);
  const folder = typed.slice(0, typed.lastIndexOf("/") + 1);
  const choices = units.flatMap(({ name, modules }) => {
    const inside = [...modules].flatMap((module) =>
      module.startsWith(`${name}/`) ? module.slice(name.length + 1) : [],
    );
    return childrenOf(folder, inside);
  });
  const byLabel = [...groupBy(choices, ({ label }) => label).values()];
  return byLabel.flatMap((same) => (inAll && same.length < units.length ? [] : at(same, 0)));
}

/** The files and folders right under a folder, since a project has too many modules to list at once. */
function childrenOf(folder: string, modules: readonly string[]): Choice[] {
  const kinds = new Map<string, Choice["kind"]>();
  for (const name of modules.filter((each) => each.startsWith(folder) && !each.startsWith("."))) {
    const end = name.indexOf("/", folder.length);
    if (end >= 0) kinds.set(name.slice(0, end), "folder");
    else if (!kinds.has(name)) kinds.set(name, "file");
  }
  return Array.from(kinds, ([label, kind]) => ({ label, kind }));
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

/** The tags, modules, groups and packages that can follow what is typed. */
function namesStartingAs(typed: string, { session: { scan, configuration }, section }: View): Choice[] {
  if (typed.startsWith("tag:")) {
    const tags = new Set([...scan.projects().tags.values()].flat());
    return Array.from(tags, (tag) => ({ label: `tag:${tag}`, kind: "value" }));
  }
  const [, prefix = "", folder = ""] = /^((?:folder:)?\/?)(.*\/)?/.exec(typed) ?? [];
  const home =
    section.inclusion && !prefix.endsWith("/") ? `${section.inclusion.folder}/`.replace(/^\.\//, "") : "";
  const { modules } = scan.store;
  const own = modules.flatMap((each) =>
    !isExternal(each) && each.name.startsWith(home) ? each.name.slice(home.length) : [],
  );
  const groups = (folder ? [] : (configuration?.groups ?? [])).flatMap(({ id, inclusion }): Choice[] => {
    const idPrefix = inclusion?.prefix ?? "";
    return idPrefixesOf(section).includes(idPrefix)
      ? [{ label: `$${id.slice(idPrefix.length)}`, kind: "value" }]
      : [];
  });
  const packages = modules
    .filter((each) => prefix === "" && isExternal(each) && each.name.startsWith(folder))
    .map(({ name }): Choice => ({ label: name, kind: "package" }));
  return [...childrenOf(folder, own), ...groups, ...packages].map(({ label, kind }) => ({
    label: prefix + label,
    kind,
  }));
}

import type { Diagnostic } from "../base/diagnostic.js";
import type { Fields, OptionsOf } from "./fields/field.js";
import type { Project } from "../select/project.js";
import { aboutOption, type ConfigurationFile, type RawOption, type RawSection } from "./raw-configuration.js";
import { closestTo } from "../base/wording.js";

/** A shorter key in `[DEFAULT]` is not taken for a typo, since it can resemble an option by chance. */
const MIN_SUSPECT_KEY_LENGTH = 10;

export interface ReadSection<F extends Fields> {
  /** Where there is a fault of severity `error`, a required value may be missing. */
  readonly values: OptionsOf<F>;
  readonly faults: readonly Diagnostic[];
  /** The options that an unknown key was probably meant to be. */
  readonly misspelt: ReadonlySet<string>;
}

export interface SectionContext {
  readonly project?: Project | undefined;
  /** Keys that are read elsewhere. With `any`, no key is unknown. */
  readonly otherKeys?: readonly string[] | "any";
}

/** Gives a section's options their types, and finds every fault in them. */
export function readSection<F extends Fields>(
  section: RawSection,
  fields: F,
  { project, otherKeys = [] }: SectionContext = {},
): ReadSection<F> {
  const faults = indentedOptions(section, fields);
  const misspelt = new Set<string>();
  const known = [
    ...Object.keys(fields).map((key) => key.toLowerCase()),
    ...(otherKeys === "any" ? [] : otherKeys),
  ];
  const missing = known.filter((key) => fields[key]?.required && !section.options.has(key));
  for (const [key, { inherited, isVariable, mayBelongTo }] of section.options) {
    if (isVariable || known.includes(key)) continue;
    if (otherKeys === "any" && !closestTo(key, missing)) continue;
    // A default may be meant for other sections, so it is reported only if it looks like a typo of an option here.
    if (inherited && (key.length < MIN_SUSPECT_KEY_LENGTH || !closestTo(key, known))) continue;
    const meant =
      closestTo(key, known) ??
      known.find((other) => other.endsWith(`_${key}`) || other.startsWith(`${key}_`));
    if (meant !== undefined) misspelt.add(meant);
    const otherwise =
      mayBelongTo === undefined
        ? `The options here are ${known.join(", ")}.`
        : `If this line belongs to '${mayBelongTo}', indent it.`;
    const hint = meant === undefined ? otherwise : `Did you mean '${meant}'?`;
    faults.push({
      code: "unknown-option",
      message: `Unknown option '${key}'. ${hint}`,
      severity: "error",
      ...placeOfOption(section, key),
      item: key,
      suggestion: meant === undefined ? undefined : { replaces: key, text: meant },
    });
  }

  const values: Record<string, unknown> = {};
  for (const [key, field] of Object.entries(fields)) {
    const option = section.options.get(key.toLowerCase());
    const faultsBefore = faults.length;
    const report = (fault: Diagnostic, line: number): void => {
      faults.push({
        code: "invalid-value",
        ...fault,
        message: aboutOption(section, key, fault.message),
        option: key,
        file: sourceOf(section, key)?.file,
        line,
      });
    };
    values[key] = (option && field.read(option, { project, report })) ?? field.default;
    if (
      values[key] === undefined &&
      field.required &&
      faults.length === faultsBefore &&
      !misspelt.has(key.toLowerCase())
    ) {
      const message = option
        ? `${key}: It is empty, and needs a value.`
        : `The option '${key}' is missing. Add it to this section.`;
      faults.push({ code: "missing-option", message, severity: "error", ...placeOfOption(section, key) });
    }
  }
  return { values: values as OptionsOf<F>, faults, misspelt };
}

/** Reports the lines of a value that are really options of the section, indented by mistake. */
function indentedOptions({ options }: RawSection, fields: Fields): Diagnostic[] {
  const unset = new Set(
    Object.keys(fields)
      .map((key) => key.toLowerCase())
      .filter((key) => !options.has(key) || options.get(key)?.inherited),
  );
  return [...options].flatMap(([outer, option]) => {
    if (!option.isIndented || outer === "contract_types") return [];
    return option.lines.flatMap(({ text, line }): Diagnostic[] => {
      // A colon followed by several words is prose, not an option.
      const key = /^([a-z_]\w*)\s*(?:=(?!>)|:\s+\S*[^\s.!?]$)/i.exec(text)?.[1]?.toLowerCase();
      if (line === option.line || key === undefined || !unset.has(key)) return [];
      const message = `'${key}' is indented, so it would be part of '${outer}'. Line it up with the other options.`;
      return [
        { code: "indented-option", message, severity: "error", file: option.source?.file, line, item: key },
      ];
    });
  });
}

/** The file that an option is written in, else that of its section. */
export function sourceOf(section: RawSection, key?: string): ConfigurationFile | undefined {
  return section.options.get(key?.toLowerCase() ?? "")?.source ?? section.source;
}

/** The file that a line number from a contract refers to. With `extends`, it may be that of an inherited option. */
export function sourceAt(
  { options, source, line: header }: RawSection,
  line: number,
): ConfigurationFile | undefined {
  const holders = [...options.values()].filter(({ lines }) => lines.some((each) => each.line === line));
  return (
    (holders.find(({ isList }) => isList) ?? (line === header ? undefined : holders[0]))?.source ?? source
  );
}

/** The place of the option's item that contains the text. It falls back to the option, and then to the section. */
export function placeOfOption(
  section: RawSection,
  key?: string,
  item?: string,
): { file: string | undefined; line: number } {
  return { file: sourceOf(section, key)?.file, line: lineOf(section, key, item) };
}

/** Each option's lines by their text. They are cached, since a list can have thousands of items to look up. */
const squeezedLines = new WeakMap<RawOption, ReadonlyMap<string, number>>();

function lineOf(section: RawSection, key?: string, item?: string): number {
  const option = key === undefined ? undefined : section.options.get(key.toLowerCase());
  if (!option || item === undefined) return option?.line ?? section.line;
  const wanted = squeeze(item);
  const lines =
    squeezedLines.get(option) ??
    new Map(option.lines.toReversed().map(({ text, line }) => [squeeze(text), line]));
  squeezedLines.set(option, lines);
  const firstWhere = (holds: (text: string) => boolean): number | undefined =>
    [...lines].findLast(([text]) => holds(text))?.[1];
  return (
    lines.get(wanted) ??
    firstWhere((text) => text.split(/->|[,|#]/).includes(wanted)) ??
    firstWhere((text) => text.includes(wanted)) ??
    firstWhere((text) => text.endsWith("->") && wanted.startsWith(text)) ??
    option.line
  );
}

function squeeze(text: string): string {
  return text.replace(/[\s"']/g, "");
}

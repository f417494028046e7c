import type { Diagnostic } from "../base/diagnostic.js";
import type { Fields, OptionsOf } from "./fields/field.js";
import type { Project } from "../select/project.js";
import { aboutOption, type ConfigurationFile, type RawOption, type RawSection } from "./raw-configuration.js";
import { closestTo } from "../base/wording.js";

/** A short key can be near an option of another type by chance. */
const SHORTEST_TELLING_KEY = 10;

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
  const faults = swallowedOptions(section, fields);
  const misspelt = new Set<string>();
  const known = [
    ...Object.keys(fields).map((key) => key.toLowerCase()),
    ...(otherKeys === "any" ? [] : otherKeys),
  ];
  const missing = known.filter((key) => fields[key]?.required && !section.options.has(key));
  for (const [key, { inherited, isVariable, mayBelongTo }] of section.options) {
    if (isVariable || known.includes(key)) continue;
    if (otherKeys === "any" && !closestTo(key, missing)) continue;
    // A default may be meant for other sections, unless it is a slip for an option of this one.
    if (inherited && (key.length < SHORTEST_TELLING_KEY || !closestTo(key, known))) continue;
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
      ...placeOf(section, key),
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
      faults.push({ code: "missing-option", message, severity: "error", ...placeOf(section, key) });
    }
  }
  return { values: values as OptionsOf<F>, faults, misspelt };
}

/** Lines of a text or a list that are really options of the section, indented by mistake. */
function swallowedOptions({ options }: RawSection, fields: Fields): Diagnostic[] {
  const unset = new Set(
    Object.keys(fields)
      .map((key) => key.toLowerCase())
      .filter((key) => !options.has(key) || options.get(key)?.inherited),
  );
  return [...options].flatMap(([outer, option]) => {
    if (!option.isIndented || outer === "contract_types") return [];
    return option.lines.flatMap(({ text, line }): Diagnostic[] => {
      // After a colon, more than one word is a sentence.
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

/** The file that a contract means by a line of its configuration. The options that it inherits may be in another. */
export function sourceAt(
  { options, source, line: header }: RawSection,
  line: number,
): ConfigurationFile | undefined {
  const holders = [...options.values()].filter(({ lines }) => lines.some((each) => each.line === line));
  return (
    (holders.find(({ isList }) => isList) ?? (line === header ? undefined : holders[0]))?.source ?? source
  );
}

/** Where to blame an option's item that holds this text, else the option, else the section. */
export function placeOf(
  section: RawSection,
  key?: string,
  item?: string,
): { file: string | undefined; line: number } {
  return { file: sourceOf(section, key)?.file, line: lineOf(section, key, item) };
}

/** A list can have thousands of items, each asked about in turn. */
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

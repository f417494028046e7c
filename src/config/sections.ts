import type { Fields, OptionsOf } from "../model/fields/field.js";
import type { Diagnosis, Project } from "../model/project.js";
import type { RawSection } from "../model/raw-options.js";
import { closestTo } from "../model/wording.js";

/** A short key can be near an option of another type by chance. */
const SHORTEST_TELLING_KEY = 10;

export interface SectionFault extends Diagnosis {
  readonly line: number;
}

export interface ReadSection<F extends Fields> {
  /** Where there is a fault of severity `error`, a required value may be missing. */
  readonly values: OptionsOf<F>;
  readonly faults: readonly SectionFault[];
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
  const faults: SectionFault[] = [];
  const misspelt = new Set<string>();
  const known = [
    ...Object.keys(fields).map((key) => key.toLowerCase()),
    ...(otherKeys === "any" ? [] : otherKeys),
  ];
  for (const [key, { line, inherited, isVariable }] of section.options) {
    if (otherKeys === "any" || isVariable || known.includes(key)) continue;
    // A default may be meant for other sections, unless it is a slip for an option of this one.
    if (inherited && (key.length < SHORTEST_TELLING_KEY || !closestTo(key, known))) continue;
    const meant =
      closestTo(key, known) ??
      known.find((other) => other.endsWith(`_${key}`) || other.startsWith(`${key}_`));
    if (meant !== undefined) misspelt.add(meant);
    const hint =
      meant === undefined ? `The options here are ${known.join(", ")}.` : `Did you mean '${meant}'?`;
    faults.push({ message: `Unknown option '${key}'. ${hint}`, severity: "error", line });
  }

  const values: Record<string, unknown> = {};
  for (const [key, field] of Object.entries(fields)) {
    const option = section.options.get(key.toLowerCase());
    const faultsBefore = faults.length;
    const report = ({ message, severity }: Diagnosis, line: number): void => {
      faults.push({ message: `${key}: ${message}`, severity, line });
    };
    values[key] = (option && field.read(option, { project, report })) ?? field.default;
    if (values[key] === undefined && field.required && faults.length === faultsBefore && !misspelt.has(key)) {
      const message = option
        ? `${key}: It is empty, and needs a value.`
        : `The option '${key}' is missing. Add it to this section.`;
      faults.push({ message, severity: "error", line: option?.line ?? section.line });
    }
  }
  return { values: values as OptionsOf<F>, faults };
}

/** The line of an option's item that holds this text, else of the option, else of the section. */
export function lineOf(section: RawSection, key?: string, item?: string): number {
  const option = key === undefined ? undefined : section.options.get(key.toLowerCase());
  if (!option || item === undefined) return option?.line ?? section.line;
  const squeeze = (text: string): string => text.replace(/[\s"']/g, "");
  const wanted = squeeze(item);
  const holder =
    option.lines.find(({ text }) => squeeze(text) === wanted) ??
    option.lines.find(({ text }) =>
      squeeze(text)
        .split(/->|[,|#]/)
        .includes(wanted),
    ) ??
    option.lines.find(({ text }) => squeeze(text).includes(wanted)) ??
    option.lines.find(({ text }) => text.endsWith("->") && wanted.startsWith(squeeze(text)));
  return holder?.line ?? option.line;
}

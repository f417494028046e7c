import { at } from "../../base/collections.js";
import type { Diagnostic } from "../../base/diagnostic.js";
import { splitAtCommas, unquote, withoutComment } from "../../base/value-syntax.js";
import { withSuggestion } from "../../base/wording.js";
import type { ModulePair } from "../../graph/types.js";
import { diagnoseAlternatives } from "../../select/alternatives.js";
import type { DiagnosisOptions } from "../../select/project.js";
import type { RawLine, RawOption } from "../raw-configuration.js";
import { createField, type Field, type FieldContext, type FieldSettings, type FieldWith } from "./field.js";

const BOOLEANS = new Map([
  ...["true", "yes", "on", "1"].map((word) => [word, true] as const),
  ...["false", "no", "off", "0"].map((word) => [word, false] as const),
]);

/** The reason why a text is not a valid value of its field. */
class InvalidValue {
  constructor(readonly reason: string | Diagnostic) {}
}

/** The kinds of option that a contract can declare. Each takes `default`, `required` and `description`. */
export const fields = {
  /** One line, in which `#` is plain text. */
  string<const S extends FieldSettings<string>>(settings?: S): FieldWith<string, S> {
    return createField(settings, (option, context) => {
      const text = onlyLine(option, context)?.text;
      if (text === undefined) return undefined;
      const bare = withoutComment(text);
      return unquote(bare) === bare
        ? text.replace(/\s\s[#;]\s.*$/, "").trimEnd()
        : unquote(bare) || undefined;
    });
  },

  /** Any number of lines. */
  text<const S extends FieldSettings<string>>(settings?: S): FieldWith<string, S> {
    return createField(
      settings,
      ({ lines }) =>
        unquote(
          lines
            .map(({ text }) => text)
            .join("\n")
            .trim(),
        ) || undefined,
    );
  },

  boolean<const S extends FieldSettings<boolean>>(settings?: S): FieldWith<boolean, S> {
    const field = word<boolean, S>(
      settings,
      (text) => BOOLEANS.get(text.toLowerCase()) ?? new InvalidValue(`Write true or false, not '${text}'.`),
    );
    return { ...field, choices: ["true", "false"] };
  },

  integer<const S extends FieldSettings<number> & { readonly minimum?: number }>(
    settings?: S,
  ): FieldWith<number, S> {
    return word(settings, (text) => {
      if (!/^[+-]?\d{1,15}$/.test(text)) return new InvalidValue(`Write a whole number, not '${text}'.`);
      const minimum = settings?.minimum ?? -Infinity;
      return Number(text) >= minimum
        ? Number(text)
        : new InvalidValue(`Write a number that is at least ${minimum}.`);
    });
  },

  enum<const Value extends string, const S extends FieldSettings<NoInfer<Value>>>(
    values: readonly Value[],
    settings?: S,
  ): FieldWith<Value, S> {
    if (!(Symbol.iterator in Object(values)))
      throw new TypeError('fields.enum takes its values first: fields.enum(["a", "b"]).');
    const field = word<Value, S>(
      settings,
      (text) =>
        values.find((value) => value === text) ??
        values.find((value) => value.toLowerCase() === text.toLowerCase()) ??
        new InvalidValue(
          withSuggestion({ message: `'${text}' is not one of ${values.join(", ")}.` }, text, values),
        ),
    );
    return { ...field, choices: [...values] };
  },

  /** One module in any spelling. The value is its name in the graph. */
  module<const S extends FieldSettings<string>>(settings?: S): FieldWith<string, S> {
    return word(settings, (text, { project, report }, line) => {
      if (text.includes("*")) return new InvalidValue(`Name one module here, not the wildcard '${text}'.`);
      const diagnosis = project?.diagnose(text);
      if (diagnosis) report(diagnosis, line);
      const selected = [...(project?.select(text) ?? [])];
      // One name may select several scripts, such as `meta.d.ts` and `meta.mjs`. They count as one module.
      return selected.some((name, index) => index > 0 && !name.startsWith(`${at(selected, 0)}.`))
        ? new InvalidValue(`Name one module here; '${text}' is several.`)
        : (selected[0] ?? text);
    });
  },

  /** A name, wildcard or group as it was written, for `this.project.select`. */
  moduleExpression<const S extends FieldSettings<string> & Omit<DiagnosisOptions, "within">>(
    settings?: S,
  ): FieldWith<string, S> {
    return word(settings, (text, { project, report }, line) => {
      if (!project) return text;
      const diagnosis = project.diagnose(text, settings);
      for (const each of diagnosis ? [diagnosis] : diagnoseAlternatives(project, text, settings))
        report(each, line);
      return text;
    });
  },

  /** `importer -> imported`, with an expression on each side. */
  importExpression<const S extends FieldSettings<ModulePair>>(settings?: S): FieldWith<ModulePair, S> {
    return word(settings, (text) => {
      const [importer, imported, extra] = text.split("->").map((side) => unquote(side.trim()));
      if (importer && imported && extra === undefined) return { importer, imported };
      return new InvalidValue(`'${text}' needs the form 'a -> b', with one arrow.`);
    });
  },

  list<T, const S extends ListSettings<NoInfer<T>>>(
    item: Field<T>,
    settings?: S,
  ): FieldWith<readonly T[], S> {
    return collection(item, settings, (items): readonly T[] => [...items]);
  },

  set<T, const S extends ListSettings<NoInfer<T>>>(
    item: Field<T>,
    settings?: S,
  ): FieldWith<ReadonlySet<T>, S> {
    return collection(item, settings, (items): ReadonlySet<T> => new Set(items));
  },
};

/** An expression for modules of the project, which must exist. */
export const existingModule = fields.moduleExpression({ mustExist: true, projectOnly: true });

export interface ListSettings<T> extends FieldSettings<Iterable<T>> {
  /** With `line`, each line is one item, whatever commas and arrows it has. */
  readonly separator?: "comma" | "line";
}

function onlyLine({ lines }: RawOption, context: FieldContext): RawLine | undefined {
  const [first, second] = joinWrappedArrows(lines.filter(({ text }) => text !== ""));
  if (!second) return first;
  const message = `It takes one value, but '${second.text}' is a second. If that is an option, remove its indent.`;
  context.report({ message, severity: "error" }, second.line);
  return undefined;
}

/** A field whose value is one word or expression, perhaps quoted or followed by a comment. */
function word<T, Settings>(
  settings: FieldSettings<T> | undefined,
  parse: (text: string, context: FieldContext, line: number) => T | InvalidValue,
): FieldWith<T, Settings> {
  return createField(settings, (option, context) => {
    const isEmpty = option.lines.every(({ text }) => text === "");
    const only = onlyLine(option, context);
    const value = isEmpty
      ? new InvalidValue("It needs a value.")
      : only && parse(unquote(withoutComment(only.text).replace(/,$/, "")), context, only.line);
    if (!(value instanceof InvalidValue)) return value;
    const reason = typeof value.reason === "string" ? { message: value.reason } : value.reason;
    context.report({ ...reason, severity: "error" }, only?.line ?? option.line);
    return undefined;
  });
}

function collection<T, Collection, Settings>(
  item: Field<T>,
  settings: ListSettings<T> | undefined,
  collect: (items: Iterable<T>) => Collection,
): FieldWith<Collection, Settings> {
  if (!("read" in Object(item)))
    throw new TypeError("A list takes the field of its items first: fields.list(fields.string()).");
  const required = settings?.required ?? !(settings && "default" in settings);
  const description = settings?.description;
  return createField(
    settings?.default ? { default: collect(settings.default), description } : { required, description },
    (option, context) => {
      const lines = option.lines
        .map(({ text, line }) => ({ text: withoutComment(text), line }))
        .filter(({ text }) => text !== "" && !/^[#;](\s|$)/.test(text));
      const written =
        settings?.separator === "line"
          ? lines
          : joinWrappedArrows(lines).flatMap(({ text, line }) =>
              splitAtCommas(text).map((part) => ({ text: part, line })),
            );
      const distinct = new Map<string, T>();
      for (const { text, line } of written) {
        if (distinct.has(text)) continue;
        const value = item.read({ line, lines: [{ text, line }], isList: false }, context);
        if (value !== undefined) distinct.set(text, value);
      }
      return distinct.size > 0 ? collect(distinct.values()) : undefined;
    },
  );
}

/** Joins an import that was wrapped before or after its arrow. */
function joinWrappedArrows(lines: readonly RawLine[]): RawLine[] {
  const joined: RawLine[] = [];
  for (const current of lines) {
    const previous = joined.at(-1);
    const continues =
      current.text.startsWith("->") || (previous?.text.endsWith("->") && !current.text.includes("->"));
    if (previous && continues)
      joined[joined.length - 1] = { ...previous, text: `${previous.text} ${current.text}` };
    else joined.push(current);
  }
  return joined;
}

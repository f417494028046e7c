import type { ModulePair } from "../../graph/types.js";
import type { DiagnosisOptions } from "../project.js";
import type { RawLine, RawOption } from "../raw-options.js";
import { didYouMean } from "../wording.js";
import { createField, type Field, type FieldContext, type FieldSettings, type FieldWith } from "./field.js";
import { joinWrappedArrows, splitAtCommas, unquote, withoutComment } from "./value-syntax.js";

interface ListSettings<T> extends FieldSettings<Iterable<T>> {
  /** With `line`, each line is one item, whatever commas and arrows it has. */
  readonly separator?: "comma" | "line";
}

type Reject = (message: string) => undefined;

const BOOLEANS = new Map([
  ...["true", "yes", "on", "1"].map((word) => [word, true] as const),
  ...["false", "no", "off", "0"].map((word) => [word, false] as const),
]);

/** The kinds of option that a contract can declare. Each takes `{ default }` or `{ required: false }`. */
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
    return word(
      settings,
      (text, reject) => BOOLEANS.get(text.toLowerCase()) ?? reject(`Write true or false, not '${text}'.`),
    );
  },

  integer<const S extends FieldSettings<number> & { readonly minimum?: number }>(
    settings?: S,
  ): FieldWith<number, S> {
    return word(settings, (text, reject) => {
      if (!/^[+-]?\d{1,15}$/.test(text)) return reject(`Write a whole number, not '${text}'.`);
      const minimum = settings?.minimum ?? -Infinity;
      return Number(text) >= minimum ? Number(text) : reject(`Write a number that is at least ${minimum}.`);
    });
  },

  enum<const Value extends string, const S extends FieldSettings<NoInfer<Value>>>(
    values: readonly Value[],
    settings?: S,
  ): FieldWith<Value, S> {
    if (!(Symbol.iterator in Object(values)))
      throw new TypeError('fields.enum takes its values first: fields.enum(["a", "b"]).');
    return word<Value, S>(
      settings,
      (text, reject) =>
        values.find((value) => value === text) ??
        values.find((value) => value.toLowerCase() === text.toLowerCase()) ??
        reject(`'${text}' is not one of ${values.join(", ")}.${didYouMean(text, values)}`),
    );
  },

  /** One module in any spelling. The value is its name in the graph. */
  module<const S extends FieldSettings<string>>(settings?: S): FieldWith<string, S> {
    return word(settings, (text, reject, { project, report }, line) => {
      if (text.includes("*")) return reject(`Name one module here, not the wildcard '${text}'.`);
      const diagnosis = project?.diagnose(text);
      if (diagnosis) report(diagnosis, line);
      const selected = [...(project?.select(text) ?? [])];
      return selected.length > 1
        ? reject(`Name one module here; '${text}' is several.`)
        : (selected[0] ?? text);
    });
  },

  /** A name, wildcard or group as it was written, for `this.project.select`. */
  moduleExpression<const S extends FieldSettings<string> & Omit<DiagnosisOptions, "within">>(
    settings?: S,
  ): FieldWith<string, S> {
    return word(settings, (text, _reject, { project, report }, line) => {
      const diagnosis = project?.diagnose(text, settings);
      if (diagnosis) report(diagnosis, line);
      return text;
    });
  },

  /** `importer -> imported`, with an expression on each side. */
  importExpression<const S extends FieldSettings<ModulePair>>(settings?: S): FieldWith<ModulePair, S> {
    return word(settings, (text, reject) => {
      const [importer, imported, extra] = text.split("->").map((side) => unquote(side.trim()));
      if (importer && imported && extra === undefined) return { importer, imported };
      return reject(`'${text}' needs the form 'a -> b', with one arrow.`);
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
  parse: (text: string, reject: Reject, context: FieldContext, line: number) => T | undefined,
): FieldWith<T, Settings> {
  return createField(settings, (option, context) => {
    const { text, line } = onlyLine(option, context) ?? { text: undefined, line: option.line };
    const reject: Reject = (message) => void context.report({ message, severity: "error" }, line);
    if (option.lines.every((each) => each.text === "")) return reject("It needs a value.");
    return text === undefined
      ? undefined
      : parse(unquote(withoutComment(text).replace(/,$/, "")), reject, context, line);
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
  return createField(
    settings?.default ? { default: collect(settings.default) } : { required },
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

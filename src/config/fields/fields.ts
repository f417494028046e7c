import type { ModulePair } from "../../graph/types.js";
import type { DiagnosisOptions } from "../../select/project.js";
import { at } from "../../base/collections.js";
import { withSuggestion } from "../../base/wording.js";
import { createField, type Field, type FieldSettings, type FieldWith } from "./field.js";
import { collection, type ListSettings, onlyLine, Refusal, word } from "./shapes.js";
import { unquote, withoutComment } from "../../base/value-syntax.js";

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
    const field = word<boolean, S>(
      settings,
      (text) => BOOLEANS.get(text.toLowerCase()) ?? new Refusal(`Write true or false, not '${text}'.`),
    );
    return { ...field, choices: ["true", "false"] };
  },

  integer<const S extends FieldSettings<number> & { readonly minimum?: number }>(
    settings?: S,
  ): FieldWith<number, S> {
    return word(settings, (text) => {
      if (!/^[+-]?\d{1,15}$/.test(text)) return new Refusal(`Write a whole number, not '${text}'.`);
      const minimum = settings?.minimum ?? -Infinity;
      return Number(text) >= minimum
        ? Number(text)
        : new Refusal(`Write a number that is at least ${minimum}.`);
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
        new Refusal(
          withSuggestion({ message: `'${text}' is not one of ${values.join(", ")}.` }, text, values),
        ),
    );
    return { ...field, choices: [...values] };
  },

  /** One module in any spelling. The value is its name in the graph. */
  module<const S extends FieldSettings<string>>(settings?: S): FieldWith<string, S> {
    return word(settings, (text, { project, report }, line) => {
      if (text.includes("*")) return new Refusal(`Name one module here, not the wildcard '${text}'.`);
      const diagnosis = project?.diagnose(text);
      if (diagnosis) report(diagnosis, line);
      const selected = [...(project?.select(text) ?? [])];
      // `meta` may be `meta.d.ts` and `meta.mjs`.
      return selected.some((name, index) => index > 0 && !name.startsWith(`${at(selected, 0)}.`))
        ? new Refusal(`Name one module here; '${text}' is several.`)
        : (selected[0] ?? text);
    });
  },

  /** A name, wildcard or group as it was written, for `this.project.select`. */
  moduleExpression<const S extends FieldSettings<string> & Omit<DiagnosisOptions, "within">>(
    settings?: S,
  ): FieldWith<string, S> {
    return word(settings, (text, { project, report }, line) => {
      const diagnosis = project?.diagnose(text, settings);
      if (diagnosis) report(diagnosis, line);
      return text;
    });
  },

  /** `importer -> imported`, with an expression on each side. */
  importExpression<const S extends FieldSettings<ModulePair>>(settings?: S): FieldWith<ModulePair, S> {
    return word(settings, (text) => {
      const [importer, imported, extra] = text.split("->").map((side) => unquote(side.trim()));
      if (importer && imported && extra === undefined) return { importer, imported };
      return new Refusal(`'${text}' needs the form 'a -> b', with one arrow.`);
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

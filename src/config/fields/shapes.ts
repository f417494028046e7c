import type { Diagnostic } from "../../base/diagnostic.js";
import type { RawLine, RawOption } from "../raw-options.js";
import { createField, type Field, type FieldContext, type FieldSettings, type FieldWith } from "./field.js";
import { splitAtCommas, unquote, withoutComment } from "../../base/value-syntax.js";

export interface ListSettings<T> extends FieldSettings<Iterable<T>> {
  /** With `line`, each line is one item, whatever commas and arrows it has. */
  readonly separator?: "comma" | "line";
}

/** Why a text is no value of its field. */
export class Refusal {
  constructor(readonly reason: string | Diagnostic) {}
}

export function onlyLine({ lines }: RawOption, context: FieldContext): RawLine | undefined {
  const [first, second] = joinWrappedArrows(lines.filter(({ text }) => text !== ""));
  if (!second) return first;
  const message = `It takes one value, but '${second.text}' is a second. If that is an option, remove its indent.`;
  context.report({ message, severity: "error" }, second.line);
  return undefined;
}

/** A field whose value is one word or expression, perhaps quoted or followed by a comment. */
export function word<T, Settings>(
  settings: FieldSettings<T> | undefined,
  parse: (text: string, context: FieldContext, line: number) => T | Refusal,
): FieldWith<T, Settings> {
  return createField(settings, (option, context) => {
    const isEmpty = option.lines.every(({ text }) => text === "");
    const only = onlyLine(option, context);
    const value = isEmpty
      ? new Refusal("It needs a value.")
      : only && parse(unquote(withoutComment(only.text).replace(/,$/, "")), context, only.line);
    if (!(value instanceof Refusal)) return value;
    const reason = typeof value.reason === "string" ? { message: value.reason } : value.reason;
    context.report({ ...reason, severity: "error" }, only?.line ?? option.line);
    return undefined;
  });
}

export function collection<T, Collection, Settings>(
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

/** Joins an import that was wrapped before or after its arrow. */
export function joinWrappedArrows(lines: readonly RawLine[]): RawLine[] {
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

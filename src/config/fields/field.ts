import type { Diagnostic } from "../../base/diagnostic.js";
import type { Project } from "../../select/project.js";
import type { RawOption } from "../raw-configuration.js";

export interface FieldContext {
  /** `undefined` means that the source could not be scanned, so only the form of a value is checked. */
  readonly project: Project | undefined;
  readonly report: (diagnosis: Diagnostic, line: number) => void;
}

/** Turns an option's text into a value. */
export interface Field<T> {
  readonly required: boolean;
  readonly default: T | undefined;
  /** What the option means, in Markdown. An editor shows it in completions and hovers. */
  readonly description?: string | undefined;
  /** @internal The possible values, if there are few. An editor offers them. */
  readonly choices?: readonly string[];
  /** Returns `undefined` for an empty value, and for an invalid one after reporting it. */
  read(option: RawOption, context: FieldContext): T | undefined;
}

export type Fields = Readonly<Record<string, Field<unknown>>>;

export type OptionsOf<F extends Fields> = {
  readonly [Key in keyof F]: F[Key] extends Field<infer T> ? T : never;
};

export interface FieldSettings<T> {
  readonly default?: T;
  readonly required?: boolean;
  readonly description?: string | undefined;
}

/** A field whose option is `undefined` when left out, if its settings allow that. */
export type FieldWith<T, Settings> = Settings extends { default: string | number | boolean | object }
  ? Field<T>
  : Settings extends { required: false } | { default: undefined }
    ? Field<T | undefined>
    : Field<T>;

export function createField<T, Settings>(
  settings: FieldSettings<T> | undefined,
  read: Field<T>["read"],
): FieldWith<T, Settings> {
  const required = settings?.required ?? !(settings && "default" in settings);
  const field: Field<T> = {
    required: required && settings?.default === undefined,
    default: settings?.default,
    description: settings?.description,
    read,
  };
  return field as FieldWith<T, Settings>;
}

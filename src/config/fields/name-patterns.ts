import { compileRegex } from "../../base/regex.js";
import { compileGlob } from "../../base/wildcard.js";
import { createField, type Field } from "./field.js";
import { fields } from "./fields.js";
import { unquote } from "../../base/value-syntax.js";
import { messageOf } from "../../base/diagnostic.js";
import type { ClassDeclaration } from "../../scan/source-facts.js";

/** A wildcard, or a regular expression in `/…/`. */
export interface NamePattern {
  /** The pattern as it was written, without its `!`. */
  readonly text: string;
  readonly negated: boolean;
  matches(name: string): boolean;
}

/** An optional list of name patterns. `normalize` is applied to each wildcard before it is compiled. */
export function namePatterns(
  description?: string,
  normalize = (text: string): string => text,
): Field<readonly NamePattern[]> {
  const item: Field<NamePattern> = createField({}, (option, context) => {
    const written = fields.string().read(option, context);
    if (written === undefined) return undefined;
    const negated = written.startsWith("!");
    const text = unquote(written.slice(Number(negated)).trim());
    try {
      return {
        text,
        negated,
        matches: text.startsWith("/") ? compileLiteral(text) : compileName(normalize(text)),
      };
    } catch (error) {
      context.report({ message: messageOf(error), severity: "error" }, option.line);
      return undefined;
    }
  });
  return fields.list(item, { default: [], description });
}

function compileLiteral(text: string): NamePattern["matches"] {
  const [, source, flags] = /^\/(.+)\/([a-z]*)$/.exec(text) ?? [];
  if (source === undefined) throw new Error(`The regular expression '${text}' lacks its closing slash.`);
  return compileRegex(source, flags);
}

function compileName(text: string): NamePattern["matches"] {
  if (text === "") throw new Error("A name or wildcard is missing.");
  if (/^\^|\||\\/.test(text)) {
    throw new Error(`'${text}' is no wildcard. Put a regular expression between slashes: /${text}/.`);
  }
  const glob = compileGlob(text);
  return (name) => glob.matches(name);
}

/**
 * Returns the patterns that the names fail: the first negated one that matches, or else all the plain ones if none of
 * them matches. An empty list means that the names pass.
 */
export function unmetPatterns(patterns: readonly NamePattern[], names: readonly string[]): NamePattern[] {
  const isMatched = (pattern: NamePattern): boolean => names.some((name) => pattern.matches(name));
  const banned = patterns.find((pattern) => pattern.negated && isMatched(pattern));
  if (banned) return [banned];
  const wanted = patterns.filter(({ negated }) => !negated);
  return wanted.some(isMatched) ? [] : wanted;
}

/** Like `namePatterns`, but `@Entity()` is read as `Entity`. */
export function decoratorPatterns(description: string): Field<readonly NamePattern[]> {
  return namePatterns(description, (text) => text.replace(/^@|\(\)$/g, ""));
}

/** The options about a class, which groups and conventions share. */
export const CLASS_OPTIONS = {
  class_names: namePatterns("Patterns for a class's name."),
  extends: namePatterns("Patterns for a class's base, or a base of that in the project."),
  implements: namePatterns("Patterns for an interface in a class's own `implements` clause."),
  decorators: decoratorPatterns("Patterns for a class's decorator."),
};

export type ClassOption = keyof typeof CLASS_OPTIONS;

export const CLASS_KEYS = Object.keys(CLASS_OPTIONS) as readonly ClassOption[];

/** The names that an option's patterns are matched against. */
export function namesFor(option: ClassOption, declaration: ClassDeclaration): readonly string[] {
  return option === "class_names" ? [declaration.name] : withShortNames(declaration[option]);
}

/** Adds the last part of each dotted name, so that the pattern `Entity` matches `orm.Entity`. */
export function withShortNames(names: readonly string[]): string[] {
  return names.flatMap((name) => (name.includes(".") ? [name, name.slice(name.lastIndexOf(".") + 1)] : name));
}

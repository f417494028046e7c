import { ignoreLibrary } from "../../base/libraries.js";
import { compileRegex } from "../../base/regex.js";
import { compileGlob } from "../../base/wildcard.js";

export const SPECIFIER_SYNTAXES = ["wildcard", "exact", "gitignore"] as const;

/** The special character tells a regular expression from a specifier that starts with a slash, such as `/src/ui`. */
const REGEX = /^\/(.*[\^$\\|].*)\/([a-z]*)$/;

/** Compiles `forbidden_specifiers` into a test of a specifier. It throws if a regular expression is not valid. */
export function specifierMatcher(
  patterns: readonly string[],
  syntax: (typeof SPECIFIER_SYNTAXES)[number],
  ignoreCase: boolean,
): (specifier: string) => boolean {
  if (syntax === "gitignore") {
    const rules = ignoreLibrary()({ allowRelativePaths: true, ignoreCase }).add(patterns);
    return (specifier) => specifier !== "" && rules.ignores(specifier);
  }
  const fold = (text: string): string =>
    // The escape of a character, such as `%2C`, is in capitals.
    ignoreCase ? text.toLowerCase().replace(/%[\da-f]{2}/g, (code) => code.toUpperCase()) : text;
  const compile = (pattern: string): ((specifier: string) => boolean) => {
    const [, source, flags = ""] = REGEX.exec(pattern) ?? [];
    if (source !== undefined) return compileRegex(source, ignoreCase ? `${flags.replace("i", "")}i` : flags);
    // By default, a trailing slash or a query does not make another specifier.
    const glob = compileGlob(
      fold(syntax === "exact" ? pattern : `${pattern.replace(/(?<=.)\/$/, "")}{,/,?**}`),
    );
    return (specifier) => glob.matches(fold(specifier));
  };
  const banned = patterns.filter((pattern) => !pattern.startsWith("!")).map(compile);
  const excepted = patterns.flatMap((pattern) => (pattern.startsWith("!") ? compile(pattern.slice(1)) : []));
  return (specifier) =>
    (banned.length === 0 || banned.some((matches) => matches(specifier))) &&
    !excepted.some((matches) => matches(specifier));
}

import { compileGlob } from "./wildcard.js";

/** Returns a test of whether a text matches one of the patterns, and none that starts with `!`. */
export function globList(patterns: readonly string[]): (text: string) => boolean {
  const wanted = patterns.filter((pattern) => !pattern.startsWith("!")).map(compileGlob);
  const unwanted = patterns
    .filter((pattern) => pattern.startsWith("!"))
    .map((pattern) => compileGlob(pattern.slice(1)));
  return (text) =>
    (wanted.length === 0 ? unwanted.length > 0 : wanted.some((glob) => glob.matches(text))) &&
    !unwanted.some((glob) => glob.matches(text));
}

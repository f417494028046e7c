import { exportsLibrary } from "../../base/libraries.js";
import { asObject } from "./json.js";
import type { PackageFile } from "./package-files.js";

/** What `exports` (for `./x`) or `imports` (for `#x`) gives under exactly these conditions. */
export function targetsOf({ json }: PackageFile, entry: string, conditions: readonly string[]): string[] {
  const field = entry.startsWith("#") ? "imports" : "exports";
  const map = asObject(json[field]);
  const pattern = entry in map ? undefined : bestPattern(Object.keys(map), entry);
  if (pattern === undefined) return applyConditions(field, json[field], entry, conditions);
  const star = pattern.indexOf("*");
  const match = entry.slice(star, star + entry.length - pattern.length + 1);
  return applyConditions(field, { [entry]: map[pattern] }, entry, conditions).map((target) =>
    target.replaceAll("*", () => match),
  );
}

/**
 * Of the patterns that match, Node takes the one with the longest start. The library would take the
 * longest, and would read a `$` or `+` in it as part of a regular expression.
 */
function bestPattern(keys: readonly string[], entry: string): string | undefined {
  return keys
    .filter((key) => {
      const [start = "", end] = key.split("*");
      return (
        end !== undefined && entry.length >= key.length && entry.startsWith(start) && entry.endsWith(end)
      );
    })
    .sort((a, b) => b.indexOf("*") - a.indexOf("*") || b.length - a.length)[0];
}

function applyConditions(
  field: "exports" | "imports",
  value: unknown,
  entry: string,
  conditions: readonly string[],
): string[] {
  const resolve = exportsLibrary()[field];
  try {
    return resolve({ name: "package", [field]: value }, entry, { unsafe: true, conditions }) ?? [];
  } catch {
    // The library throws where nothing matches.
    return [];
  }
}

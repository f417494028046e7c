import { exportsLibrary } from "../libraries.js";
import { asObject } from "./json.js";
import type { PackageFile } from "./package-files.js";

/** What `exports` (for `./x`) or `imports` (for `#x`) gives under exactly these conditions. */
export function targetsOf({ json }: PackageFile, entry: string, conditions: readonly string[]): string[] {
  const { exports, imports } = exportsLibrary();
  const manifest = {
    name: "package",
    exports: narrowed(json.exports, entry),
    imports: narrowed(json.imports, entry),
  } as Parameters<typeof exports>[0];
  try {
    return (entry.startsWith("#") ? imports : exports)(manifest, entry, { unsafe: true, conditions }) ?? [];
  } catch {
    // The library throws where nothing matches.
    return [];
  }
}

/** Of the patterns that match, Node takes the one with the longest start. The library would take the longest. */
function narrowed(field: unknown, entry: string): unknown {
  const map = asObject(field);
  if (entry in map) return field;
  const [best] = Object.keys(map)
    .filter((key) => {
      const [start = "", end] = key.split("*");
      return (
        end !== undefined && entry.length >= key.length && entry.startsWith(start) && entry.endsWith(end)
      );
    })
    .sort((a, b) => b.indexOf("*") - a.indexOf("*") || b.length - a.length);
  return best === undefined ? field : { [best]: map[best] };
}

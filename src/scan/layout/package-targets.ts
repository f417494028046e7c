import { exportsLibrary } from "../libraries.js";
import type { PackageFile } from "./package-files.js";

/** What `exports` (for `./x`) or `imports` (for `#x`) gives under exactly these conditions. */
export function targetsOf({ json }: PackageFile, entry: string, conditions: readonly string[]): string[] {
  const { exports, imports } = exportsLibrary();
  const manifest = { name: "package", exports: json.exports, imports: json.imports } as Parameters<
    typeof exports
  >[0];
  try {
    return (entry.startsWith("#") ? imports : exports)(manifest, entry, { unsafe: true, conditions }) ?? [];
  } catch {
    // The library throws where nothing matches.
    return [];
  }
}

import { entry } from "../base/collections.js";
import { type Origin, originsOf } from "../declarations/origins.js";
import { importsTo } from "../graph/store.js";
import type { Scan } from "../scan/scan.js";

/** A file that exports a declaration, and the name that it gives it. */
export interface Exporter {
  readonly file: string;
  readonly exported: string;
  /** Whether an `export type` on the way keeps back the value. */
  readonly typeOnly: boolean;
}

/** The files that export this very declaration, and not just a namesake: its own file first, then the nearest barrels. */
export function exportersOf(scan: Scan, origin: Origin): Exporter[] {
  const isSame = (other: Origin): boolean =>
    other.file === origin.file &&
    (other.exported === origin.exported || (other.local !== undefined && other.local === origin.local));
  const found = new Map<string, Exporter>();
  function consider(file: string, exported: string): void {
    const origins = originsOf(scan, file, exported);
    const same = origins.find(isSame);
    // Two `export *` that give one name cancel each other out.
    if (!same || origins.some((other) => scan.files.get(other.file) !== scan.files.get(origin.file))) return;
    const local = scan.tableOf(same.file)?.exports.filter((each) => each.exported === same.exported) ?? [];
    const typeOnly =
      same.via.some((link) => link.typeOnly) || (local.length > 0 && local.every((each) => each.typeOnly));
    entry(found, `${file}\0${exported}`, () => ({ file, exported, typeOnly }));
  }

  consider(origin.file, origin.exported);
  for (const each of scan.tableOf(origin.file)?.exports ?? [])
    if ("local" in each && each.local === origin.local) consider(origin.file, each.exported);
  for (const { file, exported: name } of found.values()) {
    const imports = importsTo(scan.store, scan.files.get(file) ?? file);
    for (const { file: importer } of imports.filter(
      ({ names }) => names.includes(name) || names.includes("*"),
    )) {
      const { imports: bindings = [], exports = [] } = scan.tableOf(importer) ?? {};
      for (const each of exports) {
        const imported =
          "imported" in each ? each.imported : bindings.find(({ local }) => local === each.local)?.imported;
        if (each.exported === "*" && name !== "*") consider(importer, name);
        else if (imported === name && each.exported !== "*") consider(importer, each.exported);
      }
    }
  }
  return [...found.values()];
}

import { entry } from "../graph/collections.js";
import { importsOf, infoOf } from "../graph/store.js";
import type { Scan } from "../model/scan.js";

/** Each scanned file, and the sorted files and packages that it imports. */
export function mapFiles({ store, files }: Scan): Map<string, string[]> {
  const targets = new Map(Array.from(files.keys(), (file) => [file, new Set<string>()]));
  for (const { file, imported } of importsOf(store)) {
    entry(targets, file, () => new Set<string>()).add(infoOf(store, imported)?.file ?? imported);
  }
  return new Map(Array.from(targets, ([file, names]) => [file, [...names].sort()]));
}

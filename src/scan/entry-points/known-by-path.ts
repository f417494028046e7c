import { globList } from "../../base/glob-list.js";
import { folderOf } from "../disk/paths.js";
import type { Layout } from "../layout/layout.js";
import { declaredVersion, ENTRY_FIELDS } from "../layout/package-files.js";
import { FRAMEWORK_FILES, LOADED_BY_PLACE } from "./conventions.js";
import { NamedFiles } from "./named-files.js";

/**
 * Whether a package's manifest offers a file, or its framework loads it by its place. Unlike the search for all entry
 * points, this reads nothing but the manifests around the file.
 */
export function isKnownByPath(layout: Layout, file: string): boolean {
  const named = new NamedFiles(layout, new Map([[file, true]]));
  const manifests = layout.packages.around(folderOf(file));
  const frameworkFiles = Object.entries(FRAMEWORK_FILES).flatMap(([name, globs]) =>
    manifests.some((each) => declaredVersion(each, name) !== undefined) ? globs : [],
  );
  const isLoaded = globList([...LOADED_BY_PLACE, ...frameworkFiles]);
  return manifests.some(
    (manifest) =>
      named.inFields(manifest, [...ENTRY_FIELDS, "exports", "bin"]).includes(file) ||
      isLoaded(layout.disk.below(manifest.folder, file) ?? ""),
  );
}

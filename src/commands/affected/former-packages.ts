import path from "node:path";
import { tryOrUndefined } from "../../base/diagnostic.js";
import { committedText } from "../../git/changes.js";
import { isWithin } from "../../graph/hierarchy.js";
import { importsTo, isExternal, packageNameOf } from "../../graph/store.js";
import type { Scan } from "../../scan/scan.js";
import { asObject, asString } from "../../scan/layout/json.js";

/** The names that the `package.json` files among the paths had at a commit, by default the latest. */
export function formerPackageNames(root: string, paths: readonly string[], commit?: string): string[] {
  return paths
    .filter((file) => path.posix.basename(file) === "package.json")
    .flatMap((file) => nameIn(committedText(root, file, commit) ?? "") ?? []);
}

/** Once a workspace package is deleted or renamed, an import of its old name leads to none of its files. */
export function importersOfFormerPackages({ store, unresolved }: Scan, names: readonly string[]): string[] {
  const packages = store.modules.flatMap((module, id) =>
    isExternal(module) && names.includes(packageNameOf(module.name)) ? id : [],
  );
  return [
    ...packages.flatMap((id) => importsTo(store, id)),
    ...unresolved.filter(({ specifier }) => names.some((name) => isWithin(specifier, name))),
  ].map(({ file }) => file);
}

function nameIn(manifest: string): string | undefined {
  return tryOrUndefined(() => asString(asObject(JSON.parse(manifest.trimStart())).name));
}

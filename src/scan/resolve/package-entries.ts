import { childOf } from "../disk/paths.js";
import { ENTRY_FIELDS } from "../layout/build-output.js";
import { asStrings } from "../layout/json.js";
import type { Layout } from "../layout/layout.js";
import type { PackageFile } from "../layout/package-files.js";
import { targetsOf } from "../layout/package-targets.js";
import { isDeclarationFile } from "../source-files.js";
import type { PathLookup } from "./path-lookup.js";

export interface Conditions {
  readonly custom: readonly string[];
  readonly loader: "import" | "require";
  /** Whether the compiler's resolution has the `node` condition on. */
  readonly node: boolean;
}

/** The targets of an entry of `exports` or `imports`: first the compiler's, then those that only a runtime takes. */
export function conditionalTargets(
  manifest: PackageFile,
  entry: string,
  { custom, loader, node }: Conditions,
): string[] {
  const own = ["source", ...custom];
  const usual = [...own, loader, ...(node ? ["node"] : [])];
  const everything = [
    ...usual,
    "import",
    "require",
    "node",
    "module",
    "browser",
    "development",
    "production",
  ];
  const underOwn = targetsOf(manifest, entry, own);
  // `source` and custom conditions exist to point at sources, so they win wherever they stand.
  const chosen = targetsOf(manifest, entry, []).join() === underOwn.join() ? [] : underOwn;
  const attempts = [[...usual, "types"], usual, [...usual, "node"], everything];
  return [
    ...new Set([...chosen, ...attempts.flatMap((conditions) => targetsOf(manifest, entry, conditions))]),
  ];
}

/** The first target with a source. A declaration file will do if none has. */
export function sourceAmong(
  { disk }: Layout,
  lookup: PathLookup,
  folder: string,
  targets: readonly string[],
): string | undefined {
  const files = targets.flatMap(
    (target) => lookup.at(disk.join(folder, target.replace(/\.d\.([cm]?)ts$/, ".$1js"))) ?? [],
  );
  return files.find((file) => !isDeclarationFile(file)) ?? files[0];
}

/** The source file behind `.` or `./subpath` of a package of the project. */
export function sourceInPackage(
  layout: Layout,
  lookup: PathLookup,
  manifest: PackageFile,
  subpath: string,
  conditions: Conditions,
): string | undefined {
  const among = (targets: readonly string[]): string | undefined =>
    sourceAmong(layout, lookup, manifest.folder, targets);
  const isMain = subpath === ".";
  return (
    among(conditionalTargets(manifest, subpath, conditions)) ??
    among(isMain ? ENTRY_FIELDS.flatMap((field) => asStrings(manifest.json[field])) : []) ??
    among(isMain ? ["index", "src/index"] : [subpath, childOf("src", subpath)])
  );
}

import { childOf } from "../disk/paths.js";
import { angularEntriesOf, PUBLIC_API } from "../layout/angular.js";
import { asStrings } from "../layout/json.js";
import type { Layout } from "../layout/layout.js";
import { ENTRY_FIELDS, type PackageFile } from "../layout/package-files.js";
import { targetsOf } from "../layout/package-targets.js";
import { implementationOf, isDeclarationFile, isSourceFile } from "../source-files.js";
import { applyTypesVersions, mainFilesOf, type PathLookup } from "./file-lookup.js";

export interface Conditions {
  readonly custom: readonly string[];
  readonly loader: "import" | "require";
  /** Whether the compiler's resolution has the `node` condition on. */
  readonly node: boolean;
  /** Whether the compiler reads `exports`. Where it does not, only a runtime does. */
  readonly readsExports: boolean;
}

/** The targets of an entry of `exports` or `imports`: first the compiler's, then those that only a runtime takes. */
export function conditionalTargets(
  { disk, output }: Layout,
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
  const attempts = [[...usual, "types"], usual, [...usual, "node"], everything];
  const targets = attempts.flatMap((conditions) => targetsOf(manifest, entry, conditions));
  // A target under `source` or a custom condition is better than tracing a built file back to its source.
  const [first = "."] = targets;
  const stated = output.sourcesOf(disk.join(manifest.folder, first)) ? targetsOf(manifest, entry, own) : [];
  const isStated = stated[0] !== targetsOf(manifest, entry, [])[0];
  return [...new Set([...(isStated ? stated.slice(0, 1) : []), ...targets])];
}

/** Finds the first target that has a source file. It falls back to a declaration file, and then to a generated one. */
export function sourceAmong(
  { disk, gitIgnore }: Layout,
  lookup: PathLookup,
  folder: string,
  ...choices: readonly (readonly string[])[]
): string | undefined {
  let generated: string | undefined;
  for (const targets of choices) {
    const files = targets.flatMap((target) => lookup.at(disk.join(folder, implementationOf(target))) ?? []);
    const own = files.filter((file) => !gitIgnore.ignores(file, false));
    if (own.length > 0) return own.find((file) => !isDeclarationFile(file)) ?? own[0];
    generated ??= files[0];
  }
  return generated;
}

/** The source file behind `.` or `./subpath` of a package of the project. */
export function sourceInPackage(
  layout: Layout,
  lookup: PathLookup,
  manifest: PackageFile,
  subpath: string,
  conditions: Conditions,
): string | undefined {
  const { folder, json } = manifest;
  const isMain = subpath === ".";
  const exported = conditionalTargets(layout, manifest, subpath, conditions);
  const unexported = isMain
    ? declarationsLast(mainFilesOf(manifest))
    : [...applyTypesVersions(manifest, subpath), subpath];
  const fallbacks = isMain
    ? [
        [...unexported, ...ENTRY_FIELDS.flatMap((field) => asStrings(json[field]))],
        angularEntriesOf(layout.disk, folder),
        ["index", "src/index"],
        PUBLIC_API,
      ]
    : [[...unexported, childOf("src", subpath)]];
  const first = conditions.readsExports
    ? exported
    : [...unexported, ...(isMain ? ["index"] : []), ...exported];
  const choices = json.exports === undefined ? fallbacks : [first, ...fallbacks];
  return sourceAmong(layout, lookup, folder, ...choices) ?? builtAssetAmong(layout, folder, exported);
}

/** `main` comes first, since built declarations may be traced to another source than the one that runs. */
function declarationsLast(entries: readonly string[]): string[] {
  return [...entries.filter((entry) => !isDeclarationFile(entry)), ...entries.filter(isDeclarationFile)];
}

/** A stylesheet that the build puts together has no single source, so its built path is used even before a build. */
function builtAssetAmong(
  { disk, output }: Layout,
  folder: string,
  targets: readonly string[],
): string | undefined {
  return targets
    .map((target) => disk.join(folder, target))
    .find((path) => /\.\w+$/.test(path) && !isSourceFile(path) && output.isInOutput(path));
}

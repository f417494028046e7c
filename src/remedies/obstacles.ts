// Reasons not to take a name from another file, which no check of the contracts would show. Each is a sentence.
import type { Origin } from "../declarations/origins.js";
import type { EditedProject } from "../edits/edited-project.js";
import { matchStar } from "../edits/specifiers/aliases.js";
import { ancestorsOf } from "../graph/hierarchy.js";
import { importsFrom } from "../graph/store.js";
import type { ImportDetails } from "../graph/types.js";
import { isRelativeSpecifier } from "../scan/disk/paths.js";
import { asObject } from "../scan/layout/json.js";
import type { Scan } from "../scan/scan.js";
import { hasSideEffects } from "./side-effects.js";

/** What the barrels on the way to a declaration do besides passing it on. */
export function barrelObstacle(project: EditedProject, scan: Scan, origin: Origin): string | undefined {
  const own = scan.declarationsOf(origin.file).directives;
  for (const { file, line, column } of origin.via) {
    if (hasSideEffects(project, scan, file)) return `Going past ${file} would skip its side effects.`;
    const directive = scan
      .declarationsOf(file)
      .directives.find((each) => each !== "use strict" && !own.includes(each));
    if (directive !== undefined) return `Going past ${file} would lose its "${directive}".`;
    if (!/[?!]/.test(project.text(file))) continue;
    const imports = importsFrom(scan.store, scan.files.get(file) ?? file);
    const link = imports.find((each) => each.file === file && each.line === line && each.column === column);
    if (link && /[?!]/.test(link.specifier))
      return `${file} gets it through a loader, as "${link.specifier}".`;
  }
  return undefined;
}

/** Why a new specifier would reach into another package or project in a way that the old one did not. */
export function packageObstacle(
  project: EditedProject,
  scan: Scan,
  old: ImportDetails,
  {
    file,
    specifier,
    isType,
  }: { readonly file: string; readonly specifier: string; readonly isType: boolean },
): string | undefined {
  const { packages, disk } = project.layout();
  const home = packages.ofFile(file);
  const isOtherPackage = home !== undefined && home !== packages.ofFile(old.file);
  const name = home?.name ?? "";
  const subpath = `${specifier}/`.startsWith(`${name}/`) ? `.${specifier.slice(name.length)}` : undefined;
  if (isOtherPackage && home.json.exports !== undefined && !isExported(home.json.exports, subpath, isType))
    return `${file} is not among the exports of ${home.file}.`;
  // A path into the sources of a package that is built first would load a second copy of them.
  const main = isOtherPackage && home.json.exports === undefined ? home.json.main : undefined;
  if (
    typeof main === "string" &&
    subpath !== undefined &&
    subpath !== "." &&
    !scan.files.has(disk.join(home?.folder ?? ".", main))
  )
    return `${name} is built first, so ${file} is not what its users load.`;
  const leaves = isOtherPackage || !inOneProject(scan, file, old.file);
  return leaves && isRelativeSpecifier(specifier) && !isRelativeSpecifier(old.specifier)
    ? `Only a relative path leads to ${file}, which lies in another project.`
    : undefined;
}

/** Whether two files lie in the same project of a monorepo, or both in none. */
export function inOneProject(scan: Scan, one: string, other: string): boolean {
  const projectOf = (file: string) => ancestorsOf(file).find((folder) => scan.projects().tags.has(folder));
  return projectOf(one) === projectOf(other);
}

/** A `paths` alias may resolve a subpath that the package itself does not export, or exports only for its types. */
function isExported(exports: unknown, subpath: string | undefined, isType: boolean): boolean {
  if (subpath === undefined) return false;
  const entries = Object.entries(asObject(exports)).filter(([key]) => key.startsWith("."));
  if (entries.length === 0) return subpath === ".";
  const [best] = entries
    .filter(([key]) => matchStar(key, subpath) !== undefined)
    .sort(([a], [b]) => b.length - a.length);
  const target = best?.[1] ?? undefined;
  return (
    typeof target === "string" ||
    Object.keys(Object(target) as object).some((condition) => isType || condition !== "types")
  );
}

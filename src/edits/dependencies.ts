import type { Diagnostic } from "../base/diagnostic.js";
import { isWithin } from "../graph/hierarchy.js";
import { folderOf, isRelativeSpecifier } from "../scan/disk/paths.js";
import { declaredVersion, type PackageFile } from "../scan/layout/package-files.js";
import type { EditedProject } from "./edited-project.js";
import type { WrittenSpecifier } from "./specifiers/find-specifiers.js";

/** What a new import needs of its package's manifest or build. `oldHome` is the package that the code came from. */
export function notesOnDependency(
  project: EditedProject,
  file: string,
  written: WrittenSpecifier,
  oldHome: PackageFile | undefined,
): Diagnostic[] {
  const { packages } = project.layout();
  const home = packages.governing(folderOf(file));
  const [target] = project.resolve(file, written) ?? [];
  const other = target?.kind === "file" ? packages.governing(folderOf(target.name)) : undefined;
  const name = target?.kind === "package" ? target.name : other?.name;
  if (!home || other === home) return [];
  const notes: Diagnostic[] = [];
  const note = (code: string, message: string): unknown =>
    notes.push({ code, file, line: written.line, message });
  if (other && isRelativeSpecifier(written.specifier))
    note(
      "crosses-packages",
      `This now reaches into the package ${name ?? other.folder} by a relative path, which its build may not allow.`,
    );
  if (name === undefined || declaredVersion(home, name) !== undefined) return notes;
  // What only the workspace's root declared before is as available as it was.
  const isShared = other
    ? isWithin(home.folder, other.folder)
    : oldHome && declaredVersion(oldHome, name) === undefined;
  if (!isShared) note("missing-dependency", `This imports ${name}, which ${home.file} does not declare.`);
  return notes;
}

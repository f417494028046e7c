import type { Diagnostic } from "../../base/diagnostic.js";
import { folderOf } from "../../scan/disk/paths.js";
import { notesOnDependency } from "../dependencies.js";
import type { EditedProject } from "../edited-project.js";
import { OWN_LOCATION } from "../files/mentions.js";
import { findSpecifiers } from "../specifiers/find-specifiers.js";
import type { Move } from "./move.js";

/** What a move of declarations leaves to the user. */
export function notesOn(move: Move, after: EditedProject, edited: readonly string[]): Diagnostic[] {
  const { source, target, selection } = move;
  const { file } = target;
  const code = selection.moved.map(({ start, end }) => source.syntax.text.slice(start, end)).join("\n");
  const locations = [...new Set(code.match(OWN_LOCATION))].filter(
    (name) => folderOf(source.file) !== folderOf(file) || !name.includes("dir"),
  );
  return [
    ...locations.map((name) => ({
      code: "own-location",
      file,
      message: `${name} in the moved code has another value now.`,
    })),
    ...edited.flatMap((each) => newDependencies(move, after, each)),
  ];
}

/** The new imports of a file that its package's manifest does not allow for. */
function newDependencies(
  { project, source, target }: Move,
  after: EditedProject,
  file: string,
): Diagnostic[] {
  const packageOf = (name: string) => after.layout().packages.governing(folderOf(name));
  const oldHome = packageOf(source.file);
  if (packageOf(file) === oldHome && packageOf(target.file) === oldHome) return [];
  const known = new Set(findSpecifiers(file, project.text(file)).map(({ specifier }) => specifier));
  return findSpecifiers(file, after.text(file))
    .filter(({ specifier }) => !known.has(specifier))
    .flatMap((written) => notesOnDependency(after, file, written, oldHome));
}

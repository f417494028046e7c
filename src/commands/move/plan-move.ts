import path from "node:path";
import { UserError } from "../../base/diagnostic.js";
import { moveDeclarations } from "../../edits/declarations/move-declarations.js";
import type { EditedProject } from "../../edits/edited-project.js";
import { type MovedFiles, moveFiles } from "../../edits/files/move-files.js";
import { createFileLookup } from "../../scan/resolve/file-lookup.js";
import { isSourceFile } from "../../scan/source-files.js";
import { readExistingPath, readMoves, readPath } from "./arguments.js";

/** Makes the move that the arguments ask for, in memory. A path that exists is a path, even if it has a `#`. */
export async function planMove(
  project: EditedProject,
  from: readonly string[],
  to: string,
): Promise<MovedFiles> {
  const { disk } = project.layout();
  const parts = from.flatMap((text) => {
    const [, file, names] = /^(.+)#([^#/\\]*)$/s.exec(text) ?? [];
    if (file === undefined || names === undefined || disk.kindOf(readPath(project, text))) return [];
    return { file: readExistingPath(project, file), names: names.split(",") };
  });
  if (parts.length === 0) return moveFiles(project, readMoves(project, from, to));
  const [first] = parts;
  if (
    parts.length < from.length ||
    to === "" ||
    /[/\\]$|#[\w$]*$/.test(to) ||
    parts.some(({ names }) => names.includes(""))
  )
    throw new UserError({
      code: "invalid-arguments",
      message:
        "Give each declaration as FILE#name, and then the one file that they move to. Move whole files with another command.",
    });
  const written = readPath(project, to);
  const lacksExtension =
    !isSourceFile(written) && !/\.(?:json|css|md|html)$/.test(written) && disk.kindOf(written) !== "folder";
  const target = lacksExtension
    ? (createFileLookup(disk).fileAt(written) ?? written + path.extname(first?.file ?? ""))
    : written;
  const moved = await moveDeclarations(project, parts, target);
  const moves = parts.flatMap(({ file, names }) =>
    names.map((name) => ({ from: `${file}#${name}`, to: target })),
  );
  return { project: moved.project, moves, notes: () => [...moved.notes] };
}

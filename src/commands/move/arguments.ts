import path from "node:path";
import { UserError } from "../../base/diagnostic.js";
import { didYouMean } from "../../base/wording.js";
import type { Move } from "../../edits/files/moved-paths.js";
import type { EditedProject } from "../../edits/edited-project.js";
import { PROJECT_ROOT } from "../../graph/hierarchy.js";
import { baseName, childOf, folderOf, isAboveRoot } from "../../scan/disk/paths.js";
import { projectPathOf } from "../kit/arguments.js";

/** Reads the arguments as `mv` would, except that a file's extension may be left out. */
export function readMoves(project: EditedProject, fromTexts: readonly string[], toText: string): Move[] {
  if (fromTexts.includes("") || toText === "")
    throw new UserError({
      code: "invalid-arguments",
      message: "A move needs FROM and TO, and neither may be empty.",
    });
  const { disk } = project.layout();
  const target = readPath(project, toText);
  const moves = fromTexts.map((text) => {
    const from = readExistingPath(project, text);
    const extension = disk.kindOf(from) === "file" ? path.extname(from) : "";
    const lacksExtension =
      extension !== "" && path.extname(target) !== extension && !/\.[cm]?[jt]sx?$/.test(target);
    const isModuleName = from !== readPath(project, text) || baseName(target) + extension === baseName(from);
    const isInto =
      /[/\\]$/.test(toText) ||
      disk.kindOf(target) === "folder" ||
      (lacksExtension && !isModuleName && path.extname(target) === "");
    if (fromTexts.length > 1 && !isInto && path.extname(target) !== "")
      throw new UserError({
        code: "invalid-arguments",
        file: toText,
        message: "Several files can only move into a folder. End its name with a slash if it is one.",
      });
    if (isInto || fromTexts.length > 1)
      return { from, to: childOf(disk.kindOf(target) ? realPath(project, target) : target, baseName(from)) };
    return { from, to: lacksExtension && isModuleName ? target + extension : target };
  });
  return [...new Map(moves.map((move) => [move.from, move])).values()];
}

/** A file or folder, by its path or by the name of its module. */
export function readExistingPath(project: EditedProject, text: string): string {
  const { scan, project: modules } = project.original;
  const given = readPath(project, text);
  const spelt = project.layout().disk.entryIn(folderOf(given), baseName(given)) ? given : undefined;
  const found = spelt ?? modules.moduleInfo(given)?.file ?? (isAboveRoot(given) ? given : undefined);
  if (found !== undefined && given !== PROJECT_ROOT) return found;
  const hint = didYouMean(given, [...scan.files.keys(), ...scan.store.ids.keys()]);
  const message = `There is no such file or folder in the project to move.${hint}`;
  throw new UserError({ code: "missing-path", file: text, message });
}

/** The path as the scan spells it, with any links on the way to it followed. It need not exist. */
export function readPath(project: EditedProject, text: string): string {
  const name = projectPathOf(project.original, text);
  return name === PROJECT_ROOT || isAboveRoot(name)
    ? name
    : childOf(realPath(project, folderOf(name)), baseName(name));
}

/** A folder keeps the letter case in which it was typed, since that may be what the move changes. */
function realPath(project: EditedProject, folder: string): string {
  const real = project.layout().links.realPath(folder);
  return real.toLowerCase() === folder.toLowerCase() ? folder : real;
}

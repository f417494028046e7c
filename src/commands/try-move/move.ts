import path from "node:path";
import { UserError } from "../../base/diagnostic.js";
import { didYouMean } from "../../base/wording.js";
import type { Session } from "../../engine/session.js";
import { kindFollowingLinks } from "../../fs/file-system.js";
import { ancestorsOf, isWithin, PROJECT_ROOT } from "../../graph/hierarchy.js";
import { NEVER_SCANNED } from "../../scan/disk/listing.js";
import { childOf, baseName } from "../../scan/disk/paths.js";
import { projectPathOf } from "../kit/arguments.js";

/** A file or folder and its new path, as the project spells them. */
export interface Move {
  readonly from: string;
  readonly to: string;
  /** The new path of each file that it takes along. */
  readonly files: ReadonlyMap<string, string>;
}

/** Reads the arguments as `mv` would, except that a file's extension may be left out. */
export function readMove(session: Session, fromText: string, toText: string): Move {
  if (fromText === "" || toText === "")
    throw new UserError({
      code: "invalid-arguments",
      message: "try-move needs FROM and TO, and neither may be empty.",
    });
  const { files, root, project, scan } = session;
  const kindOf = (name: string): "file" | "folder" | undefined =>
    kindFollowingLinks(files, path.join(root, name));
  const given = projectPathOf(session, fromText);
  const from = kindOf(given) ? given : project.moduleInfo(given)?.file;
  if (from === undefined || from === PROJECT_ROOT) {
    const hint = didYouMean(given, [...scan.files.keys(), ...scan.store.ids.keys()]);
    throw new UserError({
      code: "missing-path",
      file: fromText,
      message: `There is no such file or folder in the project to move.${hint}`,
    });
  }

  const target = projectPathOf(session, toText);
  const extension = kindOf(from) === "file" ? path.extname(from) : "";
  const lacksExtension =
    extension !== "" && path.extname(target) !== extension && !/\.[cm]?[jt]sx?$/.test(target);
  const isModuleName = from !== given || baseName(target) + extension === baseName(from);
  const isInto =
    /[/\\]$/.test(toText) ||
    kindOf(target) === "folder" ||
    (lacksExtension && !isModuleName && path.extname(target) === "");
  const to = isInto
    ? childOf(target, baseName(from))
    : lacksExtension && isModuleName
      ? target + extension
      : target;
  const obstacle = kindOf(to) ? to : ancestorsOf(to).find((folder) => kindOf(folder) === "file");
  if (obstacle !== undefined)
    throw new UserError({
      code: "file-in-the-way",
      file: obstacle,
      message: "It is there already. Name a path that is free.",
    });
  if (isWithin(to, from))
    throw new UserError({
      code: "invalid-arguments",
      file: from,
      message: "A folder cannot move into itself.",
    });

  const filesIn = (name: string): string[] =>
    files.kindOf(path.join(root, name)) === "folder"
      ? (files.list(path.join(root, name)) ?? []).flatMap((entry) =>
          NEVER_SCANNED.has(entry.name) ? [] : filesIn(`${name}/${entry.name}`),
        )
      : kindOf(name) === "file"
        ? [name]
        : [];
  const moved = new Map(filesIn(from).map((file) => [file, to + file.slice(from.length)]));
  if (![...moved.keys()].some((file) => scan.files.has(file) || scan.store.ids.has(file)))
    throw new UserError({
      code: "not-scanned",
      file: from,
      message: "Nothing in it is scanned or imported, so no contract is about it.",
    });
  return { from, to, files: moved };
}

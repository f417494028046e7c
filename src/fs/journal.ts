import path from "node:path";
import type { Diagnostic } from "../base/diagnostic.js";
import type { FileSystem } from "./file-system.js";

/** It exists in the project's root only while files are being changed, or after a run that was killed then. */
export const JOURNAL_FOLDER = ".import_linter_journal";
export const JOURNAL_LOG = `${JOURNAL_FOLDER}/steps`;

export function unfinishedChangeIn(files: FileSystem, root: string): Diagnostic | undefined {
  if (!files.kindOf(path.join(root, JOURNAL_LOG))) return undefined;
  return {
    code: "unfinished-change",
    file: JOURNAL_FOLDER,
    message:
      "An earlier run was interrupted while it changed files, so only some of them have changed. Run 'import-linter move --restore' to put them all back.",
  };
}

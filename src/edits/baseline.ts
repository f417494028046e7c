import { relativeName } from "../base/native-paths.js";
import { baselineAfterMove } from "../engine/baseline/after-move.js";
import { renamesOf } from "../engine/compare/renames.js";
import type { EditedProject } from "./edited-project.js";
import { checkOf, movedFiles } from "./verify.js";

/**
 * The later state with its baseline brought up to date: entries follow the files that moved, and mended ones go.
 * `donors` leads from each file that gave up declarations to the file that took them.
 */
export async function followInBaseline(
  before: EditedProject,
  after: EditedProject,
  donors: ReadonlyMap<string, string> = new Map(),
): Promise<EditedProject> {
  const [old, now] = [await checkOf(before), await checkOf(after)];
  const renamed = renamesOf(movedFiles(before, after), old.session, now.session);
  for (const [from, to] of donors)
    renamed.set(old.session.scan.files.get(from) ?? from, now.session.scan.files.get(to) ?? to);
  const baseline = old.session.configuration && baselineAfterMove(old, now, renamed);
  if (!baseline) return after;
  const file = relativeName(after.original.root, baseline.path);
  const { length } = after.text(file);
  const text = after.text(file).includes("\r\n") ? baseline.text.replace(/\r?\n/g, "\r\n") : baseline.text;
  return after.apply({ edits: new Map([[file, [{ start: 0, end: length, text }]]]) });
}

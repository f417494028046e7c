import { UserError } from "../../base/diagnostic.js";
import { EditedProject } from "../../edits/edited-project.js";
import { type Move, MovedPaths } from "../../edits/files/moved-paths.js";
import { followInSpecifiers } from "../../edits/files/specifiers.js";
import { type Verification, verify } from "../../edits/verify.js";
import type { ProjectOptions } from "../../engine/setup.js";
import { Workspace } from "../../engine/workspace.js";
import { at } from "../../base/collections.js";
import { readMoves } from "./arguments.js";

export interface TriedMove extends Move, Verification {
  /** The number of specifiers that would have to change. */
  readonly rewrites: number;
  readonly contractNames: ReadonlyMap<string, string>;
}

/** The forerunner of `move --dry-run`. It follows the move in specifiers, and in none of the settings. */
export async function tryMove(options: ProjectOptions, from: string, to: string): Promise<TriedMove> {
  const workspace = new Workspace(options);
  const { report } = await workspace.check({ baseline: "ignore" });
  const session = await workspace.session();
  const before = EditedProject.of(session);
  const paths = new MovedPaths(before, readMoves(before, [from], to));
  const move = at(paths.moves, 0);
  if (
    ![...paths.files.keys()].some((file) => session.scan.files.has(file) || session.scan.store.ids.has(file))
  )
    throw new UserError({
      code: "not-scanned",
      file: move.from,
      message: "Nothing in it is scanned or imported, so no contract is about it.",
    });
  const renamed = before.apply({ renames: paths.files });
  const edits = followInSpecifiers(before, session, renamed, paths, []);
  const verification = await verify(before, renamed.apply({ edits }), { donors: new Map() });
  return {
    ...move,
    ...verification,
    // It compares the violations that a check without a baseline reports.
    broken: verification.broken.filter(({ isLastImport }) => !isLastImport),
    mended: verification.mended.filter(({ isLastImport }) => !isLastImport),
    rewrites: [...edits.values()].flat().length,
    contractNames: new Map(report.contracts.map(({ id, name }) => [id, name])),
  };
}

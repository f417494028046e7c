// Moves files and folders in memory. `moved-paths` works out which files go where, `settings` and `configuration`
// follow them in the project's settings, `specifiers` in its source, and `mentions` names what is left to the user.
import type { Diagnostic } from "../../base/diagnostic.js";
import { baseName } from "../../scan/disk/paths.js";
import type { EditedProject } from "../edited-project.js";
import { assertSameFormat } from "../module-format.js";
import { followInConfiguration } from "./configuration.js";
import { findMentions } from "./mentions.js";
import { listProject, type Move, MovedPaths, siblingsOf } from "./moved-paths.js";
import { followInSettings } from "./settings.js";
import { followInSpecifiers } from "./specifiers.js";

export interface MovedFiles {
  readonly project: EditedProject;
  /** The moves that were asked for, and those of the siblings that go along. */
  readonly moves: readonly Move[];
  /** What could not be followed. Finding it reads every file, so it is worked out only on request. */
  readonly notes: () => Diagnostic[];
}

/** Each `to` is the new path itself, and never a folder to move into. A `UserError` says why a move is refused. */
export async function moveFiles(project: EditedProject, moves: readonly Move[]): Promise<MovedFiles> {
  const siblings = moves
    .flatMap((move) => siblingsOf(project, move))
    .filter(({ from }, index, all) => ![...moves, ...all.slice(0, index)].some((move) => move.from === from));
  const paths = new MovedPaths(project, [...moves, ...siblings]);
  const session = await project.workspace.session({ despiteFaults: true });
  const notes: Diagnostic[] = [];
  const configured = project
    .apply({ edits: followInConfiguration(project, session, paths, notes) })
    .apply({ edits: followInSettings(project, paths, notes), renames: paths.files });
  // A manifest that moves may change the format of files that stay.
  const movesManifest = [...paths.files].flat().some((file) => baseName(file) === "package.json");
  for (const from of movesManifest ? listProject(project).files : paths.files.keys())
    assertSameFormat(project, configured, { from, to: paths.newPath(from) });
  const moved = configured.apply({ edits: followInSpecifiers(project, session, configured, paths, notes) });
  return {
    project: moved,
    moves: paths.moves,
    notes: () => [...notes, ...findMentions(project, moved, paths)],
  };
}

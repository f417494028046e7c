// `import-linter move`. `arguments` reads what is to move, `src/edits` makes and checks the move in memory, and
// `render` says what came of it. `try-move` is the older command that only asks.
import path from "node:path";
import { type Diagnostic, UserError } from "../../base/diagnostic.js";
import { relativeName } from "../../base/native-paths.js";
import { followInBaseline } from "../../edits/baseline.js";
import { EditedProject } from "../../edits/edited-project.js";
import type { Move } from "../../edits/files/moved-paths.js";
import { isSafe, type Verification, verify } from "../../edits/verify.js";
import { write } from "../../edits/write.js";
import { type ProjectOptions, readSetup } from "../../engine/setup.js";
import { Workspace } from "../../engine/workspace.js";
import { disk } from "../../fs/disk.js";
import { unfinishedChangeIn } from "../../fs/journal.js";
import { rollBack } from "../../fs/transaction.js";
import { isAboveRoot } from "../../scan/disk/paths.js";
import { planMove } from "./plan-move.js";
import { findProjectRoot } from "./project-root.js";

export interface MoveOptions extends ProjectOptions {
  readonly dryRun?: boolean | undefined;
  /** Writes the move even if it breaks a contract or makes a file crash. */
  readonly force?: boolean | undefined;
}

export interface MoveResult extends Verification {
  /** For a declaration, `from` is `FILE#name`. */
  readonly moves: readonly Move[];
  readonly project: EditedProject;
  /** What the move could not follow. */
  readonly notes: readonly Diagnostic[];
  /** Whether it is neither forced nor safe, and so may not be written. */
  readonly isRefused: boolean;
  readonly isDryRun: boolean;
}

/** Tries a move in memory, and writes it if that is safe. A `UserError` means that nothing was changed. */
export async function move(options: MoveOptions, from: readonly string[], to: string): Promise<MoveResult> {
  const before = await openProject(options);
  const planned = await planMove(before, from, to);
  const donors = new Map(
    planned.moves.flatMap(({ from, to }) =>
      before.files.kindOf(before.absolute(from)) ? [] : [[from.replace(/#[^#]*$/, ""), to] as const],
    ),
  );
  const verification = await verify(before, planned.project, { donors });
  const project =
    verification.faults.length > 0
      ? planned.project
      : await followInBaseline(before, planned.project, donors);
  const message =
    "This file lies outside the project and would have to change, but nothing is written there.";
  const outside = [...project.changed.keys()].filter(isAboveRoot);
  if (outside.length > 0)
    throw new UserError(outside.map((file) => ({ code: "outside-project", file, message })));

  const notes = [...planned.notes(), ...unsearchedWorkspace(before)];
  const isRefused = !isSafe(verification) && options.force !== true;
  const isDryRun = options.dryRun === true;
  if (!isRefused && !isDryRun) write(project);
  return { ...verification, moves: planned.moves, project, notes, isRefused, isDryRun };
}

/** Undoes the changes of a run that was killed. It returns false if there are none. */
export function restore(options: ProjectOptions): boolean {
  const start = path.resolve(options.cwd ?? ".");
  // The configuration may be half changed, so the journal is looked for by itself.
  const folders =
    typeof options.config === "string" ? [path.dirname(path.resolve(start, options.config))] : [];
  for (let folder = start; !folders.includes(folder); folder = path.dirname(folder)) folders.push(folder);
  const root = folders.find((folder) => unfinishedChangeIn(disk, folder));
  if (root !== undefined) rollBack(root);
  return root !== undefined;
}

/** Without a configuration, the whole package or workspace is the project, wherever in it the user stands. */
async function openProject(options: ProjectOptions): Promise<EditedProject> {
  const { configuration, files, cwd, root: configured } = readSetup(options);
  const root = configuration ? configured : findProjectRoot(files, cwd);
  const unfinished = unfinishedChangeIn(files, root);
  if (unfinished) throw new UserError([unfinished]);
  const workspace = new Workspace(
    configuration ? options : { ...options, cwd: root, config: false, rootPackages: ["."] },
  );
  return EditedProject.of({ ...(await workspace.session()), cwd });
}

function unsearchedWorkspace({ original: { files, root } }: EditedProject): Diagnostic[] {
  const top = findProjectRoot(files, root);
  if (top === root) return [];
  const message = `Only the configuration's folder was searched. Imports from the rest of ${relativeName(root, top)} were not followed.`;
  return [{ code: "outside-project", message }];
}

import path from "node:path";
import { at, groupBy } from "../../base/collections.js";
import { type Diagnostic, unlessUserError, UserError } from "../../base/diagnostic.js";
import { checkLeniently } from "../../engine/compare/earlier.js";
import { type ContractViolation, reversed, violationsOnlyIn } from "../../engine/compare/findings.js";
import { modulesByFile, renamesOf } from "../../engine/compare/renames.js";
import type { Session } from "../../engine/session.js";
import type { ProjectOptions } from "../../engine/setup.js";
import { staleAt } from "../../engine/views/contract-views.js";
import { Workspace } from "../../engine/workspace.js";
import { disk } from "../../fs/disk.js";
import { exists } from "../../fs/file-system.js";
import { Overlay } from "../../fs/overlay.js";
import { type Move, readMove } from "./move.js";
import { rewritten, type TouchedImport, touchedImports } from "./specifiers.js";

export interface TriedMove extends Pick<Move, "from" | "to"> {
  /** The import statements that would have to change. */
  readonly rewrites: number;
  /** Under the new names. */
  readonly broken: readonly ContractViolation[];
  /** Under today's names, baselined or not. */
  readonly mended: readonly ContractViolation[];
  /** What the configuration says that would no longer hold, such as the name of a layer. */
  readonly faults: readonly Diagnostic[];
  /** Files that would leave the scan. */
  readonly unscanned: readonly string[];
  readonly contractNames: ReadonlyMap<string, string>;
}

/** Checks a copy of the project in memory, with the move made and its specifiers updated. */
export async function tryMove(options: ProjectOptions, from: string, to: string): Promise<TriedMove> {
  const workspace = new Workspace(options);
  const before = await workspace.check({ baseline: "ignore" });
  await workspace.saveCache();
  const { session } = before;
  const move = readMove(session, from, to);
  const imports = touchedImports(session, move);
  const choices = new Map(imports.map((each) => [each, 0]));
  const specifierOf = (each: TouchedImport): string => at(each.specifiers, choices.get(each) ?? 0);

  // The scan is the judge of what a specifier leads to, so each is tried until it leads to the same file.
  const overlay = withMove(session, move, options);
  // The folder that the user stands in may be the one that moves.
  const cwd = exists(overlay, session.cwd) ? session.cwd : session.root;
  const config =
    typeof options.config === "string" ? path.resolve(session.cwd, options.config) : options.config;
  let moved = workspace;
  for (let doubtful: readonly TouchedImport[] = imports; ;) {
    const files = new Set(doubtful.map(({ details }) => details.file));
    for (const [file, own] of groupBy(imports, ({ details }) => details.file)) {
      if (!files.has(file)) continue;
      const edits = own.map((each) => ({ details: each.details, specifier: specifierOf(each) }));
      overlay.set(path.join(session.root, move.files.get(file) ?? file), rewritten(session, file, edits));
    }
    moved = moved.fork({ cwd, config, files: overlay, cache: false });
    const leadsThere = await moved
      .session({ despiteFaults: true })
      .then(createTargetCheck(move), unlessUserError);
    doubtful = imports.filter(
      (each) =>
        specifierOf(each) !== each.specifiers.at(-1) && leadsThere?.(each, specifierOf(each)) === false,
    );
    if (doubtful.length === 0) break;
    for (const each of doubtful) choices.set(each, (choices.get(each) ?? 0) + 1);
  }

  const common = {
    from: move.from,
    to: move.to,
    rewrites: imports.filter((each) => specifierOf(each) !== each.details.specifier).length,
    contractNames: new Map(before.report.contracts.map(({ id, name }) => [id, name])),
  };
  try {
    const after = await checkLeniently(moved);
    const renamed = renamesOf(move.files, session, after.session);
    const stale = after.outcomes.flatMap((run) => staleAt("error", run));
    const staleBefore = new Set(before.report.errors.map(({ message }) => message));
    const faults = [...after.problems, ...stale.filter(({ message }) => !staleBefore.has(message))];
    const unscanned = [...move.files].flatMap(([old, file]) =>
      session.scan.files.has(old) && !after.session.scan.files.has(file) ? file : [],
    );
    // What a contract no longer sees is not mended.
    const isBlind = after.problems.length > 0 || unscanned.length > 0;
    return {
      ...common,
      broken: violationsOnlyIn(after, before.outcomes, renamed),
      mended: isBlind ? [] : violationsOnlyIn(before, after.outcomes, reversed(renamed)),
      faults,
      unscanned,
    };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { ...common, broken: [], mended: [], faults: error.problems, unscanned: [] };
  }
}

function withMove({ root }: Session, move: Move, { files = disk }: ProjectOptions): Overlay {
  const overlay = new Overlay(files).set(path.join(root, move.from), null);
  for (const [from, to] of move.files)
    overlay.set(path.join(root, to), files.read(path.join(root, from)) ?? "");
  return overlay;
}

function createTargetCheck(
  move: Move,
): (session: Session) => (touched: TouchedImport, specifier: string) => boolean {
  return (session) => {
    const modules = modulesByFile(session);
    const graph = session.project.unfilteredGraph;
    return ({ details, target }, specifier) => {
      const [importer, imported] = [move.files.get(details.file) ?? details.file, target ?? ""].map((file) =>
        modules.get(file),
      );
      if (importer === undefined || target === undefined) return true;
      return (
        imported !== undefined &&
        graph.getImportDetails(importer, imported).some((each) => each.specifier === specifier)
      );
    };
  };
}

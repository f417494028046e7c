/** Tries one step in memory, exactly as its command would make it, and says what it is for. */
import { unlessUserError } from "../../base/diagnostic.js";
import { isTestCode } from "../../base/test-files.js";
import { countOf } from "../../base/wording.js";
import { moveDeclarations } from "../../edits/declarations/move-declarations.js";
import type { EditedProject } from "../../edits/edited-project.js";
import { OWN_LOCATION } from "../../edits/files/mentions.js";
import { moveFiles } from "../../edits/files/move-files.js";
import { checkOf, isSafe, verify } from "../../edits/verify.js";
import type { LenientCheck } from "../../engine/compare/earlier.js";
import { DYNAMIC, flagsAt, type GraphStore, rowsFrom, TYPE_ONLY } from "../../graph/store.js";
import { baseName, childOf, folderOf } from "../../scan/disk/paths.js";
import { isSourceFile, withoutScriptExtension } from "../../scan/source-files.js";
import { fixImports } from "../fix.js";
import { sparesCrashAnalysis } from "./cycle-order.js";
import { countViolations } from "./debt.js";
import { isWholeFile, mainFileOf } from "./movable.js";
import type { Proposal } from "./proposals.js";

/** A move that edits more files than this is too much to review. */
const MAX_EDITED_FILES = 120;
const MAX_NAMES_IN_A_SENTENCE = 3;

/** Paths are relative to the project's root. */
export type Action =
  | { readonly kind: "fix"; readonly paths: readonly string[] }
  | {
      readonly kind: "move";
      readonly from: readonly { readonly file: string; readonly name?: string }[];
      readonly to: string;
    };

export interface Step {
  readonly action: Action;
  readonly why: string;
  /** How many fewer violations `lint-imports --no-baseline` reports afterwards. */
  readonly removes: number;
  /** The files that it edits, creates or moves, by their new paths. */
  readonly files: readonly string[];
}

export interface TriedStep {
  readonly step: Step;
  readonly project: EditedProject;
}

/** The result is `undefined` if the step removes nothing. */
export async function tryFix(
  before: EditedProject,
  paths: readonly string[],
): Promise<TriedStep | undefined> {
  const { project, rewrites } = await fixImports(before, {
    paths: paths.map((each) => before.absolute(each)),
    baseline: "ignore",
  });
  const why = `Rewriting ${countOf(rewrites.length, "import")} is enough, and no code has to move.`;
  return project === before ? undefined : measure(before, project, { kind: "fix", paths }, why);
}

/** The result is `undefined` if the move is refused, does any harm, leaves something to check by hand or removes nothing. */
export async function tryMove(before: EditedProject, proposal: Proposal): Promise<TriedStep | undefined> {
  const { movable, destination } = proposal;
  const files = [...movable.parts.keys()];
  const from = isWholeFile(movable)
    ? files.flatMap((file) => [file, ...testsOf(before, file)]).map((file) => ({ file }))
    : [...movable.parts].flatMap(([file, names]) => names.map((name) => ({ file, name })));
  const project = await makeMove(
    before,
    proposal,
    from.map(({ file }) => file),
  ).catch(unlessUserError);
  if (!project) return undefined;
  const edited = changedFiles(before, project);
  // An edit to a configuration or a manifest would move a rule or a published path along with the code.
  if (
    edited.length > MAX_EDITED_FILES ||
    edited.some((file) => !isSourceFile(file) && project.changed.get(file)?.content)
  )
    return undefined;

  const [old, now] = [await checkOf(before), await checkOf(project).catch(unlessUserError)];
  if (!now || countViolations(now) >= countViolations(old)) return undefined;
  const isSpared = isWholeFile(movable) || sparesCrashAnalysis(old.session.scan, now.session.scan, edited);
  // An empty list of donors tells `verify` that the order of loading is the same.
  const verification = await verify(before, project, isSpared ? { donors: new Map() } : {});
  if (verification.broken.length + verification.unscanned.length > 0 || !isSafe(verification))
    return undefined;
  const isUnscanned = destination.file !== undefined && !now.session.scan.files.has(destination.file);
  if (isUnscanned || countIgnored(now, edited) > countIgnored(old, [...edited, ...files])) return undefined;
  return measure(
    before,
    project,
    { kind: "move", from, to: destination.file ?? `${destination.folder}/` },
    reasonFor(proposal),
  );
}

async function makeMove(
  before: EditedProject,
  { movable, destination }: Proposal,
  files: readonly string[],
): Promise<EditedProject | undefined> {
  if (destination.file !== undefined) {
    const { project, notes } = await moveDeclarations(
      before,
      Array.from(movable.parts, ([file, names]) => ({ file, names })),
      destination.file,
      { keepsImports: false },
    );
    return notes.length > 0 ? undefined : project;
  }
  if (files.some((file) => before.text(file).search(OWN_LOCATION) >= 0)) return undefined;
  const { project, notes } = await moveFiles(
    before,
    files.map((from) => ({ from, to: childOf(destination.folder, baseName(from)) })),
  );
  // Finding the notes reads the whole project, and only those about manifests stand in the way.
  const { packages } = before.layout();
  const changesPackage = files.some(
    (file) => packages.ofFile(file) !== packages.governing(destination.folder),
  );
  return changesPackage && notes().length > 0 ? undefined : project;
}

async function measure(
  before: EditedProject,
  project: EditedProject,
  action: Action,
  why: string,
): Promise<TriedStep | undefined> {
  const removes = countViolations(await checkOf(before)) - countViolations(await checkOf(project));
  return removes > 0
    ? { project, step: { action, why, removes, files: changedFiles(before, project).sort() } }
    : undefined;
}

/** The imports that these files make at load time and that a contract ignores. Those of tests do not count. */
function countIgnored({ session: { scan }, outcomes }: LenientCheck, files: readonly string[]): number {
  const modules = [...new Set(files)].filter((file) => !isTestCode(file)).map((file) => scan.files.get(file));
  const count = (store: GraphStore): number =>
    modules
      .flatMap((module) => rowsFrom(store, module))
      .filter((row) => !(flagsAt(store, row) & (TYPE_ONLY | DYNAMIC))).length;
  const ignoring = outcomes.filter(({ contract }) => contract.common.ignore_imports.length > 0);
  return ignoring.reduce((sum, { store }) => sum + count(scan.store) - count(store), 0);
}

function changedFiles(before: EditedProject, after: EditedProject): string[] {
  return [...after.changed].flatMap(([file, state]) => (state === before.changed.get(file) ? [] : file));
}

/** The tests and stories that lie beside a file and bear its name. */
function testsOf(project: EditedProject, file: string): string[] {
  const stem = withoutScriptExtension(file);
  const neighbours = Array.from(project.layout().disk.entries(folderOf(file)).keys(), (name) =>
    childOf(folderOf(file), name),
  );
  return neighbours.filter(
    (each) => each.startsWith(stem) && /^\.(?:test|spec|stories)\.\w+$/.test(each.slice(stem.length)),
  );
}

function reasonFor({ movable, direction, importer, imported, debt, frees }: Proposal): string {
  const source = mainFileOf(movable);
  const names = isWholeFile(movable)
    ? [...movable.parts.keys()].map(baseName)
    : [...movable.parts.values()].flat();
  const shown =
    names.length > MAX_NAMES_IN_A_SENTENCE ? [...names.slice(0, 2), `${names.length - 2} more`] : names;
  const what = `${new Intl.ListFormat("en-GB").format(shown)} (${countOf(movable.lines, "line")})`;
  const others = new Set(debt.map(({ file }) => file)).size - 1;
  const who = others > 0 ? `${importer} and ${countOf(others, "other file")} need` : `${importer} needs`;
  if (frees !== undefined)
    return `With ${what} out of ${source}, ${countOf(frees, "file")} no longer ${frees === 1 ? "lies" : "lie"} on a cycle.`;
  if (direction === "apart") return `${who} ${what}, but not what the rest of ${source} imports.`;
  if (direction === "up")
    return `The import of ${imported} is only there for ${what}, which nothing at that level uses.`;
  return `${who} ${what}, which can go where all users may import it.`;
}

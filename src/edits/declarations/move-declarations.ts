/**
 * Moves declarations from one file to another. `selection.ts` finds the code that goes, `refusals.ts` checks that it
 * can, the three `edit-` files write the source, the target and the importers, and `load-order.ts` checks that side
 * effects still run as they did. All of it happens in memory.
 */
import { entry, groupBy } from "../../base/collections.js";
import { type Diagnostic, UserError } from "../../base/diagnostic.js";
import { isTestCode } from "../../base/test-files.js";
import { exists, isFolder } from "../../fs/file-system.js";
import { importsTo } from "../../graph/store.js";
import { baseName } from "../../scan/disk/paths.js";
import type { Scan } from "../../scan/scan.js";
import { isSourceFile, moduleNameOf } from "../../scan/source-files.js";
import type { TextEdit } from "../change.js";
import type { EditedProject } from "../edited-project.js";
import { listProject } from "../files/moved-paths.js";
import { assertSameFormat } from "../module-format.js";
import { editImporter, planImporters } from "./edit-importers.js";
import { editSource, exportedNameOf, newlyExported } from "./edit-source.js";
import { editTarget } from "./edit-target.js";
import { loadProblems, loadsAnyOf, MOVED, sideOf } from "./load-order.js";
import { editorOf, type Move } from "./move.js";
import { notesOn } from "./notes.js";
import { assertFits, assertMovable, assertNotExported, hasValues } from "./refusals.js";
import { localNameOf, select, type Selection } from "./selection.js";
import { moduleOf, type SourceModule } from "./source-module.js";

export interface Declarations {
  readonly file: string;
  readonly names: readonly string[];
}

export interface MovedDeclarations {
  readonly project: EditedProject;
  /** What could not be followed, and what the user may not expect. */
  readonly notes: readonly Diagnostic[];
}

/** It throws a `UserError` if the move cannot be made safely. Without `keepsImports`, no import stays for its side effects. */
export async function moveDeclarations(
  project: EditedProject,
  sources: readonly Declarations[],
  to: string,
  { keepsImports = true } = {},
): Promise<MovedDeclarations> {
  let result: MovedDeclarations = { project, notes: [] };
  for (const [file, all] of groupBy(sources, (each) => each.file)) {
    const step = await moveFromFile(
      result.project,
      file,
      all.flatMap(({ names }) => names),
      to,
      keepsImports,
    );
    result = { project: step.project, notes: [...result.notes, ...step.notes] };
  }
  return result;
}

async function moveFromFile(
  original: EditedProject,
  from: string,
  names: readonly string[],
  to: string,
  keepsImports: boolean,
): Promise<MovedDeclarations> {
  const isFile = (file: string): boolean =>
    exists(original.files, original.absolute(file)) && !isFolder(original.files, original.absolute(file));
  if (!isFile(from))
    throw new UserError({ code: "missing-path", file: from, message: "There is no such file." });
  if (from === to)
    throw new UserError({
      code: "same-path",
      file: from,
      message: "The declarations are in this file already.",
    });
  if (isFolder(original.files, original.absolute(to)))
    throw new UserError({
      code: "target-is-folder",
      file: to,
      message: "This is a folder. Name the file that the declarations should move to.",
    });
  let project = isFile(to) ? original : original.apply({ created: new Map([[to, ""]]) });
  for (const file of [from, to]) assertMovable(project, moduleOf(project, file));
  assertSameFormat(project, project, { from, to });
  project = withSeparateVariables(project, from, names);

  const scan = await scanOf(original);
  const [source, target] = [moduleOf(project, from), moduleOf(project, to)];
  const selection = select(
    source,
    names.map((name) => localNameOf(source, name)),
    scan,
  );
  assertFits(source, target, selection);
  const basis = {
    project,
    scan,
    source,
    target,
    selection,
    exports: exportsAfter(source, target, selection),
  };
  const move: Move = { ...basis, side: sideOf(basis), keepsLoading: undefined };
  const candidates = filesThatMayImport(original, scan, from);

  const first = await attempt(move, candidates);
  if (first.problems.length === 0) return first;
  // The second attempt keeps every import that led to the side effects in question, and keeps them in order.
  const files = first.problems.flatMap((each) => each.files);
  const leadsThere = loadsAnyOf(scan, files);
  const keepsLoading = (file: string): boolean => (file === MOVED ? files.includes(MOVED) : leadsThere(file));
  const second = keepsImports ? await attempt({ ...move, keepsLoading }, candidates) : first;
  const [problem] = second.problems;
  if (problem)
    throw source.refusal(
      "side-effect-order",
      `${problem.message} Choose another target, or put the side effects in a file of their own.`,
    );
  const message = `Imports were kept for their side effects. Without them: ${first.problems[0]?.message ?? ""}`;
  return {
    project: second.project,
    notes: [...second.notes, { code: "kept-for-side-effects", file: from, message }],
  };
}

async function attempt(move: Move, candidates: readonly string[]) {
  const { project, scan, source, target, selection, exports } = move;
  const used = [...selection.names].filter((name) => selection.stillUsed.has(name));
  const offered = new Set([...exports.values(), ...used.map((name) => exportedNameOf(move, name))]);
  for (const name of offered) assertNotExported(move, target, name);
  for (const name of newlyExported(move)) assertNotExported(move, source, name);

  const plan = planImporters(move, candidates);
  const arrival = editTarget(move);
  const whole = ({ syntax }: SourceModule, text: string): TextEdit[] => [
    { start: 0, end: syntax.text.length, text },
  ];
  const edits = new Map([[target.file, whole(target, arrival.text)]]);
  if (!plan.deletesSource) edits.set(source.file, whole(source, editSource(move, plan.stillExported)));
  const usesStar = target.syntax.text === "" && [...offered].every((name) => exports.get(name) === name);
  for (const { file } of [...plan.mentions, ...plan.nearer])
    if (!edits.has(file) && file !== source.file) edits.set(file, editImporter(move, plan, file, usesStar));
  const after = project.apply({ edits, deleted: plan.deletesSource ? [source.file] : [] });
  if (moduleOf(after, target.file).syntax.hasErrors)
    throw target.refusal(
      "wrong-extension",
      `The code would have a syntax error in this file. Choose a file with the same extension as ${source.file}.`,
    );

  const isInert = !hasValues(selection) && !scan.emitOptionsOf(source.file).keepsUnusedImports;
  const problems = isInert
    ? []
    : loadProblems(move, await scanOf(after), [source.file, ...edits.keys()], arrival.runsFirst);
  return { project: after, notes: [...plan.notes, ...notesOn(move, after, [...edits.keys()])], problems };
}

/** A default export stays one in a new file. Elsewhere it takes the name of its declaration, if it has one. */
function exportsAfter(source: SourceModule, target: SourceModule, { names }: Selection): Map<string, string> {
  const moved = [...source.exports()].filter(([, local]) => names.has(local));
  const isNew = target.syntax.text.trim() === "";
  return new Map(moved.map(([name, local]) => [name, name === "default" && !isNew ? local : name]));
}

/** Turns `const a = 1, b = 2` into two statements wherever the moved code is or uses one of several variables. */
function withSeparateVariables(
  project: EditedProject,
  file: string,
  names: readonly string[],
): EditedProject {
  const source = moduleOf(project, file);
  const { text } = source.syntax;
  const locals = names.map((name) => localNameOf(source, name));
  const lists = source.code.filter(
    (each) =>
      each.declarators.length > 1 &&
      each.names.some((name) => locals.includes(name)) &&
      !each.names.every((name) => locals.includes(name)),
  );
  if (lists.length === 0) return project;
  const { lineBreak, semicolons } = editorOf({ project }, source).style;
  const edits = lists.flatMap(({ code, declarators }) => {
    const keywords = `${/^[\w\s]*?(?:const|let|var|using)\b/.exec(text.slice(code.start))?.[0] ?? ""} `;
    return declarators.slice(1).map(({ start }, index): TextEdit => {
      const end = declarators[index]?.end ?? start;
      const comments = text
        .slice(end, start)
        .replace(",", "")
        .trimEnd()
        .replace(/\n[ \t]+/g, "\n");
      return { start: end, end: start, text: (semicolons ? ";" : "") + comments + lineBreak + keywords };
    });
  });
  return project.apply({ edits: new Map([[file, edits]]) });
}

/** The scan knows the importers that it has read. Mocks, and files that it has not read, are found by their text. */
function filesThatMayImport(project: EditedProject, { store, files }: Scan, file: string): string[] {
  const listed = entry(OTHER_FILES, project.original, () =>
    listProject(project).files.filter((each) => isSourceFile(each) && (!files.has(each) || isTestCode(each))),
  );
  const word = baseName(moduleNameOf(file));
  const mayNameIt = (each: string): boolean => {
    const text = project.text(each);
    return files.has(each)
      ? text.includes(word) && /mock/i.test(text)
      : text.length < 200_000 || text.includes(word);
  };
  const importers = importsTo(store, files.get(file)).map((each) => each.file);
  return [...new Set([...importers, ...[...listed, ...project.changed.keys()].filter(mayNameIt)])];
}

const OTHER_FILES = new WeakMap<object, string[]>();

async function scanOf(project: EditedProject): Promise<Scan> {
  return (await project.workspace.session({ despiteFaults: true })).scan;
}

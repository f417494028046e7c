import { type Diagnostic, UserError } from "../../base/diagnostic.js";
import { lineFinder } from "../../base/lines.js";
import { modulesByFile } from "../../engine/compare/renames.js";
import type { Session } from "../../engine/session.js";
import { importsAt, rowsTo } from "../../graph/store.js";
import type { ImportDetails } from "../../graph/types.js";
import { baseName, folderOf, isRelativeSpecifier } from "../../scan/disk/paths.js";
import { isSourceFile, moduleNameOf } from "../../scan/source-files.js";
import type { TextEdit } from "../change.js";
import { notesOnDependency } from "../dependencies.js";
import type { EditedProject } from "../edited-project.js";
import { findSpecifiers, replaceSpecifier, type WrittenSpecifier } from "../specifiers/find-specifiers.js";
import {
  findAssetPaths,
  findComputedStarts,
  isRelativePath,
  STYLE_SHEET,
} from "../specifiers/relative-paths.js";
import { leadsTo, needsExtensions, writeSpecifier } from "../specifiers/write-specifier.js";
import { listProject, type MovedPaths, wayBetween } from "./moved-paths.js";

/** A glob, a computed specifier, or a specifier of dots alone, may name a file without spelling out its name. */
const NAMES_INDIRECTLY =
  /meta\.glob|\.context\(|webpackContext\(|\(\s*`\.|\/["']\s*\+|\(\s*["'`]\.[./]*["'`]/;

/** SvelteKit and React Router generate these beside each route, wherever that is. */
const TYPES_BESIDE_ROUTE = /^\.\/(?:\$types\b|\+types\/)/;

interface Context {
  readonly before: EditedProject;
  /** The files have their new paths here, and their old text. */
  readonly after: EditedProject;
  readonly paths: MovedPaths;
  readonly file: string;
  readonly note: (line: number, code: string, message: string) => void;
}

/** The edits that keep each specifier leading to its file, by the importer's new path. */
export function followInSpecifiers(
  before: EditedProject,
  session: Session,
  after: EditedProject,
  paths: MovedPaths,
  notes: Diagnostic[],
): Map<string, TextEdit[]> {
  const edits = new Map<string, TextEdit[]>();
  // A file at its new path may capture the imports of another with the same name.
  const words = new RegExp(
    `(?<![\\w$])(?:${paths.words("from")}|${paths.words("to")})(?:["'\`/.?#@]|$)`,
    "i",
  );
  const imports = importsOfMovedFiles(session, paths);
  const known = new Set(imports.map(({ specifier }) => specifier));
  for (const file of filesToRead(before, session, paths, words, new Set(imports.map(({ file }) => file)))) {
    const text = before.text(file);
    const newFile = paths.newPath(file);
    const note: Context["note"] = (line, code, message) => notes.push({ code, file: newFile, line, message });
    const context = { before, after, paths, file, note };
    const specifiers = isSourceFile(file) ? findSpecifiers(file, text) : [];
    const own = specifiers.flatMap((written) => {
      if (written.form === "glob" || written.form === "context") return followGlob(context, written);
      const mayChange =
        known.has(written.specifier) || words.test(written.specifier) || !/\w/.test(written.specifier);
      if (!mayChange && newFile === file && session.scan.files.has(file)) return [];
      const specifier = followSpecifier(context, written);
      notes.push(...checkDependency(context, written, specifier));
      return specifier === written.specifier ? [] : replaceSpecifier(text, written, specifier);
    });
    own.push(...followUnresolved(context, specifiers));
    if (own.length > 0) edits.set(newFile, own);
  }
  return edits;
}

function importsOfMovedFiles(session: Session, paths: MovedPaths): ImportDetails[] {
  const { store } = session.scan;
  const modules = modulesByFile(session);
  return importsAt(
    store,
    [...paths.files.keys()]
      .flatMap((file) => modules.get(file) ?? [])
      .flatMap((module) => rowsTo(store, module)),
  );
}

/** The scan knows the importers that it has read. Mocks, globs and other files need a look at their text. */
function filesToRead(
  project: EditedProject,
  { scan }: Session,
  paths: MovedPaths,
  words: RegExp,
  importers: ReadonlySet<string>,
): string[] {
  const all = new Set([...listProject(project).files, ...scan.files.keys(), ...paths.files.keys()]);
  return [...all].filter((file) => {
    if (!isSourceFile(file) && !STYLE_SHEET.test(file)) return false;
    if (paths.files.has(file)) return project.files.kindOf(project.absolute(file)) === "file";
    if (importers.has(file)) return true;
    const text = project.text(file);
    // Outside the scan, an alias may name a file by any word. Only a bundle is too large to be worth parsing for that.
    return (
      words.test(text) || NAMES_INDIRECTLY.test(text) || (!scan.files.has(file) && text.length < 200_000)
    );
  });
}

function followSpecifier({ before, after, paths, file, note }: Context, written: WrittenSpecifier): string {
  const { specifier, form, line } = written;
  const { disk, packages, output } = before.layout();
  const newFile = paths.newPath(file);
  const [, name = "", query = ""] = /^(.[^?#]*)(.*)$/s.exec(specifier) ?? [];
  const isPath = isRelativePath({ specifier: name, form });
  const rebased = isPath ? paths.rebase(name, folderOf(file), folderOf(newFile)) + query : specifier;
  // The scan leaves out a URL that names no source file, but it must be followed like any other path.
  const isAssetUrl = form === "url" && !before.resolve(file, written)?.length;
  const request = isAssetUrl ? { ...written, form: "path" as const } : written;
  const [target] = before.resolve(file, request) ?? [];
  if (target?.kind !== "file" || (isAssetUrl && isSourceFile(target.name))) {
    const isUnknown = !isPath && (!target || target.hasNamesake);
    const meant =
      isUnknown &&
      paths.moves.find(({ from }) =>
        moduleNameOf(name)
          .split("/")
          .includes(baseName(moduleNameOf(from))),
      );
    if (meant)
      note(line, "unresolved-import", `"${specifier}" cannot be resolved, and may mean ${meant.from}.`);
    return TYPES_BESIDE_ROUTE.test(name) ? specifier : rebased;
  }
  const newTarget = paths.newPath(target.name);
  if (newFile === file && newTarget === target.name && after.resolve(file, request)?.[0]?.name === newTarget)
    return specifier;
  // A path to a package's folder, or into its build, says something else than a path to the source would.
  const meant = disk.join(folderOf(file), name);
  const isIndirect = packages.in(meant) !== undefined || output.isInOutput(meant);
  const isSameWay =
    rebased === specifier &&
    needsExtensions(before, file) === needsExtensions(after, newFile) &&
    wayBetween(file, target.name) === wayBetween(newFile, newTarget);
  if (
    isPath &&
    (isIndirect || isSameWay) &&
    leadsTo(after, newFile, { ...request, specifier: rebased }, newTarget)
  )
    return rebased;
  const result = writeSpecifier(
    after,
    newFile,
    newTarget,
    { ...request, importer: file, target: target.name },
    before,
  );
  if (result === undefined) {
    const message = `No specifier in place of "${specifier}" would lead to ${newTarget}, since another file takes its name or the way there has a "#", "?" or "%". Choose another path.`;
    throw new UserError({ code: "no-specifier", file, line, message });
  }
  // Importing a package by its name is not given up for a path into its source. The package's entry must change.
  const home = after.layout().packages.governing(folderOf(newTarget));
  const isEntry = specifier === home?.name && packages.governing(folderOf(target.name))?.name === specifier;
  return isEntry && !disk.contains(home.folder, newFile) ? specifier : result;
}

/** Notes an import that now needs something of a package's manifest, or that reaches into another package. */
function checkDependency(
  { before, after, paths, file }: Context,
  written: WrittenSpecifier,
  specifier: string,
): Diagnostic[] {
  const newFile = paths.newPath(file);
  if (newFile === file && specifier === written.specifier) return [];
  const [old] = before.resolve(file, written) ?? [];
  if (!old) return [];
  const { packages } = before.layout();
  const oldHome = packages.governing(folderOf(file));
  const manifestOf = (name: string): string | undefined =>
    after.layout().packages.governing(folderOf(name))?.file;
  const staysInPackage = (name: string): boolean =>
    paths.newPath(packages.governing(folderOf(name))?.file ?? "") === manifestOf(paths.newPath(name));
  const isAsBefore =
    staysInPackage(file) &&
    (old.kind !== "file" || staysInPackage(old.name)) &&
    isRelativeSpecifier(specifier) === isRelativeSpecifier(written.specifier);
  return isAsBefore ? [] : notesOnDependency(after, newFile, { ...written, specifier }, oldHome);
}

/** The fixed start of each pattern follows. Files that the patterns gain or lose can only be named. */
function followGlob({ before, after, paths, file, note }: Context, written: WrittenSpecifier): TextEdit[] {
  const text = before.text(file);
  const newFile = paths.newPath(file);
  const edits: TextEdit[] = [];
  let position = written.start - 1;
  const follow = (pattern: string): string => {
    const [, not = "", name = ""] = /^(!?)(.*)$/s.exec(pattern) ?? [];
    const start = text.indexOf(pattern, position);
    if (!isRelativeSpecifier(name) || start < 0 || !/["'`]/.test(text.charAt(start - 1))) return pattern;
    position = start + pattern.length;
    const followed = not + paths.rebase(name, folderOf(file), folderOf(newFile));
    if (followed !== pattern) edits.push(replaceSpecifier(text, { start, end: position }, followed));
    return followed;
  };
  const request =
    written.form === "glob"
      ? { ...written, patterns: written.patterns?.map(follow) }
      : { ...written, specifier: follow(written.specifier) };
  const was = (before.resolve(file, written) ?? []).map(({ name }) => name);
  const is = (after.resolve(newFile, request) ?? []).map(({ name }) => name);
  const expected = new Set(was.map((name) => paths.newPath(name)));
  const matched = new Set(is);
  const say = (what: string): void => {
    note(written.line, "changed-glob", `The glob "${written.specifier}" ${what}.`);
  };
  for (const name of expected) if (!matched.has(name)) say(`no longer matches ${name}`);
  for (const name of matched) if (!expected.has(name)) say(`now matches ${name}`);
  const isRenamed = (name: string): boolean =>
    matched.has(paths.newPath(name)) &&
    before.layout().disk.below(folderOf(file), name) !==
      after.layout().disk.below(folderOf(newFile), paths.newPath(name));
  if ((written.form === "glob" && edits.length > 0) || (edits.length === 0 && was.some(isRenamed)))
    say("gives its files under other keys now");
  return edits;
}

/** Follows the starts of computed specifiers, and the paths in markup and styles. */
function followUnresolved(
  { before, paths, file, note }: Context,
  specifiers: readonly WrittenSpecifier[],
): TextEdit[] {
  const text = before.text(file);
  const computed = findComputedStarts(text);
  for (const { start, text: written } of computed) {
    const folder = before.layout().disk.join(folderOf(file), written);
    const changed = paths.moves.find(({ from, to }) => folderOf(from) === folder || folderOf(to) === folder);
    if (changed)
      note(
        lineFinder(text)(start),
        "computed-specifier",
        `This specifier is computed, and may be affected by the move of ${changed.from}.`,
      );
  }
  return [...computed, ...findAssetPaths(file, text)].flatMap((found) => {
    const followed = paths.rebase(found.text, folderOf(file), folderOf(paths.newPath(file)));
    const isFollowed = followed === found.text || specifiers.some(({ start }) => start === found.start);
    return isFollowed ? [] : { ...found, text: followed };
  });
}

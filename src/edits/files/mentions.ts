import { groupBy, once } from "../../base/collections.js";
import { type Diagnostic, tryOrUndefined } from "../../base/diagnostic.js";
import { lineFinder } from "../../base/lines.js";
import { decodeText } from "../../base/text-decoding.js";
import { matchAt } from "../../base/text-search.js";
import { compileGlob } from "../../base/wildcard.js";
import { countOf } from "../../base/wording.js";
import { ancestorsOf } from "../../graph/hierarchy.js";
import { baseName, folderOf, isRelativeSpecifier } from "../../scan/disk/paths.js";
import { STATIC_IMPORT } from "../../scan/parse/parsed-file.js";
import { MAX_SOURCE_BYTES } from "../../scan/read/read-source.js";
import { createFileLookup } from "../../scan/resolve/file-lookup.js";
import { isSourceFile } from "../../scan/source-files.js";
import type { EditedProject } from "../edited-project.js";
import { findSpecifiers } from "../specifiers/find-specifiers.js";
import { listProject, type MovedPaths } from "./moved-paths.js";
import { COMPILER_CONFIG } from "./settings.js";

const PATH_CHARACTER = String.raw`[\p{L}\p{N}_@~#$./*{}\[\]-]`;
const PATH = new RegExp(`${PATH_CHARACTER}+`, "gu");
const PATH_HERE = new RegExp(PATH, "uy");
const PATH_BEFORE = new RegExp(`(?<=(${PATH_CHARACTER}{0,300}))`, "uy");
export const OWN_LOCATION =
  /\b__(?:dir|file)name\b|(?<!createRequire\(\s*|new URL\(\s*["'`][^"'`]*["'`]\s*,\s*)\bimport\.meta\.(?:url|dirname|filename|dir)\b/g;
const BINARY = /\.(?:png|jpe?g|gif|webp|avif|ico|woff2?|[ot]tf|eot|wasm|mp[34]|webm|pdf|zip|gz|map)$/i;
/** Tools' settings, in which a glob selects files for testing, linting or building. */
const TOOL_SETTINGS = /(?:\.config\.[cm]?[jt]s|rc(?:\.\w+)?|ignore|^package\.json|\.ya?ml|^CODEOWNERS)$/;
const AS_PATH = { ...STATIC_IMPORT, form: "path" } as const;

/** What may have gone stale with a move, and is not edited because only a person can tell what it means. */
export function findMentions(before: EditedProject, after: EditedProject, paths: MovedPaths): Diagnostic[] {
  const words = new RegExp(`(?<![\\w+-])(?:${paths.words("from")})(?![\\w+-])`);
  const ownFiles = new Set([before.original.settings.baseline]);
  const { files, ignored } = listProject(before);
  return [...files, ...ignored].flatMap((old) => {
    if (BINARY.test(old) || ownFiles.has(old) || (ignored.has(old) && paths.files.has(old))) return [];
    const file = paths.newPath(old);
    const text =
      isSourceFile(file) || after.changed.has(file) ? after.text(file) : textIfReadable(before, file);
    const hasMoved = folderOf(file) !== folderOf(old);
    const isSettings = TOOL_SETTINGS.test(baseName(file));
    const isProject = COMPILER_CONFIG.test(baseName(old)) && !old.endsWith(".base.json");
    const notes = isProject ? changesToProject(before, after, paths, old) : [];
    const isManifest = baseName(old) === "package.json";
    if (isManifest && hasMoved)
      notes.push({
        code: "moved-package",
        file,
        message: "This package has moved. Install again, to update its links and the lock file.",
      });
    if (!(hasMoved || isSettings || words.test(text)) || text.includes("\0")) return notes;

    const lineAt = lineFinder(text);
    const note = (offset: number, code: string, message: string): unknown =>
      notes.push({ code, file, line: lineAt(offset), message });
    if (hasMoved && isSourceFile(file))
      for (const { 0: name, index } of text.matchAll(OWN_LOCATION))
        note(index, "own-location", `${name} has another value now.`);
    const specifiers = once(() =>
      isSourceFile(file) && !ignored.has(old) ? findSpecifiers(file, text) : [],
    );
    for (const { 0: found, index } of hasMoved || isSettings ? text.matchAll(PATH) : pathsWith(words, text)) {
      const written = found.replace(/^(?:.*\}(?=\/)|\[)|(?<=\w)[.\]]+$|(?<=\.\w+)#.*/g, "");
      // A closing tag such as `</Button>` and the start of a comment are no paths.
      if (
        !/.\/.|\w\.\w/.test(written) ||
        !/\w/.test(written) ||
        text[index - 1] === "<" ||
        written.length > 300
      )
        continue;
      const mayBeStale = words.test(written) || (hasMoved && isRelativeSpecifier(written));
      const message =
        (mayBeStale ? staleness(before, after, paths, old, written) : undefined) ??
        (isSettings && written.includes("*") && !(isManifest && written.startsWith("./"))
          ? changesToGlob(before, paths, old, written)
          : undefined);
      if (message && !specifiers().some(({ start, end }) => start <= index && index < end))
        note(index, "stale-path", message);
    }
    return notes;
  });
}

/** A file that is huge, or that the user may not read, is no reason to stop a move. */
function textIfReadable(project: EditedProject, file: string): string {
  const bytes = tryOrUndefined(() => project.files.read(project.absolute(file), MAX_SOURCE_BYTES));
  return bytes ? decodeText(bytes) : "";
}

/** Looking only around each word is far quicker than splitting a large file into paths. */
function* pathsWith(words: RegExp, text: string): Generator<RegExpExecArray> {
  const search = new RegExp(words, "g");
  for (let word = search.exec(text); word; word = search.exec(text)) {
    const start = word.index - (matchAt(PATH_BEFORE, text, word.index)?.[1]?.length ?? 0);
    const found = matchAt(PATH_HERE, text, start);
    if (found) yield found;
    search.lastIndex = Math.max(search.lastIndex, start + (found?.[0].length ?? 0));
  }
}

/** A path in a text may start at its file, at any folder above, or at an alias. In a URL it is only the end. */
function staleness(
  before: EditedProject,
  after: EditedProject,
  paths: MovedPaths,
  file: string,
  written: string,
): string | undefined {
  const { disk } = before.layout();
  const { fileAt } = createFileLookup(disk);
  const fixed = written.replace(/\/[^/]*[*{$].*$/, "").replace(/^\//, "");
  const folders =
    isRelativeSpecifier(written) && !fixed.startsWith("./") ? [folderOf(file)] : ancestorsOf(file);
  for (const folder of folders) {
    const name = disk.join(folder, fixed);
    const target = disk.kindOf(name) ? name : fileAt(name);
    if (target === undefined) continue;
    const newFolder = folder === folderOf(file) ? folderOf(paths.newPath(file)) : paths.newPath(folder);
    const newName = disk.join(newFolder, fixed);
    const holds = [newName, createFileLookup(after.layout().disk).fileAt(newName)].includes(
      paths.newPath(target),
    );
    return holds ? undefined : describeMention(written, target, paths);
  }
  const [aliased] = before.resolve(file, { ...AS_PATH, specifier: written }) ?? [];
  const [now] = after.resolve(paths.newPath(file), { ...AS_PATH, specifier: written }) ?? [];
  if (aliased?.kind === "file")
    return now?.name === paths.newPath(aliased.name)
      ? undefined
      : describeMention(written, aliased.name, paths);
  const linked = paths.moves.find(
    ({ from }) => written.startsWith("//") && from.includes("/") && `${written}/`.includes(`/${from}/`),
  );
  return linked && describeMention(linked.from, linked.from, paths);
}

function describeMention(written: string, target: string, paths: MovedPaths): string {
  const moved = paths.newPath(target);
  return moved === target
    ? `"${written}" no longer leads to ${target}.`
    : `This mentions "${written}", which is now ${moved}.`;
}

function changesToGlob(
  project: EditedProject,
  paths: MovedPaths,
  file: string,
  written: string,
): string | undefined {
  const { disk } = project.layout();
  const glob = compileGlob(written.replace(/^\.?\//, ""));
  const matches = (folder: string, name: string): boolean => glob.matches(disk.below(folder, name) ?? "");
  for (const [from, to] of paths.files) {
    const was = matches(folderOf(file), from);
    if (was !== matches(folderOf(paths.newPath(file)), to))
      return `The glob "${written}" ${was ? "no longer" : "now"} matches ${to}.`;
  }
  return undefined;
}

/** The files that leave or join the `files`, `include` and `exclude` of a `tsconfig.json`. */
function changesToProject(
  before: EditedProject,
  after: EditedProject,
  paths: MovedPaths,
  config: string,
): Diagnostic[] {
  const file = paths.newPath(config);
  const includes = ({ layout }: EditedProject, own: string, name: string): boolean =>
    layout().configs.includes(layout().configs.load(own), name);
  const changed = [...paths.files].filter(
    ([from, to]) => isSourceFile(from) && includes(before, config, from) !== includes(after, file, to),
  );
  return [...groupBy(changed, ([from]) => includes(before, config, from))].map(
    ([hasLeft, [first, ...others]]) => ({
      code: "changed-project",
      file,
      message: `This project ${hasLeft ? "no longer" : "now"} includes ${first?.[1] ?? ""}${others.length > 0 ? ` and ${countOf(others.length, "more file")}` : ""}.`,
    }),
  );
}

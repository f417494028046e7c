import { at, groupBy } from "../../base/collections.js";
import { escapeRegex } from "../../base/text-search.js";
import { ALL_FILES, type FileSet, includesPath, intersect, named, setOf, without } from "../kit/file-sets.js";
import { withoutCoveredGlobs } from "../kit/globs.js";
import { expandRegex, withPlaceholders } from "../kit/regex-globs.js";
import type { Origin } from "../kit/translation.js";
import { type ConfigObject, asStrings } from "../kit/values.js";
import { type PathMatcher, sourcesOf } from "./paths.js";

export const OF_TODAY = "It is spelt out for the folders of today, as no placeholder can stand for its $1.";

/** Some of the files of a rule's `from`, for which `$1` has one meaning. */
export interface Importers {
  readonly files: FileSet;
  /** Fills in the groups of a regular expression under `to`. */
  readonly fill: (source: string) => string;
}

/**
 * Splits a rule's `from` by the values of the groups that `to` refers to. A group that captures one name
 * becomes a placeholder. With `today`, or for any other group, each value that exists today gets its own item.
 */
export function importersOf(
  paths: PathMatcher,
  from: ConfigObject,
  to: ConfigObject,
  today = false,
): { importerSets: Importers[]; isOfToday: boolean } {
  const source = asStrings(from.path).join("|");
  const numbers = groupsUsedBy(to);
  const files = paths.files(from);
  if (numbers.length === 0 || source === "")
    return { importerSets: [{ files, fill: (text) => text }], isOfToday: false };

  const { all, isExact } = expandRegex(source);
  const marked = all.map((variant) => withPlaceholders(variant, numbers));
  if (today || !marked.every((each) => each !== undefined))
    return {
      importerSets: importersOfToday(paths.origin, files, new RegExp(source), numbers),
      isOfToday: true,
    };
  const removed = [
    paths.matching(asStrings(from.pathNot)),
    ...(isExact ? [] : [named("others", without(ALL_FILES, files))]),
  ];
  const alike = groupBy(marked, ({ captured }) => [...captured.values()].join("\0"));
  const importerSets = Array.from(alike.values(), (same) => ({
    files: without(paths.filesOf(same.map(({ variant }) => variant)), ...removed),
    fill: filler(at(same, 0).captured),
  }));
  return { importerSets, isOfToday: false };
}

/** The numbers of the groups that `to` refers to, such as 1 for `$1`. */
export function groupsUsedBy(to: ConfigObject): number[] {
  const references = sourcesOf(to).flatMap((source) => source.match(/\$\d/g) ?? []);
  return Array.from(new Set(references), (each) => Number(each[1]));
}

export function filled({ path, pathNot }: ConfigObject, side: Importers): ConfigObject {
  return { path: asStrings(path).map(side.fill), pathNot: asStrings(pathNot).map(side.fill) };
}

function importersOfToday(
  origin: Origin,
  files: FileSet,
  regex: RegExp,
  numbers: readonly number[],
): Importers[] {
  const offset = origin.folder === "." ? 0 : origin.folder.length + 1;
  const found = origin.files
    .filter((file) => includesPath(files, file))
    .map((file) => ({ file, groups: regex.exec(file.slice(offset)) ?? [] }));
  const alike = groupBy(found, ({ groups }) => numbers.map((number) => groups[number]).join("\0"));
  return Array.from(alike.values(), (same) => ({
    files: intersect(setOf(...globsFor(new Set(same.map(({ file }) => file)), origin)), files),
    fill: filler(new Map(numbers.map((number) => [number, escapeRegex(at(same, 0).groups[number] ?? "")]))),
  }));
}

/** Globs for exactly these files. A folder stands for its files if all of them are listed. */
function globsFor(listed: ReadonlySet<string>, { files }: Origin): string[] {
  const byFolder = groupBy(listed, (file) => file.replace(/[^/]*$/, ""));
  const globs = [...byFolder].flatMap(([folder, own]) => {
    const others = files.filter((file) => file.startsWith(folder) && !listed.has(file));
    if (others.length === 0) return `${folder}**`;
    return others.every((file) => file.includes("/", folder.length)) ? `${folder}*` : own;
  });
  return withoutCoveredGlobs(globs);
}

function filler(captured: ReadonlyMap<number, string>): Importers["fill"] {
  return (source) =>
    source.replace(/\$(\d)/g, (found, number: string, place: number) => {
      const value = captured.get(Number(number)) ?? found;
      return place === 0 ? value : value.replace(/^\^/, "");
    });
}

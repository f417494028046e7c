import { at, groupBy } from "../../base/collections.js";
import { escapeRegex } from "../../base/text-search.js";
import { ALL_FILES, type FileSet, has, intersect, named, setOf, without } from "../kit/file-sets.js";
import { widest } from "../kit/globs.js";
import { readingsOf, withPlaceholders } from "../kit/regex-globs.js";
import type { Origin } from "../kit/translation.js";
import { type Fields, textsOf } from "../kit/values.js";
import { type Paths, sourcesOf } from "./paths.js";

export const OF_TODAY = "It is spelt out for the folders of today, as no placeholder can stand for its $1.";

/** The files of a rule's `from`, and what `$1` stands for with them. */
export interface Side {
  readonly files: FileSet;
  /** Fills in the groups of a regular expression under `to`. */
  readonly fill: (source: string) => string;
}

/**
 * A rule's `from`, in as many pieces as the groups that `to` uses can be filled in. A group over one name
 * becomes a placeholder. With `today`, or for any other group, there is a piece for each value of today.
 */
export function sidesOf(
  paths: Paths,
  from: Fields,
  to: Fields,
  today = false,
): { sides: Side[]; isOfToday: boolean } {
  const source = textsOf(from.path).join("|");
  const numbers = groupsUsedBy(to);
  const files = paths.files(from);
  if (numbers.length === 0 || source === "")
    return { sides: [{ files, fill: (text) => text }], isOfToday: false };

  const { all, isExact } = readingsOf(source);
  const marked = all.map((reading) => withPlaceholders(reading, numbers));
  if (today || !marked.every((each) => each !== undefined))
    return { sides: sidesOfToday(paths.origin, files, new RegExp(source), numbers), isOfToday: true };
  const removed = [
    paths.matching(textsOf(from.pathNot)),
    ...(isExact ? [] : [named("others", without(ALL_FILES, files))]),
  ];
  const alike = groupBy(marked, ({ captured }) => [...captured.values()].join("\0"));
  const sides = Array.from(alike.values(), (same) => ({
    files: without(paths.filesOf(same.map(({ reading }) => reading)), ...removed),
    fill: filler(at(same, 0).captured),
  }));
  return { sides, isOfToday: false };
}

/** The numbers of `$1` and its like. */
export function groupsUsedBy(to: Fields): number[] {
  const references = sourcesOf(to).flatMap((source) => source.match(/\$\d/g) ?? []);
  return Array.from(new Set(references), (each) => Number(each[1]));
}

export function filled({ path, pathNot }: Fields, side: Side): Fields {
  return { path: textsOf(path).map(side.fill), pathNot: textsOf(pathNot).map(side.fill) };
}

function sidesOfToday(origin: Origin, files: FileSet, regex: RegExp, numbers: readonly number[]): Side[] {
  const offset = origin.folder === "." ? 0 : origin.folder.length + 1;
  const found = origin.files
    .filter((file) => has(files, file))
    .map((file) => ({ file, groups: regex.exec(file.slice(offset)) ?? [] }));
  const alike = groupBy(found, ({ groups }) => numbers.map((number) => groups[number]).join("\0"));
  return Array.from(alike.values(), (same) => ({
    files: intersect(setOf(...globsFor(new Set(same.map(({ file }) => file)), origin)), files),
    fill: filler(new Map(numbers.map((number) => [number, escapeRegex(at(same, 0).groups[number] ?? "")]))),
  }));
}

/** A folder stands for the files in it, if none of them is missing from the list. */
function globsFor(listed: ReadonlySet<string>, { files }: Origin): string[] {
  const byFolder = groupBy(listed, (file) => file.replace(/[^/]*$/, ""));
  const globs = [...byFolder].flatMap(([folder, own]) => {
    const others = files.filter((file) => file.startsWith(folder) && !listed.has(file));
    if (others.length === 0) return `${folder}**`;
    return others.every((file) => file.includes("/", folder.length)) ? `${folder}*` : own;
  });
  return widest(globs);
}

function filler(captured: ReadonlyMap<number, string>): Side["fill"] {
  return (source) =>
    source.replace(/\$(\d)/g, (found, number: string, place: number) => {
      const value = captured.get(Number(number)) ?? found;
      return place === 0 ? value : value.replace(/^\^/, "");
    });
}

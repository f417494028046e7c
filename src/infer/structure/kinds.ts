import { groupBy } from "../../base/collections.js";
import { ancestorsOf } from "../../graph/hierarchy.js";
import { folderOf, baseName, topOf } from "../../scan/disk/paths.js";
import { spellSegment } from "../../select/spelling.js";
import { modulesOf } from "../../select/units.js";
import { type Codebase, sum } from "../codebase.js";
import { hasRank, isUsualKind, KIND_PREFIXES, kindNamed } from "../folder-names.js";
import { type Kinds, type Reading, type Sorted, spellAll, spellKinds } from "./kind-patterns.js";

export type Reader = (name: string) => Reading | undefined;

/** Among more folders than this, a name that comes twice may be chance. */
export const FEW_FOLDERS = 8;
const MOST_KINDS = 12;

/** The ways to read kinds from the paths of a monorepo's projects, the likeliest first. */
export function kindsOfProjects(codebase: Codebase): Kinds[] {
  const holders = new Set(codebase.holders.filter((folder) => topOf(folder) !== "apps"));
  const libraries = codebase.projects.filter((folder) => holders.has(folderOf(folder)));
  const folders = [...holders, ...libraries].filter((folder) => folderOf(folder) !== ".");
  const sizes = groupBy(
    libraries.flatMap((each) => [each, ...ancestorsOf(each)]),
    (folder) => folder,
  );
  const namesOfHolders = new Set([...holders].map((folder) => kindNamed(baseName(folder))));
  const librariesIn = ({ folder }: Sorted): number => sizes.get(folder)?.length ?? 0;
  const byName = readerOf(
    folders,
    (kind) => hasRank(kind) || (isUsualKind(kind) && namesOfHolders.has(kind)),
  );
  const readers = [
    byName,
    byUsualWord(folders, byName),
    byRepeatedWord(folders, 0),
    byRepeatedWord(folders, -1),
  ];

  return readers
    .map((read) => {
      const holdingKinds = new Set(
        folders
          .filter((each) => KIND_PREFIXES.includes(read(baseName(each))?.kind ?? ""))
          .flatMap(ancestorsOf),
      );
      // `shared` is a scope and no kind where it is sorted into kinds itself.
      const isScope = (folder: string, { kind }: Reading): boolean =>
        holders.has(folder) && !KIND_PREFIXES.includes(kind) && holdingKinds.has(folder);
      const sortIn = (holder: string): Sorted[] =>
        codebase.foldersIn(holder).flatMap((folder) => {
          const reading = read(baseName(folder));
          if (reading && !isScope(folder, reading)) return { ...reading, folder };
          return holders.has(folder) ? sortIn(folder) : [];
        });
      const found = [...holders].filter((folder) => folderOf(folder) === ".").flatMap(sortIn);
      const [byKind, byParent] = [
        groupBy(found, ({ kind }) => kind),
        groupBy(found, ({ folder }) => folderOf(folder)),
      ];
      const isAlone = ({ kind, folder }: Sorted): boolean =>
        !KIND_PREFIXES.includes(kind) &&
        byKind.get(kind)?.length === 1 &&
        byParent.get(folderOf(folder))?.length === 1;
      const sorted = withSiblingsOfKinds(
        found.filter((each) => !isAlone(each)),
        (parent) => codebase.foldersIn(parent).filter((each) => holders.has(each)),
      );
      const share = sum(sorted.map(librariesIn)) / libraries.length;
      const isUsual = sorted.every(({ kind }) => isUsualKind(kind));
      return {
        sorted,
        share: repeats(sorted, librariesIn) && share >= (isUsual ? 0.35 : 0.6) ? share + Number(isUsual) : 0,
      };
    })
    .filter(({ share }) => share > 0)
    .sort((a, b) => b.share - a.share)
    .flatMap(({ sorted }) =>
      spellKinds(codebase, "library", sorted, librariesIn).flatMap((kinds) => [
        ...withUnsuffixed(codebase, kinds, sorted),
        kinds,
      ]),
    );
}

/** Beside `cart-backend` and `cart-common`, a plain `cart` is of a kind too. */
function withUnsuffixed(codebase: Codebase, kinds: Kinds, sorted: readonly Sorted[]): Kinds[] {
  const suffixed = sorted.filter(({ form }) => form.startsWith("*-"));
  const parents = [...new Set(suffixed.map(({ folder }) => folderOf(folder)))];
  const taken = new Set(sorted.map(({ folder }) => folder));
  const plain = codebase.projects.filter(
    (folder) => parents.includes(folderOf(folder)) && !taken.has(folder),
  );
  const stems = plain.filter((folder) => suffixed.some((each) => each.folder.startsWith(`${folder}-`)));
  if (stems.length < 2 || stems.length * 3 < plain.length) return [];
  const expressions = [
    `folder:${spellAll(codebase, parents)}/*`,
    ...kinds.kinds.flatMap((kind) => kind.expressions.map((each) => `!${each}`)),
  ];
  const modules = modulesOf(codebase.project.selectUnits(expressions));
  const rest = { name: "other", expressions, modules, count: plain.length };
  return [{ ...kinds, kinds: [...kinds.kinds, rest], folders: [...kinds.folders, ...plain] }];
}

/** In `libs/{feature,ui,vendor}`, the third is a kind as well. */
function withSiblingsOfKinds(sorted: readonly Sorted[], holdersIn: (parent: string) => string[]): Sorted[] {
  const parents = [...new Set(sorted.map(({ folder }) => folderOf(folder)))];
  const siblings = parents.length === 1 ? parents.flatMap(holdersIn) : [];
  const others = siblings.filter((each) => !sorted.some(({ folder }) => folder === each));
  if (others.length * 2 >= siblings.length) return [...sorted];
  return [...sorted, ...others.map((folder) => ({ ...byWholeName(baseName(folder)), folder }))];
}

/** Whether there are two kinds or more, and they are no chance. */
export function repeats(sorted: readonly Sorted[], weightOf: (each: Sorted) => number): boolean {
  const kinds = [...groupBy(sorted, ({ kind }) => kind)];
  const repeated = kinds.filter(([, all]) => sum(all.map(weightOf)) > 1).length;
  const ranked = kinds.filter(([kind]) => hasRank(kind)).length;
  return kinds.length <= MOST_KINDS && (repeated > 1 || (repeated === 1 && ranked > 1));
}

/** Reads a prefix such as `feature-`, a name that repeats, or one that says enough alone. */
export function readerOf(folders: readonly string[], countsAlone: (kind: string) => boolean): Reader {
  const prefixOf = (name: string): string => (name.includes("-") ? name.replace(/-.*/s, "") : "");
  const isPrefixed = (name: string): boolean => KIND_PREFIXES.includes(kindNamed(prefixOf(name)));
  const usesPrefixes = new Set(folders.map(baseName).filter(isPrefixed)).size > 1;
  const byKind = groupBy(folders, (folder) => kindNamed(baseName(folder)));
  const isFew = new Set(folders.map(folderOf)).size <= FEW_FOLDERS;
  return (name) => {
    if (usesPrefixes && isPrefixed(name))
      return { kind: kindNamed(prefixOf(name)), form: `${prefixOf(name)}-*` };
    const reading = byWholeName(name);
    const count = byKind.get(reading.kind)?.length ?? 0;
    const isKind =
      count >= (isFew ? 2 : 3) ||
      (count > 0 && (countsAlone(reading.kind) || (usesPrefixes && KIND_PREFIXES.includes(reading.kind))));
    return isKind ? reading : undefined;
  };
}

function byWholeName(name: string): Reading {
  return { kind: kindNamed(name), form: spellSegment(name) };
}

/** Also reads `cart-backend` and `shop-feature-cart`. Most words count only if another name has them too. */
function byUsualWord(folders: readonly string[], first: Reader): Reader {
  const read: Reader = (name) => {
    const words = name.split("-");
    const last = words.length - 1;
    const isKind = (word: string, index: number): boolean =>
      index > 0 &&
      (index === last ? isUsualKind(kindNamed(word)) : /^(?:feature|ui|data|backend|frontend)$/.test(word));
    const index = words.findIndex(isKind);
    const word = words[index];
    return word === undefined
      ? undefined
      : { kind: kindNamed(word), form: `*-${word}${index < last ? "-*" : ""}` };
  };
  const byKind = groupBy(folders.map(baseName), (name) => (first(name) ?? read(name))?.kind);
  return (name) => {
    const reading = first(name) ?? read(name);
    const isKind =
      KIND_PREFIXES.includes(reading?.kind ?? "") || (byKind.get(reading?.kind)?.length ?? 0) > 1;
    return first(name) || isKind ? reading : undefined;
  };
}

/** Reads any first or last word that three names share, as in `plugin-*` and `preset-*`. */
function byRepeatedWord(folders: readonly string[], place: 0 | -1): Reader {
  const wordOf = (name: string): string => (name.includes("-") ? (name.split("-").at(place) ?? "") : "");
  const byWord = groupBy(folders.map(baseName), wordOf);
  return (name) => {
    const word = wordOf(name);
    if (!/^\w+$/.test(word) || (byWord.get(word)?.length ?? 0) < 3) return undefined;
    return { kind: kindNamed(word), form: place === 0 ? `${word}-*` : `*-${word}` };
  };
}

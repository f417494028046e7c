import { groupBy } from "../../base/collections.js";
import { ancestorsOf } from "../../graph/hierarchy.js";
import { folderOf, baseName, topOf } from "../../scan/disk/paths.js";
import { escapeSegment } from "../../select/escape-path.js";
import { modulesOf } from "../../select/units.js";
import { type Codebase, sum } from "../codebase.js";
import { hasRank, isUsualKind, KIND_PREFIXES, kindNamed } from "../folder-names.js";
import { type Kinds, type NameKind, type ClassifiedFolder, spellAll, spellKinds } from "./kind-patterns.js";
import { THRESHOLDS } from "../thresholds.js";

export type KindClassifier = (name: string) => NameKind | undefined;

/** The ways to read kinds from the paths of a monorepo's projects, the likeliest first. */
export function kindsOfProjects(codebase: Codebase): Kinds[] {
  const projectParents = new Set(codebase.projectParents.filter((folder) => topOf(folder) !== "apps"));
  const libraries = codebase.projects.filter((folder) => projectParents.has(folderOf(folder)));
  const folders = [...projectParents, ...libraries].filter((folder) => folderOf(folder) !== ".");
  const sizes = groupBy(
    libraries.flatMap((each) => [each, ...ancestorsOf(each)]),
    (folder) => folder,
  );
  const namesOfHolders = new Set([...projectParents].map((folder) => kindNamed(baseName(folder))));
  const librariesIn = ({ folder }: ClassifiedFolder): number => sizes.get(folder)?.length ?? 0;
  const byName = classifierFor(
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
      const isScope = (folder: string, { kind }: NameKind): boolean =>
        projectParents.has(folder) && !KIND_PREFIXES.includes(kind) && holdingKinds.has(folder);
      const sortIn = (holder: string): ClassifiedFolder[] =>
        codebase.foldersIn(holder).flatMap((folder) => {
          const reading = read(baseName(folder));
          if (reading && !isScope(folder, reading)) return { ...reading, folder };
          return projectParents.has(folder) ? sortIn(folder) : [];
        });
      const found = [...projectParents].filter((folder) => folderOf(folder) === ".").flatMap(sortIn);
      const [byKind, byParent] = [
        groupBy(found, ({ kind }) => kind),
        groupBy(found, ({ folder }) => folderOf(folder)),
      ];
      const isAlone = ({ kind, folder }: ClassifiedFolder): boolean =>
        !KIND_PREFIXES.includes(kind) &&
        byKind.get(kind)?.length === 1 &&
        byParent.get(folderOf(folder))?.length === 1;
      const sorted = withSiblingsOfKinds(
        found.filter((each) => !isAlone(each)),
        (parent) => codebase.foldersIn(parent).filter((each) => projectParents.has(each)),
      );
      const share = sum(sorted.map(librariesIn)) / libraries.length;
      const isUsual = sorted.every(({ kind }) => isUsualKind(kind));
      return {
        sorted,
        share:
          repeats(sorted, librariesIn) &&
          share >= (isUsual ? THRESHOLDS.minLibrariesWithUsualNames : THRESHOLDS.minLibrariesWithOtherNames)
            ? share + Number(isUsual)
            : 0,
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
function withUnsuffixed(codebase: Codebase, kinds: Kinds, sorted: readonly ClassifiedFolder[]): Kinds[] {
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
function withSiblingsOfKinds(
  sorted: readonly ClassifiedFolder[],
  holdersIn: (parent: string) => string[],
): ClassifiedFolder[] {
  const parents = [...new Set(sorted.map(({ folder }) => folderOf(folder)))];
  const siblings = parents.length === 1 ? parents.flatMap(holdersIn) : [];
  const others = siblings.filter((each) => !sorted.some(({ folder }) => folder === each));
  if (others.length * 2 >= siblings.length) return [...sorted];
  return [...sorted, ...others.map((folder) => ({ ...byWholeName(baseName(folder)), folder }))];
}

/** Whether there are at least two kinds, and they repeat too often to be chance. */
export function repeats(
  sorted: readonly ClassifiedFolder[],
  weightOf: (each: ClassifiedFolder) => number,
): boolean {
  const kinds = [...groupBy(sorted, ({ kind }) => kind)];
  const repeated = kinds.filter(([, all]) => sum(all.map(weightOf)) > 1).length;
  const ranked = kinds.filter(([kind]) => hasRank(kind)).length;
  return kinds.length <= THRESHOLDS.maxKinds && (repeated > 1 || (repeated === 1 && ranked > 1));
}

/** Classifies by a prefix such as `feature-`, by a name that repeats, or by a name for which `countsAlone` holds. */
export function classifierFor(
  folders: readonly string[],
  countsAlone: (kind: string) => boolean,
): KindClassifier {
  const prefixOf = (name: string): string => (name.includes("-") ? name.replace(/-.*/s, "") : "");
  const isPrefixed = (name: string): boolean => KIND_PREFIXES.includes(kindNamed(prefixOf(name)));
  const usesPrefixes = new Set(folders.map(baseName).filter(isPrefixed)).size > 1;
  const byKind = groupBy(folders, (folder) => kindNamed(baseName(folder)));
  const isFew = new Set(folders.map(folderOf)).size <= THRESHOLDS.fewFolders;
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

function byWholeName(name: string): NameKind {
  return { kind: kindNamed(name), form: escapeSegment(name) };
}

/** Also reads `cart-backend` and `shop-feature-cart`. Most words count only if another name has them too. */
function byUsualWord(folders: readonly string[], first: KindClassifier): KindClassifier {
  const read: KindClassifier = (name) => {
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
function byRepeatedWord(folders: readonly string[], place: 0 | -1): KindClassifier {
  const wordOf = (name: string): string => (name.includes("-") ? (name.split("-").at(place) ?? "") : "");
  const byWord = groupBy(folders.map(baseName), wordOf);
  return (name) => {
    const word = wordOf(name);
    if (!/^\w+$/.test(word) || (byWord.get(word)?.length ?? 0) < 3) return undefined;
    return { kind: kindNamed(word), form: place === 0 ? `${word}-*` : `*-${word}` };
  };
}

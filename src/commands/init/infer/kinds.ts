import { groupBy } from "../../../base/collections.js";
import { ancestorsOf } from "../../../graph/hierarchy.js";
import { childOf, folderOf, nameIn } from "../../../scan/disk/paths.js";
import { modulesOf } from "../../../select/units.js";
import { type Codebase, countOfAll, topOf } from "../codebase.js";
import { spellSegment } from "../contracts.js";
import {
  hasRank,
  HOLDS_DOMAINS,
  HOLDS_HELPERS,
  isSide,
  isUsualKind,
  KIND_PREFIXES,
  kindNamed,
  SORTS_FILES,
} from "../folder-names.js";
import { type Kinds, type Reading, shapeOf, type Sorted, spellAll, spellKinds } from "./kind-patterns.js";
import { foldersOfProjects } from "./stacks.js";

type Reader = (name: string) => Reading | undefined;

/** Among more folders than this, a name that comes twice may be chance. */
const FEW_FOLDERS = 8;
const MOST_KINDS = 12;
/** The share of a project that kinds of folder must hold to be worth a contract. */
const LEAST_SHARE = 0.05;

/** The ways to read kinds from the paths of a monorepo's projects, the likeliest first. */
export function kindsOfProjects(codebase: Codebase): Kinds[] {
  const holders = new Set(foldersOfProjects(codebase).filter((folder) => topOf(folder) !== "apps"));
  const libraries = codebase.projects.filter((folder) => holders.has(folderOf(folder)));
  const folders = [...holders, ...libraries].filter((folder) => folderOf(folder) !== ".");
  const sizes = groupBy(
    libraries.flatMap((each) => [each, ...ancestorsOf(each)]),
    (folder) => folder,
  );
  const namesOfHolders = new Set([...holders].map((folder) => kindNamed(nameIn(folder))));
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
        folders.filter((each) => KIND_PREFIXES.includes(read(nameIn(each))?.kind ?? "")).flatMap(ancestorsOf),
      );
      // `shared` is a scope and no kind where it is sorted into kinds itself.
      const isScope = (folder: string, { kind }: Reading): boolean =>
        holders.has(folder) && !KIND_PREFIXES.includes(kind) && holdingKinds.has(folder);
      const sortIn = (holder: string): Sorted[] =>
        codebase.foldersIn(holder).flatMap((folder) => {
          const reading = read(nameIn(folder));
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
  return [...sorted, ...others.map((folder) => ({ ...byWholeName(nameIn(folder)), folder }))];
}

/** The kinds of folder that repeat from package to package or from domain to domain, the best attested first. */
export function kindsOfFolders(codebase: Codebase, topFolder: string): Kinds[] {
  const projects = new Set(codebase.projects);
  const holders = new Set(foldersOfProjects(codebase));
  const sizeOf = (sorted: readonly Sorted[]): number =>
    sum(sorted.map(({ folder }) => codebase.sizeOf(folder)));
  const least = codebase.sizeOf(".") * LEAST_SHARE;
  const sourceOf = (folder: string): string => {
    const inner = codebase.foldersIn(folder).find((each) => /^(?:src|lib)$/.test(nameIn(each)));
    return inner !== undefined && codebase.sizeOf(inner) * 2 > codebase.sizeOf(folder)
      ? sourceOf(inner)
      : folder;
  };
  const below = (folders: readonly string[]): string[] =>
    folders.flatMap((each) => codebase.foldersIn(each)).map(sourceOf);
  const sortWith = (read: Reader, parent: string): Sorted[] =>
    codebase.foldersIn(parent).flatMap((folder) => {
      const reading = read(nameIn(folder));
      return reading ? { ...reading, folder } : [];
    });
  // Apps never meet, so each has its own layers.
  const isApp = (folder: string): boolean =>
    topOf(folder) === "apps" && [folder, folderOf(folder)].some((each) => projects.has(each));

  const holdsNoKinds = (name: string): boolean =>
    HOLDS_DOMAINS.test(name) || (SORTS_FILES.test(name) && !/^(?:src|lib)$/.test(name));

  const large = ["."];
  for (const folder of large)
    large.push(...codebase.foldersIn(folder).filter((each) => codebase.sizeOf(each) >= least));
  const families = [
    codebase.projects.map(sourceOf),
    ...large.flatMap((folder) => [[folder], below([folder]), below(below([folder]))]),
  ].map((family) =>
    family.filter(
      (each) => each !== "." && !holders.has(each) && !isApp(each) && !holdsNoKinds(nameIn(each)),
    ),
  );

  const candidates = families.flatMap((parents) => {
    const folders = parents.flatMap((parent) => codebase.foldersIn(parent));
    const read = readerOf(folders, (kind) => parents.length <= FEW_FOLDERS && hasRank(kind));
    const sorted = parents.flatMap((parent) => {
      const own = sortWith(read, parent);
      // A `common` with one such folder in it is of that kind itself.
      return read(nameIn(parent)) && sizeOf(own) * 2 < codebase.sizeOf(parent) ? [] : own;
    });
    // A route may be called `app` or `pages` too.
    const usual = sorted.filter(({ kind }) => isUsualKind(kind) && !/^(?:app|page)$/.test(kind));
    const isUsual = sizeOf(usual) * 2 > sizeOf(sorted) && new Set(usual.map(({ kind }) => kind)).size > 1;
    const share = sizeOf(sorted) / sum(folders.map((folder) => codebase.sizeOf(folder)));
    const ofFiles = sorted.filter(
      ({ folder }) => SORTS_FILES.test(nameIn(folder)) || HOLDS_DOMAINS.test(nameIn(folder)),
    );
    // In `services/cart` and `controllers/cart`, it is the parents that are the kinds.
    const areParentsKinds =
      parents.map(nameIn).filter((name) => isUsualKind(kindNamed(name)) || HOLDS_HELPERS.test(name)).length *
        3 >=
      parents.length;
    // Two apps of one product have the same screens and features.
    const areCopies =
      parents.every((each) => topOf(each) === "apps") &&
      new Set(parents.map((each) => each.split("/")[1])).size > 1;
    const withSeveral = [...groupBy(sorted, ({ folder }) => folderOf(folder)).values()].filter(
      ({ length }) => length > 1,
    ).length;
    const isSound =
      repeats(sorted, () => 1) &&
      withSeveral >= (isUsual ? 1 : 2) &&
      (sorted.length > 4 || sorted.some(({ kind }) => hasRank(kind) || isSide(kind))) &&
      share >= (isUsual ? 0.4 : 0.7) &&
      (isUsual || !(areParentsKinds || areCopies)) &&
      sizeOf(ofFiles) * 2 < sizeOf(sorted);
    return isSound
      ? {
          parents: new Set(sorted.map(({ folder }) => folderOf(folder))),
          read,
          score: (sorted.length + usual.length) * 0.85 ** wildcardsIn(sorted),
        }
      : [];
  });

  return candidates
    .sort((a, b) => b.score - a.score)
    .slice(0, FEW_FOLDERS)
    .flatMap(({ parents, read }) => {
      const around = new Set([...parents].flatMap(ancestorsOf));
      // The same kinds count at other depths too, where a folder is mostly sorted into them.
      const sortIn = (parent: string): Sorted[] => {
        const own = sortWith(read, parent).filter(
          ({ folder }) => !parents.has(folder) && !around.has(folder),
        );
        const folders = codebase.foldersIn(parent);
        const counts =
          parents.has(parent) ||
          (parent !== topFolder &&
            !holders.has(parent) &&
            (own.length > 2 ||
              (own.length > 1 && sizeOf(own) >= sum(folders.map((each) => codebase.sizeOf(each))) * 0.7)));
        const sorted = counts ? own : [];
        const rest = folders.filter((each) => !sorted.some(({ folder }) => folder === each));
        return [...sorted, ...rest.flatMap(sortIn)];
      };
      const all = [...new Set([...parents].map(topOf))].flatMap(sortIn);
      // A depth that hardly any code has is not worth a wildcard of its own.
      const sorted = [...groupBy(all, ({ folder }) => shapeOf(folderOf(folder))).values()]
        .filter((same) => sizeOf(same) * 100 >= sizeOf(all))
        .flat();
      if (sizeOf(sorted) < least) return [];
      return spellKinds(codebase, "folder", sorted, () => 1).filter(
        (kinds) => !meetThroughBarrels(codebase, kinds),
      );
    });
}

/** Of two readings that find nearly the same, the narrower is meant. */
function wildcardsIn(sorted: readonly Sorted[]): number {
  const paths = sorted.map(({ folder }) => folderOf(folder).split("/"));
  return (paths[0] ?? []).filter((name, index) => paths.some((each) => each[index] !== name)).length;
}

/** To import an index that exports several kinds is to import them all, so they have no order across folders. */
function meetThroughBarrels(codebase: Codebase, { kinds, folders }: Kinds): boolean {
  const barrels = new Set(
    folders.map(folderOf).filter((each) => codebase.isIndexFile(childOf(each, "index"))),
  );
  const all = codebase.dependenciesAmong([...kinds.map(({ modules }) => modules), barrels]);
  const fromKinds = all.filter(({ from }) => from < kinds.length);
  return countOfAll(fromKinds.filter(({ to }) => to === kinds.length)) * 4 > countOfAll(fromKinds);
}

/** Whether there are two kinds or more, and they are no chance. */
function repeats(sorted: readonly Sorted[], weightOf: (each: Sorted) => number): boolean {
  const kinds = [...groupBy(sorted, ({ kind }) => kind)];
  const repeated = kinds.filter(([, all]) => sum(all.map(weightOf)) > 1).length;
  const ranked = kinds.filter(([kind]) => hasRank(kind)).length;
  return kinds.length <= MOST_KINDS && (repeated > 1 || (repeated === 1 && ranked > 1));
}

/** Reads a prefix such as `feature-`, a name that repeats, or one that says enough alone. */
function readerOf(folders: readonly string[], countsAlone: (kind: string) => boolean): Reader {
  const prefixOf = (name: string): string => (name.includes("-") ? name.replace(/-.*/s, "") : "");
  const isPrefixed = (name: string): boolean => KIND_PREFIXES.includes(kindNamed(prefixOf(name)));
  const usesPrefixes = new Set(folders.map(nameIn).filter(isPrefixed)).size > 1;
  const byKind = groupBy(folders, (folder) => kindNamed(nameIn(folder)));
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

/** Also reads `cart-backend` and `shop-feature-cart`, if another name has the word too. */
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
  const byKind = groupBy(folders.map(nameIn), (name) => (first(name) ?? read(name))?.kind);
  return (name) => {
    const reading = first(name) ?? read(name);
    return first(name) || (byKind.get(reading?.kind)?.length ?? 0) > 1 ? reading : undefined;
  };
}

/** Reads any first or last word that three names share, as in `plugin-*` and `preset-*`. */
function byRepeatedWord(folders: readonly string[], place: 0 | -1): Reader {
  const wordOf = (name: string): string => (name.includes("-") ? (name.split("-").at(place) ?? "") : "");
  const byWord = groupBy(folders.map(nameIn), wordOf);
  return (name) => {
    const word = wordOf(name);
    if (!/^\w+$/.test(word) || (byWord.get(word)?.length ?? 0) < 3) return undefined;
    return { kind: kindNamed(word), form: place === 0 ? `${word}-*` : `*-${word}` };
  };
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, each) => total + each, 0);
}

import { ancestorsOf } from "../../graph/hierarchy.js";
import { childOf, folderOf, baseName, topOf } from "../../scan/disk/paths.js";
import { type Codebase, countOfAll } from "../codebase.js";
import {
  hasRank,
  HOLDS_DOMAINS,
  HOLDS_HELPERS,
  isSide,
  isUsualKind,
  kindNamed,
  SORTS_FILES,
} from "../folder-names.js";
import { type Kinds, type ClassifiedFolder, spellKinds } from "./kind-patterns.js";
import { type KindClassifier, classifierFor, repeats } from "./kinds.js";
import { THRESHOLDS } from "../thresholds.js";

/** Folders whose subfolders have the same names, such as the `src` of each package. */
interface Family {
  readonly parents: ReadonlySet<string>;
  readonly read: KindClassifier;
  /** The higher it is, the more evidence there is for its kinds. */
  readonly score: number;
}

const SOURCE_FOLDER = /^(?:src|lib)$/;

/** The kinds of folder that repeat from package to package or from domain to domain, those with the most evidence first. */
export function kindsOfFolders(codebase: Codebase, topFolder: string): Kinds[] {
  const unsorted = new Set([topFolder, ...codebase.projectParents]);
  return listsOfPeers(codebase)
    .flatMap((parents) => familyOf(codebase, parents) ?? [])
    .sort((a, b) => b.score - a.score)
    .slice(0, THRESHOLDS.maxKindCandidates)
    .map((family) => atAnyDepth(codebase, family, unsorted))
    .filter((sorted) => sizeOf(codebase, sorted) >= codebase.sizeOf(".") * THRESHOLDS.minKindShare)
    .flatMap((sorted) => spellKinds(codebase, "folder", sorted, () => 1))
    .filter((kinds) => !meetThroughBarrels(codebase, kinds));
}

/** The lists of folders that may be alike: the projects, and for each large folder itself, its children and its grandchildren. */
function listsOfPeers(codebase: Codebase): string[][] {
  const [projects, projectParents] = [new Set(codebase.projects), new Set(codebase.projectParents)];
  const sourceOf = (folder: string): string => {
    const inner = codebase.foldersIn(folder).find((each) => SOURCE_FOLDER.test(baseName(each)));
    return inner !== undefined && codebase.sizeOf(inner) * 2 > codebase.sizeOf(folder)
      ? sourceOf(inner)
      : folder;
  };
  const below = (folders: readonly string[]): string[] =>
    folders.flatMap((each) => codebase.foldersIn(each)).map(sourceOf);
  // Apps never meet, so each has its own layers.
  const isApp = (folder: string): boolean =>
    topOf(folder) === "apps" && [folder, folderOf(folder)].some((each) => projects.has(each));
  const mayHoldKinds = (folder: string): boolean =>
    folder !== "." &&
    !projectParents.has(folder) &&
    !isApp(folder) &&
    (SOURCE_FOLDER.test(baseName(folder)) || !namesNoKind(folder));

  const least = codebase.sizeOf(".") * THRESHOLDS.minKindShare;
  const large = ["."];
  for (const folder of large)
    large.push(...codebase.foldersIn(folder).filter((each) => codebase.sizeOf(each) >= least));
  return [
    codebase.projects.map(sourceOf),
    ...large.flatMap((folder) => [[folder], below([folder]), below(below([folder]))]),
  ].map((peers) => peers.filter(mayHoldKinds));
}

/** Returns `undefined` if the names in these folders do not repeat enough to be kinds. */
function familyOf(codebase: Codebase, parents: readonly string[]): Family | undefined {
  const folders = parents.flatMap((parent) => codebase.foldersIn(parent));
  const read = classifierFor(folders, (kind) => parents.length <= THRESHOLDS.fewFolders && hasRank(kind));
  const byParent = parents.map((parent) => {
    const own = sortWith(codebase, read, parent);
    // A `common` with one such folder in it is of that kind itself.
    return read(baseName(parent)) && sizeOf(codebase, own) * 2 < codebase.sizeOf(parent) ? [] : own;
  });
  const sorted = byParent.flat();
  const size = sizeOf(codebase, sorted);
  // A route may be called `app` or `pages` too.
  const usual = sorted.filter(({ kind }) => isUsualKind(kind) && !/^(?:app|page)$/.test(kind));
  const isUsual = sizeOf(codebase, usual) * 2 > size && new Set(usual.map(({ kind }) => kind)).size > 1;
  const misread = sorted.filter(({ folder }) => namesNoKind(folder));
  const isPlausible =
    repeats(sorted, () => 1) &&
    byParent.filter(({ length }) => length > 1).length >= (isUsual ? 1 : 2) &&
    (sorted.length > 4 || sorted.some(({ kind }) => hasRank(kind) || isSide(kind))) &&
    size >=
      codebase.sizeOfAll(folders) *
        (isUsual ? THRESHOLDS.minSortedWithUsualNames : THRESHOLDS.minSortedWithOtherNames) &&
    (isUsual || !repeatDomains(parents)) &&
    sizeOf(codebase, misread) * 2 < size;
  if (!isPlausible) return undefined;

  const score = sorted.length + usual.length;
  return { parents: new Set(sorted.map(({ folder }) => folderOf(folder))), read, score };
}

/** Whether the repeated names are domains and not kinds, as `cart` is in `services/cart` and `controllers/cart`, or in two apps. */
function repeatDomains(parents: readonly string[]): boolean {
  const kinds = parents
    .map(baseName)
    .filter((name) => isUsualKind(kindNamed(name)) || HOLDS_HELPERS.test(name));
  const apps = new Set(parents.map((each) => each.split("/")[1]));
  return (
    kinds.length * 3 >= parents.length || (parents.every((each) => topOf(each) === "apps") && apps.size > 1)
  );
}

/** The same kinds count at other depths too, where a folder is largely sorted into them. */
function atAnyDepth(
  codebase: Codebase,
  { parents, read }: Family,
  unsorted: ReadonlySet<string>,
): ClassifiedFolder[] {
  const around = new Set([...parents].flatMap(ancestorsOf));
  const sortIn = (parent: string): ClassifiedFolder[] => {
    const own = sortWith(codebase, read, parent).filter(
      ({ folder }) => !parents.has(folder) && !around.has(folder),
    );
    const taken = new Set(own.map(({ folder }) => folder));
    const rest = codebase.foldersIn(parent).filter((each) => !taken.has(each));
    const deeper = rest.flatMap(sortIn);
    const loose = codebase.sizeOfAll(rest) - sizeOf(codebase, deeper);
    const isSorted =
      own.length > 2 ||
      (own.length > 1 &&
        sizeOf(codebase, own) * (1 - THRESHOLDS.minSortedWithUsualNames) >=
          loose * THRESHOLDS.minSortedWithUsualNames);
    const counts = parents.has(parent) || (isSorted && !unsorted.has(parent));
    return [...(counts ? own : [...taken].flatMap(sortIn)), ...deeper];
  };
  return [...new Set([...parents].map(topOf))].flatMap(sortIn);
}

/** To import an index that exports several kinds is to import them all, so they have no order across folders. */
function meetThroughBarrels(codebase: Codebase, { kinds, folders }: Kinds): boolean {
  const barrels = new Set(
    folders.map(folderOf).filter((each) => codebase.isIndexFile(childOf(each, "index"))),
  );
  const all = codebase.dependenciesAmong([...kinds.map(({ modules }) => modules), barrels]);
  const fromKinds = all.filter(({ from }) => from < kinds.length);
  return (
    countOfAll(fromKinds.filter(({ to }) => to === kinds.length)) >
    countOfAll(fromKinds) * THRESHOLDS.maxBarrelShare
  );
}

function sortWith(codebase: Codebase, read: KindClassifier, parent: string): ClassifiedFolder[] {
  return codebase.foldersIn(parent).flatMap((folder) => {
    const reading = read(baseName(folder));
    return reading ? { ...reading, folder } : [];
  });
}

function namesNoKind(folder: string): boolean {
  return SORTS_FILES.test(baseName(folder)) || HOLDS_DOMAINS.test(baseName(folder));
}

function sizeOf(codebase: Codebase, sorted: readonly ClassifiedFolder[]): number {
  return codebase.sizeOfAll(sorted.map(({ folder }) => folder));
}

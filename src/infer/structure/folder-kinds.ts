import { groupBy } from "../../base/collections.js";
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
import { type Kinds, shapeOf, type Sorted, spellKinds } from "./kind-patterns.js";
import { FEW_FOLDERS, type Reader, readerOf, repeats } from "./kinds.js";

/** Folders that are sorted alike, such as the `src` of each package. */
interface Family {
  readonly parents: ReadonlySet<string>;
  readonly read: Reader;
  /** How well its kinds are attested. */
  readonly score: number;
}

/** The share of a project that kinds of folder must hold to be worth a contract. */
const LEAST_SHARE = 0.05;
const MOST_FAMILIES = 8;
/** The share of a folder that must be sorted into kinds. Names that are usual for kinds need less. */
const MOSTLY = 0.7;
const PARTLY = 0.4;
const SOURCE_FOLDER = /^(?:src|lib)$/;

/** The kinds of folder that repeat from package to package or from domain to domain, the best attested first. */
export function kindsOfFolders(codebase: Codebase, topFolder: string): Kinds[] {
  const unsorted = new Set([topFolder, ...codebase.holders]);
  return listsOfPeers(codebase)
    .flatMap((parents) => familyOf(codebase, parents) ?? [])
    .sort((a, b) => b.score - a.score)
    .slice(0, MOST_FAMILIES)
    .map((family) => atAnyDepth(codebase, family, unsorted))
    .filter((sorted) => sizeOf(codebase, sorted) >= codebase.sizeOf(".") * LEAST_SHARE)
    .flatMap((sorted) => spellKinds(codebase, "folder", sorted, () => 1))
    .filter((kinds) => !meetThroughBarrels(codebase, kinds));
}

/** The projects; and each large folder, its children, and their children. */
function listsOfPeers(codebase: Codebase): string[][] {
  const [projects, holders] = [new Set(codebase.projects), new Set(codebase.holders)];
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
    !holders.has(folder) &&
    !isApp(folder) &&
    (SOURCE_FOLDER.test(baseName(folder)) || !namesNoKind(folder));

  const least = codebase.sizeOf(".") * LEAST_SHARE;
  const large = ["."];
  for (const folder of large)
    large.push(...codebase.foldersIn(folder).filter((each) => codebase.sizeOf(each) >= least));
  return [
    codebase.projects.map(sourceOf),
    ...large.flatMap((folder) => [[folder], below([folder]), below(below([folder]))]),
  ].map((peers) => peers.filter(mayHoldKinds));
}

/** Nothing, if the names in these folders do not repeat enough to mean anything. */
function familyOf(codebase: Codebase, parents: readonly string[]): Family | undefined {
  const folders = parents.flatMap((parent) => codebase.foldersIn(parent));
  const read = readerOf(folders, (kind) => parents.length <= FEW_FOLDERS && hasRank(kind));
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
  const isSound =
    repeats(sorted, () => 1) &&
    byParent.filter(({ length }) => length > 1).length >= (isUsual ? 1 : 2) &&
    (sorted.length > 4 || sorted.some(({ kind }) => hasRank(kind) || isSide(kind))) &&
    size >= codebase.sizeOfAll(folders) * (isUsual ? PARTLY : MOSTLY) &&
    (isUsual || !repeatDomains(parents)) &&
    sizeOf(codebase, misread) * 2 < size;
  if (!isSound) return undefined;

  const paths = sorted.map(({ folder }) => folderOf(folder).split("/"));
  const wildcards = (paths[0] ?? []).filter((name, index) =>
    paths.some((each) => each[index] !== name),
  ).length;
  // Of two families that find nearly the same, the narrower is meant.
  const score = (sorted.length + usual.length) * 0.85 ** wildcards;
  return { parents: new Set(sorted.map(({ folder }) => folderOf(folder))), read, score };
}

/** What repeats in `services/cart` and `controllers/cart`, or in two apps of one product, is no kind. */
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
function atAnyDepth(codebase: Codebase, { parents, read }: Family, unsorted: ReadonlySet<string>): Sorted[] {
  const around = new Set([...parents].flatMap(ancestorsOf));
  const sortIn = (parent: string): Sorted[] => {
    const own = sortWith(codebase, read, parent).filter(
      ({ folder }) => !parents.has(folder) && !around.has(folder),
    );
    const taken = new Set(own.map(({ folder }) => folder));
    const rest = codebase.foldersIn(parent).filter((each) => !taken.has(each));
    const deeper = rest.flatMap(sortIn);
    const loose = codebase.sizeOfAll(rest) - sizeOf(codebase, deeper);
    const isSorted =
      own.length > 2 || (own.length > 1 && sizeOf(codebase, own) * (1 - PARTLY) >= loose * PARTLY);
    const counts = parents.has(parent) || (isSorted && !unsorted.has(parent));
    return [...(counts ? own : [...taken].flatMap(sortIn)), ...deeper];
  };
  const all = [...new Set([...parents].map(topOf))].flatMap(sortIn);
  // A depth that hardly any code has is not worth a wildcard of its own.
  return [...groupBy(all, ({ folder }) => shapeOf(folderOf(folder))).values()]
    .filter((same) => sizeOf(codebase, same) * 100 >= sizeOf(codebase, all))
    .flat();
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

function sortWith(codebase: Codebase, read: Reader, parent: string): Sorted[] {
  return codebase.foldersIn(parent).flatMap((folder) => {
    const reading = read(baseName(folder));
    return reading ? { ...reading, folder } : [];
  });
}

function namesNoKind(folder: string): boolean {
  return SORTS_FILES.test(baseName(folder)) || HOLDS_DOMAINS.test(baseName(folder));
}

function sizeOf(codebase: Codebase, sorted: readonly Sorted[]): number {
  return codebase.sizeOfAll(sorted.map(({ folder }) => folder));
}

import path from "node:path";
import { entry, groupBy } from "../../base/collections.js";
import { ancestorsOf, isWithin } from "../../graph/hierarchy.js";
import { UserError } from "../../base/diagnostic.js";
import { disk } from "../../fs/disk.js";
import { codeOf } from "../../fs/file-system.js";
import { Disk } from "../../scan/disk/disk.js";
import { expandGlob } from "../../scan/disk/expand-glob.js";
import { childOf, folderOf, nameIn } from "../../scan/disk/paths.js";
import { walk } from "../../scan/find/walk.js";
import { createLayout, type Layout } from "../../scan/layout/layout.js";
import { LARGEST_SOURCE } from "../../scan/read/read-source.js";
import { isDeclarationFile, isSourceFile } from "../../scan/source-files.js";
import { AUXILIARY, BUILD_OUTPUT, isTestFolder, LIKELY_TESTS } from "./folder-names.js";
import { isForeign } from "./foreign-code.js";
import { spell, spellTogether } from "../../select/spelling.js";
import { FEW_TESTS } from "./tests.js";

export interface Roots {
  /** These two are spelt for the configuration. */
  readonly rootPackages: readonly string[];
  readonly exclude: readonly string[];
  /** The largest pieces of the project: its packages, and its other top folders. */
  readonly parts: readonly string[];
}

const TOOL_FILE = /^\.|[.-](?:config|conf|setup|workspace)\.|^(?:build|gulpfile|gruntfile|setupTests)\./i;
const ENTRY_FILE = /^(?:index|main|app|server|cli)\./;
const DEEPEST_UNDECLARED_PACKAGE = 3;

/** Where a project keeps the code that is its own. */
export function findRoots(root: string): Roots {
  const layout = createLayout(new Disk(root));
  const { files: all } = walk(layout, ["."], {
    entersFolder: (folder) => folder === "." || !folder.startsWith("."),
    takesFile: isSourceFile,
  });
  const filesByFolder = indexByFolder(all);
  const packages = findPackages(layout, [...filesByFolder.keys()]);
  const isOutside = (folder: string): boolean => isForeign(layout, folder, packages, filesByFolder);
  const foreign = outermost([...filesByFolder.keys()].filter(isOutside));
  const blobs = all.filter((file) => /\.min\.[cm]?js$/.test(file) || isTooLarge(path.join(root, file)));
  const left = new Set([...foreign.flatMap((folder) => filesByFolder.get(folder) ?? []), ...blobs]);
  const files = all.filter((file) => !left.has(file));
  const code = indexByFolder(files.filter((file) => !isDeclarationFile(file)));

  const ownPackages = packages.filter((folder) => code.has(folder));
  const tops = [...code.keys()].filter(
    (folder) =>
      folder !== "." && folderOf(folder) === "." && !packages.some((each) => isWithin(each, folder)),
  );
  const folders = chooseTopFolders(layout, tops, ownPackages.length > 0);
  const loose =
    code.has("src") || ownPackages.length > 0
      ? []
      : (code.get(".") ?? []).filter((file) => folderOf(file) === "." && !TOOL_FILE.test(file));
  const parts = [...ownPackages, ...folders].sort();
  if (parts.length === 0 && loose.length === 0) {
    throw new UserError(
      "There are no source files here or below, leaving aside build output, vendored code and examples. Run 'import-linter init' in the project's folder.",
    );
  }

  const sourceOf = (folder: string): string =>
    keepsAllInSrc(folder, code) ? childOf(folder, "src") : folder;
  const expand = (pattern: string): string[] =>
    expandGlob(layout.disk, ".", pattern).filter((folder) => filesByFolder.has(folder));
  const families = [...groupBy(ownPackages, folderOf).values()].map((family) =>
    family.every((folder) => sourceOf(folder) !== folder) || family.length === 1
      ? family.map(sourceOf)
      : family,
  );
  const roots = loose.length > 0 ? ["."] : [...families.flat(), ...folders];
  const skipped = [
    ...foreign,
    ...blobs,
    ...(loose.length > 0 ? tops.filter((top) => !folders.includes(top)) : []),
  ];
  return {
    rootPackages:
      loose.length > 0
        ? roots
        : [
            ...families.flatMap((family) => spellTogether(family, expand)),
            ...spellFolders(folders, code),
          ].sort(),
    exclude: spellExclusions(
      outermost(skipped).filter((each) => roots.some((top) => isWithin(each, top))),
      files,
    ),
    parts: loose.length > 0 ? ["."] : parts,
  };
}

/** The declared workspaces, or else the folders that have a manifest of their own. */
function findPackages(layout: Layout, folders: readonly string[]): string[] {
  const members = new Set([...layout.workspaces.visibleFrom(".").values()].map(({ folder }) => folder));
  const declared = folders.filter((folder) => folder !== "." && members.has(folder));
  const isProject = (folder: string): boolean => {
    const segments = folder.split("/");
    return (
      segments.length <= DEEPEST_UNDECLARED_PACKAGE &&
      !segments.some((name) => name === "src" || LIKELY_TESTS.includes(name) || BUILD_OUTPUT.test(name)) &&
      !AUXILIARY.test(segments[0] ?? "") &&
      (layout.packages.in(folder)?.name !== undefined ||
        layout.disk.entryIn(folder, "project.json") !== undefined)
    );
  };
  return outermost(declared.length > 0 ? declared : folders.filter(isProject));
}

function chooseTopFolders(layout: Layout, tops: readonly string[], hasPackages: boolean): string[] {
  const config = layout.configs.nearestTo("a.ts");
  const includes = [config, ...(config?.references ?? []).map((file) => layout.configs.load(file))].flatMap(
    (each) => each?.include ?? [],
  );
  const named = tops.filter((top) => includes.some((pattern) => isWithin(pattern, top)));
  const takesAll =
    named.length === 0 || includes.some((pattern) => pattern === "." || pattern.startsWith("**"));
  const isProduct = (top: string): boolean => !isAuxiliary(top) && !(hasPackages && layout.packages.in(top));
  const chosen = tops.filter(
    (top) => top === "src" || (isProduct(top) && (takesAll || named.includes(top) || isTestFolder(top))),
  );
  // A project may be nothing but scripts.
  return chosen.length > 0 || hasPackages ? chosen : [...tops];
}

/** Whether a package has nothing beside `src` but tools. A folder of one script counts as a tool. */
function keepsAllInSrc(folder: string, code: ReadonlyMap<string, readonly string[]>): boolean {
  const isElsewhere = (file: string): boolean => {
    const [first = "", ...rest] = file.slice(folder.length + 1).split("/");
    if (rest.length === 0) return ENTRY_FILE.test(first) && !TOOL_FILE.test(first);
    const isTool =
      code.get(childOf(folder, first))?.length === 1 && /\.[cm]?js$/.test(file) && !isTestFolder(first);
    return first !== "src" && !isAuxiliary(first) && !isTool;
  };
  return code.has(childOf(folder, "src")) && !code.get(folder)?.some(isElsewhere);
}

/** A root that is gone is an error, unless it is one of some alternatives. A few tests may well go. */
function spellFolders(folders: readonly string[], code: ReadonlyMap<string, readonly string[]>): string[] {
  const mayGo = folders.filter(
    (folder) => isTestFolder(folder) && (code.get(folder)?.length ?? 0) < FEW_TESTS,
  );
  const [first, ...others] = folders.filter((folder) => !mayGo.includes(folder));
  if (mayGo.length === 0 || first === undefined || spell(first) !== first) return folders.map(spell);
  return [`{${[first, ...mayGo].join(",")}}`, ...others.map(spell)];
}

function spellExclusions(paths: readonly string[], kept: readonly string[]): string[] {
  return [...groupBy(paths, nameIn)].flatMap(([name, same]) =>
    same.length > 2 && !kept.some((file) => file.split("/").includes(name))
      ? [spell(`_/${name}`).replace("_", "**")]
      : same.map(spell),
  );
}

/** Unit tests are scanned, so that an import of them is caught. */
function isAuxiliary(name: string): boolean {
  return AUXILIARY.test(name) || ["__mocks__", "e2e", "cypress"].includes(name);
}

/** For each folder, the files in it at any depth. */
function indexByFolder(files: readonly string[]): Map<string, string[]> {
  const index = new Map<string, string[]>();
  for (const file of files) {
    for (const folder of ancestorsOf(file)) entry(index, folder, (): string[] => []).push(file);
  }
  return index;
}

function outermost(paths: readonly string[]): string[] {
  return paths.filter((each) => !paths.some((other) => other !== each && isWithin(each, other))).sort();
}

function isTooLarge(file: string): boolean {
  try {
    disk.read(file, LARGEST_SOURCE);
    return false;
  } catch (error) {
    return codeOf(error) === "EFBIG";
  }
}

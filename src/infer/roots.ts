import path from "node:path";
import { entry, groupBy } from "../base/collections.js";
import { ancestorsOf, isWithin, isWithinAny } from "../graph/hierarchy.js";
import { UserError } from "../base/diagnostic.js";
import { countOf } from "../base/wording.js";
import { disk } from "../fs/disk.js";
import { codeOf } from "../fs/file-system.js";
import { CachedFileSystem } from "../scan/disk/cached-file-system.js";
import { expandGlob } from "../scan/disk/expand-glob.js";
import { childOf, folderOf, baseName, topOf } from "../scan/disk/paths.js";
import { walk } from "../scan/find/walk.js";
import { createLayout, type Layout } from "../scan/layout/layout.js";
import { MAX_SOURCE_BYTES } from "../scan/read/read-source.js";
import { isDeclarationFile, isSourceFile, isTypeScriptSource } from "../scan/source-files.js";
import { AUXILIARY, BUILD_OUTPUT, isTestFolder, SAMPLES, VENDORED } from "./folder-names.js";
import { escapePath } from "../select/escape-path.js";
import { THRESHOLDS } from "./thresholds.js";

export interface Roots {
  /** `rootPackages` and `exclude` are written as the configuration needs them. */
  readonly rootPackages: readonly string[];
  readonly exclude: readonly string[];
  /** The packages, apps and libraries of a monorepo, none inside another. */
  readonly projects: readonly string[];
  /** The projects, and the other top folders. */
  readonly parts: readonly string[];
  /** Every source file, including those that are not scanned. */
  readonly sourceFiles: readonly string[];
}

/** For each folder, the files in it at any depth. */
type FilesByFolder = ReadonlyMap<string, readonly string[]>;

const TOOL_FILE = /^\.|[.-](?:config|conf|setup|workspace)\.|^(?:build|gulpfile|gruntfile|setupTests)\./i;
const ENTRY_FILE = /^(?:index|main|app|server|cli)\./;
const MAX_NAMED_PLACES = 5;

/** Where a project keeps the code that is its own. */
export function findRoots(root: string): Roots {
  const layout = createLayout(new CachedFileSystem(root));
  const { files: all } = walk(layout, ["."], { entersFolder: () => true, takesFile: isSourceFile });
  const filesByFolder = indexByFolder(all);
  const packages = findPackages(layout, filesByFolder);
  const foreign = outermost(
    [...filesByFolder.keys()].filter((folder) => isForeignCode(layout, folder, packages, filesByFolder)),
  );
  const isInForeign = isWithinAny(foreign);
  const blobs = new Set(
    all.filter(
      (file) => !isInForeign(file) && (/\.min\.[cm]?js$/.test(file) || isTooLarge(path.join(root, file))),
    ),
  );
  const files = all.filter((file) => !isInForeign(file) && !blobs.has(file));
  const code = indexByFolder(files.filter((file) => !isDeclarationFile(file)));

  const ownPackages = [...packages].filter((folder) => code.has(folder));
  const projectParents = new Set(ownPackages.flatMap(ancestorsOf));
  const neighbours = [...code.keys()].filter(
    (folder) =>
      folderOf(folder) !== "." &&
      projectParents.has(folderOf(folder)) &&
      !projectParents.has(folder) &&
      !packages.has(folder),
  );
  // A folder with a manifest that the list of workspaces leaves out was left out on purpose.
  const unlisted = neighbours.filter((folder) => layout.packages.in(folder) || isAuxiliary(baseName(folder)));
  const projects = [...ownPackages, ...neighbours.filter((folder) => !unlisted.includes(folder))].sort();

  const taken = new Set([...packages].map(topOf));
  const tops = [...code.keys()].filter(
    (folder) => folder !== "." && folderOf(folder) === "." && !taken.has(folder),
  );
  const folders = chooseTopFolders(layout, tops, projects.length > 0);
  const isFlat =
    !code.has("src") &&
    projects.length === 0 &&
    (code.get(".") ?? []).some((file) => folderOf(file) === "." && !TOOL_FILE.test(file));
  if (projects.length + folders.length === 0 && !isFlat) {
    throw new UserError({
      code: "no-sources",
      message:
        "There are no source files here or below, leaving aside build output, vendored code and examples. Run 'import-linter init' in the project's folder.",
    });
  }

  const patterns = [...groupBy(projects, topOf)].map(([top, family]) => rootOf(top, family, code));
  const roots = isFlat
    ? ["."]
    : [...patterns.flatMap((each) => expandGlob(layout.disk, ".", each)), ...folders];
  const skipped = [
    ...foreign,
    ...blobs,
    ...unlisted,
    ...(isFlat ? tops.filter((top) => !folders.includes(top)) : []),
  ];
  const [isInRoot, aroundRoots] = [isWithinAny(roots), new Set(roots.flatMap(ancestorsOf))];
  const excluded = outermost(skipped).filter((each) => isInRoot(each) || aroundRoots.has(each));
  return {
    rootPackages: isFlat ? roots : [...patterns, ...spellFolders(folders, code)].sort(),
    exclude: spellExclusions(excluded, files),
    projects,
    parts: isFlat ? ["."] : [...projects, ...folders].sort(),
    sourceFiles: all,
  };
}

/** Says how many source files the scan lacks, and where most of them are. */
export function noteOnUnscanned({ sourceFiles }: Roots, scanned: ReadonlyMap<string, string>): string[] {
  const left = sourceFiles.filter((file) => !scanned.has(file));
  if (left.length === 0) return [];
  const entered = new Set([...scanned.keys()].flatMap(ancestorsOf));
  const outermostOf = (file: string): string =>
    ancestorsOf(file).findLast((each) => !entered.has(each)) ?? file;
  const places = [...groupBy([...groupBy(left, outermostOf)], ([place]) => baseName(place))]
    .flatMap(([name, same]): typeof same =>
      same.length > 2 ? [[`**/${name}`, same.flatMap(([, files]) => files)]] : same,
    )
    .sort(([, a], [, b]) => b.length - a.length);
  const named = places
    .slice(0, MAX_NAMED_PLACES)
    .map(([place, files]) => (place === files[0] ? place : `${place} (${files.length})`));
  const rest = places.slice(MAX_NAMED_PLACES).flatMap(([, files]) => files).length;
  return [
    `${countOf(left.length, "source file is", "source files are")} left out, and not checked: ${named.join(", ")}${rest > 0 ? ` and ${rest} more` : ""}.`,
  ];
}

/** One root for all the projects in a top folder, which also takes in those that are added later. */
function rootOf(top: string, projects: readonly string[], code: FilesByFolder): string {
  const depth = Math.max(...projects.map((folder) => folder.split("/").length));
  if (depth > 2) return escapePath(top);
  const inside = projects.every((folder) => keepsAllInSrc(folder, code)) ? "/src" : "";
  return `${escapePath(top)}${depth === 2 ? "/*" : ""}${inside}`;
}

/** The declared workspaces and Nx's projects. Without a list of workspaces, any folder with a manifest of its own. */
function findPackages(layout: Layout, files: FilesByFolder): Set<string> {
  const members = new Set([...layout.workspaces.visibleFrom(".").values()].map(({ folder }) => folder));
  const folders = [...files.keys()].filter((folder) => folder !== ".");
  const hasList = folders.some((folder) => members.has(folder));
  const isMonorepo = (folder: string): boolean =>
    !files.has(childOf(folder, "src")) && layout.workspaces.membersOf(folder).length > 0;
  const isUndeclared = (folder: string): boolean =>
    (layout.disk.entryIn(folder, "project.json") !== undefined ||
      (!hasList && layout.packages.in(folder)?.name !== undefined && !isMonorepo(folder))) &&
    !AUXILIARY.test(topOf(folder)) &&
    !isTestFolder(topOf(folder)) &&
    !folder.split("/").some((name) => name === "src" || BUILD_OUTPUT.test(name)) &&
    !folderOf(folder).split("/").some(isTestFolder);
  const found = outermost(folders.filter((folder) => members.has(folder) || isUndeclared(folder)));
  const sizeOf = (folder: string): number => files.get(folder)?.length ?? 0;
  // A package that is a small part of an app's folder does not make a monorepo of it.
  const families = [...groupBy(found, topOf)].filter(
    ([top, family]) =>
      family.some((folder) => members.has(folder) && folderOf(folder) === top) ||
      family.reduce((sum, folder) => sum + sizeOf(folder), 0) >= sizeOf(top) * THRESHOLDS.minPackageShare,
  );
  return new Set(families.flatMap(([, family]) => family));
}

function chooseTopFolders(layout: Layout, tops: readonly string[], hasPackages: boolean): string[] {
  const config = layout.configs.nearestTo("a.ts");
  const configs = config ? [config, ...config.references.map((file) => layout.configs.load(file))] : [];
  const includes = configs.flatMap(({ include }) => include ?? []);
  const named = tops.filter((top) => includes.some((pattern) => isWithin(pattern, top)));
  // A project further down says nothing about the folders beside it, whose settings may be yet to be generated.
  const isLimited = configs.some(
    ({ file, include = [] }) =>
      folderOf(file) === "." && include.some((pattern) => tops.some((top) => isWithin(pattern, top))),
  );
  const takesAll = !isLimited || includes.some((pattern) => pattern === "." || pattern.startsWith("**"));
  const isProduct = (top: string): boolean => !isAuxiliary(top) && !(hasPackages && layout.packages.in(top));
  const chosen = tops.filter(
    (top) => top === "src" || (isProduct(top) && (takesAll || named.includes(top) || isTestFolder(top))),
  );
  // A project may be nothing but scripts.
  return chosen.length > 0 || hasPackages ? chosen : [...tops];
}

/** Whether a package has nothing beside `src` but tools. A folder of one script counts as a tool. */
function keepsAllInSrc(folder: string, code: FilesByFolder): boolean {
  const isElsewhere = (file: string): boolean => {
    const [first = "", ...rest] = file.slice(folder.length + 1).split("/");
    if (rest.length === 0) return ENTRY_FILE.test(first) && !TOOL_FILE.test(first);
    const isTool =
      code.get(childOf(folder, first))?.length === 1 && /\.[cm]?js$/.test(file) && !isTestFolder(first);
    return first !== "src" && !isAuxiliary(first) && !isTool;
  };
  return code.has(childOf(folder, "src")) && !code.get(folder)?.some(isElsewhere);
}

/** A missing root is an error unless it is an alternative in braces. A small folder of tests may be deleted, so it is written as one. */
function spellFolders(folders: readonly string[], code: FilesByFolder): string[] {
  const mayGo = folders.filter(
    (folder) => isTestFolder(folder) && (code.get(folder)?.length ?? 0) < THRESHOLDS.fewTests,
  );
  const [first, ...others] = folders.filter((folder) => !mayGo.includes(folder));
  if (mayGo.length === 0 || first === undefined || escapePath(first) !== first)
    return folders.map(escapePath);
  return [`{${[first, ...mayGo].join(",")}}`, ...others.map(escapePath)];
}

function spellExclusions(paths: readonly string[], kept: readonly string[]): string[] {
  return [...groupBy(paths, baseName)].flatMap(([name, same]) =>
    same.length > 2 && !kept.some((file) => file.split("/").includes(name))
      ? [escapePath(`_/${name}`).replace("_", "**")]
      : same.map(escapePath),
  );
}

/** Folders of unit tests are not auxiliary: they are scanned, so that an import of a test is caught. */
function isAuxiliary(name: string): boolean {
  return AUXILIARY.test(name) || ["__mocks__", "e2e", "cypress"].includes(name);
}

function indexByFolder(files: readonly string[]): Map<string, string[]> {
  const index = new Map<string, string[]>();
  for (const file of files) {
    for (const folder of ancestorsOf(file)) entry(index, folder, (): string[] => []).push(file);
  }
  return index;
}

function outermost(paths: readonly string[]): string[] {
  const all = new Set(paths);
  return [...all].filter((each) => !ancestorsOf(each).some((outer) => all.has(outer))).sort();
}

function isTooLarge(file: string): boolean {
  try {
    disk.read(file, MAX_SOURCE_BYTES);
    return false;
  } catch (error) {
    return codeOf(error) === "EFBIG";
  }
}

/** Whether a folder holds what was built, copied in or written as a sample. */
function isForeignCode(
  layout: Layout,
  folder: string,
  packages: ReadonlySet<string>,
  files: FilesByFolder,
): boolean {
  if (folder === ".") return false;
  if (folder.startsWith(".")) return true;
  const [parent, name] = [folderOf(folder), baseName(folder)];
  const isBuilt = (): boolean => !files.get(folder)?.some(isTypeScriptSource);
  // `src/features/vendor` may well be a feature, so that name alone is not enough.
  if (VENDORED.test(name) && !packages.has(folder)) {
    return (
      isBuilt() ||
      (name !== "vendors" && ([".", "src", "lib"].includes(baseName(parent)) || packages.has(parent))) ||
      !/^vendors?$/.test(name)
    );
  }
  const config = layout.configs.nearestTo(childOf(folder, "a.ts"));
  const isLeftOutByCompiler = config && [...config.exclude, ...config.outDirs].includes(folder);
  if (isLeftOutByCompiler && !isTestFolder(name) && !packages.has(folder) && isBuilt()) return true;
  if (parent !== "." && !packages.has(parent)) return false;
  if (SAMPLES.test(name)) return true;
  if ([...packages].some((each) => isWithin(each, folder))) return false;
  if (BUILD_OUTPUT.test(name)) return parent === "." || isBuilt();
  if (/^(?:lib|esm?|cjs|umd)$/.test(name) && isBuilt() && mirrors(folder, childOf(parent, "src"), files))
    return true;
  return /^(?:\..*|public|static)$/.test(name);
}

/** Whether most files in a folder have the names of source files, as build output does. */
function mirrors(output: string, source: string, files: FilesByFolder): boolean {
  const stemsIn = (folder: string): string[] =>
    (files.get(folder) ?? []).map((file) => baseName(file).split(".")[0] ?? "");
  const [built, written] = [stemsIn(output), new Set(stemsIn(source))];
  return built.filter((stem) => written.has(stem)).length > built.length * THRESHOLDS.minBuiltShare;
}

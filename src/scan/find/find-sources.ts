// This folder finds the files to scan. `roots.ts` turns `root_packages` into paths, `exclusions.ts` reads `exclude`,
// and `walk.ts` lists the folders.

import { at, compareText, groupBy, reachableFrom } from "../../base/collections.js";
import { CONFIGURATION_NAMES, SHARED_NAMES } from "../../base/configuration-names.js";
import type { Diagnostic } from "../../base/diagnostic.js";
import { namesInBraces } from "../../base/wildcard.js";
import { countOf } from "../../base/wording.js";
import type { ScanOptions } from "../scan.js";
import type { CachedFileSystem } from "../disk/cached-file-system.js";
import { folderOf, isAboveRoot, baseName, isRootOrAncestor } from "../disk/paths.js";
import type { Layout, LayoutFindings } from "../layout/layout.js";
import { hasOwnSettings } from "../layout/project-settings.js";
import { autoImportWarning } from "../resolve/nuxt-imports.js";
import { isSourceFile } from "../source-files.js";
import { Exclusions } from "./exclusions.js";
import { matchRoot, mountRoots, whyEmpty } from "./roots.js";
import { walk } from "./walk.js";

/** The result of finding the source files. It does not depend on their contents, and is plain data for the cache. */
export interface Sources extends LayoutFindings {
  readonly files: readonly string[];
  readonly impliedSrc: boolean;
  /** The folders under the roots that have a `package.json`. */
  readonly packageFolders: readonly string[];
  /** Files below the top that may hold a configuration, in or above a folder with sources. */
  readonly configurationFiles: readonly string[];
  readonly workspaces: readonly (readonly [name: string, folder: string])[];
  /** The names in a root's braces that do not exist. The root's line is added later, as it is not in the cache's key. */
  readonly missingRoots: readonly (readonly [root: string, name: string])[];
  readonly warnings: readonly Diagnostic[];
}

export function findSources(
  layout: Layout,
  options: ScanOptions,
  onFound?: (files: number) => void,
): { sources: Sources; problems: Diagnostic[] } {
  const { disk, links } = layout;
  const isNegated = ({ name }: { name: string }): boolean => name.startsWith("!");
  const matches = options.rootPackages
    .filter((root) => !isNegated(root))
    .map((root) => ({ root, ...matchRoot(layout, root.name) }));
  const impliedSrc = matches.some((match) => match.impliedSrc);
  layout.impliedSrc = impliedSrc;
  const takenOut = options.rootPackages.filter(isNegated).map(({ name }) => name.slice(1));
  const exclusions = new Exclusions(layout, [...options.exclude, ...takenOut], impliedSrc);
  const roots = mountRoots(
    layout,
    matches.flatMap(({ paths }) => paths),
  );
  layout.output.takeAsSource(roots);
  const { files, folders, problems } = walk(layout, roots, {
    entersFolder: (folder) => !exclusions.excludesFolder(folder),
    takesFile: (file) => isSourceFile(file) && !exclusions.excludesFile(file),
    onFound,
  });

  const sourceFolders = withAncestors(disk, files.map(folderOf));
  // A root that cannot be read is reported for that, and not also as empty.
  const filled = withAncestors(disk, [...sourceFolders, ...problems.flatMap(({ file }) => file ?? [])]);
  const hasSources = (path: string): boolean =>
    filled.has(path) || (isSourceFile(path) && files.includes(path));
  const emptyRoots = matches
    .filter(({ paths }) => !paths.some((path) => hasSources(links.canonical(path))))
    .map(({ root: { name, file, line }, paths }) => ({
      ...whyEmpty(layout, name, paths),
      code: "empty-root",
      item: name,
      file,
      line,
    }));

  layout.roots.push(...roots.filter((root) => filled.has(root) || isSourceFile(root)));
  const homes = [...sourceFolders].filter(
    (folder) => isRootOrAncestor(folder) || hasOwnSettings(disk, folder),
  );
  const unlistedPackages = layout.workspaces.unlistedAmong(homes);
  for (const [name, folder] of unlistedPackages) layout.unlistedPackages.set(name, folder);
  const sources = {
    files,
    roots: [...layout.roots],
    takenAsSource: [...layout.output.takenAsSource],
    unlistedPackages,
    impliedSrc,
    mounts: [...links.mounts],
    packageFolders: [...folders].filter((folder) => disk.entryIn(folder, "package.json")).sort(compareText),
    configurationFiles: configurationFilesIn(layout, sourceFolders),
    workspaces: workspacesAround(layout, [".", ...homes]),
    missingRoots: matches.flatMap(({ root }) =>
      namesInBraces(root.name)
        .filter((name) => matchRoot(layout, name).paths.length === 0)
        .map((name) => [root.name, name] as const),
    ),
    warnings: warningsAbout(layout, files, homes),
  };
  return { sources, problems: [...emptyRoots, ...problems, ...unreadableSettings(disk)] };
}

export function missingRootWarnings(
  { missingRoots }: Sources,
  roots: ScanOptions["rootPackages"],
): Diagnostic[] {
  return missingRoots.map(([written, name]) => {
    const { file, line } = roots.find((root) => root.name === written) ?? {};
    const message = `The root package '${name}' does not exist. Correct it in '${written}', or take it out.`;
    return { code: "missing-module", message, file, line, item: written };
  });
}

/** The files under the roots that are excluded or are not source files. */
export function findUnscannedFiles(layout: Layout, { roots, files }: Sources): string[] {
  const scanned = new Set(files);
  return walk(layout, roots, { entersFolder: () => true, takesFile: (file) => !scanned.has(file) }).files;
}

function configurationFilesIn({ disk, gitIgnore }: Layout, folders: Iterable<string>): string[] {
  const mayBeOurs = (file: string): boolean => {
    const text = SHARED_NAMES.has(baseName(file)) ? disk.text(file) : "importlinter";
    return typeof text === "string" && text.includes("importlinter") && !gitIgnore.ignores(file, false);
  };
  return [...folders]
    .filter((folder) => folder !== "." && !isAboveRoot(folder))
    .flatMap((folder) =>
      CONFIGURATION_NAMES.flatMap((name) => (disk.entryIn(folder, name) ? `${folder}/${name}` : [])),
    )
    .filter(mayBeOurs)
    .sort(compareText);
}

function withAncestors(disk: CachedFileSystem, paths: Iterable<string>): Set<string> {
  return reachableFrom(paths, (path) => [disk.parentOf(path) ?? path]);
}

function workspacesAround(
  { workspaces, unlistedPackages, links }: Layout,
  folders: readonly string[],
): Sources["workspaces"] {
  const found = new Map<string, string>();
  for (const members of new Set(folders.map((folder) => workspaces.visibleFrom(folder)))) {
    for (const [name, { folder }] of members) if (!found.has(name)) found.set(name, links.canonical(folder));
  }
  for (const [name, folder] of unlistedPackages) if (!found.has(name)) found.set(name, folder);
  return [...found];
}

function unreadableSettings(disk: CachedFileSystem): Diagnostic[] {
  return [...disk.texts].flatMap(([file, text]) =>
    typeof text === "string" || text === null || isAboveRoot(file)
      ? []
      : [{ code: "unreadable", file, message: `This file cannot be read (${text.reason}).` }],
  );
}

/** The warnings about the settings that apply to the scanned files. Other settings are not checked. */
function warningsAbout(layout: Layout, files: readonly string[], folders: readonly string[]): Diagnostic[] {
  const { configs, packages, workspaces, frameworks, importMaps } = layout;
  const applications = folders.flatMap((folder) =>
    isAboveRoot(folder) ? [] : (frameworks.around(folder) ?? []),
  );
  const nearest = [...groupBy(files, (file) => configs.nearestTo(file))];
  const covering = nearest.flatMap(([config, own]) =>
    config?.references.length ? own.map((file) => configs.covering(file)) : [],
  );
  const problems = [
    ...[...new Set([...covering, ...nearest.map(([config]) => config)])].flatMap(
      (config) => config?.problems ?? [],
    ),
    ...nearest.flatMap(([config, own]) => (config ? configs.missingReferencesOf(config, own) : [])),
    ...folders.flatMap((folder) => workspaces.problemIn(folder) ?? []),
    ...folders
      .filter((folder) => !isAboveRoot(folder))
      .flatMap((folder) => packages.in(folder)?.problems ?? []),
    ...folders.flatMap((folder) => importMaps.problemsIn(folder)),
    ...[...new Set(applications)].flatMap((application) => [
      ...application.problems,
      ...autoImportWarning(layout, application),
    ]),
  ];
  const distinct = new Map(problems.map((problem) => [JSON.stringify(problem), problem]));
  // Many packages may lack one base, as they do before it is installed or generated.
  const byCause = groupBy(distinct, ([key, { code, message }]) =>
    code === "missing-tsconfig" ? message : key,
  );
  return Array.from(byCause.values(), (same) => {
    const [, first] = at(same, 0);
    const others = ` The same holds in ${countOf(same.length - 1, "other file")}.`;
    return same.length > 1 ? { ...first, message: first.message + others } : first;
  });
}

import { compareText } from "../../graph/collections.js";
import type { Problem } from "../../model/problems.js";
import type { ScanOptions } from "../../model/scan.js";
import { didYouMean } from "../../model/wording.js";
import type { Mount } from "../disk/links.js";
import { childOf, folderOf, isAboveRoot, tidyPath } from "../disk/paths.js";
import type { Layout } from "../layout/layout.js";
import { isSourceFile } from "../source-files.js";
import { Exclusions } from "./exclusions.js";
import { GitIgnore } from "./git-ignore.js";
import { matchRoot } from "./roots.js";
import { walk } from "./walk.js";

/** All that follows from the options and the project's settings, whatever the sources say. It is plain data. */
export interface Sources {
  readonly files: readonly string[];
  readonly roots: readonly string[];
  readonly impliedSrc: boolean;
  readonly mounts: readonly Mount[];
  /** The folders under the roots that have a `package.json`. */
  readonly packageFolders: readonly string[];
  readonly workspaces: readonly (readonly [name: string, folder: string])[];
  readonly warnings: readonly Problem[];
}

export function findSources(layout: Layout, options: ScanOptions): { sources: Sources; problems: Problem[] } {
  const { disk, links } = layout;
  const matches = options.rootPackages.map((root) => ({ root, ...matchRoot(layout, root.name) }));
  const impliedSrc = matches.some((match) => match.impliedSrc);
  const written = [...new Set(matches.flatMap(({ paths }) => paths))].sort(compareText);
  for (const link of written) {
    const target = links.canonical(link);
    if (!written.some((root) => disk.below(root, target) !== undefined)) links.mounts.push({ link, target });
  }
  const roots = [...new Set(written.map((root) => links.canonical(root)))];

  const exclusions = new Exclusions(layout, options.exclude, impliedSrc);
  const gitIgnore = new GitIgnore(disk);
  const { files, folders, problems } = walk(layout, roots, {
    gitIgnore,
    entersFolder: (folder) => !exclusions.excludesFolder(folder),
    takesFile: (file) => isSourceFile(file) && !exclusions.excludesFile(file),
  });

  const holds = (root: string, path: string | undefined): boolean =>
    path !== undefined && disk.below(links.canonical(root), path) !== undefined;
  const emptyRoots = matches
    .filter(({ paths }) => !paths.some((root) => files.some((file) => holds(root, file))))
    .filter(({ paths }) => !paths.some((root) => problems.some(({ file }) => holds(root, file))))
    .map(({ root: { name, file, line }, paths }) => ({ file, line, message: whyEmpty(name, paths) }));

  function whyEmpty(name: string, paths: readonly string[]): string {
    const start = `The root package '${name}' has no source files`;
    if (paths.length === 0)
      return `${start}: there is no such folder.${didYouMean(tidyPath(name), foldersNear(layout, name))}`;
    if (paths.every((path) => gitIgnore.ignores(path, true)))
      return `${start}: a .gitignore file ignores it.`;
    const found = walk(layout, paths, { gitIgnore, entersFolder: () => true, takesFile: isSourceFile });
    return found.files.length > 0 ? `${start}: 'exclude' leaves out all of them.` : `${start}.`;
  }

  const packageFolders = [...folders]
    .filter((folder) => disk.entryIn(folder, "package.json"))
    .sort(compareText);
  const sourceFolders = new Set(files.map(folderOf));
  const workspaces = new Map<string, string>();
  for (const members of new Set(
    [".", ...sourceFolders].map((folder) => layout.workspaces.visibleFrom(folder)),
  )) {
    for (const [name, { folder }] of members)
      if (!workspaces.has(name)) workspaces.set(name, links.canonical(folder));
  }
  const warnings = warningsAbout(layout, files, sourceFolders);
  return {
    sources: {
      files,
      roots,
      impliedSrc,
      mounts: links.mounts,
      packageFolders,
      workspaces: [...workspaces],
      warnings,
    },
    problems: [...emptyRoots, ...problems],
  };
}

/** Files under the roots that are excluded or no source files. */
export function findUnscannedFiles(layout: Layout, { roots, files }: Sources): string[] {
  const scanned = new Set(files);
  const gitIgnore = new GitIgnore(layout.disk);
  return walk(layout, roots, { gitIgnore, entersFolder: () => true, takesFile: (file) => !scanned.has(file) })
    .files;
}

/** Faults in the settings that govern the files. Those of other settings do no harm. */
function warningsAbout(
  layout: Layout,
  files: readonly string[],
  sourceFolders: ReadonlySet<string>,
): Problem[] {
  const { disk, configs, packages, workspaces } = layout;
  const governing = new Set(files.map((file) => configs.covering(file)));
  for (const file of files) governing.add(configs.nearestTo(file));
  const folders = new Set(sourceFolders);
  for (const folder of folders) folders.add(disk.parentOf(folder) ?? folder);
  const problems = [
    ...[...governing].flatMap((config) => config?.problems ?? []),
    ...[...folders].flatMap((folder) => workspaces.problemIn(folder) ?? []),
    ...[...folders]
      .filter((folder) => !isAboveRoot(folder))
      .flatMap((folder) => packages.in(folder)?.problems ?? []),
  ];
  return [...new Map(problems.map((problem) => [JSON.stringify(problem), problem])).values()];
}

function foldersNear({ disk }: Layout, name: string): string[] {
  const parent = folderOf(tidyPath(name));
  const foldersIn = (folder: string): string[] =>
    [...disk.entries(folder)].flatMap(([child, kind]) => (kind === "folder" ? [child] : []));
  return [
    ...foldersIn(parent).map((child) => childOf(parent, child)),
    ...foldersIn("."),
    ...foldersIn("src"),
  ];
}

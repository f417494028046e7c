import { compareText } from "../../base/collections.js";
import { compileGlob, compileModulePattern, hasWildcard } from "../../base/wildcard.js";
import type { Diagnostic } from "../../base/diagnostic.js";
import { withSuggestion } from "../../base/wording.js";
import { expandGlob } from "../disk/expand-glob.js";
import { childOf, folderOf, isAboveRoot, isAbsolute, isRootOrAncestor, tidyPath } from "../disk/paths.js";
import type { Layout } from "../layout/layout.js";
import { createFileLookup } from "../resolve/file-lookup.js";
import { isSourceFile } from "../source-files.js";
import { walk } from "./walk.js";

interface RootMatch {
  /** Folders, or single source files. */
  readonly paths: readonly string[];
  readonly impliedSrc: boolean;
}

/** Finds the paths for one item of `root_packages`. The most literal reading that finds something wins. */
export function matchRoot(layout: Layout, written: string): RootMatch {
  const { disk, output, gitIgnore } = layout;
  const name = isAbsolute(written) ? disk.join(".", written) : tidyPath(written);
  const usable = (path: string): boolean => isSourceFile(path) || disk.kindOf(path) === "folder";
  const withoutBuiltFiles = (path: string): string[] =>
    output.isInOutput(path) ? output.handWrittenIn(path) : [path];

  const isInNestedWorkTree = (path: string): boolean =>
    !isRootOrAncestor(path) &&
    ((disk.kindOf(path) === "folder" && gitIgnore.isNestedWorkTree(path)) ||
      isInNestedWorkTree(folderOf(path)));

  function under(base: string): string[] {
    const literal = disk.join(base, name);
    if (disk.kindOf(literal) && usable(literal)) return [literal];
    const globbed = expandGlob(disk, base, name)
      .filter((path) => usable(path) && !isInNestedWorkTree(path))
      .flatMap(withoutBuiltFiles);
    if (globbed.length > 0 || name.includes("/") || !name.includes(".")) return globbed;
    return expandGlob(disk, base, name, compileModulePattern).filter(usable);
  }

  function asWorkspaces(): string[] {
    const path = layout.workspaces.pathOf(name);
    if (path !== undefined) return expandGlob(disk, ".", path).filter(usable);
    if (!hasWildcard(name)) return [];
    const glob = compileGlob(name);
    return [...layout.workspaces.visibleFrom(".")].flatMap(([key, { folder }]) =>
      glob.matches(key) ? [folder] : [],
    );
  }

  const asFile = (base: string): string[] =>
    [name, name.replaceAll(".", "/")]
      .flatMap((spelling) => createFileLookup(disk).fileAt(disk.join(".", childOf(base, spelling))) ?? [])
      .filter(usable)
      .slice(0, 1);

  const readings = [
    { find: () => under("."), impliedSrc: false },
    { find: () => under("src"), impliedSrc: true },
    { find: asWorkspaces, impliedSrc: false },
    { find: () => asFile("."), impliedSrc: false },
    { find: () => asFile("src"), impliedSrc: true },
  ];
  for (const { find, impliedSrc } of readings) {
    const found = new Set(find());
    const paths = [...found].filter((path) => path === "." || !found.has(folderOf(path)));
    if (paths.length > 0) return { paths, impliedSrc };
  }
  return { paths: [], impliedSrc: false };
}

/** Returns the distinct roots. A root that is a link keeps its own name, unless it leads into another root. */
export function mountRoots({ disk, links }: Layout, paths: readonly string[]): string[] {
  const written = [...new Set(paths)].sort(compareText);
  for (const link of written) {
    const target = links.canonical(link);
    const isOutside = isAboveRoot(link) && !disk.contains(link, ".");
    const isMount = target === link ? isOutside : !written.some((root) => disk.contains(root, target));
    if (isMount) links.mounts.push({ link, target });
  }
  return [...new Set(written.map((root) => links.canonical(root)))];
}

export function whyEmpty(layout: Layout, name: string, paths: readonly string[]): Diagnostic {
  const start = `The root package '${name}' has no source files`;
  if (paths.length === 0)
    return withSuggestion(
      { message: `${start}: there is no such folder.` },
      tidyPath(name),
      foldersNear(layout, name),
    );
  if (paths.every((path) => layout.gitIgnore.ignores(path, true)))
    return { message: `${start}: a .gitignore file ignores it, or .git/info/exclude does.` };
  const { files } = walk(layout, paths, { entersFolder: () => true, takesFile: isSourceFile });
  return { message: files.length > 0 ? `${start}: 'exclude' leaves out all of them.` : `${start}.` };
}

function foldersNear({ disk }: Layout, name: string): string[] {
  const parent = disk.join(".", folderOf(tidyPath(name)));
  const foldersIn = (folder: string): string[] =>
    [...disk.entries(folder)].flatMap(([child, kind]) => (kind === "folder" ? [child] : []));
  return [
    ...foldersIn(parent).map((child) => childOf(parent, child)),
    ...foldersIn("."),
    ...foldersIn("src"),
  ];
}

import { compileGlob, compileModulePattern, hasWildcard } from "../../graph/wildcard.js";
import { expandGlob } from "../disk/expand-glob.js";
import { childOf, tidyPath } from "../disk/paths.js";
import type { Layout } from "../layout/layout.js";
import { createFileLookup } from "../resolve/file-lookup.js";
import { isSourceFile } from "../source-files.js";
import { inWorkspace } from "./spellings.js";

export interface RootMatch {
  /** Folders, or single source files. */
  readonly paths: readonly string[];
  readonly impliedSrc: boolean;
}

/** What one item of `root_packages` comes to. The most literal reading that finds something wins. */
export function matchRoot(layout: Layout, written: string): RootMatch {
  const { disk } = layout;
  const name = /^(?:\/|[a-z]:[/\\])/i.test(written) ? disk.join(".", written) : tidyPath(written);
  const usable = (path: string): boolean => isSourceFile(path) || disk.kindOf(path) === "folder";

  function under(base: string): string[] {
    const literal = disk.join(base, name);
    if (disk.kindOf(literal) && usable(literal)) return [literal];
    const globbed = expandGlob(disk, base, name, compileGlob).filter(usable);
    if (globbed.length > 0 || name.includes("/") || !name.includes(".")) return globbed;
    return expandGlob(disk, base, name, compileModulePattern).filter(usable);
  }

  function asWorkspaces(): string[] {
    const path = inWorkspace(layout, name);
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
    const paths = find();
    if (paths.length > 0) return { paths, impliedSrc };
  }
  return { paths: [], impliedSrc: false };
}

import { compareText, entry } from "../../base/collections.js";
import { jsoncLibrary } from "../../base/libraries.js";
import { lineFinder } from "../../base/lines.js";
import type { DeclaredDependency, Manifest } from "../source-facts.js";
import type { CachedFileSystem } from "../disk/cached-file-system.js";
import type { Layout } from "./layout.js";
import { DEPENDENCY_SECTIONS, type PackageFile } from "./package-files.js";

/** Lists the manifests that govern a scanned file, and those of the workspace packages under or beside the roots. */
export function listManifests(
  layout: Layout,
  files: Iterable<string>,
  packageFolders: readonly string[],
): Manifest[] {
  const { disk, packages, workspaces, configs } = layout;
  const governed = new Map<PackageFile, string[]>();
  for (const folder of packageFolders) {
    const manifest = packages.in(folder);
    if (manifest && isWorkspace(manifest)) governed.set(manifest, []);
  }
  for (const file of files) {
    const manifest = packages.ofFile(file);
    if (manifest) entry(governed, manifest, (): string[] => []).push(file);
  }
  for (const members of new Set(Array.from(governed.keys(), ({ folder }) => workspaces.visibleFrom(folder))))
    for (const member of members.values()) entry(governed, member, (): string[] => []);

  function isWorkspace(manifest: PackageFile): boolean {
    return (
      manifest.name !== undefined && workspaces.visibleFrom(manifest.folder).get(manifest.name) === manifest
    );
  }

  return Array.from(governed, ([manifest, files]) => ({
    file: manifest.file,
    folder: manifest.folder,
    name: manifest.name,
    isWorkspace: isWorkspace(manifest),
    importHelpers: files.some((file) => configs.covering(file)?.importHelpers),
    dependencies: dependenciesIn(disk, manifest.file),
    files,
  })).sort((a, b) => compareText(a.file, b.file));
}

function dependenciesIn(disk: CachedFileSystem, file: string): DeclaredDependency[] {
  const text = disk.text(file);
  if (typeof text !== "string") return [];
  const { parseTree, findNodeAtLocation } = jsoncLibrary();
  const lineAt = lineFinder(text);
  const tree = parseTree(text);
  return DEPENDENCY_SECTIONS.flatMap((section) => {
    const node = tree && findNodeAtLocation(tree, [section]);
    const properties = node?.type === "object" ? (node.children ?? []) : [];
    return properties.map(({ children, offset }) => ({
      name: String(children?.[0]?.value),
      section,
      line: lineAt(offset),
    }));
  });
}

import type { CachedFileSystem } from "../disk/cached-file-system.js";
import type { Links } from "../disk/links.js";
import { childOf, isAbsolute, isRelativeSpecifier } from "../disk/paths.js";
import type { BaseFinder } from "./compiler-config.js";
import { asStrings } from "./json.js";
import { type PackageFiles, splitPackageSpecifier } from "./package-files.js";
import { targetsOf } from "./package-targets.js";
import { PlugAndPlay } from "./plug-and-play.js";
import type { Workspaces } from "./workspaces.js";

/** Finds what `extends` names: a path, or a file in a workspace or an installed package. */
export function createBaseFinder(
  disk: CachedFileSystem,
  links: Links,
  packages: PackageFiles,
  workspaces: Workspaces,
): BaseFinder {
  const foldersOf = createPackageFinder(disk, packages, workspaces);
  const fileAt = (path: string): string | undefined =>
    [path, `${path}.json`, childOf(path, "tsconfig.json")].find((file) => disk.kindOf(file) === "file");

  function inPackage(folder: string, subpath: string): string | undefined {
    const manifest = packages.in(folder);
    const exported = manifest ? targetsOf(manifest, subpath, ["node", "require", "types"]) : [];
    const declared = subpath === "." ? asStrings(manifest?.json.tsconfig) : [];
    for (const target of [...exported.filter((it) => it.endsWith(".json")), ...declared, subpath]) {
      const file = fileAt(disk.join(folder, target));
      if (file !== undefined) return links.canonical(file);
    }
    return undefined;
  }

  return (from, specifier) => {
    if (isRelativeSpecifier(specifier) || isAbsolute(specifier)) return fileAt(disk.join(from, specifier));
    const { name, subpath } = splitPackageSpecifier(specifier);
    for (const folder of foldersOf(from, name)) {
      const found = inPackage(folder, subpath);
      if (found !== undefined) return found;
    }
    return undefined;
  };
}

/** Where a package may be, the likeliest first: in the workspace, installed, or in Yarn's store. */
export function createPackageFinder(
  disk: CachedFileSystem,
  packages: PackageFiles,
  workspaces: Workspaces,
): (from: string, name: string) => Iterable<string> {
  const plugAndPlay = new PlugAndPlay(disk);
  return function* (from, name) {
    const local =
      workspaces.find(from, name) ?? packages.around(from).find((manifest) => manifest.name === name);
    if (local) yield local.folder;
    for (let folder: string | undefined = from; folder !== undefined; folder = disk.parentOf(folder))
      yield childOf(folder, `node_modules/${name}`);
    const packed = plugAndPlay.locate(from, name);
    if (packed !== undefined) yield packed;
  };
}

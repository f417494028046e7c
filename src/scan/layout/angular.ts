import type { CachedFileSystem } from "../disk/cached-file-system.js";
import { childOf } from "../disk/paths.js";
import { asObject, asStrings, type JsonObject, readJson } from "./json.js";

export const PUBLIC_API = ["src/public-api", "src/public_api"];

/** Where the entry may be, if the folder is an Angular library or one of its secondary entry points. */
export function angularEntriesOf(disk: CachedFileSystem, folder: string): string[] {
  const library = jsonIn(disk, folder, "ng-package.json");
  return library ? [...asStrings(asObject(library.lib).entryFile), ...PUBLIC_API] : [];
}

/** Where an Angular library is built to. */
export function angularDestinationsOf(disk: CachedFileSystem, library: string): string[] {
  return asStrings(jsonIn(disk, library, "ng-package.json")?.dest).map((dest) => disk.join(library, dest));
}

/** The folders of the projects that an `angular.json` lists. */
export function angularProjectsIn(disk: CachedFileSystem, folder: string): string[] {
  return Object.values(asObject(jsonIn(disk, folder, "angular.json")?.projects))
    .flatMap((project) => asStrings(asObject(project).root))
    .map((root) => disk.join(folder, root));
}

function jsonIn(disk: CachedFileSystem, folder: string, name: string): JsonObject | undefined {
  return disk.entryIn(folder, name) && readJson(disk, childOf(folder, name))?.value;
}

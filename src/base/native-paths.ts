import path from "node:path";

export function withSlashes(native: string): string {
  return path.sep === "/" ? native : native.replaceAll(path.sep, "/");
}

/** The relative path from a folder to a target, as output shows it: with forward slashes, and `.` for the folder itself. */
export function relativeName(folder: string, target: string): string {
  return withSlashes(path.relative(folder, target)) || ".";
}

/** A folder counts as being in itself. */
export function isInFolder(inner: string, folder: string): boolean {
  return inner === folder || inner.startsWith(folder.endsWith(path.sep) ? folder : folder + path.sep);
}

/** An absolute folder and all folders above it, the nearest first. */
export function foldersUpFrom(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...foldersUpFrom(parent)];
}

import fs from "node:fs";
import path from "node:path";

export function withSlashes(native: string): string {
  return path.sep === "/" ? native : native.replaceAll(path.sep, "/");
}

/** The way from a folder to a path as output shows it: with forward slashes, and `.` for the folder itself. */
export function relativeName(folder: string, target: string): string {
  return withSlashes(path.relative(folder, target)) || ".";
}

/** With its links followed, as far as it exists. */
export function realPathOf(absolute: string): string {
  const folder = path.dirname(absolute);
  if (fs.existsSync(absolute) || folder === absolute) return fs.realpathSync(absolute);
  return path.join(realPathOf(folder), path.basename(absolute));
}

// Relative paths that the resolver knows nothing about, and that can only be followed by their text.
import path from "node:path";
import { isRelativeSpecifier } from "../../scan/disk/paths.js";
import { isComponentFile } from "../../scan/parse/parse-file.js";
import type { ImportRequest } from "../../scan/parse/parsed-file.js";
import type { TextEdit } from "../change.js";
import type { EditedProject } from "../edited-project.js";

export const STYLE_SHEET = /\.(?:css|s[ac]ss|less|styl)$/;

/** The fixed folder that a computed specifier starts with, as in ``import(`./locales/${name}.json`)``. */
const COMPUTED_START =
  /\b(?:import|require|new URL(?=[^;]*import\.meta\.url))\(\s*(?:\/\*[^]*?\*\/\s*)*(?:`(?=[^`]*\$\{)|["'](?=[^"'\n]*["']\s*\+))(\.\.?\/(?:[^`"'$\n]*\/)?)/g;
const ASSET_PATH =
  /(?:\ssrc=["']|\burl\(\s*["']?|(?:@(?:import|use|forward|reference)|\bcomposes:[^;]*\sfrom)\s+["'])(\.\.?\/[^"'\s(){}$?#]+)(?=["')?#])/g;

export function findComputedStarts(text: string): TextEdit[] {
  return lastGroups(text, COMPUTED_START);
}

/** The images, fonts and style sheets that a style sheet, or the markup and styles of a component, name. */
export function findAssetPaths(file: string, text: string): TextEdit[] {
  return STYLE_SHEET.test(file) || isComponentFile(file) ? lastGroups(text, ASSET_PATH) : [];
}

function lastGroups(text: string, pattern: RegExp): TextEdit[] {
  return Array.from(text.matchAll(pattern), ({ 0: match, 1: written = "", index }) => {
    const end = index + match.length;
    return { start: end - written.length, end, text: written };
  });
}

/** In a URL, a name without `./` is relative too. */
export function isRelativePath({ specifier, form }: Partial<ImportRequest> & { specifier: string }): boolean {
  return isRelativeSpecifier(specifier) || (form === "url" && /^(?![\w+.-]+:)[\w-]/.test(specifier));
}

/** The path from a folder to a target, in the style of the one that was written. */
export function pathLike(project: EditedProject, written: string, folder: string, target: string): string {
  const { disk } = project.layout();
  if (disk.join(folder, written) === target) return written;
  const way = path.posix.relative(`/${disk.root}/${folder}`, `/${disk.root}/${target}`) || ".";
  const start = isRelativeSpecifier(written) && !isRelativeSpecifier(way) ? "./" : "";
  return start + way + (written.endsWith("/") ? "/" : "");
}

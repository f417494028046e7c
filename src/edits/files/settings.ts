import type { Node } from "jsonc-parser";
import type { Diagnostic } from "../../base/diagnostic.js";
import { jsoncLibrary } from "../../base/libraries.js";
import { lineFinder } from "../../base/lines.js";
import { baseName, childOf, folderOf, isAbsolute, isRelativeSpecifier } from "../../scan/disk/paths.js";
import { createFileLookup } from "../../scan/resolve/file-lookup.js";
import { implementationOf, isDeclarationFile, withoutScriptExtension } from "../../scan/source-files.js";
import type { TextEdit } from "../change.js";
import type { EditedProject } from "../edited-project.js";
import { matchStar } from "../specifiers/aliases.js";
import { endingOf, spellingsOf, withSameStart } from "../specifiers/write-specifier.js";
import { listProject, type MovedPaths } from "./moved-paths.js";

/**
 * The settings that hold paths, by the keys that lead to them. An `entry` names a module, so it may leave out an
 * extension or name what a build makes of it. A `path` is taken as it is. Some are paths only if they start with a dot.
 */
interface PathSettings {
  readonly file: RegExp;
  readonly entry: RegExp;
  readonly path: RegExp;
  readonly onlyRelative: RegExp;
}

export const COMPILER_CONFIG = /^[jt]sconfig(?:\..+)?\.json$/;

const BUNDLER =
  /\b(?:tsup|tsdown|rollup|rolldown|esbuild|webpack|unbuild|microbundle|parcel|(?:vite|bun) build)\b/;

const SETTINGS: readonly PathSettings[] = [
  {
    file: /^package\.json$/,
    entry:
      /^(?:publishConfig\/)?(?:main|module|types|typings|source|browser|bin|exports|imports|typesVersions)(?:\/|$)/,
    path: /^(?:files|sideEffects|workspaces|\w*[dD]ependencies)\//,
    onlyRelative: /^(?:imports|browser|\w*[dD]ependencies)\//,
  },
  {
    file: COMPILER_CONFIG,
    entry: /^compilerOptions\/paths\//,
    path: /^(?:extends|files|include|exclude|references\/\d+\/path|compilerOptions\/(?:baseUrl|rootDirs?|outDir|declarationDir|tsBuildInfoFile|typeRoots|types))(?:\/|$)/,
    onlyRelative: /^(?:extends|compilerOptions\/types)(?:\/|$)/,
  },
  {
    file: /^(?:deno\.jsonc?|import_map\.json)$/,
    entry: /^$/,
    path: /^(?:imports|exports|workspace)(?:\/|$)/,
    onlyRelative: /^/,
  },
];

/** The edits to manifests, `tsconfig.json` files and import maps that keep their paths leading to the same files. */
export function followInSettings(
  project: EditedProject,
  paths: MovedPaths,
  notes: Diagnostic[],
): Map<string, TextEdit[]> {
  const edits = new Map<string, TextEdit[]>();
  const { disk, configs } = project.layout();
  for (const file of listProject(project).files) {
    const settings = SETTINGS.find((each) => each.file.test(baseName(file)));
    if (!settings) continue;
    const text = project.text(file);
    const newFile = paths.newPath(file);
    const own = stringNodesIn(jsoncLibrary().parseTree(text), "").flatMap(({ key, node }): TextEdit[] => {
      const [, prefix = "", written = ""] = /^(!|file:|link:|)(.*)$/s.exec(String(node.value)) ?? [];
      const isEntry = settings.entry.test(key);
      if (!isEntry && !settings.path.test(key)) return [];
      const isPath = settings.onlyRelative.test(key) ? isRelativeSpecifier(written) : !isAbsolute(written);
      if (!isPath || written.startsWith("${")) return [];
      const baseUrl = key.startsWith("compilerOptions/paths/") ? configs.load(file).baseUrl : undefined;
      const [oldFolder, newFolder] = baseUrl
        ? [baseUrl, paths.newPath(baseUrl)]
        : [folderOf(file), folderOf(newFile)];
      const note = (message: string): TextEdit[] => {
        notes.push({ code: "stale-setting", file: newFile, line: lineFinder(text)(node.offset), message });
        return [];
      };
      const old = disk.join(oldFolder, written);
      const target = isEntry ? followEntry(project, paths, old, note) : paths.newPath(old);
      if (
        isEntry &&
        baseName(file) === "package.json" &&
        !disk.contains(newFolder, target) &&
        disk.contains(oldFolder, old)
      )
        return note(`"${written}" has left this package, so those who import it from here will not find it.`);
      if (key.startsWith("exports/") && written.includes("*"))
        for (const [from, to] of paths.files)
          if (matchStar(old, from) && matchStar(old, from) !== matchStar(target, to))
            note(`Other packages import ${to} under ${matchStar(target, to) ? "another" : "no"} name now.`);
      const followed = paths.rebase(written, oldFolder, newFolder, target);
      if (followed === written) return [];
      return [
        { start: node.offset, end: node.offset + node.length, text: JSON.stringify(prefix + followed) },
      ];
    });
    if (own.length > 0) edits.set(file, own);
  }
  return edits;
}

/** The new path of an entry, spelt like the old one. */
function followEntry(
  project: EditedProject,
  paths: MovedPaths,
  old: string,
  note: (message: string) => void,
): string {
  const { disk, output, configs, packages } = project.layout();
  if (paths.newPath(old) !== old) return paths.newPath(old);
  const { fileAt } = createFileLookup(disk);
  const built = output.sourcesOf(implementationOf(old));
  const source = (built ?? [old]).map((each) => fileAt(each) ?? fileAt(childOf(each, "index"))).find(Boolean);
  const moved = source === undefined ? undefined : paths.newPath(source);
  if (source === undefined || moved === undefined || moved === source) return old;
  if (!built) return spellingsOf(moved, endingOf(old, source))[0] ?? moved;

  // The compiler mirrors the sources in its output. What a bundler calls its files is up to its own settings.
  const config = configs.covering(source);
  const scripts = JSON.stringify(packages.around(folderOf(source))[0]?.json.scripts ?? {});
  const isMirrored =
    config?.outDirs.some((folder) => disk.contains(folder, old)) &&
    (config.emitsScripts || isDeclarationFile(old)) &&
    !BUNDLER.test(scripts);
  const stem = withoutScriptExtension(old);
  const [mirrored] = isMirrored ? withSameStart(stem, source, [withoutScriptExtension(moved)]) : [];
  if (mirrored !== undefined) return mirrored + old.slice(stem.length);
  note(`This is built from ${source}, which is now ${moved}. Make sure that the build still writes it.`);
  return old;
}

function stringNodesIn(node: Node | undefined, key: string): { key: string; node: Node }[] {
  if (node?.type === "string") return [{ key, node }];
  return (node?.children ?? []).flatMap((child, index) => {
    const [name, value] = child.type === "property" ? (child.children ?? []) : [undefined, child];
    return stringNodesIn(value, `${key && `${key}/`}${String(name?.value ?? index)}`);
  });
}

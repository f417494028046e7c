import type { Node } from "jsonc-parser";
import type { Diagnostic } from "../../base/diagnostic.js";
import { jsoncLibrary } from "../../base/libraries.js";
import { lineFinder } from "../../base/lines.js";
import { baseName, childOf, folderOf, isAbsolute, isRelativeSpecifier } from "../../scan/disk/paths.js";
import { createFileLookup } from "../../scan/resolve/file-lookup.js";
import { implementationOf, withoutScriptExtension } from "../../scan/source-files.js";
import type { TextEdit } from "../change.js";
import type { EditedProject } from "../edited-project.js";
import { matchStar } from "../specifiers/aliases.js";
import { endingOf, spellingsOf } from "../specifiers/write-specifier.js";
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
    const own = stringsIn(jsoncLibrary().parseTree(text), "").flatMap(({ key, node }): TextEdit[] => {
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
  const { disk, output } = project.layout();
  if (paths.newPath(old) !== old) return paths.newPath(old);
  const { fileAt } = createFileLookup(disk);
  const built = output.sourcesOf(implementationOf(old));
  const source = (built ?? [old]).map((each) => fileAt(each) ?? fileAt(childOf(each, "index"))).find(Boolean);
  const moved = source === undefined ? undefined : paths.newPath(source);
  if (source === undefined || moved === undefined || moved === source) return old;
  if (!built) return spellingsOf(moved, endingOf(old, source))[0] ?? moved;

  // `dist/a/b.js` for `src/a/b.ts` shows that `dist` mirrors `src`.
  const [outputs, sources] = [
    withoutScriptExtension(old).split("/"),
    withoutScriptExtension(source).split("/"),
  ];
  while (outputs.length > 1 && outputs.at(-1) === sources.at(-1))
    for (const parts of [outputs, sources]) parts.pop();
  const way = disk.below(sources.join("/") || ".", withoutScriptExtension(moved));
  note(
    `This is built from ${source}, which has moved. Check that the build writes it where this entry expects it.`,
  );
  return way === undefined
    ? old
    : [...outputs, way].join("/") + old.slice(withoutScriptExtension(old).length);
}

function stringsIn(node: Node | undefined, key: string): { key: string; node: Node }[] {
  if (node?.type === "string") return [{ key, node }];
  return (node?.children ?? []).flatMap((child, index) => {
    const [name, value] = child.type === "property" ? (child.children ?? []) : [{ value: index }, child];
    return stringsIn(value, `${key && `${key}/`}${String(name?.value)}`);
  });
}

import { entry } from "../../base/collections.js";
import type { Diagnostic } from "../../base/diagnostic.js";
import { offsetFinder } from "../../base/lines.js";
import { relativeName } from "../../base/native-paths.js";
import { splitAtCommas, withoutComment } from "../../base/value-syntax.js";
import type { RawSection } from "../../config/raw-configuration.js";
import { sourceOf } from "../../config/sections.js";
import type { Session } from "../../engine/session.js";
import { isWithin, PROJECT_ROOT } from "../../graph/hierarchy.js";
import { childOf, isForeign } from "../../scan/disk/paths.js";
import { moduleNameOf, withoutScriptExtension } from "../../scan/source-files.js";
import { escapeSegment } from "../../select/escape-path.js";
import type { TextEdit } from "../change.js";
import type { EditedProject } from "../edited-project.js";
import type { MovedPaths } from "./moved-paths.js";

/** The options that hold prose, keywords, or names of something other than files. */
const HOLDS_NO_PATHS =
  /^(?:name|id|type|severity|description|restrict|between|ignore_packages|forbidden_(?:names|specifiers)|.*_(?:alerting|guidance))$/;
const READ_FROM_CONTAINERS = new Set(["layers", "closed_layers", "exhaustive_ignores"]);
/** One item of a list, a layer or a rule, or a part of one that has braces. */
const ITEM = /(?:(?!->)[^,|:{}"'=]|\{[^{}]*\})+/g;

/** A name as the configuration may spell it, and what it becomes. A folder's covers what is in it. */
interface SpellingChange {
  readonly from: string;
  readonly to: string;
  readonly isFolder: boolean;
}

/** The edits to our own configuration files that keep each rule about the same files. */
export function followInConfiguration(
  project: EditedProject,
  session: Session,
  paths: MovedPaths,
  notes: Diagnostic[],
): Map<string, TextEdit[]> {
  const { configuration, root } = session;
  if (!configuration) return new Map();
  const { contracts, groups, inclusions } = configuration;
  const included = inclusions.map((inclusion) => ({ ...inclusion.session, inclusion }));
  // An option that several sections inherit is edited only once.
  const edits = new Map<string, Map<number, TextEdit>>();
  for (const section of [configuration.session, ...included, ...groups, ...contracts]) {
    const folder = section.inclusion?.folder ?? PROJECT_ROOT;
    for (const [key, option] of section.options) {
      const file = relativeName(root, (sourceOf(section, key) ?? configuration).path);
      const isInterfaceEntry =
        key === "entry_points" && section.options.get("type")?.lines[0]?.text === "interface";
      if (HOLDS_NO_PATHS.test(key) || isInterfaceEntry || isForeign(file)) continue;
      const renames = renamesFor(session, paths, section, key);
      const text = project.text(file);
      const offsetOf = offsetFinder(text);
      const keyStart = offsetOf({ line: option.line, column: 1 });
      let position = keyStart + Math.max(0, text.slice(keyStart).toLowerCase().indexOf(key)) + key.length;
      for (const { text: whole, line } of option.lines) {
        const value = withoutComment(whole);
        const start = text.indexOf(value, Math.max(position, offsetOf({ line, column: 1 })));
        if (start < 0 || start >= offsetOf({ line: line + 1, column: 1 })) continue;
        position = start + value.length;
        const followName = (name: string): string =>
          name.startsWith("../") ? paths.rebase(name, folder, paths.newPath(folder)) : renamed(name, renames);
        const note = (message: string): unknown =>
          notes.push({ code: "stale-setting", file: paths.newPath(file), line, message });
        const followed = value.replace(ITEM, (item) => followItem(item, followName, note));
        if (followed !== value)
          entry(edits, file, () => new Map<number, TextEdit>()).set(start, {
            start,
            end: position,
            text: followed,
          });
      }
    }
  }
  return new Map(Array.from(edits, ([file, own]) => [file, [...own.values()]]));
}

function followItem(item: string, follow: (name: string) => string, note: (message: string) => void): string {
  // Brackets around a whole item make a layer optional.
  const [, before = "", name = "", after = ""] =
    /^([\s!]*\()(.*)(\)\s*)$/s.exec(item) ?? /^([\s!]*)(.*?)(\s*)$/s.exec(item) ?? [];
  const followed = follow(name);
  if (followed !== name) return before + followed + after;
  const [, start, alternatives, end = ""] = /^([^{}\s]*)\{([^{}]*,[^{}]*)\}(\S*)$/.exec(name) ?? [];
  if (start === undefined || alternatives === undefined)
    return /\s/.test(name) ? item.replace(/\S+/g, follow) : item;
  const inBraces = alternatives.replace(/[^,\s]+/g, (alternative) => {
    const whole = follow(start + alternative + end);
    if (whole.startsWith(start) && whole.endsWith(end))
      return whole.slice(start.length, whole.length - end.length);
    note(`'${name}' no longer covers what is now ${whole}.`);
    return alternative;
  });
  return `${before}${start}{${inBraces}}${end}${after}`;
}

function renamed(name: string, renames: readonly SpellingChange[]): string {
  // JSON and TOML double a backslash, but such a line is not found in the file, so these are INI's.
  if (name.includes("\\") && !name.includes("/"))
    return renamed(name.replaceAll("\\", "/"), renames).replaceAll("/", "\\");
  const [start = ""] = /^\.?\//.exec(name) ?? [];
  const body = name.slice(start.length);
  for (const { from, to, isFolder } of renames) {
    if (body === from || (isFolder && body.startsWith(`${from}/`)))
      return (to.startsWith("/") ? "" : start) + to + body.slice(from.length);
    const dotted = from.replaceAll("/", ".");
    // `cart.css` may be a file beside the folder `cart`.
    const isInside =
      isFolder &&
      body.startsWith(`${dotted}.`) &&
      !/^\.(?:[cm]?[jt]sx?|s?css|json)$/.test(body.slice(dotted.length));
    if (name.includes("/") || (body !== dotted && !isInside)) continue;
    const rest = body.slice(dotted.length);
    return to.startsWith("/") ? to + rest.replaceAll(".", "/") : to.replaceAll("/", ".") + rest;
  }
  return name;
}

/** The renames in each spelling that an option allows: from its file's folder, `src`, a container or a package. */
function renamesFor(session: Session, paths: MovedPaths, section: RawSection, key: string): SpellingChange[] {
  const { scan } = session;
  const renames = paths.moves.flatMap(({ from, to }): SpellingChange[] => {
    if (!paths.files.has(from)) return [{ from, to, isFolder: true }];
    const stem = withoutScriptExtension(from);
    const module = scan.files.get(from) ?? moduleNameOf(from);
    // The name of an index file is its folder's too, which stays. Only in `ignore_imports` does it mean the file.
    const isAlone = scan.store.hierarchy.branchesOf(module).length === 0 || key === "ignore_imports";
    return [
      { from, to },
      ...(isAlone ? [{ from: module, to: moduleNameOf(to) }] : []),
      ...(stem === module ? [] : [{ from: stem, to: withoutScriptExtension(to) }]),
    ].map((names) => ({ ...names, isFolder: false }));
  });
  const home = section.inclusion?.folder ?? PROJECT_ROOT;
  const seenFrom = (folder: string, prefix: string, mayLeave: boolean): SpellingChange[] =>
    renames.flatMap(({ from, to, isFolder }) => {
      const newFolder = paths.newPath(folder);
      const isInside = isWithin(to, newFolder) && to !== newFolder;
      if (!isWithin(from, folder) || from === folder || !(isInside || mayLeave)) return [];
      const spelt = (outer: string, name: string): string =>
        name.slice(childOf(outer, "").length).split("/").map(escapeSegment).join("/");
      const fromTop = (home === PROJECT_ROOT ? "" : "/") + spelt(PROJECT_ROOT, to);
      return {
        from: prefix + spelt(folder, from),
        to: isInside ? prefix + spelt(newFolder, to) : fromTop,
        isFolder,
      };
    });

  const containers = (READ_FROM_CONTAINERS.has(key) ? (section.options.get("containers")?.lines ?? []) : [])
    .flatMap(({ text }) => splitAtCommas(withoutComment(text)))
    .flatMap((expression) => session.projectOf(section).selectUnits(expression));
  // A layer of several containers keeps its name, since the other containers still have it.
  if (containers.length > 0)
    return containers.length === 1 ? seenFrom(containers[0]?.name ?? "", "", false) : [];
  return [
    ...seenFrom(home, "", true),
    ...(scan.impliedSrc || section.inclusion ? seenFrom(childOf(home, "src"), "", true) : []),
    ...(section.inclusion ? seenFrom(PROJECT_ROOT, "", true) : []),
    ...[...scan.workspaces].flatMap(([name, folder]) =>
      [folder, childOf(folder, "src")].flatMap((each) => seenFrom(each, `${name}/`, true)),
    ),
  ];
}

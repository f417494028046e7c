import { entry } from "../../base/collections.js";
import { compileGlob, compileModulePattern, hasWildcard, type Wildcard } from "../../base/wildcard.js";
import { folderOf, isRootOrAncestor, tidyPath } from "../disk/paths.js";
import type { Layout } from "../layout/layout.js";
import { createFileLookup } from "../resolve/file-lookup.js";
import { withoutScriptExtension } from "../source-files.js";

/** Tells what `exclude` leaves out. An item selects files, or folders with all their contents. */
export class Exclusions {
  readonly #excluded: Selection;
  readonly #kept: Selection;

  constructor(layout: Layout, items: readonly string[], impliedSrc: boolean) {
    const select = (written: readonly string[]): Selection =>
      new Selection(written.flatMap((item) => patternsOf(layout, item.trim(), impliedSrc)));
    this.#excluded = select(items.filter((item) => !item.startsWith("!")));
    this.#kept = select(items.filter((item) => item.startsWith("!")).map((item) => item.slice(1)));
  }

  excludesFile(file: string): boolean {
    return this.#excluded.hasFile(file) && !this.#kept.hasFile(file);
  }

  /** Whether nothing in the folder can be scanned, so that it need not be opened. */
  excludesFolder(folder: string): boolean {
    return this.#excluded.hasAllIn(folder) && !this.#kept.mayHaveAnyIn(folder);
  }
}

/** One way to read an item: a pattern, and the folder that it starts in. */
interface RootedPattern {
  readonly prefix: string;
  readonly pattern: Wildcard;
  /** For a pattern that ends in `/**`, the folders whose whole contents it matches. */
  readonly takesContents?: Wildcard;
}

class Selection {
  readonly #folders = new Map<string, boolean>();

  constructor(private readonly patterns: readonly RootedPattern[]) {}

  hasFile(file: string): boolean {
    if (this.patterns.length === 0) return false;
    return (
      this.hasAllIn(folderOf(file)) || this.#matches(file) || this.#matches(withoutScriptExtension(file))
    );
  }

  hasAllIn(folder: string): boolean {
    if (isRootOrAncestor(folder)) return false;
    return entry(
      this.#folders,
      folder,
      () =>
        this.hasAllIn(folderOf(folder)) ||
        this.#matches(folder) ||
        this.patterns.some(
          ({ prefix, takesContents }) =>
            folder.startsWith(prefix) && takesContents?.matches(folder.slice(prefix.length)),
        ),
    );
  }

  mayHaveAnyIn(folder: string): boolean {
    const inside = `${folder}/`;
    return (
      this.hasAllIn(folder) ||
      this.patterns.some(({ prefix, pattern }) =>
        inside.startsWith(prefix)
          ? !pattern.start.advance(inside.slice(prefix.length)).dead
          : prefix.startsWith(inside),
      )
    );
  }

  #matches(path: string): boolean {
    return this.patterns.some(
      ({ prefix, pattern }) => path.startsWith(prefix) && pattern.matches(path.slice(prefix.length)),
    );
  }
}

function patternsOf(layout: Layout, written: string, impliedSrc: boolean): RootedPattern[] {
  const { disk } = layout;
  const item = tidyPath(written).replace(/^\.$/, "**");
  const prefixes = impliedSrc ? ["", "src/"] : [""];
  const glob = (prefix: string, text: string): RootedPattern => ({
    prefix,
    pattern: compileGlob(text),
    ...(text.endsWith("/**") && { takesContents: compileGlob(text.slice(0, -3)) }),
  });
  const patterns = prefixes.map((prefix) => glob(prefix, item));

  const exists = (name: string): boolean =>
    prefixes.some((prefix) => disk.kindOf(prefix + name) ?? createFileLookup(disk).fileAt(prefix + name));
  const member = exists(item.split("/")[0] ?? item) ? undefined : layout.workspaces.pathOf(item);
  if (member !== undefined) return [glob("", member)];
  if (item.startsWith("@") && hasWildcard(item)) {
    const names = compileGlob(item);
    for (const [name, { folder }] of layout.workspaces.visibleFrom(".")) {
      if (names.matches(name)) patterns.push(glob("", folder));
    }
  }
  if (item.includes("/") || /^\.?[/\\]/.test(written)) return patterns;

  // `*.config.*` is about file names. Read as a dotted name, it would take all of `src/config`.
  if (!/^\*\..*\.(?:\*|\{.*\}|[cm]?[jt]sx?)$/.test(item)) {
    const dotted = compileModulePattern(item);
    patterns.push(...prefixes.map((prefix) => ({ prefix, pattern: dotted })));
  }
  // As in a `.gitignore`, a bare name is meant at any depth, unless it names something at the top.
  const [top = ""] = item.split(".");
  const startsAtTop = top !== "" && prefixes.some((prefix) => disk.kindOf(prefix + top) === "folder");
  return startsAtTop || exists(item) ? patterns : [...patterns, glob("", `**/${item}`)];
}

import { globList } from "../../base/glob-list.js";
import { folderOf } from "../disk/paths.js";
import type { Layout } from "../layout/layout.js";
import { PathLookup } from "../resolve/file-lookup.js";
import { implementationOf, isSourceFile, withoutScriptExtension } from "../source-files.js";

/** Words that could be a path, with the quotes and punctuation of any language left off. */
const WORD = /[\p{L}\p{N}_@~+$./\\-]+/gu;
const COMMENT_LINE = /^[ \t]*(?:\/\/|\/?\*|#).*/gm;
const OUTPUT_FOLDERS = /^(?:\.?(?:dist|build|out|output|lib|esm|es|cjs|types|dev|prod)\/)+/;

/** A text that is a path or a glob, up to a script's extension, such as `jobs/*.job.[jt]s`. */
const QUOTED_SCRIPT =
  /["'`}]([^\s"'`$]{0,200}[^\s"'`$./](?:\.(?:[cm]?[jt]sx?|\[[jt]{2}\]sx?|[{(][\w,|]+[)}])|\{\.[\w,.]+\}))["'`]/g;
const BUILDS_A_PATH =
  /__dirname|import\.meta\.(?:dirname|url)|process\.cwd|\b(?:import|require)\(\s*[a-zA-Z_]|\bglob(?:by|Sync)?[\s.(]|\b(?:fork|spawn|exec(?:File)?)(?:Sync)?\(/;
/** A call such as `requireDirectory(__dirname)` or `readdirSync(join(__dirname, "jobs"))`. */
const LOADS_A_FOLDER =
  /\b(?:(?:require|import|load)(?:Dir|All)\w*|readdir(?:Sync)?|[aA]uto[lL]oad)(?:<[^()]*>)?[(,][^;]{0,40}?(?:__dirname|import\.meta\.dirname)(?:(?:\s*[,+]\s*["'`]|\})([^"'`$]*)["'`]|\s*\)|\s+\})/g;

/** Finds the scanned files that a text names without importing them. */
export class NamedFiles {
  readonly #lookup: PathLookup;

  constructor(
    private readonly layout: Layout,
    private readonly files: ReadonlyMap<string, unknown>,
  ) {
    this.#lookup = new PathLookup(layout, layout.disk, undefined);
  }

  /** The file at a path, or the source that it is built from. It need not be scanned. */
  at(folder: string, written: string): string | undefined {
    const found = this.#lookup.at(this.layout.disk.join(folder, implementationOf(written)));
    if (found !== undefined && this.files.has(found)) return found;
    const sources = this.#guessedSources(folder, written).flatMap((path) => this.#lookup.at(path) ?? []);
    return sources.find((file) => this.files.has(file)) ?? found;
  }

  /** The scanned files that a pattern matches, or that its matches are built from. */
  matching(folder: string, pattern: string): string[] {
    const path = this.layout.disk.join(folder, pattern);
    const paths = [path, ...(this.layout.output.sourcesOf(path) ?? this.#guessedSources(folder, pattern))];
    const matches = globList(paths.map(withoutScriptExtension));
    const starts = paths.map((each) => each.replace(/[^/]*(?:[*{].*)?$/, ""));
    return [...this.files.keys()].filter(
      (file) => starts.some((start) => file.startsWith(start)) && matches(withoutScriptExtension(file)),
    );
  }

  /** What a command line, a configuration or a page names, from the first of the folders that has it. */
  inText(text: string, folders: readonly string[]): string[] {
    return [...new Set(withJoinedPaths(text.replace(COMMENT_LINE, "")).match(WORD))].flatMap((word) => {
      const written = word.replaceAll("\\", "/").replace(/^\/+/, "");
      // A bare word may be anything, and a folder is mostly named to be searched.
      const hasExtension = isSourceFile(written);
      if (!hasExtension && !/[^./]\/[^./]|^\.\.?\/[^./]/.test(written)) return [];
      for (const folder of folders) {
        const file = this.at(folder, written);
        if (
          file !== undefined &&
          (hasExtension || !withoutScriptExtension(file).endsWith("/index") || written.endsWith("index"))
        )
          return file;
      }
      return [];
    });
  }

  /** What a source file loads by a path that it builds: a folder of plug-ins, a glob of entities, a worker. */
  loadedBy(file: string): string[] {
    const { disk, packages } = this.layout;
    // Past the disk's record of questions, which would keep each text. The file is an input already.
    const text = disk.files.read(disk.absolute(file))?.toString() ?? "";
    if (!BUILDS_A_PATH.test(text)) return [];
    const code = withJoinedPaths(text.replace(COMMENT_LINE, "")).replace(
      /\b(?:from|import|require|mock)\s*\(?\s*["'].*|import\.meta\.glob.*/gm,
      "",
    );
    const own = folderOf(file);
    const home = packages.governing(own)?.folder ?? ".";
    const inFolders = Array.from(code.matchAll(LOADS_A_FOLDER), ([, inner = ""]) =>
      this.matching(own, `./${inner}/*`),
    );
    const byPath = Array.from(code.matchAll(QUOTED_SCRIPT), ([, quoted = ""]) => {
      const written = quoted.replace(/^\//, "").replace(/\.\[\w+\]sx?$|\.?[{(][^{(]*$/, ".js");
      if (!written.includes("*")) return this.at(own, written) ?? this.at(home, written) ?? [];
      // A pattern for every script is a search, as a linter's is.
      if (!/[^*/.]/.test(withoutScriptExtension(written).replace(/^(?:\.\/)?src\//, ""))) return [];
      const near = this.matching(own, written);
      return near.length > 0 ? near : this.matching(home, written);
    });
    return [...inFolders, ...byPath].flat();
  }

  /** For a build that no configuration tells of: `build/server/index.js` from `server/index.ts`. */
  #guessedSources(folder: string, written: string): string[] {
    const { disk, packages } = this.layout;
    const path = disk.join(folder, implementationOf(written));
    const home = packages.governing(folder)?.folder ?? ".";
    const plain = disk.below(home, path) ?? "";
    const inner = plain.replace(OUTPUT_FOLDERS, "");
    return inner === plain ? [] : [`src/${inner}`, inner].map((each) => disk.join(home, each));
  }
}

/** `join("a", "b.js")` names `a/b.js`. */
function withJoinedPaths(text: string): string {
  return text.replace(/\b(?:join|resolve)\([^()]*\)/g, (call) => call.replace(/["'`]\s*,\s*["'`]/g, "/"));
}

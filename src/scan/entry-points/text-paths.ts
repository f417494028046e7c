// Finds the paths that a text names. The text may be in any language, and is never run.

import { isSourceFile } from "../source-files.js";

const COMMENT_LINE = /^[ \t]*(?:\/\/|\/?\*|#).*/gm;
/** A word that could be a path, without the quotes and punctuation around it. */
const WORD = /[\p{L}\p{N}_@~+$./\\-]+/gu;
/** A key or a function's name. A flag such as `--exclude=x` is none, since its value ends at the next space. */
const KEY = /(?<![\w-])(\w[\w-]*)["']?\s*[:=(]/g;

// These keys, commands and flags say where to search, watch or write, and not what to load.
const SEARCH_KEY =
  /ignore|exclude|include|watch|coverage|lint|alias|root|mapper|^(?:out|cache)|^(?:content|assets|volumes|paths|files|inputs|context|modules|cwd|working-directory)$/i;
const SEARCH_COMMAND =
  /(?<![\w/.-])(?:\w*lint|biome|prettier|oxfmt|tsc|jest|vitest|mocha|depcruise|madge|rimraf|rm|cp|mv|mkdir|cd|git|COPY|ADD|WORKDIR) [^&|;\n]*|--(?:ignore|exclude|out)[\w-]*[= ]\S+|--watch[= ]\S+(?= +[^\s&|;])/g;

/** The distinct words of a tool's configuration or a command line. */
export function wordsIn(text: string): string[] {
  return [...new Set(text.replaceAll("\\", "/").match(WORD))];
}

/** Drops the lines that are comments, and turns `join("a", "b.js")` into `join("a/b.js")`. */
export function simplify(text: string): string {
  return text
    .replace(COMMENT_LINE, "")
    .replace(/\b(?:join|resolve)\([^()]*\)/g, (call) => call.replace(/["'`]\s*,\s*["'`]/g, "/"));
}

/** The text without the values and commands that name a folder or a glob only to search it. */
export function withoutSearches(text: string): string {
  return withoutValues(text, SEARCH_KEY).replace(SEARCH_COMMAND, "");
}

/** The text without the values that name files only to leave them out. */
export function withoutExclusions(text: string): string {
  return withoutValues(text, /ignore|exclude/i);
}

function withoutValues(text: string, keys: RegExp): string {
  let [kept, start] = ["", 0];
  for (const { 0: match, 1: key = "", index } of text.matchAll(KEY)) {
    if (index < start || !keys.test(key)) continue;
    kept += text.slice(start, index);
    start = endOfValue(text, index + match.length - 1, index - text.lastIndexOf("\n", index) - 1);
  }
  return kept + text.slice(start);
}

/** A value ends at a comma outside its brackets, or before the next line that is not indented under its key. */
function endOfValue(text: string, start: number, keyColumn: number): number {
  for (let [index, depth] = [start, 0]; index < text.length; index++) {
    const character = text.charAt(index);
    depth += Number("([{".includes(character)) - Number(")]}".includes(character));
    const [indent] = character === "\n" ? (/^[ \t]*(?:- )?/.exec(text.slice(index + 1)) ?? []) : [];
    const endsHere = ",;".includes(character) || (indent !== undefined && indent.length <= keyColumn);
    if (depth < 0 || (depth === 0 && endsHere)) return index;
  }
  return text.length;
}

/** The globs in a text, without a prefix such as `<rootDir>/` or `${__dirname}/`. */
export function globsIn(text: string): string[] {
  return text
    .split(/[\s"'`=]+/)
    .filter((word) => word.includes("*") && word.includes("/") && !word.startsWith("!"))
    .map((word) => withPlainExtension(word.replace(/^\[|^[^*,]*[>}]\/|[,\]]+$/g, "")));
}

/** `*.[jt]s`, `*.{js,ts}` and `*.@(js|ts)` all become `*.js`, which stands for any script. */
function withPlainExtension(pattern: string): string {
  return pattern.replace(/\.\[\w+\]sx?$|\.?[@+]?[{(][^{(/]*\b[cm]?[jt]sx?\b[^{(/]*$/, ".js");
}

/** What a source file loads without a plain import. It is cached with the file, so it is plain data. */
export interface SourceLoads {
  /** Those of `require.resolve` and the like, and the `#` imports, whose target depends on a condition. */
  readonly specifiers: readonly string[];
  /** Computed specifiers that start with a fixed folder, with a `*` for each computed part. */
  readonly patterns: readonly string[];
  /** Folders whose files it loads, from its own folder. */
  readonly folders: readonly string[];
  /** Paths and globs of scripts, in a file that builds paths. */
  readonly paths: readonly string[];
}

const RESOLVED =
  /\b(?:require|import\.meta)\.resolve(?:Weak)?\(\s*["'`]([^"'`$]+)["'`]|\b(?:from|import|require)\s*\(?\s*["']((?:#|@site\/)[^"']+)|\bnode_modules\/((?:@[\w.-]+\/)?[\w.-]+)/g;
const COMPUTED =
  /\b(import|require|require\.resolve|URL)\(\s*(?:\/\*[^]{0,200}?\*\/\s*)*(?:`([^`$]*\/[^`$]*\$\{[^`]*)`|["']([^"'\n]*\/[^"'\n]*)["']\s*\+(?:[^\n"']*\+\s*["']([^"'\n]*)["']\s*[,)])?)/g;
const BUILDS_A_PATH =
  /__dirname|import\.meta\.(?:dirname|url)|process\.cwd|\b(?:import|require)\(\s*[a-zA-Z_]|\bglob(?:by|Sync)?[\s.(]|(?:\b(?:fork|spawn|exec(?:File)?)(?:Sync)?|Worker|Worker\.register|importScripts|addModule)\(|\b(?:entry|handler):\s*["'`]/;
/** A quoted path or glob with a script's extension, such as `jobs/*.job.[jt]s`, or a `handler: "file.export"`. */
const QUOTED_SCRIPT =
  /["'`}]([^\s"'`$]{0,200}[^\s"'`$./](?:\.(?:[cm]?[jt]sx?|\[[jt]{2}\]sx?|[{(][\w,|]+[)}])|\{\.[\w,.]+\}))["'`]|\bhandler:\s*["'`]([^\s"'`$]+)\.\w+["'`]/g;
/** A call such as `requireDirectory(__dirname)` or `readdirSync(join(__dirname, "jobs"))`. */
const LOADS_A_FOLDER =
  /\b(?:(?:require|import|load)(?:Dir|All)\w*|readdir(?:Sync)?|[aA]uto[lL]oad)(?:<[^()]*>)?[(,][^;]{0,40}?(?:__dirname|import\.meta\.dirname)(?:(?:\s*[,+]\s*["'`]|\})([^"'`$]*)["'`]|\s*\)|\s+\})/g;

export function readSourceLoads(text: string): SourceLoads {
  const code = simplify(text);
  const patterns = Array.from(code.matchAll(COMPUTED), ([, callee, template, start = "", end = ""]) => {
    const pattern = template?.replace(/(?:\$\{[^}]*\})+/g, "*") ?? `${start}*${end}`;
    return callee === "URL" && !isSourceFile(pattern) ? [] : pattern.replace(/\?.*/s, "");
  });
  const rest = BUILDS_A_PATH.test(text)
    ? code.replace(/\b(?:from|import|require|mock)\s*\(?\s*["'].*|import\.meta\.glob.*/gm, "")
    : "";
  return {
    specifiers: Array.from(code.matchAll(RESOLVED), (match) => match[1] ?? match[2] ?? match[3] ?? ""),
    patterns: patterns.flat(),
    folders: Array.from(rest.matchAll(LOADS_A_FOLDER), ([, folder = ""]) => folder),
    paths: Array.from(rest.matchAll(QUOTED_SCRIPT), ([, path, handler = ""]) =>
      withPlainExtension(path ?? handler).replace(/^\//, ""),
    ),
  };
}

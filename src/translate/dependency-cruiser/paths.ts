import { builtinModules, isBuiltin } from "node:module";
import { escapeRegex } from "../../base/text-search.js";
import { childOf } from "../../scan/disk/paths.js";
import {
  ALL_FILES,
  ALL_NODE,
  ALL_NPM,
  type FileSet,
  includesPath,
  isEmpty,
  mapGlobs,
  NOTHING,
  setOf,
  union,
  without,
} from "../kit/file-sets.js";
import { ANY_NAME, withoutCoveredGlobs } from "../kit/globs.js";
import { ANY, globsOf, type RegexVariant, expandRegex, setOfVariants } from "../kit/regex-globs.js";
import type { Origin } from "../kit/translation.js";
import { type ConfigObject, parseRegex, asStrings } from "../kit/values.js";

const NODE_MODULES = "node_modules/";
/** These are gone from Node, but dependency-cruiser's default rule still names them. */
const FORMER_BUILT_INS = /^(?:v8\/tools|node-inspect)\/|^_linklist$/;

/** dependency-cruiser drops `node:` from every built-in but these, which have no other name. */
const PREFIXED_BUILT_INS = ["node:sea", "node:sqlite", "node:test", "node:test/reporters"];

/** What the regular expressions of dependency-cruiser select. It tests them on resolved paths. */
export class PathMatcher {
  readonly #packages: readonly string[];

  constructor(readonly origin: Origin) {
    const { store } = origin.session.scan;
    const imported = store.modules
      .filter(({ kind }) => kind === "package")
      .map(({ name }) => name.replace(/^npm:/, ""));
    const declared = origin.session.project
      .manifests()
      .flatMap(({ dependencies }) => dependencies.map(({ name }) => name));
    this.#packages = [...new Set([...imported, ...declared])].sort();
  }

  /** The files of a `path` and a `pathNot`. */
  files({ path, pathNot }: ConfigObject): FileSet {
    const all = this.#inFolder(ALL_FILES);
    return without(
      asStrings(path).length === 0 ? all : this.matching(asStrings(path)),
      this.matching(asStrings(pathNot)),
    );
  }

  /** The files, packages and built-ins of a `path` and a `pathNot`. */
  targets(to: ConfigObject): FileSet {
    const [path, pathNot] = [asStrings(to.path), asStrings(to.pathNot)];
    const files = this.files(to);
    const external = without(
      path.length === 0 ? setOf(ALL_NPM, ALL_NODE) : this.external(path),
      this.external(pathNot),
    );
    return {
      include: [...files.include, ...external.include],
      exclude: [...files.exclude, ...external.exclude],
    };
  }

  matching(sources: readonly string[]): FileSet {
    return union(...sources.map((source) => this.#matching(source)));
  }

  #matching(source: string): FileSet {
    const regex = parseRegex(source, this.origin.file);
    const { all, isExact } = expandRegex(source);
    const set = this.filesOf(all);
    if (isExact || hasPlaceholders(source)) return set;
    const { folder } = this.origin;
    const moved =
      folder === "."
        ? regex
        : new RegExp(
            source.replace(/\\.|\[(?:\\.|[^\]])*\]|\^/g, (found) =>
              found === "^" ? `^${escapeRegex(folder)}/` : found,
            ),
          );
    return set.include.length === 0 ? NOTHING : setOf(moved);
  }

  /** The files of the project that the variants match. */
  filesOf(variants: readonly RegexVariant[]): FileSet {
    const { scan } = this.origin.session;
    const isFile = (glob: string): boolean => {
      const [top = ""] = glob.split("/");
      const isPackage =
        this.#packages.some((name) => includesPath(top, name.split("/")[0] ?? "")) && !top.startsWith("*");
      const isAtTop =
        this.origin.files.some((file) => includesPath(this.#inFolder(setOf(`${top}/**`, top)), file)) ||
        scan.exists(top);
      // A whole path without an extension cannot be that of a file.
      return (
        !/node_modules|^node:/.test(glob) &&
        /[.*}][^/]*$/.test(glob) &&
        (isAtTop || (!isPackage && !top.startsWith("@")))
      );
    };
    return this.#inFolder(setOfVariants(variants, (text) => globsOf(text).filter(isFile)));
  }

  #inFolder(set: FileSet): FileSet {
    const { folder } = this.origin;
    return folder === "." ? set : mapGlobs(set, (glob) => `${folder}/${glob}`);
  }

  external(sources: readonly string[]): FileSet {
    return union(...sources.flatMap((source) => [this.#builtIns(source), this.#npm(source)]));
  }

  /** The file of a package that a pattern such as `lodash[.]js$` is meant for. The graph has packages only as wholes. */
  fileInPackage(source: string): string | undefined {
    const [name] = /[a-z][\w-]+/.exec(source) ?? [];
    const regex = parseRegex(source, this.origin.file);
    const file = `${NODE_MODULES}${name ?? ""}/${name ?? ""}.js`;
    const isOther = this.origin.files.some((each) => regex.test(each)) || regex.test(`${ANY_NAME}.js`);
    return regex.test(file) && !isOther && isEmpty(this.external([source])) ? file : undefined;
  }

  #builtIns(source: string): FileSet {
    const regex = new RegExp(source);
    const names = [...new Set([...builtinModules, ...PREFIXED_BUILT_INS])].filter(
      (name) => !FORMER_BUILT_INS.test(name),
    );
    const taken = names.filter((name) => regex.test(name));
    const left = names.filter((name) => !regex.test(name));
    const globsFor = (some: readonly string[]): FileSet =>
      setOf(...withoutCoveredGlobs(some.map((name) => `node:/${name.replace("node:", "")}/**`)));
    if (regex.test(ANY_NAME)) return without(setOf(ALL_NODE), globsFor(left));
    // A word such as `test` or `util` in a rule about folders is not meant for Node.
    if (!source.includes("^") && !source.includes("$"))
      return globsFor(taken.filter((name) => name === source));
    const parts = left.filter((name) => name.includes("/") && taken.includes(name.split("/")[0] ?? ""));
    return without(globsFor(taken), globsFor(parts));
  }

  #npm(source: string): FileSet {
    const regex = new RegExp(source);
    const pathOf = (name: string): string => `${NODE_MODULES}${name}/`;
    // A bare name that fits no file of the project is meant for a package, though it may not be installed yet.
    const asPackage = (text: string): string | undefined => {
      const [rest, name = ""] = new RegExp(`(?<=^${ANY}?)(@?[a-z][\\w-]*)[\\w/-]*${ANY}?$`).exec(text) ?? [];
      const isOther =
        name === "node_modules" ||
        isBuiltin(name) ||
        this.#isFolder(name) ||
        this.origin.files.some((file) => regex.test(file));
      return isOther || (/^[^@].*\//.test(rest ?? "") && !this.#packages.includes(name)) ? undefined : rest;
    };
    const globsFor = (text: string): string[] => {
      const plain = text.replace(/\p{Co}/gu, (mark) => (mark === ANY ? mark : ""));
      const rest = plain.includes(NODE_MODULES) ? plain.split(NODE_MODULES).at(-1) : asPackage(plain);
      // Some patterns end with a package's name, and others go on into its files.
      const globs =
        rest === undefined
          ? []
          : globsOf(rest.endsWith(ANY) || /\.\w+$/.test(rest) ? rest : `${rest}/${ANY}`);
      return globs
        .filter((glob) => !globs.includes(`${glob}/**`) && !glob.startsWith("."))
        .map(
          (glob) =>
            `npm:/${glob.replace(/^(@[^/]*)\/\*\*$/, "$1/*/**").replace(/\/index\.\w+$|\.[cm]?js$/, "/**")}`,
        );
    };
    const { all, isExact } = expandRegex(source);
    const rough = setOfVariants(all, globsFor);
    const fitsToday = this.#packages.every(
      (name) => !includesPath(rough, `npm:/${name}/a.js`) || regex.test(pathOf(name)),
    );
    const byName = isExact || (source.includes(NODE_MODULES) && fitsToday) ? rough : NOTHING;
    const isTaken = (name: string): boolean =>
      regex.test(pathOf(name)) || (source.includes("^") && !this.#isFolder(name) && regex.test(name));
    const today = (wanted: boolean): FileSet =>
      setOf(
        ...this.#packages
          .filter((name) => isTaken(name) === wanted && includesPath(byName, `npm:/${name}/a.js`) !== wanted)
          .map((name) => `npm:/${name}/**`),
      );
    if (regex.test(pathOf(ANY_NAME))) return without(setOf(ALL_NPM), setOf(...byName.exclude), today(false));
    return union(byName, today(true));
  }

  #isFolder(name: string): boolean {
    return this.origin.session.scan.exists(childOf(this.origin.folder, name));
  }
}

/** Whether each regular expression with a placeholder can be written as globs. Only a glob can hold a placeholder. */
export function areGlobs(sources: readonly string[]): boolean {
  return sources.every((source) => !hasPlaceholders(source) || expandRegex(source).isExact);
}

/** Whether a `$1` in the regular expression was replaced with a placeholder. */
function hasPlaceholders(source: string): boolean {
  return /[\ue010-\ue0ff]/.test(source);
}

export function sourcesOf({ path, pathNot }: ConfigObject): string[] {
  return [...asStrings(path), ...asStrings(pathNot)];
}

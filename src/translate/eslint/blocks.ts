import path from "node:path";
import { UserError } from "../../base/diagnostic.js";
import { ALL_FILES, type FileSet, globSet, intersect, NOTHING, union, without } from "../kit/file-sets.js";
import { extendsLoop, type Loader, readOptional } from "../kit/loader.js";
import { configurationsIn, UNKNOWN_TEXT } from "../kit/stubs.js";
import type { Origin } from "../kit/translation.js";
import { type ConfigObject, asObject, isObject, asList, asString, asStrings } from "../kit/values.js";

/** Rules and settings for some files. A later block wins over an earlier one. */
export interface Block {
  readonly files: FileSet;
  readonly rules: ConfigObject;
  readonly settings: ConfigObject;
  /** Some of its patterns are passed over, so it may take more files than ESLint gives it. */
  readonly hasUnknownPatterns: boolean;
}

export interface EslintConfiguration {
  readonly blocks: readonly Block[];
  readonly ignored: FileSet;
}

/** Old and flat configurations come to the same list. */
export async function readBlocks(origin: Origin, loader: Loader): Promise<EslintConfiguration> {
  const { dir, base } = path.posix.parse(origin.file);
  const exported = await loader.load(origin.file);
  const value = base === "package.json" ? asObject(exported).eslintConfig : exported;
  const reader = new BlockReader(
    origin.folder === "." && !/^\.eslintrc|^eslint\./.test(base) ? "." : dir || ".",
    loader,
  );
  const isLegacy =
    base.startsWith(".eslintrc") ||
    (isObject(value) && !base.startsWith("eslint.") && value.files === undefined);
  const all = reader.inFolder("**");
  for (const config of configurationsIn(value)) await reader.read(config, all, isLegacy, [origin.file]);
  const ignoreFile = isLegacy
    ? readOptional(origin.session, path.posix.join(dir, ".eslintignore"))
    : undefined;
  reader.ignoreAsGit((ignoreFile ?? "").split(/\r?\n/).map((line) => line.trim()));
  return reader;
}

class BlockReader implements EslintConfiguration {
  readonly blocks: Block[] = [];
  ignored = NOTHING;
  /** The objects that led to the one that is being read. */
  readonly #open = new Set<ConfigObject>();

  constructor(
    private readonly folder: string,
    private readonly loader: Loader,
  ) {}

  inFolder(pattern: string): FileSet {
    return globSet(path.posix.join(this.folder.startsWith("..") ? "." : this.folder, pattern));
  }

  /** `sources` has the files that led here, this one's last. */
  async read(
    config: ConfigObject,
    within: FileSet,
    inLegacy: boolean,
    sources: readonly string[],
  ): Promise<void> {
    if (this.#open.has(config))
      throw new UserError({
        code: "extends-loop",
        file: sources.at(-1),
        message: "An object's 'extends' or 'overrides' leads back to itself. Remove that entry.",
      });
    const isLegacy = inLegacy || config.isLegacy === true;
    const { files, ignores, basePath, ...rest } = config;
    const from = (pattern: string): string =>
      pattern.replace(/^!?/, (bang) => bang + path.posix.join(asString(basePath) ?? ".", "/"));
    if (files === undefined && ignores !== undefined && Object.keys(rest).every((key) => key === "name")) {
      this.#ignore(patternsOf(ignores).map(from), (pattern) => this.#withContents(pattern));
      return;
    }
    this.ignoreAsGit(asStrings(config.ignorePatterns));
    // In the old form, a pattern without a slash is about a file's name.
    const setFor = (pattern: string): FileSet =>
      this.inFolder(isLegacy && !pattern.includes("/") ? `**/${pattern}` : from(pattern));
    const matching = (pattern: string): FileSet =>
      pattern.startsWith("!") ? without(ALL_FILES, setFor(pattern.slice(1))) : setFor(pattern);
    const listed = asList(files).map((all) => patternsOf(all).map(matching).reduce(intersect, ALL_FILES));
    const excepted = inOrder([...patternsOf(ignores), ...patternsOf(config.excludedFiles)], setFor, NOTHING);
    const scope = without(intersect(within, listed.length > 0 ? union(...listed) : setFor("./**")), excepted);

    this.#open.add(config);
    for (const base of asList(config.extends)) {
      if (typeof base === "string") await this.#extend(base, scope, isLegacy, sources);
      else for (const each of configurationsIn(base)) await this.read(each, scope, false, sources);
    }
    const written = [files, ignores, config.excludedFiles].flatMap(asList).flat();
    this.blocks.push({
      files: scope,
      rules: asObject(config.rules),
      settings: asObject(config.settings),
      hasUnknownPatterns: patternsOf(written).length < written.length,
    });
    for (const override of asList(config.overrides))
      await this.read(asObject(override), scope, true, sources);
    this.#open.delete(config);
  }

  async #extend(name: string, scope: FileSet, isLegacy: boolean, sources: readonly string[]): Promise<void> {
    const [, plugin, preset = ""] =
      (isLegacy ? /^plugin:(.+)\/([^/]+)$/ : /^(boundaries)\/(.+)$/).exec(name) ?? [];
    if (name.startsWith("eslint:") || (!isLegacy && plugin === undefined)) return;
    const from = sources.at(-1) ?? "";
    const specifier =
      plugin === undefined ? packageFor(name, "eslint-config") : packageFor(plugin, "eslint-plugin");
    const { file, value } = await this.loader.loadExtended(specifier, from);
    const config: unknown =
      plugin === undefined ? value : Reflect.get(Object(Reflect.get(Object(value), "configs")), preset);
    const source = plugin === undefined ? file : name;
    for (const each of configurationsIn(config)) {
      if (sources.includes(source)) throw extendsLoop(from, name);
      await this.read(
        each,
        scope,
        true,
        plugin === undefined ? [...sources, file] : [...sources, name, file],
      );
    }
  }

  ignoreAsGit(lines: readonly string[]): void {
    // Nx ignores all at the top, and each project takes that back.
    const patterns = lines.filter(
      (line) => line !== "" && !line.startsWith("#") && !/^!?\*\*\/\*$/.test(line),
    );
    this.#ignore(patterns, (pattern) => this.#withContents(/\/./.test(pattern) ? pattern : `**/${pattern}`));
  }

  #ignore(patterns: readonly string[], setFor: (pattern: string) => FileSet): void {
    this.ignored = inOrder(patterns, setFor, this.ignored);
  }

  /** To ignore a folder is to ignore what is in it. */
  #withContents(pattern: string): FileSet {
    const isFile = /\.(?:\{[\w,]+\}|[cm]?[jt]sx?|json|vue|md)$/.test(pattern);
    const stem = pattern.replace(/\/\*?$/, "");
    return union(
      isFile ? NOTHING : this.inFolder(`${stem}/**`),
      stem === pattern && /[.*][^/]*$/.test(pattern) ? this.inFolder(pattern) : NOTHING,
    );
  }
}

function patternsOf(value: unknown): string[] {
  return asStrings(value).filter((pattern) => !pattern.includes(UNKNOWN_TEXT));
}

/** A pattern with `!` takes back what those before it took. */
function inOrder(patterns: readonly string[], setFor: (pattern: string) => FileSet, first: FileSet): FileSet {
  return patterns.reduce(
    (set, pattern) =>
      pattern.startsWith("!") ? without(set, setFor(pattern.slice(1))) : union(set, setFor(pattern)),
    first,
  );
}

/** `acme` and `@acme` are short for `eslint-config-acme` and `@acme/eslint-config`. */
function packageFor(name: string, prefix: string): string {
  if (/^\.|^\//.test(name) || path.isAbsolute(name)) return name;
  const [, scope, rest = ""] = /^(?:(@[^/]+)\/?)?(.*)$/.exec(name) ?? [];
  const full = rest.startsWith(prefix) ? rest : rest === "" ? prefix : `${prefix}-${rest}`;
  return scope === undefined ? full : `${scope}/${full}`;
}

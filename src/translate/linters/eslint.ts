import path from "node:path";
import { UserError } from "../../base/diagnostic.js";
import { ALL_FILES, type FileSet, intersect, NOTHING, union, without } from "../kit/file-sets.js";
import { extendsLoop, type Loader } from "../kit/loader.js";
import { configurationsIn, UNKNOWN_TEXT } from "../kit/stubs.js";
import { asList, asObject, asString, asStrings, type ConfigObject, isObject } from "../kit/values.js";
import { type Block, globIn, inOrder, type LinterConfig, withContents, withIgnoreLines } from "./blocks.js";

/** Reads a flat configuration or a legacy one. Its patterns start from `folder`. */
export async function readEslint(file: string, folder: string, loader: Loader): Promise<LinterConfig> {
  const name = path.posix.basename(file);
  const exported = await loader.load(file);
  const value = name === "package.json" ? asObject(exported).eslintConfig : exported;
  const isLegacy =
    name.startsWith(".eslintrc") ||
    (isObject(value) && !name.startsWith("eslint.") && value.files === undefined);
  const reader = new BlockReader(folder, loader);
  for (const config of configurationsIn(value))
    await reader.read(config, globIn(folder, "**"), isLegacy, [file]);
  const ignored = withIgnoreLines(
    reader.ignored,
    folder,
    isLegacy ? loader.linesBeside(file, ".eslintignore") : [],
  );
  return { blocks: reader.blocks, ignored, isRoot: asObject(value).root === true };
}

class BlockReader {
  readonly blocks: Block[] = [];
  ignored = NOTHING;
  /** The objects that led to the one that is being read. */
  readonly #open = new Set<ConfigObject>();

  constructor(
    private readonly folder: string,
    private readonly loader: Loader,
  ) {}

  /** `sources` lists the files that led to this object, ending with its own. */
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
    const fromBase = (pattern: string): string =>
      pattern.replace(/^!?/, (bang) => bang + path.posix.join(asString(basePath) ?? ".", "/"));
    if (files === undefined && ignores !== undefined && Object.keys(rest).every((key) => key === "name")) {
      const patterns = patternsOf(ignores).map(fromBase);
      this.ignored = inOrder(patterns, (each) => withContents(this.folder, each), this.ignored);
      return;
    }
    this.ignored = withIgnoreLines(this.ignored, this.folder, asStrings(config.ignorePatterns));
    // In the legacy form, a pattern without a slash matches a file's name in any folder.
    const filesOf = (pattern: string): FileSet =>
      globIn(this.folder, isLegacy && !pattern.includes("/") ? `**/${pattern}` : fromBase(pattern));
    const matching = (pattern: string): FileSet =>
      pattern.startsWith("!") ? without(ALL_FILES, filesOf(pattern.slice(1))) : filesOf(pattern);
    const listed = asList(files).map((all) => patternsOf(all).map(matching).reduce(intersect, ALL_FILES));
    const excluded = inOrder([...patternsOf(ignores), ...patternsOf(config.excludedFiles)], filesOf);
    const scope = without(
      intersect(within, listed.length > 0 ? union(...listed) : filesOf("./**")),
      excluded,
    );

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
}

function patternsOf(value: unknown): string[] {
  return asStrings(value).filter((pattern) => !pattern.includes(UNKNOWN_TEXT));
}

/** `acme` and `@acme` are short for `eslint-config-acme` and `@acme/eslint-config`. */
function packageFor(name: string, prefix: string): string {
  if (/^\.|^\//.test(name) || path.isAbsolute(name)) return name;
  const [, scope, rest = ""] = /^(?:(@[^/]+)\/?)?(.*)$/.exec(name) ?? [];
  const full = rest.startsWith(prefix) ? rest : rest === "" ? prefix : `${prefix}-${rest}`;
  return scope === undefined ? full : `${scope}/${full}`;
}

import path from "node:path";
import { entry, groupBy } from "../../base/collections.js";
import { escapeRegex } from "../../base/text-search.js";
import { ancestorsOf, isWithin } from "../../graph/hierarchy.js";
import { type FileSet, includesPath, setOf, union, without } from "../kit/file-sets.js";
import { matches, PLACEHOLDER, normalizeGlob, withStars } from "../kit/globs.js";
import { extentOf, type Kind } from "../kit/verdicts/kinds.js";
import type { Origin } from "../kit/translation.js";
import { type ConfigObject, asObject, isObject, asString, asStrings } from "../kit/values.js";

export const SHERIFF_PLACEHOLDER = /<([\w-]+)>/g;

/** A key of `modules`, joined with the keys around it. */
export interface Pattern {
  /** The glob for the module's folder, from the project's folder. */
  readonly glob: string;
  readonly tags: unknown;
}

/**
 * Sheriff's modules are the folders with an index file. With `enableBarrelLess`, so are all folders that `modules`
 * names.
 */
export class SheriffModules {
  readonly patterns: readonly Pattern[];
  readonly barrelName: string;
  /** The top folders of the modules and entry files, which is where Sheriff looks. */
  readonly sources: FileSet;
  /** The folders of today's modules. */
  readonly today: readonly string[];
  readonly barrels: ReadonlySet<string>;
  readonly #folders: ReadonlySet<string>;
  readonly #tree: ConfigObject;
  readonly #tags = new Map<string, readonly string[]>();
  readonly #owners = new Map<string, string>();

  constructor(
    config: ConfigObject,
    private readonly origin: Origin,
  ) {
    this.#tree = asObject(config.modules ?? config.tagging);
    this.patterns = patternsIn(this.#tree, origin.folder);
    this.barrelName = asString(config.barrelFileName) ?? "index.ts";
    const entries = asStrings([config.entryFile, ...Object.values(asObject(config.entryPoints))]).map(
      (file) => path.posix.dirname(normalizeGlob(`${origin.folder}/${file}`)),
    );
    const depth = origin.folder === "." ? 1 : origin.folder.split("/").length + 1;
    const tops = [...entries, ...this.patterns.map(({ glob }) => withStars(glob))].map((each) =>
      each.split("/").slice(0, depth).join("/"),
    );
    this.sources = union(
      ...(tops.length > 0 ? tops : [origin.folder]).map((top) => setOf(normalizeGlob(`${top}/**`))),
    );
    const inside = origin.files.filter((file) => includesPath(this.sources, file));
    this.#folders = new Set(
      inside
        .flatMap(ancestorsOf)
        .filter((folder) => folder !== origin.folder && isWithin(folder, origin.folder)),
    );
    const barrels = inside
      .filter((file) => path.posix.basename(file) === this.barrelName)
      .map((file) => path.posix.dirname(file));
    this.barrels = new Set(barrels.filter((folder) => folder !== origin.folder));
    const isModule = (folder: string): boolean =>
      this.barrels.has(folder) || (config.enableBarrelLess === true && this.#isFound(folder));
    this.today = [...this.#folders].filter(isModule).sort();
  }

  /** At each level, Sheriff follows only the first key that fits. */
  #isFound(folder: string): boolean {
    let left = this.patterns.map(({ glob }) => glob.replace(PLACEHOLDER, "*").split("/"));
    const segments = folder.split("/");
    for (const [depth, segment] of segments.entries()) {
      const key = left.find((each) => each[depth] !== undefined && matches(each[depth], segment))?.[depth];
      left = left.filter((each) => key !== undefined && each[depth] === key);
    }
    return left.some(({ length }) => length === segments.length);
  }

  /** For each module with a barrel, the modules directly inside it that have none. */
  bareInBarrels(): Map<string, string[]> {
    const bare = this.today.filter((folder) => !this.barrels.has(folder));
    const barrelAround = (folder: string): string =>
      ancestorsOf(folder).find((each) => this.barrels.has(each)) ?? "";
    return new Map([...groupBy(bare, barrelAround)].filter(([barrel]) => barrel !== ""));
  }

  patternOf(folder: string): Pattern | undefined {
    return this.patterns.find(({ glob }) => matches(glob, folder));
  }

  /** The folder of a file's module. A folder that does not exist yet is a module if a pattern names it. */
  ownerOf(file: string): string {
    return entry(this.#owners, file, () => {
      const isModule = (folder: string): boolean =>
        this.#folders.has(folder) ? this.today.includes(folder) : this.patternOf(folder) !== undefined;
      return ancestorsOf(file).find((folder) => folder !== "." && isModule(folder)) ?? this.origin.folder;
    });
  }

  tagsOf(folder: string): readonly string[] {
    const { folder: top } = this.origin;
    const segments = (top === "." ? folder : folder.slice(top.length + 1)).split("/");
    return entry(this.#tags, folder, () =>
      folder === top ? ["root"] : (findTags(this.#tree, segments, {}) ?? ["noTag"]),
    );
  }

  /** The kind of each pattern, and one for each module of today that no pattern names. */
  kinds(
    valuesFor: (pattern: Pattern, name: string) => readonly string[],
    mayJoinUntagged: boolean,
    parts: readonly string[],
  ): Map<Pattern | string, Kind> {
    const kinds = new Map<Pattern | string, Kind>();
    for (const pattern of this.patterns) {
      const holes = [...this.#folders].filter(
        (folder) => this.patternOf(folder) === pattern && !this.today.includes(folder),
      );
      const names = pattern.glob.match(PLACEHOLDER) ?? [];
      kinds.set(pattern, {
        name:
          asStrings(pattern.tags).findLast((tag) => !tag.includes("<")) ??
          asStrings(pattern.tags)
            .at(-1)
            ?.replace(/:<.*|[<>]/g, "") ??
          "tagged",
        glob: `${pattern.glob}/**`,
        parts,
        holes: setOf(...holes.map((folder) => `${folder}/**`)),
        values: new Map(names.map((name) => [name, valuesFor(pattern, name.slice(1, -1))])),
      });
    }
    const unnamed = this.today.filter((folder) => !this.patternOf(folder));
    const untagged = mayJoinUntagged
      ? unnamed.filter((folder) => this.tagsOf(folder).join() === "noTag")
      : [];
    const filesOf = (folder: string): FileSet => {
      const inner = [...kinds.values()].filter(
        ({ glob }) => glob.split("/").length > folder.split("/").length + 1,
      );
      const tagged = unnamed.filter(
        (each) => each !== folder && isWithin(each, folder) && !untagged.includes(each),
      );
      return without(
        setOf(`${folder}/**`),
        ...inner.map(extentOf),
        setOf(...tagged.map((each) => `${each}/**`)),
      );
    };
    const joined =
      untagged.length > 1
        ? { name: "no-tag", glob: `${untagged[0] ?? ""}/**`, files: union(...untagged.map(filesOf)) }
        : undefined;
    for (const folder of unnamed)
      kinds.set(
        folder,
        (untagged.includes(folder) ? joined : undefined) ?? {
          name: path.posix.basename(folder),
          glob: `${folder}/**`,
          parts,
        },
      );
    return kinds.set(this.origin.folder, { name: "root", glob: "**", parts });
  }
}

function patternsIn(tree: ConfigObject, folder: string): Pattern[] {
  return Object.entries(tree).flatMap(([key, tags]) => {
    // A regular expression cannot be a glob, so only the existing modules that it matches are known.
    if (isRegex(key)) return [];
    const glob = normalizeGlob(`${folder}/${key.replace(SHERIFF_PLACEHOLDER, "{$1}")}`);
    return isObject(tags) ? patternsIn(tags, glob) : [{ glob, tags }];
  });
}

function isRegex(key: string): boolean {
  return /^\/.*\/$/.test(key);
}

/** The tags of a folder. The first matching key decides, and there is no way back out of a nested object. */
function findTags(
  tree: ConfigObject,
  segments: readonly string[],
  outer: Readonly<Record<string, string>>,
): string[] | undefined {
  for (const [key, value] of Object.entries(tree)) {
    const length = isRegex(key) ? 1 : key.split("/").length;
    const text = segments.slice(0, length).join("/");
    const names = Array.from(key.matchAll(SHERIFF_PLACEHOLDER), ([, name = ""]) => name);
    const source = isRegex(key)
      ? `^(?:${key.slice(1, -1)})$`
      : names.length > 0
        ? escapeRegex(key).replace(SHERIFF_PLACEHOLDER, "(.+)")
        : `^${escapeRegex(key)}$`;
    const found = length <= segments.length ? new RegExp(source).exec(text) : null;
    if (!found) continue;
    const values = {
      ...outer,
      ...Object.fromEntries(names.map((name, index) => [name, found[index + 1] ?? ""])),
    };
    if (isObject(value)) return findTags(value, segments.slice(length), values);
    if (length < segments.length) continue;
    const tags: unknown =
      typeof value === "function"
        ? Reflect.apply(value, undefined, [values, { segment: segments[0], regexMatch: found }])
        : value;
    return asStrings(tags).map((tag) =>
      tag.replace(SHERIFF_PLACEHOLDER, (whole, name: string) => values[name] ?? whole),
    );
  }
  return undefined;
}

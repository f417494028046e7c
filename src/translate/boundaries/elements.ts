import path from "node:path";
import { at, entry, groupBy, once } from "../../base/collections.js";
import { picomatchLibrary } from "../../base/libraries.js";
import { relativeName } from "../../base/native-paths.js";
import { isWithin } from "../../graph/hierarchy.js";
import { plainGlobsOf } from "../kit/file-sets.js";
import { matches, normalizeGlob, withoutCoveredGlobs } from "../kit/globs.js";
import type { Origin } from "../kit/translation.js";
import { type ConfigObject, asObject, asList, asString, asStrings } from "../kit/values.js";
import type { Entity } from "./selectors.js";

/** An item of `boundaries/elements`, for one of its patterns. */
export interface Descriptor {
  readonly type: string | undefined;
  readonly category: string | undefined;
  readonly pattern: string;
  /** Each match is a folder. Otherwise each matching file is an element. */
  readonly isFolder: boolean;
  /** The pattern must match the whole path. Otherwise it may match only the end. */
  readonly isAnchored: boolean;
  readonly fields: ConfigObject;
}

export interface Element {
  readonly descriptor: Descriptor;
  readonly types: readonly string[];
  readonly path: string;
  readonly captured: Readonly<Record<string, string>>;
}

interface ElementGlob {
  readonly descriptor: Descriptor;
  readonly glob: string;
  /** The files of the glob that a `!(a)` in the pattern takes out. */
  readonly holes: readonly string[];
}

export const NEGATED = /!\([^()]*\)/g;

const regexes = new Map<string, RegExp>();

function capture(pattern: string, text: string, names: unknown): Record<string, string> | undefined {
  const regex = entry(regexes, pattern, () =>
    picomatchLibrary().makeRe(pattern, { capture: true, dot: true }),
  );
  const found = regex.exec(text);
  return found
    ? Object.fromEntries(asStrings(names).map((name, index) => [name, found[index + 1] ?? ""]))
    : undefined;
}

/** Which element each file belongs to, and where in the project the elements of each type lie. */
export class Elements {
  readonly descriptors: readonly Descriptor[];
  /** The folder from which the patterns start. */
  readonly folder: string;
  /**
   * The globs for each descriptor's files. A pattern that may match at any depth gets the folders where it matches
   * today.
   */
  readonly places = once(() => this.#findPlaces());
  /** The description of each file that the selectors have been asked about. */
  readonly entities = new Map<string, Entity>();
  readonly #known = new Map<string, readonly Element[]>();

  constructor(
    private readonly settings: ConfigObject,
    readonly origin: Origin,
  ) {
    const { root } = origin.session;
    const written = asString(settings["boundaries/root-path"]) ?? ".";
    this.folder = relativeName(root, path.resolve(root, origin.folder, written));
    this.descriptors = asList(settings["boundaries/elements"] ?? settings["boundaries/types"]).flatMap(
      (item) => {
        const fields: ConfigObject =
          typeof item === "string"
            ? { type: item, pattern: `${item}/*`, capture: ["elementName"] }
            : asObject(item);
        const isFolder = fields.partialMatch === false || (fields.mode ?? "folder") === "folder";
        const isAnchored = fields.partialMatch === false || fields.mode === "full";
        return asStrings(fields.pattern).map((pattern) => ({
          type: asString(fields.type),
          category: asString(fields.category),
          pattern,
          isFolder,
          isAnchored,
          fields,
        }));
      },
    );
  }

  relative(file: string): string {
    return this.folder === "." ? file : path.posix.relative(this.folder, file);
  }

  /**
   * A file's element, then the elements around it. The pattern that matches the shortest end of the path wins, and
   * among those the first.
   */
  of(file: string): readonly Element[] {
    return entry(this.#known, file, () => {
      const segments = this.relative(file).split("/");
      const isSingle =
        (this.settings["boundaries/elements-single-match"] ??
          this.settings["boundaries/elements-single-type"]) !== false;
      const elements: Element[] = [];
      for (let start = segments.length - 1, end = segments.length; start >= 0; start--) {
        const found = this.descriptors.flatMap(
          (descriptor) => matchAt(descriptor, segments, start, end, elements.length === 0) ?? [],
        );
        const [first] = found;
        if (!first) continue;
        const all = isSingle ? [first] : found;
        const captured = Object.assign({}, ...all.map((each) => each.captured)) as Element["captured"];
        if (first.path !== elements[0]?.path)
          elements.push({ ...first, types: all.flatMap(({ types }) => types), captured });
        end = start;
      }
      return elements;
    });
  }

  /** The patterns of `boundaries/files`, for all categories or for some. */
  filePatterns(isWanted: (category: string) => boolean = () => true): string[] {
    const descriptors = asList(this.settings["boundaries/files"]).map(asObject);
    return descriptors
      .filter(({ category }) => asStrings(category).some(isWanted))
      .flatMap(({ pattern }) => asStrings(pattern));
  }

  /** The categories of `boundaries/files` that a file has. */
  categoriesOf(file: string): string[] {
    const fits = ({ pattern }: ConfigObject): boolean =>
      asStrings(pattern).some((each) => capture(each, this.relative(file), []));
    const found = asList(this.settings["boundaries/files"]).map(asObject).filter(fits);
    const last = found.findIndex(
      ({ exclusive, stopMatching }) =>
        exclusive ?? stopMatching ?? this.settings["boundaries/files-single-match"],
    );
    const counted = last < 0 ? found : found.slice(at(found, last).exclusive ? last : 0, last + 1);
    return counted.flatMap(({ category }) => asStrings(category));
  }

  #findPlaces(): ElementGlob[] {
    const files = this.origin.files
      .filter((file) => isWithin(file, this.folder))
      .map((file) => this.relative(file));
    const found = this.descriptors.flatMap((descriptor) =>
      globsOfPattern(descriptor, descriptor.pattern.replace(NEGATED, "*")).map((glob) => {
        const prefixOf = (file: string): string[] => {
          const segments = file.split("/");
          const start = segments.findLastIndex((_, index) => matches(glob, segments.slice(index).join("/")));
          return start < 0 ||
            !this.of(path.posix.join(this.folder, file)).some((each) => each.descriptor === descriptor)
            ? []
            : [withBasePattern(segments.slice(0, start), descriptor)];
        };
        const isFixed = descriptor.isAnchored || glob.startsWith("**");
        return {
          descriptor,
          glob: !isFixed && !glob.includes("/") ? `**/${glob}` : glob,
          prefixes: isFixed || !glob.includes("/") ? [""] : [...new Set(files.flatMap(prefixOf))],
        };
      }),
    );
    const usual = [
      ...groupBy(
        found.filter(({ descriptor }) => !descriptor.isAnchored).flatMap(({ prefixes }) => prefixes),
        (prefix) => prefix,
      ),
    ].sort((a, b) => b[1].length - a[1].length)[0]?.[0];
    const places: ElementGlob[] = [];
    const located = found.flatMap(({ descriptor, glob, prefixes }) => {
      const isAtTop = this.origin.session.scan.exists(path.posix.join(this.folder, at(glob.split("/"), 0)));
      return (
        prefixes.length > 0
          ? prefixes
          : [asString(descriptor.fields.basePattern) ?? (isAtTop ? "" : (usual ?? ""))]
      ).map((prefix) => ({
        descriptor,
        glob,
        prefix,
      }));
    });
    // An element that is found inside one element is expected inside every element of that type.
    for (const { descriptor, glob, prefix } of located.toSorted(
      (a, b) => a.prefix.length - b.prefix.length,
    )) {
      const outer = places
        .filter(
          (each) =>
            each.descriptor.isFolder &&
            !each.glob.slice(0, -2).includes("**") &&
            prefix !== "" &&
            matches(each.glob, `${prefix}/a`),
        )
        .at(-1);
      const around = outer?.glob.split("/").slice(0, -1) ?? [];
      const inPlace = (each: string): string =>
        normalizeGlob([...around, ...prefix.split("/").slice(around.length), each].join("/"));
      const holes = Array.from(descriptor.pattern.matchAll(NEGATED), ({ index }) =>
        descriptor.pattern.replace(NEGATED, (found, place) => (place === index ? `@${found.slice(1)}` : "*")),
      ).flatMap((pattern) => globsOfPattern(descriptor, pattern));
      const anywhere = glob.startsWith("**/") ? "**/" : "";
      if (!places.some((each) => each.descriptor === descriptor && each.glob === inPlace(glob)))
        places.push({
          descriptor,
          glob: inPlace(glob),
          holes: holes.map((hole) => inPlace(anywhere + hole)),
        });
    }
    const inFolder = (glob: string): string => normalizeGlob(`${this.folder}/${glob}`);
    return places.map(({ descriptor, glob, holes }) => ({
      descriptor,
      glob: inFolder(glob),
      holes: holes.map(inFolder),
    }));
  }
}

/** The globs for the files of the elements that a pattern matches. There are none if no wildcard says the same. */
function globsOfPattern({ isFolder }: Descriptor, pattern: string): string[] {
  const globs = (plainGlobsOf(pattern) ?? []).map((glob) => {
    if (!isFolder) return glob;
    return !glob.endsWith("**") ? `${glob}/**` : pattern.endsWith("**/*") ? `${glob.slice(0, -2)}*/**` : glob;
  });
  return withoutCoveredGlobs(globs);
}

/** The folders above an element, with the wildcards of its `basePattern` in place of the names that they match. */
function withBasePattern(folders: readonly string[], { fields }: Descriptor): string {
  const startsWith = (glob: string): number =>
    folders.findIndex((_, index) => matches(glob, folders.slice(0, index + 1).join("/"))) + 1;
  const base = plainGlobsOf(asString(fields.basePattern)?.replace(NEGATED, "*") ?? "")?.find(
    (glob) => startsWith(glob) > 0,
  );
  if (base === undefined) return folders.join("/");
  const [end, tail] = [
    startsWith(base),
    base
      .replace(/^.*\*\*\/?/, "")
      .split("/")
      .filter(Boolean),
  ];
  return [...folders.slice(0, end - tail.length), ...tail, ...folders.slice(end)].join("/");
}

function matchAt(
  descriptor: Descriptor,
  segments: readonly string[],
  start: number,
  end: number,
  isInnermost: boolean,
): Element | undefined {
  const { pattern, isFolder, isAnchored, fields, type } = descriptor;
  const from = isAnchored && isInnermost ? 0 : start;
  const whole = isFolder && isInnermost ? `${pattern}/**/*` : pattern;
  const captured = capture(whole, segments.slice(from, end).join("/"), fields.capture);
  const base =
    typeof fields.basePattern === "string"
      ? capture(`${fields.basePattern}/**/${whole}`, segments.slice(0, end).join("/"), fields.baseCapture)
      : {};
  if (!captured || !base) return undefined;
  const last =
    isAnchored && !isFolder
      ? -1
      : segments.findIndex(
          (_, index) =>
            index >= from && index < end && capture(pattern, segments.slice(from, index + 1).join("/"), []),
        );
  return {
    descriptor,
    types: asStrings(type),
    path: segments.slice(0, last < 0 ? end : last + 1).join("/"),
    captured: { ...base, ...captured },
  };
}

import { entry } from "../../../base/collections.js";
import { type FileSet, named, NOTHING, boundingGlobs, setOf, without } from "../file-sets.js";
import {
  ANY_NAME,
  covers,
  isPackage,
  matches,
  intersectGlobs,
  OTHER_NAME,
  PLACEHOLDER,
  sampleOf,
  withStars,
} from "../globs.js";

/** Files that a tool treats alike: an element type of eslint-plugin-boundaries, or a pattern of Sheriff's modules. */
export interface Kind {
  readonly name: string;
  /** A glob with a placeholder for each wildcard. */
  readonly glob: string;
  /** All the files of a kind that is one unit spread over several folders. `glob` is then one of those folders. */
  readonly files?: FileSet | undefined;
  /** Files that the glob matches but that are not of this kind, apart from those of other kinds. */
  readonly holes?: FileSet | undefined;
  /** For each placeholder, the names and wildcards that the rules tell apart from all others. */
  readonly values?: ReadonlyMap<string, readonly string[]> | undefined;
  /** Globs for files within the kind that the rules treat differently. */
  readonly parts?: readonly string[] | undefined;
}

/**
 * Files of a kind that every rule treats alike. `sample` is a made-up path among them, which the rules are asked
 * about.
 */
export interface Sample {
  readonly kind: Kind;
  readonly glob: string;
  readonly sample: string;
  /** The value of each of the kind's placeholders in this glob. */
  readonly values: readonly string[];
}

const MAX_NAMED_VALUES = 2;

/** All kinds of a project. Where two match a file, `kindOf` says which one wins. */
export class Kinds {
  readonly all: readonly Kind[];
  readonly #others = new Map<Kind, FileSet[]>();

  constructor(
    kinds: readonly Kind[],
    private readonly kindOf: (path: string) => Kind | undefined,
    private readonly today: readonly string[],
  ) {
    this.all = kinds.filter((kind) => this.sampleIn(kind, kind.glob) !== undefined);
  }

  sampleIn(kind: Kind, glob: string, name = ANY_NAME): string | undefined {
    const isInPart = (path: string): boolean =>
      (kind.parts ?? []).some((part) => matches(part, path) && !covers(part, glob));
    const samples = ["", `${name}/`]
      .map((folders) => sampleOf(glob, name, folders))
      .filter((path) => this.kindOf(path) === kind);
    return samples.find((path) => !isInPart(path)) ?? samples[0];
  }

  /** The files inside the kind's glob that do not belong to the kind. */
  othersIn(kind: Kind): readonly FileSet[] {
    return entry(this.#others, kind, () => {
      const own = withStars(kind.glob);
      // `src/ui` and `src/*/api` overlap in `src/ui/api`. That gets an exception only if the folder exists.
      const isLikely = (glob: string, shared: string): boolean =>
        covers(own, glob) ||
        glob.startsWith("**") ||
        own.startsWith("**") ||
        this.today.some((file) => matches(shared, file));
      const takesFrom = (other: Kind): boolean =>
        boundingGlobs(extentOf(other)).some((glob) =>
          intersectGlobs(own, glob).some(
            (shared) => this.sampleIn(kind, shared) === undefined && isLikely(glob, shared),
          ),
        );
      const others = this.all.filter((other) => other !== kind && other.glob !== "**" && takesFrom(other));
      return [...(kind.holes?.include.length ? [kind.holes] : []), ...others.map(extentOf)];
    });
  }

  /** The files of a glob that belong to the kind. */
  filesOf(kind: Kind, glob = withStars(kind.glob), others = this.othersIn(kind)): FileSet {
    if (kind.files) return named(kind.name, kind.files);
    const files = without(setOf(glob), ...others);
    return files.exclude.length > 0 ? named(kind.name, files) : files;
  }

  /**
   * The kind's samples as importers, from the widest to the narrowest. A value that no rule names stays a
   * placeholder.
   */
  importerSamples(kind: Kind): Sample[] {
    return this.#samples(kind, ANY_NAME, (name) => [
      name,
      ...(kind.values?.get(name) ?? []).map((value) => value.replace("*", name)),
    ]);
  }

  /** The kind's samples as targets of an importer, including those that share a captured value with it. */
  targetSamples(kind: Kind, importer: Sample): Sample[] {
    const choices = (name: string): string[] => [
      ...new Set(["*", ...(kind.values?.get(name) ?? []), ...importer.values]),
    ];
    return this.#samples(kind, OTHER_NAME, choices, importer.values).filter(
      ({ sample }) => sample !== importer.sample,
    );
  }

  #samples(
    kind: Kind,
    name: string,
    choicesFor: (placeholder: string) => string[],
    shared: readonly string[] = [],
  ): Sample[] {
    const placeholders = [...new Set(kind.glob.match(PLACEHOLDER))];
    const isNamed = (value: string): boolean =>
      value !== "*" && !placeholders.includes(value) && !shared.includes(value);
    const combinations = placeholders.reduce<string[][]>(
      (rows, placeholder) =>
        rows
          .flatMap((row) => choicesFor(placeholder).map((value) => [...row, value]))
          .filter((row) => row.filter(isNamed).length <= MAX_NAMED_VALUES),
      [[]],
    );
    const cases = combinations.flatMap((values) => {
      const whole = kind.glob.replace(
        PLACEHOLDER,
        (placeholder) => values[placeholders.indexOf(placeholder)] ?? "*",
      );
      const parts = (kind.parts ?? []).flatMap((part) =>
        covers(part, whole) ? [] : intersectGlobs(whole, part),
      );
      return [...new Set([whole, ...parts])].flatMap((glob) => {
        const sample = this.sampleIn(kind, glob, name);
        return sample === undefined ? [] : { kind, glob, sample, values };
      });
    });
    // The more literal text a glob has, the narrower it is.
    const narrowness = ({ glob }: Sample): number => {
      const text = shared.length > 0 ? glob : withStars(glob);
      return text.replace(/\*\*\/?|\*/g, "").length + (isPackage(glob) || text.includes("**") ? 0 : 0.5);
    };
    return cases.sort((a, b) => narrowness(a) - narrowness(b));
  }
}

/** The files of a kind, including those of other kinds that lie inside it. */
export function extentOf(kind: Kind): FileSet {
  const files = kind.files ?? without(setOf(withStars(kind.glob)), kind.holes ?? NOTHING);
  return kind.files || files.exclude.length > 0 ? named(kind.name, files) : files;
}

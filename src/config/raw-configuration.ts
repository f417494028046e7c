import type { Diagnostic } from "../base/diagnostic.js";

export interface ConfigurationFile {
  /** Absolute. */
  readonly path: string;
  /** Relative to the current folder, for messages. */
  readonly file: string;
  readonly format: "ini" | "toml" | "json";
}

/** A file that `include` brings in. */
export interface Inclusion {
  /** Where its names are read from, relative to the top configuration's folder. */
  readonly folder: string;
  /** What stands before the ids of its sections, such as `packages/cart:`. */
  readonly prefix: string;
  readonly session: RawSection;
  /** Nothing, if the top configuration includes it. */
  readonly parent: Inclusion | undefined;
}

export interface RawLine {
  readonly text: string;
  readonly line: number;
}

/** An option's value as text, whatever the format. Fields give it its meaning. */
export interface RawOption {
  /** The line of its key. */
  readonly line: number;
  /**
   * Trimmed lines, or the items of an array. Comment lines are gone, but a comment after a value,
   * quotes and commas are still there. Blank lines are kept between other lines only.
   */
  readonly lines: readonly RawLine[];
  /** Whether it was written over several lines, or as an array. */
  readonly isList: boolean;
  /** It goes on in indented lines, as in INI, where an option that is indented by mistake ends up too. */
  readonly isIndented?: boolean;
  /** The option above, if this one is written `a : b`, as an item of a list that lost its indent may be. */
  readonly mayBelongTo?: string;
  /** It came from `[DEFAULT]`, so a section that has no use for it is not at fault. */
  readonly inherited?: boolean;
  /** Something refers to it as `%(key)s`, so it need not be an option at all. */
  readonly isVariable?: boolean;
  /** Under `extends`, the options of one section come from several files. */
  readonly source?: ConfigurationFile | undefined;
  /** The same option in the files that this file extends, the nearest first. */
  readonly overrides?: readonly RawOption[];
}

export interface RawSection {
  readonly id: string;
  readonly line: number;
  /** By key, in lower case. */
  readonly options: ReadonlyMap<string, RawOption>;
  /** The file that `line` is in. */
  readonly source?: ConfigurationFile | undefined;
  readonly inclusion?: Inclusion | undefined;
  /** A test's assertion stands for it, so its author never wrote the names of its options. */
  readonly isImplied?: boolean;
}

/** A fault of one option, as it is told. */
export function aboutOption(section: RawSection, option: string | undefined, message: string): string {
  return option === undefined || section.isImplied ? message : `${option}: ${message}`;
}

/** The included file, and each one through which it is included. */
export function inclusionsAround(inclusion: Inclusion | undefined): Inclusion[] {
  return inclusion ? [inclusion, ...inclusionsAround(inclusion.parent)] : [];
}

/** What may stand before the name of a group or a type that the section uses, its own file's first. */
export function idPrefixesOf({ inclusion }: RawSection): string[] {
  return [...inclusionsAround(inclusion).map(({ prefix }) => prefix), ""];
}

/** A configuration with all that it extends and includes, read but not yet understood. */
export interface RawConfiguration extends ConfigurationFile {
  readonly session: RawSection;
  readonly contracts: readonly RawSection[];
  readonly groups: readonly RawSection[];
  /** Each file that it is made of, its own first. */
  readonly sources: readonly ConfigurationFile[];
  readonly inclusions: readonly Inclusion[];
  /** Set when a team's file runs alone: its folder, as the configuration that includes it would name it. */
  readonly includedAt?: string;
  /** The absolute paths that a `!` line of `include` takes out. */
  readonly leftOut: readonly string[];
  /** Faults that did not stop the reading, so that one run can list them all. */
  readonly problems: readonly Diagnostic[];
}

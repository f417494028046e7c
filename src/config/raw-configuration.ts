import type { Diagnostic } from "../base/diagnostic.js";

export interface ConfigurationFile {
  /** The absolute path. */
  readonly path: string;
  /** The path from the current folder, for messages. */
  readonly file: string;
  readonly format: "ini" | "toml" | "json";
}

/** A file that `include` brings in. */
export interface Inclusion {
  /** Where its names are read from, relative to the top configuration's folder. */
  readonly folder: string;
  /** The prefix of its sections' ids, such as `packages/cart:`. */
  readonly prefix: string;
  readonly session: RawSection;
  /** `undefined` means that the top configuration includes it directly. */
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
  /** Whether the value continues on indented INI lines, where an option that is indented by mistake would end up. */
  readonly isIndented?: boolean;
  /** For an option written as `a : b`, the option above it. The line may be an item of that list that lost its indent. */
  readonly mayBelongTo?: string;
  /** Whether it comes from `[DEFAULT]`. A section that has no such option does not report it. */
  readonly inherited?: boolean;
  /** Whether something refers to it as `%(key)s`, in which case it need not be a known option. */
  readonly isVariable?: boolean;
  /** The file that it is written in. Under `extends`, one section's options come from several files. */
  readonly source?: ConfigurationFile | undefined;
  /** The same option in the files that this file extends, the nearest first. */
  readonly overrides?: readonly RawOption[];
}

export interface RawSection {
  readonly id: string;
  readonly line: number;
  /** The keys are in lower case. */
  readonly options: ReadonlyMap<string, RawOption>;
  /** The file that `line` is in. */
  readonly source?: ConfigurationFile | undefined;
  readonly inclusion?: Inclusion | undefined;
  /** Whether a test's assertion generated the section. Messages then leave out the options' names, which nobody wrote. */
  readonly isImplied?: boolean;
}

/** Puts the option's name in front of a message about it. */
export function aboutOption(section: RawSection, option: string | undefined, message: string): string {
  return option === undefined || section.isImplied ? message : `${option}: ${message}`;
}

/** The included file, and each one through which it is included. */
export function inclusionsAround(inclusion: Inclusion | undefined): Inclusion[] {
  return inclusion ? [inclusion, ...inclusionsAround(inclusion.parent)] : [];
}

/** The prefixes to try for a group or type that the section names, starting with that of its own file. */
export function idPrefixesOf({ inclusion }: RawSection): string[] {
  return [...inclusionsAround(inclusion).map(({ prefix }) => prefix), ""];
}

/** A configuration with all that it extends and includes. Its options are still text. */
export interface RawConfiguration extends ConfigurationFile {
  readonly session: RawSection;
  readonly contracts: readonly RawSection[];
  readonly groups: readonly RawSection[];
  /** The files that it is made of, starting with its own. */
  readonly sources: readonly ConfigurationFile[];
  readonly inclusions: readonly Inclusion[];
  /** Set when a team's file runs alone: its folder, as the configuration that includes it would name it. */
  readonly includedAt?: string;
  /** The absolute paths that a `!` line of `include` takes out. */
  readonly leftOut: readonly string[];
  /** Faults that did not stop the reading, so that one run can list them all. */
  readonly problems: readonly Diagnostic[];
}

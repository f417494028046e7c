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
  /** It came from `[DEFAULT]`, so a section that has no use for it is not at fault. */
  readonly inherited?: boolean;
  /** Something refers to it as `%(key)s`, so it need not be an option at all. */
  readonly isVariable?: boolean;
}

export interface RawSection {
  readonly id: string;
  readonly line: number;
  /** By key, in lower case. */
  readonly options: ReadonlyMap<string, RawOption>;
}

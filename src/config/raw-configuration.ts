import type { Diagnostic } from "../base/diagnostic.js";
import type { ConfigurationFile, Inclusion, RawSection } from "./raw-options.js";

/** A configuration with all that it extends and includes, read but not yet understood. */
export interface RawConfiguration extends ConfigurationFile {
  readonly session: RawSection;
  readonly contracts: readonly RawSection[];
  readonly groups: readonly RawSection[];
  /** Each file that it is made of, its own first. */
  readonly sources: readonly ConfigurationFile[];
  readonly inclusions: readonly Inclusion[];
  /** The absolute paths that a `!` line of `include` takes out. */
  readonly leftOut: readonly string[];
  /** Faults that did not stop the reading, so that one run can list them all. */
  readonly problems: readonly Diagnostic[];
}

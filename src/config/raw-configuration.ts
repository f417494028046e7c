import type { Diagnostic } from "../base/diagnostic.js";
import type { RawSection } from "./raw-options.js";

/** A configuration file, read but not yet understood. */
export interface RawConfiguration {
  /** Absolute. */
  readonly path: string;
  /** Relative to the current folder, for messages. */
  readonly file: string;
  readonly format: "ini" | "toml" | "json";
  readonly session: RawSection;
  readonly contracts: readonly RawSection[];
  readonly groups: readonly RawSection[];
  /** Faults that did not stop the reading, so that one run can list them all. */
  readonly problems: readonly Diagnostic[];
}

import type { Report } from "../base/report.js";
import type { Colours } from "./terminal.js";

/** What a format's file exports as `format`. */
export interface Format {
  /** What its paths are relative to. A code host needs `repository`. */
  readonly paths: "configuration" | "repository";
  /** Whether it needs `report.imports`, which costs a look at every import. */
  readonly showsAllImports?: boolean;
  render(report: Report, context: FormatContext): string;
}

export interface FormatContext {
  readonly text: TextOptions;
  readonly readPageAsset: (name: "report.css") => string;
  /** Tells the user what the format had to leave out. */
  readonly warn: (message: string) => void;
}

export interface TextOptions {
  readonly colours: Colours;
  readonly verbose: boolean;
  /** Only what is broken, and warnings. */
  readonly quiet?: boolean;
  readonly title?: boolean;
  /** The branch whose violations are known too, baseline or not. */
  readonly since?: string | undefined;
  readonly timings?: boolean;
}

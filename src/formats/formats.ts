// Formats are pure functions from plain data to text. The list below has those of a check's report. The other files
// render the results of other commands: diagram/, diff/, stats/, sync.ts and the answers to questions.
import type { Format } from "./format.js";

/** Each is loaded only when it is asked for. */
export const FORMATS = {
  text: () => import("./text/text.js"),
  json: () => import("./json-report.js"),
  github: () => import("./github.js"),
  gitlab: () => import("./gitlab.js"),
  sarif: () => import("./sarif.js"),
  junit: () => import("./junit.js"),
  html: () => import("./html/report.js"),
} satisfies Record<string, () => Promise<{ readonly format: Format }>>;

export type FormatName = keyof typeof FORMATS;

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

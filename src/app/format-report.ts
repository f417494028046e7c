import { type Format, renderJson } from "../reporters/formats.js";
import type { Check } from "./check/check.js";

/** The report in a format other than text. Only the renderer that is asked for gets loaded. */
export function formatReport({ report }: Check, format: Exclude<Format, "text">): Promise<string> {
  return Promise.resolve({ json: renderJson }[format](report));
}

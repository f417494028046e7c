// This folder has what `lint` adds to a plain check: `staged.ts`, `since.ts` and `fix.ts` for the flags of
// those names, `baseline-change.ts` for the summary of an update, and this file, which prepares a report for
// a format.

import type { Check } from "../../engine/check/check.js";
import type { FormatContext } from "../../formats/format.js";
import { type FormatName, FORMATS } from "../../formats/formats.js";
import { coloursFor } from "../../formats/terminal.js";
import { readPageAsset } from "../kit/page-assets.js";

export async function formatReport(
  check: Check,
  name: FormatName,
  context: Partial<FormatContext> = {},
): Promise<string> {
  const { format } = await FORMATS[name]();
  let { report } = check;
  if (format.paths === "repository")
    report = (await import("./repository-report.js")).repositoryReport(check);
  if (format.showsAllImports)
    report = { ...report, imports: (await import("../kit/breaking-imports.js")).reportImports(check) };
  const text = { colours: coloursFor(false), verbose: false };
  return format.render(report, { text, readPageAsset, warn: () => undefined, ...context });
}

import { at } from "../base/collections.js";
import type { Diagnostic } from "../base/diagnostic.js";
import type { Report, ReportedImport, ReportedViolation } from "../base/report.js";
import { countOf } from "../base/wording.js";
import { pairOf } from "./text/links.js";

/** Hosts cut long messages, which would lose the guidance at the end. */
const MOST_LINKS = 20;

/** The errors and warnings of the run, as opposed to its violations. */
export function noticesOf({ errors, warnings, contracts }: Report): Diagnostic[] {
  return [
    ...errors.map((problem): Diagnostic => ({ ...problem, severity: "error" })),
    ...contracts.flatMap((contract) => {
      const { file, line } = contract.place;
      return contract.warnings.map((message): Diagnostic => ({
        message,
        file,
        line,
        severity: "warning",
        contract,
      }));
    }),
    ...warnings.map((problem): Diagnostic => ({ ...problem, severity: "warning" })),
  ];
}

/** Enough to fix a violation by: what is wrong, the imports that make it so, and the guidance. */
export function explain({ message, imports, footnote }: ReportedViolation, guidance?: string): string {
  const links = imports.map((link) => `  ${pairOf(link)} (${link.file}:${link.line})`);
  const skipped = links.length - MOST_LINKS;
  if (skipped > 1) links.splice(MOST_LINKS / 2, skipped, `  (${countOf(skipped, "more import")})`);
  return [[message, ...links].join("\n"), footnote, guidance].filter(Boolean).join("\n\n");
}

/** Whether each import starts where the last one ended. A violation may also list imports side by side. */
export function isChain(imports: readonly ReportedImport[]): boolean {
  return imports.slice(1).every(({ importer }, index) => importer === at(imports, index).imported);
}

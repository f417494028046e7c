// What the formats for code hosts share.
import { createHash } from "node:crypto";
import path from "node:path";
import { compareText } from "../base/collections.js";
import type { Diagnostic } from "../base/diagnostic.js";
import { comparePositions } from "../base/lines.js";
import { type ContractReport, pairKey, type Report, type ReportedViolation } from "../base/report.js";
import { countOf } from "../base/wording.js";

/** Hosts cut long messages, which would lose the guidance at the end. */
const MAX_LINKS = 20;

export interface Notice extends Diagnostic {
  /** If the message starts with a file and a line, this is the rest of it. */
  readonly withoutPlace?: string | undefined;
}

/** The errors and warnings of the run, as opposed to its violations. */
export function noticesOf({ errors, warnings, contracts }: Report): Notice[] {
  return [
    ...errors.map((problem): Diagnostic => ({ ...problem, severity: "error" })),
    ...contracts.flatMap((contract) => {
      const { file, line } = contract.place;
      return contract.warnings.map((message, index): Notice => ({
        code: "contract-warning",
        message,
        withoutPlace: contract.warningMessages[index],
        file,
        line,
        severity: "warning",
        contract,
      }));
    }),
    ...warnings.map((problem): Diagnostic => ({ ...problem, severity: "warning" })),
  ];
}

/** The full text of a violation: what is wrong, the imports that make it so, and the guidance. */
export function explain({ message, imports, footnote }: ReportedViolation, guidance?: string): string {
  const links = imports.map((link) => `  ${pairKey(link)} (${link.file}:${link.line})`);
  const skipped = links.length - MAX_LINKS;
  if (skipped > 1) links.splice(MAX_LINKS / 2, skipped, `  (${countOf(skipped, "more import")})`);
  return [[message, ...links].join("\n"), footnote, guidance].filter(Boolean).join("\n\n");
}

/** Gives each identity a hash. Repeats are numbered in the order of asking, so no hash is given twice. */
export function createFingerprinter(): (...identity: string[]) => string {
  const counts = new Map<string, number>();
  return (...identity) => {
    const text = JSON.stringify(identity);
    const count = (counts.get(text) ?? 0) + 1;
    counts.set(text, count);
    return createHash("sha256").update(`${text}${count}`).digest("hex").slice(0, 32);
  };
}

/** A contract's violations by place, each with a hash that stays the same when lines move. */
export function fingerprinted(
  { id, place, rendered, violations }: ContractReport,
  most?: number,
): { violation: ReportedViolation; fingerprint: string }[] {
  const fingerprintOf = createFingerprinter();
  // Two projects of one repository may use the same ids and module names.
  const project = path.posix.dirname(place.file);
  return violations
    .toSorted((a, b) => compareText(a.file, b.file) || comparePositions(a, b))
    .slice(0, most)
    .map((violation) => ({
      violation,
      // What a contract printed for itself may well hold line numbers.
      fingerprint: fingerprintOf(project, id, rendered ? "" : violation.key),
    }));
}

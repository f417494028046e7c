import { createHash } from "node:crypto";
import path from "node:path";
import { compareText } from "../base/collections.js";
import type { ContractReport, ReportedViolation } from "../base/report.js";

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

/** A contract's violations by place, each with a hash that no line number goes into. */
export function fingerprinted({
  id,
  place,
  rendered,
  violations,
}: ContractReport): { violation: ReportedViolation; fingerprint: string }[] {
  const fingerprintOf = createFingerprinter();
  // Two projects of one repository may use the same ids and module names.
  const project = path.posix.dirname(place.file);
  return violations
    .toSorted((a, b) => compareText(a.file, b.file) || a.line - b.line || a.column - b.column)
    .map((violation) => ({
      violation,
      // What a contract printed for itself may well hold line numbers.
      fingerprint: fingerprintOf(project, id, rendered ? "" : violation.key),
    }));
}

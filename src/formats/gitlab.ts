import type { Report } from "../base/report.js";
import { createFingerprinter, explain, fingerprinted, noticesOf } from "./annotations.js";
import { printableJson } from "./terminal.js";
import type { Format } from "./format.js";

export const format: Format = { paths: "repository", render: renderGitlab };

/** A Code Quality report. GitLab shows one issue for each fingerprint, so no two may be the same. */
function renderGitlab(report: Report): string {
  const violations = report.contracts.flatMap((contract) =>
    fingerprinted(contract).map(({ violation, fingerprint }) => ({
      description: `${contract.name}: ${explain(violation, contract.guidance)}`,
      check_name: contract.id,
      fingerprint,
      severity: contract.severity === "warn" ? "minor" : "major",
      location: { path: violation.file, lines: { begin: violation.line } },
    })),
  );
  const fingerprintOf = createFingerprinter();
  const notices = noticesOf(report).map(
    ({ severity = "error", contract, message, withoutPlace = message, file = "", line = 1 }) => ({
      description: contract ? `${contract.name}: ${message}` : message,
      check_name: `import-linter/${severity}`,
      fingerprint: fingerprintOf(severity, file, contract?.id ?? "", withoutPlace),
      severity: severity === "error" ? "critical" : "info",
      location: { path: file, lines: { begin: line } },
    }),
  );
  return printableJson([...violations, ...notices]);
}

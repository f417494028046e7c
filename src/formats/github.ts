import { printableText } from "../base/printable.js";
import type { Report } from "../base/report.js";
import { explain, noticesOf } from "./annotations.js";
import type { Format } from "./format.js";

export const format: Format = { paths: "repository", render: renderGithub };

/** Workflow commands. GitHub shows only the first few of each severity, so the run's own errors lead. */
function renderGithub(report: Report): string {
  const notices = noticesOf(report);
  const noticesAt = (wanted: string): string[] =>
    notices
      .filter(({ severity }) => severity === wanted)
      .map(({ file, line, contract, message }) =>
        command(wanted, { file, line, title: contract?.name ?? "Import Linter" }, message),
      );
  const violations = report.contracts.flatMap(({ name, guidance, violations, severity }) =>
    violations.map((violation) => {
      const { file, line, column } = violation;
      const level = severity === "warn" ? "warning" : "error";
      return command(level, { file, line, col: column, title: name }, explain(violation, guidance));
    }),
  );
  return [...noticesAt("error"), ...violations, ...noticesAt("warning")].join("");
}

function command(
  name: string,
  properties: Record<string, string | number | undefined>,
  data: string,
): string {
  const list = Object.entries(properties).flatMap(([key, value]) =>
    value === undefined ? [] : `${key}=${escapeData(String(value)).replace(/[:,]/g, encodeURIComponent)}`,
  );
  return `::${name} ${list.join(",")}::${escapeData(data)}\n`;
}

function escapeData(text: string): string {
  return printableText(text).replace(/[%\n]/g, encodeURIComponent);
}

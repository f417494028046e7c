import type { Alerting } from "../config/settings.js";
import type { Diagnostic } from "../base/diagnostic.js";

export interface ProblemsAndWarnings {
  readonly problems: readonly Diagnostic[];
  readonly warnings: readonly Diagnostic[];
}

/** Separates the errors from the warnings. `alerting` decides which of the two an `unmatched` fault is. */
export function splitBySeverity(
  faults: readonly Diagnostic[],
  file: string | undefined,
  alerting: Alerting,
): ProblemsAndWarnings {
  const levelOf = ({ severity }: Diagnostic): Alerting => {
    if (severity === "warning") return alerting === "none" ? "none" : "warn";
    return severity === "error" ? "error" : alerting;
  };
  const at = (level: Alerting): Diagnostic[] =>
    faults
      .filter((fault) => levelOf(fault) === level)
      .map((fault) => ({
        ...fault,
        file: fault.file ?? file,
        severity: level === "warn" ? "warning" : "error",
      }));
  return { problems: at("error"), warnings: at("warn") };
}

/** Whether a line selects nothing, whatever `unmatched_modules_alerting` makes of that. */
export function hasUnmatchedLine(faults: readonly Diagnostic[]): boolean {
  return faults.some(({ severity }) => severity === "unmatched");
}

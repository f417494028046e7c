import type { SectionFault } from "../config/sections.js";
import type { Alerting } from "../config/settings.js";
import type { Problem } from "../base/diagnostic.js";

export interface SortedFaults {
  readonly problems: readonly Problem[];
  readonly warnings: readonly Problem[];
}

/** Parts what stops the run from what is only said, by `unmatched_modules_alerting`. */
export function sortFaults(
  faults: readonly SectionFault[],
  file: string | undefined,
  alerting: Alerting,
): SortedFaults {
  const levelOf = ({ severity }: SectionFault): Alerting => {
    if (severity === "warning") return alerting === "none" ? "none" : "warn";
    return severity === "error" ? "error" : alerting;
  };
  const at = (level: Alerting): Problem[] =>
    faults.filter((fault) => levelOf(fault) === level).map(({ message, line }) => ({ message, file, line }));
  return { problems: at("error"), warnings: at("warn") };
}

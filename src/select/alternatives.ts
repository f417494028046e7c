import type { WithSeverity } from "../base/diagnostic.js";
import { namesInBraces } from "../base/wildcard.js";
import type { DiagnosisOptions, Project } from "./project.js";

/**
 * `src/{home,search}` still selects something once `home` is renamed, so each name is asked about alone.
 * It is only a warning, since one may be meant for later.
 */
export function diagnoseAlternatives(
  project: Project,
  expression: string,
  { projectOnly = false, within }: DiagnosisOptions = {},
): WithSeverity[] {
  return namesInBraces(expression).flatMap((name) => {
    const diagnosis = project.diagnose(name, { projectOnly, within });
    if (diagnosis?.severity !== "unmatched") return [];
    const message = `${diagnosis.message} Correct it in '${expression}', or take it out.`;
    return { code: "missing-module", message, severity: "warning", item: expression };
  });
}

import type { Suggestion, WithSeverity } from "../base/diagnostic.js";
import { namesInBraces } from "../base/wildcard.js";
import type { DiagnosisOptions, Project } from "./project.js";

/**
 * Checks each name in braces alone, since `src/{home,search}` still selects something after `home` is renamed. A
 * missing one is only a warning, as it may be meant for later.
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
    const suggestion = diagnosis.suggestion && differingPart(diagnosis.suggestion);
    return { code: "missing-module", message, severity: "warning", item: expression, suggestion };
  });
}

/** Leaves out the folders that both names share, since braces may stand between those and the typo. */
function differingPart({ replaces, text }: Suggestion): Suggestion {
  const [written, meant] = [replaces.split("/"), text.split("/")];
  const bothHaveMore = (): boolean => written.length > 1 && meant.length > 1;
  while (bothHaveMore() && written[0] === meant[0]) for (const parts of [written, meant]) parts.shift();
  while (bothHaveMore() && written.at(-1) === meant.at(-1)) for (const parts of [written, meant]) parts.pop();
  return { replaces: written.join("/"), text: meant.join("/") };
}

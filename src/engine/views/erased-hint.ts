import type { ReportedViolation } from "../../base/report.js";
import type { CommonOptions } from "../../config/settings.js";
import { DYNAMIC } from "../../graph/store.js";
import type { Session } from "../session.js";
import { excludedFlags, importFilter } from "./checked-imports.js";

/** Each import that is looked at may take a parse. */
const MAX_VIOLATIONS = 50;

/** Whoever excludes a kind of import probably means what really loads, so an erased import in the report gets a hint. */
export function withErasedHint(
  { scan, settings }: Pick<Session, "scan" | "settings">,
  options: CommonOptions,
  violations: readonly ReportedViolation[],
): readonly ReportedViolation[] {
  const flags = excludedFlags(settings, options);
  if (flags === 0 || (options.imports ?? settings.imports) !== "all") return violations;
  const isEmitted = importFilter(scan, "runtime");
  for (const [index, violation] of violations.slice(0, MAX_VIOLATIONS).entries()) {
    const erased = violation.imports.find((each) => ![each, ...(each.repeats ?? [])].some(isEmitted));
    if (!erased) continue;
    const eager = flags & DYNAMIC ? ", or imports = eager to leave out what loads later too" : "";
    const hint = `The compiler erases the import at ${erased.file}:${erased.line}. Set imports = runtime to count only the imports that it emits${eager}.`;
    return violations.with(index, {
      ...violation,
      footnote: [violation.footnote ?? [], hint].flat().join("\n"),
    });
  }
  return violations;
}

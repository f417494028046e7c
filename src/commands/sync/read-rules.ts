import type { Diagnostic } from "../../base/diagnostic.js";
import { readSection } from "../../config/sections.js";
import { COMMON_OPTIONS } from "../../config/settings.js";
import { Dependencies } from "../../contracts/dependencies/dependencies.js";
import {
  diagnoseItem,
  diagnoseSubject,
  parseRule,
  type PlacedRule,
} from "../../contracts/dependencies/dependency-rules.js";
import { asWildcard } from "../../contracts/dependencies/placeholders.js";
import { createField, type OptionsOf } from "../../config/fields/field.js";
import { fields } from "../../config/fields/fields.js";
import { splitAtCommas } from "../../base/value-syntax.js";
import type { Project } from "../../select/project.js";
import type { RawSection } from "../../config/raw-options.js";

/** Unlike the contract's own field, it keeps repeated lines, and lets names be gone and the list be empty. */
const rules = createField<readonly PlacedRule[], undefined>(undefined, (option, context) =>
  option.lines.flatMap(({ text, line }) => {
    if (/^([#;](\s|$)|$)/.test(text)) return [];
    const rule = parseRule(text);
    const mistakes = "mistake" in rule ? [rule.mistake] : lastingMistakes(context.project, { ...rule, line });
    for (const message of mistakes) context.report({ message, severity: "error" }, line);
    return "mistake" in rule ? [] : [{ ...rule, line }];
  }),
);

const FIELDS = { ...Dependencies.fields, ...COMMON_OPTIONS, rules };

export type SyncOptions = OptionsOf<typeof FIELDS>;

export function isDependenciesSection(section: RawSection): boolean {
  const { type } = readSection(
    section,
    { type: fields.string({ default: "" }) },
    { otherKeys: "any" },
  ).values;
  return /^dependencies(\s+[#;].*)?$/i.test(type);
}

/** Without a project, only the form of the options is checked. */
export function readOptions(
  section: RawSection,
  project?: Project,
): { values: SyncOptions; faults: readonly Diagnostic[] } {
  return readSection(section, FIELDS, { project });
}

/** What is wrong with a rule's names, other than that they are gone. */
function lastingMistakes(project: Project | undefined, { subject, items }: PlacedRule): string[] {
  if (!project) return [];
  const onTheLeft =
    splitAtCommas(subject).length > 1
      ? diagnoseSubject(project, subject)
      : project.diagnose(asWildcard(subject), { projectOnly: true });
  return [onTheLeft, ...items.map((item) => diagnoseItem(project, item))].flatMap((diagnosis) =>
    diagnosis?.severity === "error" ? [diagnosis.message] : [],
  );
}

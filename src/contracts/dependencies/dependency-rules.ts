import type { Diagnostic } from "../../base/diagnostic.js";
import { splitAtCommas, unquote, withoutComment } from "../../base/value-syntax.js";
import { withSuggestion } from "../../base/wording.js";
import { createField, type Field } from "../../config/fields/field.js";
import type { ModuleInfo } from "../../graph/types.js";
import { diagnoseAlternatives } from "../../select/alternatives.js";
import { isNegated, parseExpression, withoutNegation } from "../../select/expression.js";
import { asPackage } from "../../select/package-names.js";
import type { Project } from "../../select/project.js";
import type { PlacedRule, Rule } from "../kit/synced-rules.js";
import { asWildcard, placeholdersIn, placeholdersInAlternatives } from "./placeholders.js";

/** The rule, or what is wrong with its form. */
export function parseRule(
  written: string,
): Rule | ({ readonly mistake: string } & Pick<Diagnostic, "suggestion">) {
  const text = unquote(withoutComment(written).replace(/,$/, ""));
  const [left = "", right, extra] = text.split("->");
  const rule = { subject: unquote(left.trim()), items: [...new Set(splitAtCommas(right ?? ""))] };
  if (isNegated(rule.subject)) {
    if (rule.items.length === 0 && extra === undefined) return rule;
    return { mistake: `'${rule.subject}' frees modules from the rules, so it takes no right side.` };
  }
  if (right === undefined || extra !== undefined || rule.subject === "") {
    return {
      mistake: `'${text}' needs the form 'a -> b, c', with one arrow and all on one line. To allow nothing, write 'a ->'.`,
    };
  }
  const [hidden] = placeholdersInAlternatives(rule.subject);
  if (hidden !== undefined)
    return { mistake: `'${hidden}' cannot stand inside {a,b} on the left. Write a rule for each.` };
  const bound = placeholdersIn(rule.subject);
  const unbound = rule.items.flatMap(placeholdersIn).find((name) => !bound.includes(name));
  if (unbound === undefined) return rule;
  const { message, suggestion } = withSuggestion(
    { message: `'${unbound}' is not on the left of its rule.` },
    unbound,
    bound,
    " Put it there too, or write * for any name.",
  );
  return { mistake: message, suggestion };
}

export function diagnoseSubject(project: Project, subject: string): Diagnostic | undefined {
  const diagnosis = diagnoseSide(project, subject, true);
  if (!diagnosis || splitAtCommas(subject).length < 2) return diagnosis;
  const message = `'${subject}' is a list, but a rule has one expression on its left. Write a rule for each, or use {a,b}.`;
  return { message, severity: "error" };
}

export function diagnoseItem(project: Project, item: string): Diagnostic | undefined {
  return diagnoseSide(project, item, false);
}

function diagnoseSide(project: Project, text: string, isLeft: boolean): Diagnostic | undefined {
  const expression = asWildcard(text);
  const diagnosis = project.diagnose(expression, {
    mustExist: isLeft,
    projectOnly: isLeft,
    written: expression === text ? undefined : text,
  });
  if (!diagnosis) return undefined;
  const hint =
    diagnosis.code === "missing-module" && !diagnosis.suggestion
      ? " If it was renamed, write its new name here. If it is gone, 'import-linter sync' removes it."
      : "";
  if (expression === text) return { ...diagnosis, message: diagnosis.message + hint };
  // The diagnosis is about an expression with `*`, so the user's placeholders are put back into its suggestion.
  const item = withoutNegation(text);
  const restored = (meant: string): string =>
    meant
      .split("/")
      .map((part) => item.split("/").find((each) => asWildcard(each) === part) ?? part)
      .join("/");
  return {
    ...diagnosis,
    message: diagnosis.message + hint,
    item,
    suggestion: diagnosis.suggestion && { replaces: item, text: restored(diagnosis.suggestion.text) },
  };
}

export const ruleField: Field<PlacedRule> = createField<PlacedRule, undefined>(
  undefined,
  ({ lines, line }, context) => {
    const rule = parseRule(lines[0]?.text ?? "");
    if ("mistake" in rule) {
      context.report({ message: rule.mistake, suggestion: rule.suggestion, severity: "error" }, line);
      return undefined;
    }
    const { project } = context;
    const diagnoses = project
      ? [
          diagnoseSubject(project, rule.subject) ?? diagnoseAlternatives(project, rule.subject),
          ...rule.items.map((item) => diagnoseItem(project, item) ?? diagnoseAlternatives(project, item)),
        ]
      : [];
    for (const diagnosis of diagnoses.flat()) context.report(diagnosis, line);
    return { ...rule, line };
  },
);

/** The values of `restrict`. */
export const IMPORT_KINDS = ["local", "npm", "node"] as const;
export type ImportKind = (typeof IMPORT_KINDS)[number];

export function importKindOf(info: Pick<ModuleInfo, "kind"> | undefined): ImportKind {
  return info?.kind === "package" ? "npm" : info?.kind === "builtin" ? "node" : "local";
}

/** The kinds of import that an item of a rule names, even if nothing imports it yet. */
export function kindsNamedBy(project: Project, item: string): ImportKind[] {
  const expression = asWildcard(withoutNegation(item));
  const kinds = new Set(
    Array.from(project.select(expression), (name) => importKindOf(project.moduleInfo(name))),
  );
  if (kinds.size > 0) return [...kinds];
  const parsed = parseExpression(expression);
  const meant = asPackage(parsed);
  // A path that is not in the graph yet looks like a package with a subpath, unless it starts with a known folder.
  return [meant && project.moduleInfo(meant.name)?.kind !== "folder" ? importKindOf(meant) : "local"];
}

import type { Diagnostic } from "../../base/diagnostic.js";
import { compareText, groupBy } from "../../base/collections.js";
import type { ImportGraph, ModuleInfo } from "../../graph/types.js";
import { Contract, type Violation, type ViolationsResult } from "../kit/contract.js";
import { fields } from "../../config/fields/fields.js";
import { nothingToCheck } from "../kit/option-problems.js";
import { isNegated } from "../../select/expression.js";
import { hasScannedFile } from "../../select/units.js";
import { AllowLists, type Cover, type Trespass } from "./allow-lists.js";
import { diagnoseItem, diagnoseSubject, formatRule, type PlacedRule, ruleField } from "./dependency-rules.js";
import { IMPORT_KINDS, kindOf, kindsNamedBy } from "../kit/import-kinds.js";
import { placeholdersIn } from "./placeholders.js";

/** Each unit may import itself, the utilities, and what its rules list. */
export class Dependencies extends Contract<typeof Dependencies.fields> {
  static fields = {
    rules: fields.list(ruleField, { separator: "line" }),
    utilities: fields.list(fields.moduleExpression(), { default: [] }),
    restrict: fields.set(fields.enum(IMPORT_KINDS), { default: ["local"] }),
    exhaustive: fields.boolean({ default: false }),
    exact: fields.boolean({ default: false }),
  };

  check(graph: ImportGraph): ViolationsResult {
    const { rules, exhaustive, exact } = this.options;
    const lists = new AllowLists(this.project, this.options);
    const trespasses = lists
      .findTrespasses(graph)
      .sort((a, b) => compareText(a.cover.unit.name, b.cover.unit.name) || compareText(a.target, b.target));
    const covers = groupBy(lists.covers, ({ rule }) => rule);
    return {
      violations: [
        ...trespasses.map((trespass) => this.trespassViolation(trespass)),
        ...(exhaustive ? lists.findUncovered().map(uncoveredViolation) : []),
        ...(exact ? lists.findUnused(graph).map(unusedViolation) : []),
      ],
      problems: [
        ...this.findOptionProblems(),
        ...rules.flatMap((rule) => this.findRuleProblems(rule, covers.get(rule) ?? [])),
      ],
    };
  }

  private trespassViolation({ details, cover, ban, target }: Trespass<PlacedRule>): Violation {
    const unit = cover.unit.name;
    const isLocal = kindOf(this.project.moduleInfo(details.imported)) === "local";
    // The name that a rule would list shifts with the rules, so only a subpath joins the identity.
    const reached = isLocal ? details.imported : target;
    const reason = ban === undefined ? `no rule for ${unit} lists it` : `a rule for ${unit} says ${ban}`;
    return {
      message: `${details.importer} is not allowed to import ${reached}: ${reason}`,
      heading: `${unit} is not allowed to import ${target}${ban === undefined ? "" : ` (its rule says ${ban})`}:`,
      target: reached,
      imports: [details],
    };
  }

  private findOptionProblems(): Diagnostic[] {
    const { rules, restrict } = this.options;
    const problems: Diagnostic[] = [];
    if (rules.every(({ subject }) => isNegated(subject)))
      problems.push(nothingToCheck("It has only '!' lines. Add a rule of the form 'a -> b'.", "rules"));
    const external = [...restrict].find((kind) => kind !== "local");
    if (external !== undefined && this.project.diagnose("npm:*")) {
      const message = `'${external}' imports are not in the graph. Set include_external_packages = true.`;
      problems.push({ message, severity: "error", option: "restrict" });
    }
    return problems;
  }

  private findRuleProblems(rule: PlacedRule, covers: readonly Cover<PlacedRule>[]): Diagnostic[] {
    const { project } = this;
    if (isNegated(rule.subject) || diagnoseSubject(project, rule.subject)) return [];
    const place = { option: "rules", item: formatRule(rule) };
    if (!covers.some(({ unit }) => hasScannedFile(project, unit))) {
      const message = `'${rule.subject}' selects no scanned file, so there is nothing to check.`;
      return [{ ...place, message, severity: "unmatched" }];
    }
    return rule.items.flatMap((item) => {
      const message = this.whyIdle(item, covers);
      return message === undefined ? [] : [{ ...place, message, severity: "warning" as const }];
    });
  }

  /** Why an item whose names are sound still has no effect. */
  private whyIdle(item: string, covers: readonly Cover<PlacedRule>[]): string | undefined {
    const [placeholder] = placeholdersIn(item);
    if ((placeholder === undefined && !isNegated(item)) || diagnoseItem(this.project, item)) return undefined;
    const kinds = kindsNamedBy(this.project, item);
    const [kind = "local"] = kinds;
    if (isNegated(item) && !kinds.some((each) => this.options.restrict.has(each)))
      return `'${item}' has no effect, as '${kind}' imports are not checked. Add '${kind}' to restrict.`;
    const fitsSome = covers.some(({ allowances, bans }) =>
      [...allowances, ...bans].some((each) => each.item === item && each.whole.size > 0),
    );
    return placeholder === undefined || fitsSome || !kinds.includes("local")
      ? undefined
      : `'${item}' selects no module, whatever ${placeholder} is on the left.`;
  }
}

function uncoveredViolation({ name, file = name }: ModuleInfo): Violation {
  return {
    message: `${file} is under no rule`,
    heading: "The rules must be exhaustive, but these files are under none:",
    label: name,
    file,
    key: `${name} (under no rule)`,
    footnote: "Add a rule for each, or run 'import-linter sync'.",
  };
}

function unusedViolation({ rule, item }: { rule: PlacedRule; item: string }): Violation {
  return {
    message: `${rule.subject} is allowed to import ${item}, but never does`,
    heading: "The rules must be exact, but nothing uses these allowances:",
    label: `${rule.subject} -> ${item}`,
    line: rule.line,
    key: `${rule.subject} -> ${item} (unused)`,
    footnote: "Remove them, or run 'import-linter sync'.",
  };
}

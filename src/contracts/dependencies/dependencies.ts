import { compareText, groupBy } from "../../base/collections.js";
import type { Diagnostic } from "../../base/diagnostic.js";
import { bullets, code, codes, joinWords } from "../../base/markdown.js";
import { fields } from "../../config/fields/fields.js";
import type { ImportGraph, ModuleInfo, ModuleSet } from "../../graph/types.js";
import { isNegated, isTag, takenOutBy, withoutNegation } from "../../select/expression.js";
import type { Project } from "../../select/project.js";
import { hasScannedFile, modulesOf } from "../../select/units.js";
import { BuiltInContract } from "../kit/built-in-contract.js";
import type { Violation, ViolationsResult } from "../kit/contract.js";
import {
  isInside,
  listOf,
  overlaps,
  type PathRules,
  shownName,
  type SketchArrow,
  type Subject,
  type Summary,
  who,
} from "../kit/description.js";
import { nothingToCheck } from "../kit/option-problems.js";
import { formatRule, type PlacedRule, type RuleSync } from "../kit/synced-rules.js";
import { AllowLists, type AppliedRule, type DisallowedImport } from "./allow-lists.js";
import {
  diagnoseItem,
  diagnoseSubject,
  IMPORT_KINDS,
  importKindOf,
  kindsNamedBy,
  ruleField,
} from "./dependency-rules.js";
import { fillIn, placeholdersIn, selectBound } from "./placeholders.js";

const KINDS = { local: "the project's own modules", npm: "packages", node: "Node's built-ins" };

/** Each unit may import itself, the utilities, and what its rules list. */
export class Dependencies extends BuiltInContract<typeof Dependencies.fields> {
  static fields = {
    rules: fields.list(ruleField, {
      separator: "line",
      description: "One `importer -> a, b` rule on each line.",
    }),
    utilities: fields.list(fields.moduleExpression(), {
      default: [],
      description: "What every module may import.",
    }),
    restrict: fields.set(fields.enum(IMPORT_KINDS), {
      default: ["local"],
      description: "The kinds of import to check: `local`, `npm` and `node`.",
    }),
    exhaustive: fields.boolean({ default: false, description: "Reports each file that no rule covers." }),
    exact: fields.boolean({ default: false, description: "Reports each allowance that nothing uses." }),
  };

  static sync = (): Promise<RuleSync> => import("./sync-plan.js");

  check(graph: ImportGraph): ViolationsResult {
    const { rules, exhaustive, exact } = this.options;
    const lists = new AllowLists(this.project, this.options);
    const disallowed = lists
      .findDisallowed(graph)
      .sort((a, b) => compareText(a.cover.unit.name, b.cover.unit.name) || compareText(a.target, b.target));
    const covers = groupBy(lists.covers, ({ rule }) => rule);
    return {
      violations: [
        ...disallowed.map((each) => this.disallowedViolation(each)),
        ...(exhaustive ? lists.findUncovered().map(uncoveredViolation) : []),
        ...(exact ? lists.findUnused(graph).map(unusedViolation) : []),
      ],
      problems: [
        ...this.findOptionProblems(),
        ...rules.flatMap((rule) => this.findRuleProblems(rule, covers.get(rule) ?? [])),
      ],
    };
  }

  private disallowedViolation({ details, cover, ban, target }: DisallowedImport<PlacedRule>): Violation {
    // For a rule about tags, the message shows the projects' tags, since they explain the verdict.
    const withTags = (name: string): string => {
      const tags = isTag(cover.rule.subject) ? this.project.tagsOf(name) : undefined;
      return tags ? `${name} [${tags.join(", ") || "no tags"}]` : name;
    };
    const unit = withTags(cover.unit.name);
    const isLocal = importKindOf(this.project.moduleInfo(details.imported)) === "local";
    // The key uses the imported module, since the name that a rule would list changes with the rules.
    const reached = isLocal ? details.imported : target;
    const reason = ban === undefined ? `no rule for ${unit} lists it` : `a rule for ${unit} says ${ban}`;
    return {
      message: `${details.importer} is not allowed to import ${reached}: ${reason}`,
      heading: `${unit} is not allowed to import ${withTags(target)}${ban === undefined ? "" : ` (its rule says ${ban})`}:`,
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

  private findRuleProblems(rule: PlacedRule, covers: readonly AppliedRule<PlacedRule>[]): Diagnostic[] {
    const { project } = this;
    if (isNegated(rule.subject) || diagnoseSubject(project, rule.subject)) return [];
    const place = { option: "rules", item: formatRule(rule) };
    if (!covers.some(({ unit }) => hasScannedFile(project, unit))) {
      const message = `'${rule.subject}' selects no scanned file, so there is nothing to check.`;
      return [{ ...place, message, severity: "unmatched" }];
    }
    return rule.items.flatMap((item) => {
      const message = this.whyNoEffect(item, covers);
      return message === undefined ? [] : [{ ...place, message, severity: "warning" as const }];
    });
  }

  /** Explains why a valid item has no effect, if it has none. */
  private whyNoEffect(item: string, covers: readonly AppliedRule<PlacedRule>[]): string | undefined {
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

  summarise(): Summary {
    const { options, project } = this;
    const { utilities, exhaustive, exact } = options;
    const rules = options.rules.filter(({ subject }) => !isNegated(subject));
    const freed = options.rules.map(({ subject }) => subject).filter(isNegated);
    const items = rules.map(({ subject, items: listed }) => {
      const [allowed, banned] = split(project, listed);
      const spares = selectBound(project, subject).some(({ unit, bindings }) =>
        bansCover(
          project,
          unit,
          listed.map((item) => fillIn(item, bindings)),
        ),
      );
      const bans =
        banned.length > 0 ? `; never ${codes(banned, "or")}${spares ? ", apart from itself" : ""}` : "";
      return `${code(shownName(project, subject))}: ${allowed.length > 0 ? codes(allowed, "and") : "nothing else"}${bans}`;
    });
    const [placeholder] = rules.flatMap(({ subject }) => placeholdersIn(subject));
    const notes = [
      placeholder === undefined ? "" : `${code(placeholder)} stands for the same name on both sides.`,
      freed.length > 0 ? `No rule binds ${codes(split(project, freed)[1], "or")}.` : "",
      exhaustive ? "Every file must be under a rule." : "",
      exact ? "Whatever is listed must be imported." : "",
      ...unrestricted(options),
    ];
    const shared = utilities.length > 0 ? `, ${listOf(project, utilities, "and")},` : "";
    return {
      blocks: [
        `Each of these may import only itself${shared} and what is listed for it.`,
        bullets(items),
        notes.filter(Boolean).join(" "),
      ],
      arrows: rules.flatMap(({ subject, items: listed }) =>
        listed.map((item): SketchArrow => ({
          from: [shownName(project, subject)],
          kind: !isNegated(item)
            ? "may import"
            : withoutNegation(item) === subject
              ? "independent"
              : "may not import",
          to: [shownName(project, item)],
        })),
      ),
    };
  }

  rulesFor(subject: Subject): PathRules {
    const { options, project } = this;
    const freed = options.rules.map((rule) => rule.subject).filter(isNegated);
    const covers = options.rules
      .filter((rule) => !isNegated(rule.subject))
      .flatMap((rule) =>
        selectBound(project, rule.subject, freed).map(({ unit, bindings }) => ({
          unit,
          items: rule.items.map((item) => fillIn(item, bindings)),
        })),
      );
    const holders = covers.filter(({ unit }) => overlaps(unit, subject));
    // The lists of all the rules that cover a file add up.
    const own = [...groupBy(holders, ({ unit }) => who(subject, unit))].flatMap(([it, group]) => {
      const inner = group.map(({ unit }) => unit);
      const all = holders.filter(
        (cover) =>
          group.includes(cover) || (it !== "It" && inner.every((unit) => isInside(unit, cover.unit.modules))),
      );
      const [allowed, banned] = split(
        project,
        all.flatMap(({ items }) => items),
      );
      const listed = [...all.map(({ unit }) => unit.name), ...allowed, ...options.utilities];
      const spared = all.filter(({ unit, items }) => bansCover(project, it === "It" ? subject : unit, items));
      const apart =
        spared.length > 0
          ? `, apart from ${codes(
              spared.map(({ unit }) => unit.name),
              "and",
            )}`
          : "";
      return [
        `${it} may import only ${listOf(project, listed, "and")}.`,
        ...(banned.length > 0 ? [`${it} may not import ${codes(banned, "or")}${apart}.`] : []),
      ];
    });
    if (own.length > 0) return { own: [...own, ...unrestricted(options)] };
    const isFreed = isInside(subject, modulesOf(project.selectUnits(takenOutBy(freed))));
    const uncovered =
      "No rule covers it, which breaks this contract. Put it in a module that has a rule, or add a rule for it.";
    return { own: options.exhaustive && !isFreed ? [uncovered] : [] };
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

/** Whether one of the bans covers the importer too, in which case it spares the importer's own unit. */
function bansCover(project: Project, importer: ModuleSet, items: readonly string[]): boolean {
  return takenOutBy(items).some((ban) => isInside(importer, modulesOf(project.selectUnits(ban))));
}

function split(project: Project, items: readonly string[]): [allowed: string[], banned: string[]] {
  const names = (negated: boolean): string[] =>
    items.filter((item) => isNegated(item) === negated).map((item) => shownName(project, item));
  return [names(false), names(true)];
}

function unrestricted({ restrict }: Dependencies["options"]): string[] {
  const free = Object.entries(KINDS).flatMap(([kind, words]) =>
    (restrict as ReadonlySet<string>).has(kind) ? [] : words,
  );
  return free.length > 0 ? [`This does not limit imports of ${joinWords(free, "or")}.`] : [];
}

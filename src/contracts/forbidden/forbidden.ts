import { groupBy } from "../../base/collections.js";
import { type Diagnostic, messageOf } from "../../base/diagnostic.js";
import { code, codes, someCodes } from "../../base/markdown.js";
import { existingModule, fields } from "../../config/fields/fields.js";
import { namePatterns, unmetPatterns } from "../../config/fields/name-patterns.js";
import type { ChainSearch, IllegalChain, ImportDetails, ImportGraph } from "../../graph/types.js";
import { IMPORT_FORMS } from "../../scan/source-facts.js";
import { isNegated, parseExpression } from "../../select/expression.js";
import type { Unit } from "../../select/project.js";
import { contains } from "../../select/units.js";
import { BuiltInContract } from "../kit/built-in-contract.js";
import { chainViolations } from "../kit/chain-violations.js";
import type { Violation, ViolationsResult } from "../kit/contract.js";
import {
  evenIndirectly,
  listOf,
  namesOf,
  overlaps,
  type PathRules,
  shownNames,
  type Subject,
  type Summary,
  unitsReaching,
  who,
  WITHOUT_DESCENDANTS,
  withoutUnits,
} from "../kit/description.js";
import { nothingToCheck, takenBackProblems, unscannedProblems } from "../kit/option-problems.js";
import { pathStyleViolations, specifierViolations } from "./forbidden-specifiers.js";
import { SPECIFIER_SYNTAXES, specifierMatcher } from "./specifier-patterns.js";
import { violationsThroughProjects } from "./through-projects.js";

/** The sources may not import the forbidden modules, nor use the forbidden specifiers. */
export class Forbidden extends BuiltInContract<typeof Forbidden.fields> {
  static fields = {
    source_modules: fields.list(existingModule, {
      description: "The modules that the ban holds for. Each match of a wildcard is its own source.",
    }),
    forbidden_modules: fields.list(fields.moduleExpression(), {
      default: [],
      description: "The modules, packages, subpaths and built-ins to ban.",
    }),
    forbidden_specifiers: fields.list(fields.string(), {
      default: [],
      description:
        "Wildcards or `/regular expressions/` for how a direct import is written, such as `../**`.",
    }),
    specifier_syntax: fields.enum(SPECIFIER_SYNTAXES, {
      default: "wildcard",
      description:
        "With `exact`, a trailing slash or a query makes another specifier. With `gitignore`, the specifiers are lines of such a file.",
    }),
    ignore_case: fields.boolean({
      default: false,
      description: "`forbidden_specifiers` matches in any letter case.",
    }),
    import_forms: fields.list(fields.enum(IMPORT_FORMS), {
      required: false,
      description: "Narrows `forbidden_specifiers` to `import`, `import type`, `import()` or `require()`.",
    }),
    allow_relative_imports_out: fields.boolean({
      default: true,
      description: "If false, a relative import may not leave its source module.",
    }),
    allow_self_imports_by_name: fields.boolean({
      default: true,
      description: "If false, a source module must import its own files by relative paths.",
    }),
    forbidden_names: namePatterns(
      "Narrows the ban to imports that take these names, or all names. The item `!*` allows taking all.",
    ),
    allow_indirect_imports: fields.boolean({ default: false, description: "Only direct imports count." }),
    through_projects: fields.boolean({
      default: false,
      description: "Importing a project counts as importing all that any of its files imports.",
    }),
    as_packages: fields.boolean({
      default: true,
      description: "If false, a name means one file, without the rest of its folder.",
    }),
  };

  private readonly bansPathStyle =
    !this.options.allow_relative_imports_out || !this.options.allow_self_imports_by_name;
  /** The item `!*` does not take every name out. It allows an import of the whole module. */
  private readonly namePatterns = this.options.forbidden_names.filter(
    ({ text, negated }) => !negated || text !== "*",
  );
  private readonly bansNamespace = this.namePatterns.length === this.options.forbidden_names.length;
  private readonly names = this.namePatterns.map(({ text, negated }) => (negated ? `!${text}` : text));

  check(graph: ImportGraph): ViolationsResult {
    const {
      source_modules,
      forbidden_modules,
      as_packages: asPackages,
      allow_indirect_imports,
    } = this.options;
    const sources = this.project.selectUnits(source_modules, { asPackages });
    const targets = this.project
      .selectUnits(forbidden_modules, { asPackages })
      .map((unit) => this.narrowed(unit));
    const search = { sources, targets, isIllegal: areApart, directOnly: allow_indirect_imports };
    const isNarrowed = this.options.forbidden_names.length > 0;
    const violations =
      this.options.through_projects && !allow_indirect_imports
        ? violationsThroughProjects(graph, this.project.selectUnits("tag:*"), search)
        : chainViolations(graph, [search], isNarrowed ? (chain) => this.narrowedViolation(chain) : undefined);
    const namesTaken = isNarrowed ? (details: ImportDetails) => this.namesTaken(details) : undefined;
    const unresolved = this.options.specifier_syntax === "wildcard" ? [] : this.project.unresolvedImports();
    const isBanned = this.specifierTest();
    if (typeof isBanned !== "function") return { violations: [], problems: [isBanned] };
    return {
      violations: [
        ...violations,
        ...specifierViolations(
          graph,
          sources,
          unresolved,
          this.options.forbidden_specifiers,
          isBanned,
          namesTaken,
        ),
        ...(this.bansPathStyle
          ? pathStyleViolations(
              graph,
              this.project.selectUnits(source_modules.filter((line) => !isNegated(line))),
              sources,
              this.options,
            )
          : []),
      ],
      problems: this.findProblems(sources, targets),
    };
  }

  override forbiddenDirections(): ChainSearch<Unit, Unit>[] {
    const { source_modules, forbidden_modules, forbidden_names, as_packages: asPackages } = this.options;
    if (forbidden_names.length > 0) return [];
    const sources = this.project.selectUnits(source_modules, { asPackages });
    return [
      { sources, targets: this.project.selectUnits(forbidden_modules, { asPackages }), isIllegal: areApart },
    ];
  }

  /** The test for `forbidden_specifiers`, or the error in one of its regular expressions. */
  private specifierTest(): ((details: ImportDetails) => boolean) | Diagnostic {
    const { forbidden_specifiers, specifier_syntax, ignore_case, import_forms } = this.options;
    try {
      const matches = specifierMatcher(forbidden_specifiers, specifier_syntax, ignore_case);
      return (details) =>
        matches(details.specifier) &&
        (import_forms?.some((form) => form === this.project.importFormAt(details)) ?? true);
    } catch (error) {
      return { message: messageOf(error), severity: "error", option: "forbidden_specifiers" };
    }
  }

  private narrowed(unit: Unit): Unit {
    if (this.options.forbidden_names.length === 0) return unit;
    return {
      ...unit,
      accepts: (details) => (unit.accepts?.(details) ?? true) && this.namesTaken(details, unit).length > 0,
    };
  }

  /** The banned names that an import takes. Both names count where a barrel inside the target renames one. */
  private namesTaken({ names, via }: ImportDetails, target?: Unit): string[] {
    const written = via?.[0] && target?.modules.has(via[0].imported) ? via[0].names : [];
    return [...new Set([...names, ...written])]
      .filter((name) =>
        name === "*" ? this.bansNamespace : unmetPatterns(this.namePatterns, [name]).length === 0,
      )
      .sort();
  }

  private narrowedViolation({ source, target, imports }: IllegalChain<Unit, Unit>): Violation {
    const message = `${source.name} is not allowed to import ${this.names.join(", ")} from ${target.name}`;
    // The names of an indirect chain depend on which chain is shown, so they are left out of its key.
    const names = imports.length === 1 ? this.namesTaken(imports[0], target) : undefined;
    return { message, heading: `${message}:`, target: target.name, imports, names };
  }

  private findProblems(sources: readonly Unit[], targets: readonly Unit[]): Diagnostic[] {
    const { source_modules, forbidden_modules, forbidden_specifiers } = this.options;
    const problems = unscannedProblems(this.project, "source_modules", source_modules, sources);
    if (
      this.options.through_projects &&
      (this.options.allow_indirect_imports || this.project.diagnose("tag:*"))
    ) {
      const message = this.options.allow_indirect_imports
        ? "It follows indirect imports, which allow_indirect_imports allows. Remove one of the two."
        : "There are no projects to follow imports through. Remove it.";
      problems.push({ message, severity: "error", option: "through_projects" });
    }
    if ([...forbidden_modules, ...forbidden_specifiers].every(isNegated) && !this.bansPathStyle) {
      const message = "It is missing or empty. List what is forbidden, here or under forbidden_specifiers.";
      problems.push({ message, severity: "error", option: "forbidden_modules" });
    }
    if (forbidden_specifiers.some((pattern) => !/^!?\./.test(pattern)) && this.project.diagnose("npm:*")) {
      const message =
        "Imports of packages are not in the graph, so they are not checked. Set include_external_packages = true.";
      problems.push({ message, severity: "unmatched", option: "forbidden_specifiers" });
    }
    if (this.options.import_forms && forbidden_modules.length > 0) {
      const message = "It narrows only forbidden_specifiers. Put forbidden_modules in a contract of its own.";
      problems.push({ message, severity: "error", option: "import_forms" });
    }
    problems.push(...takenBackProblems(this.project, "forbidden_modules", forbidden_modules, targets));
    if (sources.length === 0) return problems;
    for (const [line, units] of groupBy(targets, ({ expression }) => expression)) {
      if (units.some((target) => sources.some((source) => areApart(source, target)))) {
        problems.push(...skippedInside(line, units, sources));
        continue;
      }
      const wayOut = units.every((target) => sources.some((source) => contains(source, target)))
        ? `lies inside the source, so it is never checked. Add '!${line}' to source_modules`
        : `contains the source, so it is never checked. Add '!${sources[0]?.expression ?? ""}' to forbidden_modules`;
      problems.push(nothingToCheck(`'${line}' ${wayOut}.`, "forbidden_modules", line));
    }
    return problems;
  }

  summarise(): Summary {
    const { options, project } = this;
    const { source_modules, forbidden_modules, as_packages } = options;
    const sources = listOf(project, source_modules, "and");
    const to = [
      ...shownNames(project, forbidden_modules),
      ...(this.names.length > 0 ? [`(${this.names.join(", ")})`] : []),
    ];
    const sentences = [
      ...this.moduleBan(sources),
      ...this.specifierBan(sources),
      ...this.pathStyleBan(`the one of ${sources} that it stands in`),
      ...(as_packages ? [] : [WITHOUT_DESCENDANTS]),
    ];
    return {
      blocks: [sentences.join(" ")],
      arrows:
        forbidden_modules.length > 0
          ? [{ from: shownNames(project, source_modules), kind: "may not import", to }]
          : [],
    };
  }

  rulesFor(subject: Subject, graph: () => ImportGraph): PathRules {
    const { options, project } = this;
    const asPackages = options.as_packages;
    const sources = project.selectUnits(options.source_modules, { asPackages });
    const targets = project.selectUnits(options.forbidden_modules, { asPackages });
    const holders = sources.filter((unit) => overlaps(unit, subject));
    const isTarget = targets.some((unit) => overlaps(unit, subject));
    const mayInherit = holders.length === 0 && !isTarget && !options.allow_indirect_imports;
    const users = mayInherit ? unitsReaching(subject, sources, graph()) : [];
    return {
      own: [
        ...holders.flatMap((unit) => [
          ...this.moduleBan(
            who(subject, unit),
            targets.filter((target) => !areApart(unit, target)),
          ),
          ...this.specifierBan(who(subject, unit)),
          ...this.pathStyleBan(code(unit.name)),
        ]),
        ...(users.length > 0
          ? this.moduleBan(`It is used by ${someCodes(namesOf(users), "and")}, so it`)
          : []),
      ],
      ofImporters: targets
        .filter((unit) => overlaps(unit, subject))
        .flatMap((unit) => {
          const barred = namesOf(sources.filter((source) => areApart(source, unit)));
          const what = this.names.length > 0 ? `give ${codes(this.names, "or")} to` : "be imported by";
          return barred.length > 0 ? `${who(subject, unit)} may not ${what} ${someCodes(barred, "or")}.` : [];
        }),
    };
  }

  private moduleBan(subject: string, exempt: readonly Unit[] = []): string[] {
    const { options, project } = this;
    const lines = withoutUnits(project, options.forbidden_modules, exempt);
    if (lines.every(isNegated)) return [];
    const reach = options.through_projects ? ", nor a project that depends on it" : evenIndirectly(options);
    return [`${this.mayNotImport(subject)}${listOf(project, lines, "or")}${reach}.`];
  }

  private specifierBan(subject: string): string[] {
    const specifiers = this.options.forbidden_specifiers;
    if (specifiers.length === 0) return [];
    const forms = this.options.import_forms ? `, by ${codes(this.options.import_forms, "or")}` : "";
    return [`${this.mayNotImport(subject)}anything written as ${codes(specifiers, "or")}${forms}.`];
  }

  private pathStyleBan(unit: string): string[] {
    return [
      ...(this.options.allow_relative_imports_out ? [] : [`No relative import may lead out of ${unit}.`]),
      ...(this.options.allow_self_imports_by_name
        ? []
        : [`An import that stays inside ${unit} must be relative.`]),
    ];
  }

  private mayNotImport(subject: string): string {
    const { names } = this;
    return `${subject} may not import ${names.length > 0 ? `${codes(names, "or")} from ` : ""}`;
  }
}

function areApart(source: Unit, target: Unit): boolean {
  return !contains(source, target) && !contains(target, source);
}

/**
 * Warns if a pattern such as `**\/*.spec` matches files inside a source, where it is not checked. A pattern for a
 * place, such as `features/{a,b}/internal`, gets no warning, since it is meant for the other features.
 */
function skippedInside(line: string, targets: readonly Unit[], sources: readonly Unit[]): Diagnostic[] {
  const { body, wildcard, dotted } = parseExpression(line);
  const last = body.split(dotted ? "." : "/").at(-1) ?? "";
  const goesByName = wildcard && /[^*]/.test(last) && (body.includes("**") || last.includes("*"));
  if (!goesByName) return [];
  for (const source of sources) {
    const own = parseExpression(source.expression);
    if (own.wildcard && body.startsWith(own.body + (dotted ? "." : "/"))) continue;
    const skipped = targets.find((target) => contains(source, target) && !contains(target, source));
    if (!skipped) continue;
    const message = `'${line}' is not checked inside ${source.name}, which holds ${skipped.name}. Add '!${line}' to source_modules to check it there, or '!${source.name}' to forbidden_modules to allow it.`;
    return [
      {
        code: "skipped-inside-source",
        message,
        severity: "warning",
        option: "forbidden_modules",
        item: line,
      },
    ];
  }
  return [];
}

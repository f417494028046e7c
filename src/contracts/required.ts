import { compareText, reachableFrom } from "../base/collections.js";
import { existingModule, fields } from "../config/fields/fields.js";
import type { ImportGraph } from "../graph/types.js";
import { isDeclarationFile } from "../scan/source-files.js";
import { isNegated } from "../select/expression.js";
import type { Unit } from "../select/project.js";
import { importsBy, importsInto, isImportOf, modulesOf, unionOf } from "../select/units.js";
import { BuiltInContract } from "./kit/built-in-contract.js";
import type { Violation, ViolationsResult } from "./kit/contract.js";
import {
  listOf,
  overlaps,
  type PathRules,
  shownName,
  type Subject,
  type Summary,
} from "./kit/description.js";
import { nothingToCheck, unscannedProblems } from "./kit/option-problems.js";

/** Each file of the sources imports something of each required line. */
export class Required extends BuiltInContract<typeof Required.fields> {
  static fields = {
    source_modules: fields.list(existingModule, { description: "The modules whose files are checked." }),
    required_modules: fields.list(fields.moduleExpression(), {
      description: "Each file must import something of each item, so `src/{auth,guest}` gives a choice.",
    }),
    allow_indirect_imports: fields.boolean({
      default: false,
      description: "An import through other files is enough.",
    }),
  };

  check(graph: ImportGraph): ViolationsResult {
    const { source_modules } = this.options;
    const sources = this.project.selectUnits(source_modules);
    const requirements = this.requirements();
    const problems = unscannedProblems(this.project, "source_modules", source_modules, sources);
    if (requirements.length === 0)
      problems.push(nothingToCheck("It has only '!' items.", "required_modules"));
    for (const requirement of problems.length > 0 ? [] : requirements) {
      if (sources.length === 0 || this.findMissingImports(sources, requirement, new Set()).length > 0)
        continue;
      const reason = `Every source file lies in '${requirement.expression}' or only declares types, so none has to import it. Narrow one of the two.`;
      problems.push(nothingToCheck(reason, "required_modules", requirement.expression));
    }
    const violations = requirements.flatMap((requirement) =>
      this.findMissingImports(sources, requirement, this.importersOf(graph, requirement)),
    );
    return { violations, problems };
  }

  protected findMissingImports(
    sources: readonly Unit[],
    requirement: Unit,
    importers: ReadonlySet<string>,
  ): Violation[] {
    const required = shownName(this.project, requirement.expression);
    const how = this.options.allow_indirect_imports ? ", even indirectly" : "";
    return [...modulesOf(sources)].sort(compareText).flatMap((name) => {
      const { file, scanned } = this.project.moduleInfo(name) ?? {};
      if (
        !scanned ||
        file === undefined ||
        isDeclarationFile(file) ||
        importers.has(name) ||
        requirement.modules.has(name)
      )
        return [];
      return {
        message: `${name} does not import ${required}${how}`,
        heading: `These files must import ${required}, but do not${how}:`,
        label: name,
        // The key has the expression as written, since a package gets its name in the graph only once something
        // imports it.
        key: `${name} (lacks ${requirement.expression})`,
        file,
      };
    });
  }

  summarise(): Summary {
    const { source_modules } = this.options;
    return {
      blocks: [
        `Each file of ${listOf(this.project, source_modules, "and")} must ${this.inWords(this.requirements())}`,
      ],
    };
  }

  rulesFor(subject: Subject): PathRules {
    if (!overlaps(subject, { modules: modulesOf(this.project.selectUnits(this.options.source_modules)) }))
      return {};
    if (subject.file === undefined) return { own: this.summarise().blocks };
    const requirements = this.requirements().filter((requirement) => !overlaps(subject, requirement));
    return requirements.length > 0 && !isDeclarationFile(subject.file)
      ? { own: [`It must ${this.inWords(requirements)}`] }
      : {};
  }

  /** One unit for each line of `required_modules`, holding all that the line selects. */
  private requirements(): Unit[] {
    const lines = this.options.required_modules;
    return lines
      .filter((line) => !isNegated(line))
      .map((line) => ({
        name: line,
        expression: line,
        ...unionOf(this.project.selectUnits([line, ...lines.filter(isNegated)])),
      }));
  }

  private importersOf(graph: ImportGraph, requirement: Unit): Set<string> {
    const direct = importsInto(graph, requirement.modules).filter((details) =>
      isImportOf(requirement, details),
    );
    const importers = new Set(direct.map(({ importer }) => importer));
    // Under `follow_reexports`, an import of a barrel leads past it.
    const passesThrough = (importer: string): boolean =>
      importsBy(graph, importer).some(({ via }) => via?.[0] && requirement.modules.has(via[0].imported));
    for (const { importer } of importsInto(this.project.unfilteredGraph, requirement.modules, (name) =>
      importers.has(name),
    ))
      if (passesThrough(importer)) importers.add(importer);
    if (!this.options.allow_indirect_imports) return importers;
    return reachableFrom(importers, (name) => graph.findModulesThatDirectlyImport(name));
  }

  private inWords(requirements: readonly Unit[]): string {
    const { required_modules, allow_indirect_imports } = this.options;
    const lines = [
      ...requirements.map(({ expression }) => expression),
      ...required_modules.filter(isNegated),
    ];
    return `import ${listOf(this.project, lines, "and")}${allow_indirect_imports ? ", directly or through other files" : " directly"}.`;
  }
}

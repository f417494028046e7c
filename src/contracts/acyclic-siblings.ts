import type { Diagnostic } from "../base/diagnostic.js";
import { entry, reachableFrom } from "../base/collections.js";
import { code } from "../base/markdown.js";
import { countOf } from "../base/wording.js";
import { existingModule, fields } from "../config/fields/fields.js";
import { isWithin, isWithinAny } from "../graph/hierarchy.js";
import type { ImportGraph, SiblingDependency } from "../graph/types.js";
import { parseExpression, takenOutBy } from "../select/expression.js";
import { BuiltInContract } from "./kit/built-in-contract.js";
import type { ViolationsResult } from "./kit/contract.js";
import { type CycleGroup, cycleViolations } from "./kit/cycle-violations.js";
import { listOf, type PathRules, ruledOutToday, type Subject, type Summary } from "./kit/description.js";
import { hasFaultyLine, nothingToCheck } from "./kit/option-problems.js";

/** The children of each ancestor, and theirs in turn, may not depend on each other in a cycle. */
export class AcyclicSiblings extends BuiltInContract<typeof AcyclicSiblings.fields> {
  static fields = {
    ancestors: fields.list(existingModule, { description: "The folders to start from." }),
    depth: fields.integer({
      default: 10,
      minimum: 0,
      description: "How many levels to go down. With 0, only the ancestors' children are checked.",
    }),
    skip_descendants: fields.list(existingModule, {
      default: [],
      description: "Folders not to look inside. They still count in their parent's check.",
    }),
  };

  check(graph: ImportGraph): ViolationsResult {
    const ancestors = this.project.select(this.options.ancestors);
    const skipped = this.project.select(this.options.skip_descendants);
    const parents = this.findParents(graph, ancestors, skipped);
    return {
      ...cycleViolations(parents.map((parent) => cyclesAmongChildren(graph, parent))),
      problems: this.findProblems(ancestors, skipped, parents),
    };
  }

  private findParents(
    graph: ImportGraph,
    ancestors: ReadonlySet<string>,
    skipped: ReadonlySet<string>,
  ): string[] {
    const takenOut = this.project.select(takenOutBy(this.options.ancestors));
    const parents = new Set<string>();
    let level = [...ancestors];
    for (let depth = 0; depth <= this.options.depth && level.length > 0; depth++) {
      const next: string[] = [];
      for (const parent of level) {
        for (const child of graph.findChildren(parent)) {
          parents.add(parent);
          const isFolder = this.project.moduleInfo(child)?.kind !== "file";
          if (isFolder && !skipped.has(child) && !takenOut.has(child)) next.push(child);
        }
      }
      level = next;
    }
    return [...parents].sort();
  }

  private findProblems(
    ancestors: ReadonlySet<string>,
    skipped: ReadonlySet<string>,
    parents: readonly string[],
  ): Diagnostic[] {
    const option = "skip_descendants";
    // One that a wildcard happens to select stays an ancestor, as in Python's import-linter.
    const plainly = (lines: readonly string[], others: readonly string[]): ReadonlySet<string> =>
      this.project.select(lines.filter((line) => !parseExpression(line).wildcard || others.includes(line)));
    const named = plainly(this.options.ancestors, this.options.skip_descendants);
    const namedSkips = plainly(this.options.skip_descendants, this.options.ancestors);
    const isInside = isWithinAny([...ancestors]);
    const skipsAny = [...skipped].some(isInside);
    const problems = [...skipped].flatMap((name): Diagnostic[] => {
      if (named.has(name) && namedSkips.has(name)) {
        return [
          {
            message: `Cannot skip '${name}' as it is also an ancestor. Remove it from one list.`,
            severity: "error",
            option,
            item: name,
          },
        ];
      }
      // A wildcard that skips something may match more besides.
      return !isInside(name) && ancestors.size > 0 && (namedSkips.has(name) || !skipsAny)
        ? [
            {
              message: `'${name}' lies in none of the ancestors, so skipping it does nothing.`,
              severity: "warning",
              option,
              item: name,
            },
          ]
        : [];
    });
    if (parents.length === 0 && !hasFaultyLine(this.project, this.options.ancestors)) {
      problems.push(
        nothingToCheck("No ancestor has children, so there is nothing to check. Name a folder.", "ancestors"),
      );
    }
    return problems;
  }

  summarise(): Summary {
    const { project } = this;
    const { ancestors, depth, skip_descendants } = this.options;
    const rule = `The children of ${listOf(project, ancestors, "and")} may not depend on each other in a cycle.`;
    const skipped =
      skip_descendants.length > 0 ? `, but not inside ${listOf(project, skip_descendants, "or")}` : "";
    return {
      blocks: [
        depth === 0 ? rule : `${rule} The same holds inside them, ${countOf(depth, "level")} down${skipped}.`,
      ],
    };
  }

  rulesFor(subject: Subject, graph: () => ImportGraph): PathRules {
    const { options, project } = this;
    const parents = this.findParents(
      graph(),
      project.select(options.ancestors),
      project.select(options.skip_descendants),
    );
    const around = parents.filter((parent) => parent !== subject.name && isWithin(subject.name, parent));
    const own = around.flatMap((parent) => {
      const siblings = [...graph().findChildren(parent)];
      const child = siblings.find((name) => isWithin(subject.name, name));
      if (child === undefined || siblings.length < 2) return [];
      const today = ruledOutToday(siblingsDependingOn(child, siblings, graph()));
      return `It may not import a child of ${code(parent)} that depends on ${child === subject.name ? "it" : code(child)}, as that closes a cycle.${today}`;
    });
    const isParent = subject.file === undefined && parents.some((parent) => isWithin(parent, subject.name));
    return { own: isParent ? [...own, ...this.summarise().blocks] : own };
  }
}

function cyclesAmongChildren(graph: ImportGraph, parent: string): CycleGroup<SiblingDependency> {
  const dependencies = graph.findSiblingCycles(parent);
  const labels = new Map<SiblingDependency, { label: string }>();
  const describe = (each: SiblingDependency): { label: string } =>
    entry(labels, each, () => ({ label: labelOf(parent, each) }));
  return {
    between: "groups of files",
    folder: parent,
    dependencies,
    findCuts: () => dependencies.filter(({ isCut }) => isCut),
    importsOf: ({ imports }) => imports,
    knotOf: ({ knot }) => knot,
    cutsHeading: ({ length }) =>
      `No cycles are allowed in ${parent}.\nIt could be made acyclic by removing ${countOf(length, "dependency", "dependencies")}:`,
    closedBy: () => `a cycle in ${parent}`,
    describeCut: describe,
    describeDependency: describe,
  };
}

function labelOf(parent: string, { importer, imported, imports }: SiblingDependency): string {
  const relative = (child: string): string => (parent === "." ? child : `.${child.slice(parent.length + 1)}`);
  return `${relative(importer)} -> ${relative(imported)} (${countOf(imports.length, "import")})`;
}

function siblingsDependingOn(child: string, siblings: readonly string[], graph: ImportGraph): string[] {
  const contents = new Map(siblings.map((name) => [name, [name, ...graph.findDescendants(name)]]));
  const holders = new Map(
    [...contents].flatMap(([name, modules]) => modules.map((module) => [module, name])),
  );
  const reached = reachableFrom([child], (sibling) =>
    (contents.get(sibling) ?? []).flatMap((module) =>
      Array.from(graph.findModulesThatDirectlyImport(module), (importer) => holders.get(importer) ?? child),
    ),
  );
  return [...reached].slice(1).sort();
}

import { at, entry, reachableFrom } from "../base/collections.js";
import type { Diagnostic } from "../base/diagnostic.js";
import { code } from "../base/markdown.js";
import { countOf } from "../base/wording.js";
import { existingModule, fields } from "../config/fields/fields.js";
import type { ImportDetails, ImportGraph, Knot, ModulePair } from "../graph/types.js";
import { isNegated, isTag } from "../select/expression.js";
import type { Unit } from "../select/project.js";
import { modulesOf } from "../select/units.js";
import { crashViolations } from "./acyclic-crashes.js";
import { checkUnitCycles, unitsDependingOn } from "./acyclic-units.js";
import { BuiltInContract } from "./kit/built-in-contract.js";
import type { ViolationsResult } from "./kit/contract.js";
import { type CycleGroup, cycleViolations } from "./kit/cycle-violations.js";
import {
  listOf,
  overlaps,
  type PathRules,
  ruledOutToday,
  type Subject,
  type Summary,
} from "./kit/description.js";
import { hasFaultyLine, nothingToCheck, unscannedProblems } from "./kit/option-problems.js";

const MAX_NAMES_IN_A_CYCLE = 12;
/** To show a long cycle with each of its imports would cost its square, so only a knot's first cuts show one. */
const MAX_IMPORTS_IN_A_CYCLE = 50;
const CUTS_WITH_ANY_CYCLE = 10;
const LONG_CYCLES = `Where an import stands alone, its cycle has more than ${MAX_IMPORTS_IN_A_CYCLE} imports.`;

/** The files of the modules, or the modules as wholes, may not import each other in a cycle. */
export class Acyclic extends BuiltInContract<typeof Acyclic.fields> {
  static fields = {
    modules: fields.list(existingModule, {
      description: "The modules to check. A cycle that leaves them is not reported.",
    }),
    between: fields.enum(["files", "units"], {
      required: false,
      description:
        "With `units`, each selected module counts as one. The default is `units` for a list of tags, and otherwise `files`.",
    }),
    allow_harmless_cycles: fields.boolean({
      default: false,
      description: "Reports only the cycles that can crash while the files load.",
    }),
  };

  /** Tags stand for projects, and a cycle between those is what is usually meant. */
  private readonly isBetweenUnits = this.options.between
    ? this.options.between === "units"
    : this.options.modules.every((line) => isNegated(line) || isTag(line));

  check(graph: ImportGraph): ViolationsResult {
    const units = this.project.selectUnits(this.options.modules);
    if (this.options.allow_harmless_cycles) return this.checkCrashes(graph, units);
    if (this.isBetweenUnits)
      return { ...checkUnitCycles(graph, units), problems: this.findUnitProblems(units) };
    const knots = graph.findKnots(modulesOf(units)).toSorted((a, b) => b.modules.length - a.modules.length);
    return {
      ...cycleViolations(knots.map((knot) => cyclesOfKnot(graph, knot))),
      problems: unscannedProblems(this.project, "modules", this.options.modules, units),
    };
  }

  private checkCrashes(graph: ImportGraph, units: readonly Unit[]): ViolationsResult {
    const { project, options, isBetweenUnits } = this;
    const isReported = (cycle: readonly string[]): boolean =>
      !isBetweenUnits || !units.some(({ modules }) => cycle.every((name) => modules.has(name)));
    return {
      violations: graph
        .findKnots(modulesOf(units))
        .flatMap((knot) => crashViolations(graph, project, knot, isReported)),
      problems: isBetweenUnits
        ? this.findUnitProblems(units)
        : unscannedProblems(project, "modules", options.modules, units),
    };
  }

  private findUnitProblems(units: readonly Unit[]): Diagnostic[] {
    if (units.length > 1 || hasFaultyLine(this.project, this.options.modules)) return [];
    const message = "A cycle between units needs two or more. List more, or set 'between = files'.";
    return [nothingToCheck(message, "modules")];
  }

  summarise(): Summary {
    const { options, project } = this;
    const cycle = options.allow_harmless_cycles ? "a cycle that can crash while they load" : "a cycle";
    if (this.isBetweenUnits)
      return {
        blocks: [
          `The units of ${listOf(project, options.modules, "and")} may not depend on each other in ${cycle}.`,
        ],
      };
    return {
      blocks: [
        `The files of ${listOf(project, options.modules, "and")} may not import each other in ${cycle}.`,
      ],
    };
  }

  rulesFor(subject: Subject, graph: () => ImportGraph): PathRules {
    const { options, project } = this;
    const units = project.selectUnits(options.modules);
    if (options.allow_harmless_cycles)
      return units.some((each) => overlaps(subject, each)) ? { own: this.summarise().blocks } : {};
    if (this.isBetweenUnits) {
      const [unit, another] = units.filter((each) => overlaps(subject, each));
      if (!unit || another) return unit ? { own: this.summarise().blocks } : {};
      const rule = `It may not import a unit of ${listOf(project, options.modules, "or")} that depends on ${code(unit.name)}, as that closes a cycle.`;
      return { own: [rule + ruledOutToday(unitsDependingOn(graph(), units, unit))] };
    }
    const modules = modulesOf(units);
    if (!overlaps(subject, { modules })) return {};
    if (subject.file === undefined) return { own: this.summarise().blocks };
    const reached = reachableFrom([subject.name], (name) =>
      [...graph().findModulesThatDirectlyImport(name)].filter((importer) => modules.has(importer)),
    );
    const rule = `It may not import a file of ${listOf(project, options.modules, "or")} that imports it, even indirectly.`;
    return { own: [rule + ruledOutToday([...reached].slice(1))] };
  }
}

function cyclesOfKnot(graph: ImportGraph, knot: Knot): CycleGroup<ModulePair> {
  const size = countOf(knot.modules.length, "file");
  const importsOf = ({ importer, imported }: ModulePair): readonly ImportDetails[] =>
    graph.getImportDetails(importer, imported);
  const cycles = new Map<ModulePair, readonly string[]>();
  const cycleThrough = (cut: ModulePair): readonly string[] =>
    entry(cycles, cut, () => knot.cycleThrough(cut));
  return {
    between: "files",
    dependencies: knot.dependencies,
    findCuts: () => knot.cuts,
    importsOf,
    knotOf: () => at(knot.modules, 0),
    cutsHeading(cuts) {
      // Every cycle has a cut on it, so the shortest of these is the knot's shortest.
      const shortest = cuts.map(cycleThrough).reduce((a, b) => (b.length < a.length ? b : a));
      return [
        `No cycles are allowed, but there is a knot of ${size}.`,
        `Its shortest cycle is ${abridge(shortest)}.`,
        `It could be untied by removing ${countOf(cuts.flatMap(importsOf).length, "import")}:`,
      ].join("\n");
    },
    closedBy: () => `a cycle in a knot of ${size}`,
    describeCut(cut, details, index) {
      const cycle = cycleThrough(cut);
      const isShown = index < CUTS_WITH_ANY_CYCLE || cycle.length - 1 <= MAX_IMPORTS_IN_A_CYCLE;
      return isShown ? { imports: [details, ...linksOf(graph, cycle.slice(1))] } : { footnote: LONG_CYCLES };
    },
    describeDependency(pair) {
      const cycle = knot.cycleThrough(pair, MAX_IMPORTS_IN_A_CYCLE);
      if (cycle.length > 0) return { imports: linksOf(graph, cycle) };
      return { imports: importsOf(pair).slice(0, 1), footnote: LONG_CYCLES };
    },
  };
}

function linksOf(graph: ImportGraph, path: readonly string[]): ImportDetails[] {
  return path.slice(1).map((imported, index) => at(graph.getImportDetails(at(path, index), imported), 0));
}

function abridge(cycle: readonly string[]): string {
  const skipped = cycle.length - MAX_NAMES_IN_A_CYCLE;
  return (skipped > 1 ? cycle.toSpliced(MAX_NAMES_IN_A_CYCLE - 1, skipped, `(${skipped} more)`) : cycle).join(
    " -> ",
  );
}

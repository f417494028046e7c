import { at, compareText, entry, groupBy, once, reachableFrom } from "../base/collections.js";
import { pairKey } from "../base/report.js";
import { countOf } from "../base/wording.js";
import { type Arc, Digraph, findComponents } from "../graph/digraph.js";
import { findFeedbackArcs } from "../graph/feedback-arcs.js";
import type { ImportGraph, ModulePair } from "../graph/types.js";
import type { Unit } from "../select/project.js";
import type { ViolationsResult } from "./kit/contract.js";
import { type CycleGroup, cycleViolations } from "./kit/cycle-violations.js";

/** The imports from one unit into another. `from` and `to` are the units' indexes, and the pair has their names. */
interface UnitDependency extends Arc, ModulePair {
  readonly pairs: readonly ModulePair[];
}

/** Cycles between whole units, such as projects, whether or not their files form one. */
export function checkUnitCycles(graph: ImportGraph, units: readonly Unit[]): ViolationsResult {
  const dependencies = dependenciesBetween(graph, units);
  const successors = units.map((): number[] => []);
  for (const { from, to } of dependencies) at(successors, from).push(to);
  const knotOf = findComponents(successors);
  const onCycles = dependencies
    .filter(({ from, to }) => knotOf[from] === knotOf[to])
    .map((each) => ({ ...each, preference: graph.cutPreferenceOf(each.pairs) }));
  const cuts = once((): ReadonlySet<UnitDependency> => findFeedbackArcs(units.length, onCycles));
  const digraph = new Digraph(units.length, onCycles);

  const nameOf = (unit: number): string => at(units, unit).name;
  const cycleThrough = ({ from, to }: Arc): string =>
    [from, ...(digraph.shortestPath(to, from) ?? [])].map(nameOf).join(" -> ");
  const knots = groupBy(onCycles, ({ from }) => nameOf(at(knotOf, from)));
  return cycleViolations(
    Array.from(knots, ([name, knot]): CycleGroup<UnitDependency> => ({
      between: "groups of files",
      dependencies: knot,
      findCuts: () => knot.filter((each) => cuts().has(each)),
      importsOf: ({ pairs }) =>
        pairs.flatMap(({ importer, imported }) => graph.getImportDetails(importer, imported)),
      knotOf: () => name,
      cutsHeading: ({ length }) =>
        `No cycles are allowed, but ${new Set(knot.map(({ from }) => from)).size} units depend on each other.\n` +
        `They could be untied by removing ${countOf(length, "dependency", "dependencies")}:`,
      closedBy: (cut) => `the cycle ${cycleThrough(cut)}`,
      describeCut: (cut) => ({ label: `${pairKey(cut)}, which closes ${cycleThrough(cut)}` }),
      describeDependency: (dependency) => ({ label: cycleThrough(dependency) }),
    })),
  );
}

/** The names of the units that depend on this one, even through others. */
export function unitsDependingOn(graph: ImportGraph, units: readonly Unit[], unit: Unit): string[] {
  const byTarget = groupBy(dependenciesBetween(graph, units), ({ to }) => to);
  const reached = reachableFrom([units.indexOf(unit)], (to) => byTarget.get(to)?.map(({ from }) => from));
  return [...reached]
    .slice(1)
    .map((index) => at(units, index).name)
    .sort(compareText);
}

/** Where units are nested, a module belongs to the narrowest. */
function dependenciesBetween(graph: ImportGraph, units: readonly Unit[]): UnitDependency[] {
  const owners = new Map<string, number>();
  const widestFirst = [...units.entries()].sort(([, a], [, b]) => b.modules.size - a.modules.size);
  for (const [index, { modules }] of widestFirst) for (const name of modules) owners.set(name, index);

  const found = new Map<number, { from: number; to: number; pairs: ModulePair[] }>();
  for (const [importer, from] of owners) {
    for (const imported of graph.findModulesDirectlyImportedBy(importer)) {
      const to = owners.get(imported);
      if (to === undefined || to === from) continue;
      entry(found, from * units.length + to, () => ({ from, to, pairs: [] })).pairs.push({
        importer,
        imported,
      });
    }
  }
  return [...found]
    .sort(([a], [b]) => a - b)
    .map(([, { from, to, pairs }]) => {
      const [importer, imported] = [at(units, from).name, at(units, to).name];
      return { from, to, importer, imported, pairs, weight: pairs.length };
    });
}

import { at, compareText, entry, groupBy } from "../base/collections.js";
import { countOf } from "../base/wording.js";
import { type Arc, Digraph, findComponents } from "../graph/digraph.js";
import { findFeedbackArcs } from "../graph/feedback-arcs.js";
import type { ImportDetails, ImportGraph, ModulePair } from "../graph/types.js";
import type { Unit } from "../select/project.js";
import type { Violation, ViolationsResult } from "./kit/contract.js";

/** The imports from one unit into another, which are known by their places in the list. */
interface UnitDependency extends Arc {
  readonly pairs: readonly ModulePair[];
}

/** Cycles between whole units, such as projects, whether or not their files form one. */
export function checkUnitCycles(graph: ImportGraph, units: readonly Unit[]): ViolationsResult {
  const dependencies = dependenciesBetween(graph, units);
  const successors = units.map((): number[] => []);
  for (const { from, to } of dependencies) at(successors, from).push(to);
  const knotOf = findComponents(successors);
  const onCycles = dependencies.filter(({ from, to }) => knotOf[from] === knotOf[to]);
  const cuts = findFeedbackArcs(units.length, onCycles);
  const digraph = new Digraph(units.length, onCycles);

  const nameOf = (unit: number): string => at(units, unit).name;
  const labelOf = ({ from, to }: Arc): string => `${nameOf(from)} -> ${nameOf(to)}`;
  const cycleThrough = ({ from, to }: Arc): string =>
    [from, ...(digraph.shortestPath(to, from) ?? [])].map(nameOf).join(" -> ");
  const importsOf = ({ pairs }: UnitDependency): ImportDetails[] =>
    pairs.flatMap(({ importer, imported }) => graph.getImportDetails(importer, imported));

  const knots = [...groupBy(onCycles, ({ from }) => nameOf(at(knotOf, from)))];
  const violations = knots.flatMap(([cause, knot]) => {
    const ownCuts = knot.filter((each) => cuts.has(each));
    const size = new Set(knot.map(({ from }) => from)).size;
    const heading = `No cycles are allowed, but ${size} units depend on each other.\nThey could be untied by removing ${countOf(ownCuts.length, "dependency", "dependencies")}:`;
    return ownCuts.flatMap((cut) => {
      const cycle = cycleThrough(cut);
      const message = `${nameOf(cut.from)} depends on ${nameOf(cut.to)}, which closes the cycle ${cycle}`;
      const label = `${labelOf(cut)}, which closes ${cycle}`;
      return importsOf(cut).map((details): Violation => ({
        message,
        heading,
        label,
        cause,
        target: nameOf(cut.to),
        imports: [details],
      }));
    });
  });
  // Most are in the baseline already, so what only a report needs is worked out on demand.
  const baselineItems = knots.flatMap(([cause, knot]) =>
    knot.map((dependency): Violation => ({
      key: labelOf(dependency),
      message: `${nameOf(dependency.from)} depends on ${nameOf(dependency.to)}, which lies on a cycle`,
      heading: "No cycles are allowed, but each of these dependencies lies on one:",
      footnote:
        "To break the cycles elsewhere, 'lint-imports --no-baseline' shows the few dependencies to cut.",
      cause,
      get label() {
        return cycleThrough(dependency);
      },
      get imports() {
        return importsOf(dependency);
      },
    })),
  );
  return { violations, baselineItems };
}

/** The names of the units that depend on this one, even through others. */
export function unitsDependingOn(graph: ImportGraph, units: readonly Unit[], unit: Unit): string[] {
  const byTarget = groupBy(dependenciesBetween(graph, units), ({ to }) => to);
  const reached = new Set([units.indexOf(unit)]);
  for (const to of reached) for (const { from } of byTarget.get(to) ?? []) reached.add(from);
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
  return [...found].sort(([a], [b]) => a - b).map(([, each]) => ({ ...each, weight: each.pairs.length }));
}

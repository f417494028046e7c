import { at, entry, groupBy } from "../../base/collections.js";
import type { ImportDetails } from "../../graph/types.js";
import { hasWildcard } from "../../base/wildcard.js";
import type { Project, Unit } from "../../select/project.js";
import { isImportOf, modulesOf } from "../../select/units.js";
import {
  type Bindings,
  type BoundUnit,
  fillIn,
  placeholdersIn,
  placeholdersInAlternatives,
  selectBound,
} from "./placeholders.js";

/** What an expression on the right of a rule selects. */
export interface Targets {
  readonly whole: ReadonlySet<string>;
  /** Packages of which only a subpath is meant. */
  readonly partial: readonly Unit[];
}

export type TargetFinder = (expression: string, bindings: Bindings) => Targets;

/** It remembers its answers, as many units ask the same. */
export function createTargetFinder(project: Project): TargetFinder {
  const known = new Map<string, Targets>();
  const indexes = new Map<string, Map<string, BoundUnit[]>>();
  return (expression, bindings) => {
    const names = placeholdersIn(expression);
    const keyOf = (values: Bindings): string => names.map((name) => values.get(name)).join("/");
    const key = keyOf(bindings);
    return entry(known, `${expression}\0${key}`, () => {
      const filled = fillIn(expression, bindings);
      if (names.length === 0 || !hasWildcard(filled)) return toTargets(project.selectUnits(filled));
      // One search serves all units, and takes a `*` in a unit's own name for the letter that it is.
      const index = entry(indexes, expression, () =>
        groupBy(selectBound(project, expression), (each) => keyOf(each.bindings)),
      );
      // A package's subpath and one of several alternatives have no name to read the value from.
      const isIndexed =
        index.size > 0 && !index.has("*") && placeholdersInAlternatives(expression).length === 0;
      return toTargets(
        isIndexed || hasWildcard(key)
          ? (index.get(key) ?? []).map(({ unit }) => unit)
          : project.selectUnits(filled),
      );
    });
  };
}

export function toTargets(units: readonly Unit[]): Targets {
  const whole = units.filter(({ accepts }) => !accepts);
  return {
    whole: whole.length === 1 ? at(whole, 0).modules : modulesOf(whole),
    partial: units.filter(({ accepts }) => accepts),
  };
}

/** Whether some import of the module could be one of the targets. */
export function mentions({ whole, partial }: Targets, module: string): boolean {
  return whole.has(module) || partial.some(({ modules }) => modules.has(module));
}

export function holds({ whole, partial }: Targets, details: ImportDetails): boolean {
  return whole.has(details.imported) || partial.some((unit) => isImportOf(unit, details));
}

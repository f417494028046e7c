import { entry } from "../../base/collections.js";
import type { ImportDetails, ImportGraph } from "../../graph/types.js";
import type { Unit } from "../../select/project.js";
import { importsBy, isImportOf } from "../../select/units.js";
import { plainViolation } from "../kit/chain-violations.js";
import type { Violation } from "../kit/contract.js";

/** The sources' imports of a target, or of a project that depends on it by any of its files. */
export function violationsThroughProjects(
  graph: ImportGraph,
  projects: readonly Unit[],
  pairs: {
    sources: readonly Unit[];
    targets: readonly Unit[];
    isIllegal: (source: Unit, target: Unit) => boolean;
  },
): Violation[] {
  const owners = new Map(
    projects.flatMap((project) => Array.from(project.modules, (name) => [name, project] as const)),
  );
  const known = new Map<Unit, ImportDetails[]>();
  const leaving = (unit: Unit): ImportDetails[] =>
    entry(known, unit, () =>
      [...unit.modules]
        .sort()
        .flatMap((name) => importsBy(graph, name).filter(({ imported }) => !unit.modules.has(imported))),
    );
  /** For each project, the other projects that import it, each with one of those imports. */
  const dependents = new Map<Unit | undefined, Map<Unit, ImportDetails>>();
  for (const project of projects) {
    for (const details of leaving(project))
      entry(
        entry(dependents, owners.get(details.imported), () => new Map<Unit, ImportDetails>()),
        project,
        () => details,
      );
  }

  return pairs.targets.flatMap((target) => {
    // A map is iterated in the order of insertion, so this is a breadth-first search that finds shortest chains.
    const ways = new Map<Unit | undefined, ImportDetails[]>();
    for (const project of projects) {
      const last = leaving(project).find((details) => isImportOf(target, details));
      if (last) ways.set(project, [last]);
    }
    for (const [project, way] of ways)
      for (const [dependent, details] of dependents.get(project) ?? [])
        entry(ways, dependent, () => [details, ...way]);

    return pairs.sources
      .filter((source) => pairs.isIllegal(source, target))
      .flatMap((source) =>
        leaving(source).flatMap((details) => {
          const owner = owners.get(details.imported);
          const rest = isImportOf(target, details)
            ? []
            : owner === owners.get(details.importer)
              ? undefined
              : ways.get(owner);
          if (!rest || rest.some(({ importer }) => source.modules.has(importer))) return [];
          return plainViolation({ source, target, imports: [details, ...rest] });
        }),
      );
  });
}

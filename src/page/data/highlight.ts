import { at } from "../../base/collections.js";
import type { ExplorerContract, ExplorerViolation } from "./explorer-data.js";
import type { Place } from "../place.js";
import type { Level, Link } from "./level.js";
import type { Project } from "./project.js";

/** What is picked, as far as this folder shows it. */
export interface Highlight {
  readonly modules: ReadonlySet<number>;
  readonly links: ReadonlySet<Link>;
  /** For a chain, the numbers of the steps that each link stands for. */
  readonly steps: ReadonlyMap<Link, readonly number[]>;
}

export function pickedViolation(
  project: Project,
  place: Place,
): { contract: ExplorerContract; violation: ExplorerViolation } | undefined {
  const contract = project.data.contracts.find(({ id }) => id === place.contract);
  const violation = contract?.violations[place.violation ?? -1];
  return contract && violation && { contract, violation };
}

export function highlightOf(project: Project, level: Level, place: Place): Highlight {
  const steps = new Map<Link, number[]>();
  const linksBetween = (from: number | undefined, to: number | undefined): Link[] =>
    level.links.filter((link) => link.from === from && link.to === to);
  const among = (modules: (number | undefined)[]): Set<number> =>
    new Set(modules.filter((module): module is number => level.positions.has(module ?? -1)));

  if (place.module !== undefined) {
    const links = level.links.filter(({ from, to }) => from === place.module || to === place.module);
    return { modules: among([place.module]), links: new Set(links), steps };
  }
  if (place.from !== undefined || place.to !== undefined)
    return {
      modules: among([place.from, place.to]),
      links: new Set(linksBetween(place.from, place.to)),
      steps,
    };

  const chain = pickedViolation(project, place)?.violation.chain ?? [];
  const ends = chain.map((row) => project.endsOf(row).map((id) => at(level.standIns, id)));
  ends.forEach(([from, to], index) => {
    for (const link of linksBetween(from, to)) steps.set(link, [...(steps.get(link) ?? []), index + 1]);
  });
  return { modules: among(ends.flat()), links: new Set(steps.keys()), steps };
}

import { groupBy } from "../../base/collections.js";
import { compareStatuses } from "../../base/violation-status.js";
import type { FolderGraph, Item, Link } from "../data/folder-graph.js";
import type { Offender } from "../data/project.js";
import type { Highlight } from "../scene.js";

const MAX_BOXES = 120;
const MAX_PACKAGES = 16;
const MAX_ARROWS = 1500;
/** So few arrows can all be followed. */
const FEW_LINKS = 16;
/** With more, there is no room to lead every arrow round the boxes, or to mark each one boldly. */
export const DENSE_LINKS = 45;
const MAX_MARKED = 5;
/** A link with this share of the heaviest one's imports is never played down. */
const HEAVY_SHARE = 0.25;

/** All the items, or as many as can be read: those picked, their neighbours, the bad, then the most connected. */
export function chooseItems({ items, links }: FolderGraph, { modules, links: lit }: Highlight): Item[] {
  const scores = new Map<number, number>();
  const add = (module: number, score: number): unknown =>
    scores.set(module, (scores.get(module) ?? 0) + score);
  const scoreOf = (offenders: readonly Offender[]): number =>
    offenders.length * (offenders[0]?.status === "new" ? 1e6 : 1e3);
  for (const link of links)
    for (const end of [link.from, link.to])
      add(end, link.weight + scoreOf(link.offenders) + (lit.has(link) ? 1e11 : 0));
  for (const { module, offenders } of items) add(module, scoreOf(offenders));
  for (const module of modules) add(module, 1e15);
  const ranked = items.toSorted((a, b) => (scores.get(b.module) ?? 0) - (scores.get(a.module) ?? 0));
  const packages = ranked.filter(({ kind }) => kind === "package").slice(0, MAX_PACKAGES);
  const own = ranked.filter(({ kind }) => kind !== "package");
  const count = (most: number): number => {
    const some = new Set(own.slice(0, most).map(({ module }) => module));
    const arrows = links.filter(({ from, to }) => some.has(from) && some.has(to)).length;
    return arrows > MAX_ARROWS ? count(most - 10) : most;
  };
  const chosen = new Set([...own.slice(0, count(MAX_BOXES)), ...packages]);
  return items.filter((item) => chosen.has(item));
}

/**
 * The links to play down in a dense graph: light ones that a longer way implies, and all but the
 * worst of those that are marked. The rest give the graph its shape. Items come in dependency order.
 */
export function findMinorLinks(items: readonly Item[], links: readonly Link[]): Set<Link> {
  if (links.length <= FEW_LINKS) return new Set();
  const broken = links
    .filter(({ status }) => status)
    .sort((a, b) => compareStatuses(a.status, b.status) || b.offenders.length - a.offenders.length);
  const cuts = links.filter((link) => link.isCut && !link.status).sort((a, b) => b.weight - a.weight);
  const isDense = links.length > DENSE_LINKS;
  const minor = new Set(isDense ? [...broken.slice(MAX_MARKED), ...cuts.slice(MAX_MARKED)] : []);
  const heavy = Math.max(3, HEAVY_SHARE * Math.max(...links.map(({ weight }) => weight)));
  const leaving = groupBy(
    links.filter(({ isCut }) => !isCut),
    ({ from }) => from,
  );
  const reach = new Map<number, Set<number>>();
  for (const { module } of items.toReversed()) {
    const own = leaving.get(module) ?? [];
    const further = new Set(own.flatMap(({ to }) => [...(reach.get(to) ?? [])]));
    const heaviest = own.toSorted((a, b) => b.weight - a.weight).find(({ weight }) => weight >= 3);
    for (const link of own)
      if (further.has(link.to) && !link.status && link.weight < heavy && link !== heaviest) minor.add(link);
    reach.set(module, new Set([...further, ...own.map(({ to }) => to)]));
  }
  return minor;
}

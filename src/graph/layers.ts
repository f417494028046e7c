import type { ChainLink, ChainSearch, IllegalDependency, Layer, ModuleSet, Route } from "./types.js";
import { at, groupBy } from "../base/collections.js";
import { findIllegalChains } from "./illegal-chains.js";
import { type GraphStore, idOf } from "./store.js";

/** One line of a `layers` contract, which may name several sibling layers. */
export interface Level<Member extends ModuleSet> {
  readonly members: readonly Member[];
  /** Whether its members may not import each other. */
  readonly independent: boolean;
  /** Whether higher layers must go through it to reach lower ones. */
  readonly closed: boolean;
}

/** The search that finds every chain against an order of levels, which are given from high to low. */
export function layerSearch<Member extends ModuleSet>(
  levels: readonly Level<Member>[],
): ChainSearch<Member, Member> {
  const members = levels.flatMap((level) => level.members);
  const depths = new Map(levels.flatMap((level, depth) => level.members.map((member) => [member, depth])));
  return {
    sources: members,
    targets: members,
    // A chain through a third layer is left to that layer's own violation.
    avoiding: members,
    isIllegal(source, target) {
      const [from = 0, to = 0] = [depths.get(source), depths.get(target)];
      if (from === to) return source !== target && (levels[from]?.independent ?? false);
      return from > to || levels.slice(from + 1, to).some((level) => level.closed);
    },
  };
}

/** The illegal chains between layers, in the shape that grimp gives them. Missing layers are skipped. */
export function findIllegalDependencies(
  store: GraphStore,
  layers: readonly Layer[],
  containers: readonly string[],
): IllegalDependency[] {
  for (const container of containers) idOf(store, container);
  const prefixes = containers.length > 0 ? containers.map((container) => `${container}/`) : [""];
  return prefixes.flatMap((prefix) => {
    const levels = layers.map(withSettings).map(({ modules, independent = true, closed = false }) => ({
      independent,
      closed,
      members: Array.from(modules, (tail) => ({
        name: prefix + tail,
        modules: new Set(store.hierarchy.packageOf(prefix + tail)),
      })),
    }));
    const chains = findIllegalChains(store, layerSearch(levels));
    const byPair = groupBy(chains, ({ source, target }) => `${source.name}\0${target.name}`);
    return Array.from(byPair.values(), (group) => ({
      importer: at(group, 0).source.name,
      imported: at(group, 0).target.name,
      routes: routesOf(group.map(({ imports }) => imports)),
    }));
  });
}

function withSettings(layer: Layer): Extract<Layer, { modules: unknown }> {
  if (typeof layer === "string") return { modules: [layer] };
  return "modules" in layer ? layer : { modules: layer };
}

function routesOf(chains: readonly (readonly ChainLink[])[]): Set<Route> {
  const middleOf = (chain: readonly ChainLink[]): string[] => chain.slice(1).map(({ importer }) => importer);
  const byMiddle = groupBy(chains, (chain) => {
    const { importer, imported } = at(chain, 0);
    return JSON.stringify(chain.length > 1 ? middleOf(chain) : { importer, imported });
  });
  return new Set(
    Array.from(byMiddle.values(), (group) => ({
      heads: new Set(group.map((chain) => at(chain, 0).importer)),
      middle: middleOf(at(group, 0)),
      tails: new Set(group.map((chain) => at(chain, chain.length - 1).imported)),
    })),
  );
}

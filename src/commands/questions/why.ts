// This folder answers questions about the graph: `why` here, `report` in `module-report.ts` and `map` in
// `map.ts`.

import { at, groupBy } from "../../base/collections.js";
import type { ImportLevel } from "../../config/settings.js";
import { findIllegalChains } from "../../graph/illegal-chains.js";
import { type GraphStore, importsFrom } from "../../graph/store.js";
import type { ImportDetails, ModuleSet } from "../../graph/types.js";
import type { ImportChain, Explanation } from "../../formats/text/answers.js";
import { contains } from "../../select/units.js";
import { selectArgument } from "../kit/arguments.js";
import { checkedImports } from "../../engine/views/checked-imports.js";
import type { Session } from "../../engine/session.js";

export function explainDependency(
  session: Session,
  from: string,
  to: string,
  imports?: ImportLevel,
): Explanation {
  const source = selectArgument(session, from);
  const target = selectArgument(session, to, { mayBeUnused: true });
  const names = { from: source.name, to: target.name };
  if (target.modules.size === 0) return { ...names, chains: [], nearMiss: "unused" };

  const store = checkedImports(session, imports);
  const chains = findChains(store, source, target);
  if (chains.length > 0) return { ...names, chains };
  if (store !== session.scan.store && findChains(session.scan.store, source, target).length > 0)
    return { ...names, chains, nearMiss: "excluded" };
  return { ...names, chains, nearMiss: findChains(store, target, source).length > 0 ? "reverse" : undefined };
}

/**
 * If the target contains the source, only the rest of the target counts. If nothing is left, the answer is the
 * cycles.
 */
function findChains(store: GraphStore, source: ModuleSet, target: ModuleSet): ImportChain[] {
  const rest = contains(target, source)
    ? { ...target, modules: new Set([...target.modules].filter((name) => !source.modules.has(name))) }
    : target;
  const chains =
    rest.modules.size === 0
      ? findCycles(store, source)
      : findIllegalChains(store, { sources: [source], targets: [rest] }).map(({ imports }) => imports);
  const byFirstLink = groupBy(chains, ([first]) => `${first.importer}\0${first.imported}`);
  return Array.from(byFirstLink.values(), (group): ImportChain => {
    const [first, ...onward] = at(group, 0);
    return [{ ...first, repeats: group.slice(1).map(([repeat]) => repeat) }, ...onward];
  }).sort((a, b) => a.length - b.length);
}

/** For each import that leaves the module, the shortest way back into it. */
function findCycles(store: GraphStore, module: ModuleSet): ImportChain[] {
  const exits = [...module.modules]
    .flatMap((name) => importsFrom(store, name))
    .filter(({ importer, imported }) => !module.modules.has(imported) || importer === imported);
  const sources = Array.from(new Set(exits.map(({ imported }) => imported)), (name) => ({
    name,
    modules: new Set([name]),
  }));
  const waysBack = new Map<string, readonly ImportDetails[]>(
    Array.from(module.modules, (name) => [name, []]),
  );
  for (const { source, imports } of findIllegalChains(store, { sources, targets: [module] })) {
    if (imports.length < (waysBack.get(source.name)?.length ?? Infinity)) waysBack.set(source.name, imports);
  }
  return exits.flatMap((exit): ImportChain[] => {
    const back = waysBack.get(exit.imported);
    return back ? [[exit, ...back]] : [];
  });
}

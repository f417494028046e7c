/**
 * The graph of a built-in contract under `imports = runtime` or `eager`. Telling whether an import is erased may
 * take a parse, so each query starts from the imports as written, and looks only at those that its answer rests on.
 */
import { at, once } from "../../base/collections.js";
import { rowsOnSiblingCycles } from "../../graph/cycles.js";
import { findComponents } from "../../graph/digraph.js";
import { findIllegalChains } from "../../graph/illegal-chains.js";
import type { Graph } from "../../graph/import-graph.js";
import { findDownstream } from "../../graph/reach.js";
import { type GraphStore, idsOf, importAt, importedAt, rowsFrom } from "../../graph/store.js";
import type { ChainSearch, ModuleSet } from "../../graph/types.js";
import { filterRows, type ImportFilter } from "./checked-imports.js";

/** The answers to these do not depend on which imports count. */
const UNFILTERED = new Set<string | symbol>([
  "modules",
  "findChildren",
  "findDescendants",
  "findMatchingModules",
]);

export function createFilteredGraph(
  store: GraphStore,
  counts: ImportFilter,
  graphOf: (store: GraphStore) => Graph,
): Graph {
  const written = graphOf(store);
  const whole = once(() => graphOf(filterRows(store, counts)));
  const forSiblings = once(() => graphOf(filterRows(store, counts, rowsOnSiblingCycles(store))));
  const imports = (importer: string, imported: string): boolean =>
    written.getImportDetails(importer, imported).some(counts);
  const queries: Partial<Graph> = {
    getImportDetails: (importer, imported) => written.getImportDetails(importer, imported).filter(counts),
    findModulesDirectlyImportedBy: (module) =>
      new Set([...written.findModulesDirectlyImportedBy(module)].filter((other) => imports(module, other))),
    findModulesThatDirectlyImport: (module) =>
      new Set([...written.findModulesThatDirectlyImport(module)].filter((other) => imports(other, module))),
    findIllegalChains: (search) => {
      const rows = rowsOnChains(store, counts, search as unknown as ChainSearch<ModuleSet, ModuleSet>);
      return graphOf(filterRows(store, counts, rows)).findIllegalChains(search);
    },
    findKnots: (modules) => {
      const names = [...modules];
      return graphOf(filterRows(store, counts, rowsOnCycles(store, names))).findKnots(names);
    },
    findSiblingCycles: (module) =>
      written.findSiblingCycles(module).length > 0 ? forSiblings().findSiblingCycles(module) : [],
  };
  return new Proxy(written, {
    get(_, name) {
      if (Object.hasOwn(queries, name)) return Reflect.get(queries, name) as unknown;
      const graph = UNFILTERED.has(name) ? written : whole();
      const member: unknown = Reflect.get(graph, name);
      return typeof member === "function" ? (member.bind(graph) as unknown) : member;
    },
  });
}

/** The rows that can lie on a chain of the search. It goes no further where an import proves not to count. */
function rowsOnChains(
  store: GraphStore,
  counts: ImportFilter,
  search: ChainSearch<ModuleSet, ModuleSet>,
): number[] {
  const chains = findIllegalChains(store, search);
  if (chains.length === 0) return [];
  const idsIn = (sets: Iterable<ModuleSet>): number[] =>
    [...new Set(sets)].flatMap(({ modules }) => idsOf(store, modules));
  const targets = new Set(chains.flatMap(({ target, folded }) => folded?.targets ?? [target]));
  const leadsToTarget = findDownstream(store, idsIn(targets));
  // A chain may pass through one target on its way to another.
  const ends = new Set(idsIn([...(search.avoiding ?? []), ...(targets.size === 1 ? targets : [])]));
  const reached = new Set(
    idsOf(
      store,
      chains.map(({ imports }) => imports[0].importer),
    ),
  );
  const rows: number[] = [];
  for (const id of reached) {
    for (const row of rowsFrom(store, id)) {
      const imported = importedAt(store, row);
      if (!leadsToTarget[imported]) continue;
      rows.push(row);
      if (!search.directOnly && !ends.has(imported) && counts(importAt(store, row))) reached.add(imported);
    }
  }
  return rows;
}

function rowsOnCycles(store: GraphStore, modules: readonly string[]): number[] {
  const ids = new Set(idsOf(store, modules));
  const rowsOf = (id: number): readonly number[] => (ids.has(id) ? rowsFrom(store, id) : []);
  const components = findComponents(
    store.modules.map((_, id) => rowsOf(id).map((row) => importedAt(store, row))),
  );
  return [...ids].flatMap((id) =>
    rowsOf(id).filter((row) => at(components, importedAt(store, row)) === at(components, id)),
  );
}

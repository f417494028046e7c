import { PROJECT_ROOT } from "./hierarchy.js";
import { type GraphStore, isExternal } from "./store.js";
import type { WildcardState } from "../base/automaton.js";
import { compileModulePattern, type Wildcard } from "../base/wildcard.js";
import type { ImportGraph, ModulePair } from "./types.js";

/** The project's modules that a pattern matches. Folders that cannot match are not entered. */
export function matchProjectModules(store: GraphStore, wildcard: Wildcard, folder = PROJECT_ROOT): string[] {
  const found: string[] = [];
  const visit = (name: string, state: WildcardState): void => {
    if (state.accepting && store.ids.has(name)) found.push(name);
    const branches = store.hierarchy.branchesOf(name);
    const inside = branches.length > 0 && state.advance("/");
    if (!inside || inside.dead) return;
    for (const child of branches) visit(child, inside.advance(child.slice(name.length + 1)));
  };
  const isRoot = folder === PROJECT_ROOT;
  for (const top of [
    ...store.hierarchy.branchesOf(folder),
    ...(isRoot ? store.hierarchy.branchesOf("..") : []),
  ]) {
    visit(top, wildcard.start.advance(isRoot ? top : top.slice(folder.length + 1)));
  }
  return found;
}

export function matchModules(store: GraphStore, expression: string): string[] {
  const wildcard = compileModulePattern(expression.replace(/^\.\//, ""));
  const packages = store.modules.filter(
    (module) =>
      isExternal(module) &&
      store.ids.has(module.name) &&
      (expression === "npm:*" ? module.kind === "package" : wildcard.matches(module.name)),
  );
  return [...matchProjectModules(store, wildcard), ...packages.map(({ name }) => name)];
}

/** The direct imports that `importer -> imported` describes. `match` gives the modules that one side selects. */
export function matchingImports(
  graph: ImportGraph,
  expression: string | ModulePair,
  match: (side: string) => ReadonlySet<string>,
): ModulePair[] {
  const [from, to, extra] =
    typeof expression === "string" ? expression.split("->") : [expression.importer, expression.imported];
  if (from === undefined || to === undefined || extra !== undefined)
    throw new Error("An import expression has the form 'importer -> imported'.");
  const targets = match(to.trim());
  return [...match(from.trim())].sort().flatMap((importer) =>
    [...graph.findModulesDirectlyImportedBy(importer)]
      .filter((imported) => targets.has(imported))
      .sort()
      .map((imported) => ({ importer, imported })),
  );
}

import type { ImportGraph, Layer, ModulePair } from "../../graph/types.js";
import { entry } from "../../base/collections.js";
import { hasWildcard } from "../../base/wildcard.js";
import { matchingImports } from "../../graph/matching.js";
import type { Project } from "../../select/project.js";

type ResolveName = (name: string) => string;

/**
 * The graph for a user's code, whose queries take a module in any spelling that a configuration may use,
 * such as `shop.data`. Otherwise they would find nothing, and the contract would always be kept.
 */
export function withAnySpelling<G extends ImportGraph>(
  graph: G,
  project: Project,
  onUnknown?: (name: string) => void,
): G {
  const spellings = new Map<string, string>();
  const resolveName: ResolveName = (name) =>
    project.moduleInfo(name) || hasWildcard(name) || name.includes("->")
      ? name
      : entry(spellings, name, () => {
          const [unit, other] = name.startsWith("$") ? [] : project.selectUnits(name, { asPackages: false });
          if (!unit) onUnknown?.(name);
          // A subpath stands for only part of a package, so it is not replaced by the package's name.
          return unit && !other && !unit.accepts ? unit.name : name;
        });
  // A wildcard is first matched against the graph's own names, as those of a copy may differ from the project's.
  const match = (expression: string): ReadonlySet<string> => {
    const found = graph.findMatchingModules(resolveName(expression));
    if (found.size > 0) return found;
    return new Set(
      [...project.select(expression)].filter((name) => hasWildcard(expression) && graph.modules.has(name)),
    );
  };

  // Returns a copy whose `has` also accepts dotted names. The graph's own sets are shared with other contracts.
  const lenient = (names: ReadonlySet<unknown>): ReadonlySet<unknown> => {
    const copy = new Set(names);
    const holds = Set.prototype.has.bind(copy);
    const has = (name: unknown): boolean =>
      holds(name) || (typeof name === "string" && /^[^/]+\.[^/]+$/.test(name) && holds(resolveName(name)));
    return Object.defineProperty(copy, "has", { value: has });
  };
  let modules: ReadonlySet<unknown> | undefined;

  const special: Record<string | symbol, unknown> = {
    __proto__: null,
    findMatchingModules: match,
    findMatchingDirectImports(expression: string | ModulePair): readonly ModulePair[] {
      const found = graph.findMatchingDirectImports(expression);
      return found.length > 0 ? found : matchingImports(graph, expression, match);
    },
    findIllegalDependenciesForLayers(
      layers: readonly Layer[],
      where: Iterable<string> | { containers?: Iterable<string> } = [],
    ) {
      const containers = Array.from(Symbol.iterator in where ? where : (where.containers ?? []), resolveName);
      const resolveLayerName: ResolveName = (name) =>
        containers.length === 0
          ? resolveName(name)
          : containers.some((each) => project.moduleInfo(`${each}/${name}`))
            ? name
            : name.replaceAll(".", "/");
      return graph.findIllegalDependenciesForLayers(
        layers.map((layer) => resolveLayer(layer, resolveLayerName)),
        containers,
      );
    },
    findKnots: (modules: Iterable<string>) => graph.findKnots(Array.from(modules, resolveName)),
    copy: () => withAnySpelling(graph.copy(), project, onUnknown),
  };
  return new Proxy(graph, {
    get(target, key) {
      if (key === "modules") return (modules ??= lenient(target.modules));
      const member: unknown = Reflect.get(target, key);
      if (typeof member !== "function" || key === "constructor") return member;
      // In every other method, each text among the arguments is a module.
      return (special[key] ??= (...values: unknown[]): unknown => {
        if (key === "addModule") spellings.set(String(values[0]), String(values[0]));
        if (/^(?:add|remove|squash)/.test(String(key))) modules = undefined;
        const answer: unknown = Reflect.apply(
          member,
          target,
          values.map((value) => (typeof value === "string" ? resolveName(value) : value)),
        );
        return answer instanceof Set ? lenient(answer) : answer;
      });
    },
  });
}

function resolveLayer(layer: Layer, resolveName: ResolveName): Layer {
  if (typeof layer === "string") return resolveName(layer);
  return Symbol.iterator in layer
    ? Array.from(layer, resolveName)
    : { ...layer, modules: Array.from(layer.modules, resolveName) };
}

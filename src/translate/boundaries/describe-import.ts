import { entry } from "../../base/collections.js";
import { isPackage } from "../kit/globs.js";
import { type ConfigObject, asList, asStrings } from "../kit/values.js";
import type { Elements } from "./elements.js";
import type { ImportDescription, Entity } from "./selectors.js";

/** An import as the plug-in presents it to its selectors. */
export function describeImport(
  elements: Elements,
  importer: string,
  imported: string,
  more: ConfigObject,
): ImportDescription {
  const entityOf = (file: string): Entity => entry(elements.entities, file, () => describe(elements, file));
  const pathsAround = (file: string): string[] =>
    isPackage(file) ? [] : elements.of(file).map(({ path }) => path);
  const [from, to] = [entityOf(importer), entityOf(imported)];
  const [own, other] = [pathsAround(importer), pathsAround(imported)];
  const relationship = { to: relationshipOf(own, other), from: relationshipOf(other, own) };
  const source = asList(to.module.source).map((name) =>
    [name, ...asStrings(to.module.internalPath)].join("/"),
  );
  return { from, to, dependency: { source, nodeKind: "import", relationship, ...more } };
}

function describe(elements: Elements, file: string): Entity {
  if (isPackage(file)) {
    // The name of a made-up file in a package stands for the package itself.
    const [, kind, name = "", rest] =
      /^(\w+):\/((?:@[^/]+\/)?[^/]+)(?:\/(.+))?$/.exec(file.replace(/(?<!:)\/zq\d\.zq\d$/, "")) ?? [];
    const module =
      kind === "npm"
        ? { origin: "external", source: name }
        : { origin: "core", source: [name, `node:${name}`] };
    return {
      element: { isUnknown: true, isIgnored: false },
      file: { isUnknown: true, isIgnored: false },
      module: { ...module, internalPath: rest },
    };
  }
  const filePath = elements.relative(file);
  const [own, ...parents] = elements.of(file).map(({ descriptor, types, path, captured }) => ({
    type: types[0],
    types,
    category: descriptor.category,
    path,
    elementPath: path,
    captured,
  }));
  const fileInternalPath =
    own && (own.path === filePath ? filePath.replace(/.*\//, "") : filePath.slice(own.path.length + 1));
  const categories = elements.categoriesOf(file);
  return {
    element: {
      ...own,
      filePath,
      fileInternalPath,
      parent: parents[0],
      parents,
      isUnknown: !own,
      isIgnored: false,
    },
    file: {
      path: filePath,
      categories: categories.length > 0 ? categories : undefined,
      isUnknown: categories.length === 0,
      isIgnored: false,
    },
    module: { origin: "local" },
  };
}

/**
 * How the second element is related to the first. Each is given as its own path, then the paths of the elements
 * around it.
 */
function relationshipOf(
  [own, ...around]: readonly string[],
  [other, ...aroundOther]: readonly string[],
): string | undefined {
  if (own === undefined || other === undefined) return undefined;
  if (own === other) return "internal";
  if (aroundOther.includes(own)) return aroundOther[0] === own ? "child" : "descendant";
  if (around[0] !== undefined && around[0] === aroundOther[0]) return "sibling";
  if (around.includes(other)) return around[0] === other ? "parent" : "ancestor";
  const common = around.find((path) => aroundOther.includes(path));
  if (common === undefined) return undefined;
  if (common === aroundOther[0]) return "uncle";
  return common === around[0] ? "nephew" : undefined;
}

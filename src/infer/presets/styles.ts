// The presets of `init`. Each style lists its roles and its contracts, and roles.ts finds the folders that play them.

import { folderOf, baseName } from "../../scan/disk/paths.js";
import type { Preset } from "../choices.js";
import type { Codebase } from "../codebase.js";
import { childrenOfAll, independentChildren, layersContract, type NamedLine } from "../contracts.js";
import { featureSliced } from "./feature-sliced.js";
import { type StyleFolders, inOrderOfUse, type Style } from "./roles.js";

type Role = "presentation" | "application" | "domain" | "data" | "shared";

const ROUTES = /(?:^|\/)(?:routes|routers)$/i;

const layered: Style<Role> = {
  roles: {
    presentation:
      "presentation ui api controllers routes routers components views pages screens scenes handlers web http cli interface interfaces".split(
        " ",
      ),
    application: "application services use-cases business usecases use_cases service logic commands".split(
      " ",
    ),
    domain: "domain models entities model".split(" "),
    data: "data infrastructure persistence repositories db infra repository database dal storage store stores".split(
      " ",
    ),
    shared: "shared common utils lib util helpers".split(" "),
  },
  optional: ["shared"],
  needs: "two layers or more beside each other",
  fits: (found) => found.size - Number(found.has("shared")) >= 2,
  roleByUse: (codebase, module) => (isApiClient(codebase, module) ? "data" : undefined),
  contracts(parts, codebase) {
    const heading = {
      id: "layers",
      name: "Layered architecture",
      comment: ["From high to low: a layer may import those below it, never those above."],
    };
    // Both orders are common: the domain may call its storage, or the storage may map the domain's models.
    const middle = inOrderOfUse(codebase, parts, "domain", "data");
    const lines = [
      ...presentationLines(codebase, parts),
      ...parts.linesOf("application", ...middle, "shared"),
    ];
    return [layersContract(codebase, heading, parts.containers, lines)];
  },
};

/**
 * In a server, `api` is the outermost layer. In a front end it fetches data, which shows in the other folders
 * importing it.
 */
function isApiClient(codebase: Codebase, module: string): boolean {
  if (baseName(module) !== "api") return false;
  const others = codebase.foldersIn(folderOf(module)).filter((each) => each !== module && !ROUTES.test(each));
  return codebase.importsBetween(others, [module]) > codebase.importsBetween([module], others);
}

/** Routes stand above the controllers or components that they call, unless those import them too. */
function presentationLines(codebase: Codebase, parts: StyleFolders<Role>): NamedLine[] {
  const split = (names: readonly string[]): [string[], string[]] => [
    names.filter((name) => ROUTES.test(name)),
    names.filter((name) => !ROUTES.test(name)),
  ];
  const lines = parts.linesOf("presentation");
  const [routes, others] = split(parts.modulesOf("presentation"));
  if (routes.length === 0 || others.length === 0 || codebase.importsBetween(others, routes) > 0) return lines;
  return lines.flatMap((line) => split(line.names).map((names) => ({ ...line, names })));
}

const hexagonal: Style<"adapters" | "application" | "ports" | "domain"> = {
  roles: {
    adapters: "adapters infrastructure infra adapter presentation interfaces api ui".split(" "),
    application: "application use-cases usecases use_cases services app".split(" "),
    ports: ["ports", "port"],
    domain: ["domain", "core", "entities"],
  },
  optional: ["ports"],
  needs: "a domain with adapters or an application beside it",
  fits: (found) => found.has("domain") && (found.has("adapters") || found.has("application")),
  contracts(parts, codebase, choices) {
    const rings = {
      id: "hexagon",
      name: "Imports point inwards",
      comment: ["From the outside in. The inside names what it needs as ports, and adapters provide it."],
    };
    const apart = {
      id: "independent-adapters",
      name: "Independent adapters",
      comment: ["Adapters meet only through the application, so that each can be swapped."],
    };
    const adapters = parts.modulesOf("adapters").filter((module) => /adapters?$/i.test(module));
    return [
      layersContract(
        codebase,
        rings,
        parts.containers,
        parts.linesOf("adapters", "application", ...inOrderOfUse(codebase, parts, "ports", "domain")),
      ),
      ...independentChildren(codebase, apart, adapters, choices),
      {
        id: "pure-domain",
        name: "The domain uses no packages",
        type: "forbidden",
        comment: ["To allow one, add a line such as !zod to forbidden_modules."],
        options: {
          source_modules: codebase.expressionsForPaths(parts.modulesOf("domain")),
          forbidden_modules: ["npm:*", "node:*"],
          allow_indirect_imports: "true",
          ...codebase.tests.ignoreOptions,
        },
      },
    ];
  },
};

const ENTRY_POINTS = ["index", "public", "public-api"];

const modularMonolith: Style<"modules" | "shared"> = {
  roles: {
    modules: ["modules", "domains", "contexts", "bounded-contexts"],
    shared: "shared common kernel shared-kernel platform core lib utils".split(" "),
  },
  optional: ["shared"],
  needs: "a folder of modules",
  fits: (found) => found.has("modules"),
  contracts(parts, codebase, choices) {
    const folders = parts.modulesOf("modules");
    const modules = folders.flatMap((folder) => codebase.foldersIn(folder));
    const lines = parts.linesOf("modules", "shared");
    const above = {
      id: "layers",
      name: "Shared code knows no module",
      comment: ["Modules may import what is shared, never the other way round."],
    };
    const layers = lines.length > 1 ? [layersContract(codebase, above, parts.containers, lines)] : [];

    const entryPoints = ENTRY_POINTS.filter((name) =>
      modules.some((module) => codebase.project.select(`./${module}/${name}`).size > 0),
    );
    if (entryPoints.length === 0) {
      const comment = ["No module has an index file to be its interface, so none may import another."];
      return [
        ...layers,
        ...independentChildren(
          codebase,
          { id: "independent-modules", name: "Independent modules", comment },
          folders,
          choices,
        ),
      ];
    }
    return [
      ...layers,
      {
        id: "interfaces",
        name: "Modules are used through their entry points",
        type: "interface",
        comment: ["All else in a module is its own, and can change without notice."],
        options: {
          modules: childrenOfAll(codebase, folders, choices),
          entry_points: entryPoints.join(", "),
          ...codebase.tests.ignoreOptions,
        },
      },
      {
        id: "no-cycles",
        name: "No cycles between modules",
        type: "acyclic_siblings",
        comment: ["Two modules that need each other are one module."],
        options: {
          ancestors: codebase.expressionsForPaths(folders),
          depth: "0",
          ...codebase.tests.ignoreOptions,
        },
      },
    ];
  },
};

const features: Style<"app" | "features" | "shared"> = {
  roles: {
    app: ["app", "pages", "routes", "screens", "views"],
    features: ["features"],
    shared: "shared components hooks lib utils common ui types config stores helpers constants".split(" "),
  },
  needs: "a folder of features",
  fits: (found) => found.has("features"),
  contracts(parts, codebase, choices) {
    const lines = parts.linesOf("app", "features", "shared");
    const order = {
      id: "layers",
      name: "From the app to features to shared code",
      comment: ["From high to low. Folders on one line may import each other."],
    };
    const apart = {
      id: "independent-features",
      name: "Independent features",
      comment: ["A feature may not import another. Put them together in the app."],
    };
    return [
      ...(lines.length > 1 ? [layersContract(codebase, order, parts.containers, lines)] : []),
      ...independentChildren(codebase, apart, parts.modulesOf("features"), choices),
    ];
  },
};

export const STYLES: Record<Exclude<Preset, "current">, Style> = {
  layered,
  hexagonal,
  "modular-monolith": modularMonolith,
  "feature-sliced": featureSliced,
  features,
};

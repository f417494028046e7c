import { independentChildren, layersContract } from "../contracts.js";
import { inOrderOfUse, type Style } from "./roles.js";

export const hexagonal: Style<"adapters" | "application" | "ports" | "domain"> = {
  roles: {
    adapters: "adapters infrastructure infra adapter presentation interfaces api ui".split(" "),
    application: "application use-cases usecases use_cases services app".split(" "),
    ports: ["ports", "port"],
    domain: ["domain", "core", "entities"],
  },
  optional: ["ports"],
  needs: "a domain with adapters or an application beside it",
  fits: (found) => found.has("domain") && (found.has("adapters") || found.has("application")),
  contracts(cast, survey, choices) {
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
    const adapters = cast.modulesOf("adapters").filter((module) => /adapters?$/i.test(module));
    return [
      layersContract(
        survey,
        rings,
        cast.containers,
        cast.linesOf("adapters", "application", ...inOrderOfUse(survey, cast, "ports", "domain")),
      ),
      ...independentChildren(survey, apart, adapters, choices),
      {
        id: "pure-domain",
        name: "The domain uses no packages",
        type: "forbidden",
        comment: ["To allow one, add a line such as !zod to forbidden_modules."],
        options: {
          source_modules: survey.spellTogether(cast.modulesOf("domain")),
          forbidden_modules: ["npm:*", "node:*"],
          allow_indirect_imports: "true",
          ...survey.tests.sparing,
        },
      },
    ];
  },
};

import { independentChildren, layersContract } from "../contracts.js";
import type { DraftContract } from "../draft.js";
import type { Style } from "./roles.js";

const SLICED = ["pages", "widgets", "features", "entities"] as const;

export const featureSliced: Style<"app" | "processes" | (typeof SLICED)[number] | "shared"> = {
  roles: {
    app: ["app"],
    processes: ["processes"],
    pages: ["pages", "views", "screens"],
    widgets: ["widgets"],
    features: ["features"],
    entities: ["entities"],
    shared: ["shared"],
  },
  optional: ["processes"],
  needs: "two layers or more, with features, entities or widgets among them",
  fits: (found) =>
    found.size >= 2 && (found.has("features") || found.has("entities") || found.has("widgets")),
  contracts(cast, survey, choices) {
    const order = {
      id: "layers",
      name: "Feature-Sliced layers",
      comment: ["A layer may import only those below it."],
    };
    const hasCrossImports = survey.project.select("**/@x").size > 0;
    const slices = SLICED.flatMap((role) => {
      const heading = {
        id: `independent-${role}`,
        name: `Independent ${role}`,
        comment: [`A slice of ${role} may not import another.`],
      };
      const contracts = independentChildren(survey, heading, cast.modulesOf(role), choices);
      return role === "entities" && hasCrossImports ? contracts.map(allowingCrossImports) : contracts;
    });
    return [
      layersContract(survey, order, cast.containers, cast.linesOf("app", "processes", ...SLICED, "shared")),
      ...slices,
    ];
  },
};

function allowingCrossImports({ options, ...contract }: DraftContract): DraftContract {
  return {
    ...contract,
    comment: ["An entity may import another only through a file in its @x folder."],
    options: {
      ...options,
      ignore_imports: [options.ignore_imports ?? [], "** -> **/@x/*"].flat(),
      unmatched_ignore_imports_alerting: "none",
    },
  };
}

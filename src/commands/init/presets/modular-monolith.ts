import { childrenOfAll, independentChildren, layersContract } from "../contracts.js";
import type { Style } from "./roles.js";

const ENTRY_POINTS = ["index", "public", "public-api"];

export const modularMonolith: Style<"modules" | "shared"> = {
  roles: {
    modules: ["modules", "domains", "contexts", "bounded-contexts"],
    shared: "shared common kernel shared-kernel platform core lib utils".split(" "),
  },
  optional: ["shared"],
  needs: "a folder of modules",
  fits: (found) => found.has("modules"),
  contracts(cast, survey, choices) {
    const folders = cast.modulesOf("modules");
    const modules = folders.flatMap((folder) => survey.foldersIn(folder));
    const lines = cast.linesOf("modules", "shared");
    const above = {
      id: "layers",
      name: "Shared code knows no module",
      comment: ["Modules may import what is shared, never the other way round."],
    };
    const layers = lines.length > 1 ? [layersContract(survey, above, cast.containers, lines)] : [];

    const entryPoints = ENTRY_POINTS.filter((name) =>
      modules.some((module) => survey.project.select(`./${module}/${name}`).size > 0),
    );
    if (entryPoints.length === 0) {
      const comment = ["No module has an index file to be its interface, so none may import another."];
      return [
        ...layers,
        ...independentChildren(
          survey,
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
          modules: childrenOfAll(survey, folders, choices),
          entry_points: entryPoints.join(", "),
          ...survey.tests.sparing,
        },
      },
      {
        id: "no-cycles",
        name: "No cycles between modules",
        type: "acyclic_siblings",
        comment: ["Two modules that need each other are one module."],
        options: { ancestors: survey.spellTogether(folders), depth: "0", ...survey.tests.sparing },
      },
    ];
  },
};

import { independentChildren, layersContract } from "../contracts.js";
import type { Style } from "./roles.js";

export const features: Style<"app" | "features" | "shared"> = {
  roles: {
    app: ["app", "pages", "routes", "screens", "views"],
    features: ["features"],
    shared: "shared components hooks lib utils common ui types config stores helpers constants".split(" "),
  },
  needs: "a folder of features",
  fits: (found) => found.has("features"),
  contracts(cast, survey, choices) {
    const lines = cast.linesOf("app", "features", "shared");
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
      ...(lines.length > 1 ? [layersContract(survey, order, cast.containers, lines)] : []),
      ...independentChildren(survey, apart, cast.modulesOf("features"), choices),
    ];
  },
};

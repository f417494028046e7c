import { folderOf, nameIn } from "../../../scan/disk/paths.js";
import { layersContract, type NamedLine } from "../contracts.js";
import type { Survey } from "../survey.js";
import { type Cast, inOrderOfUse, type Style } from "./roles.js";

type Role = "presentation" | "application" | "domain" | "data" | "shared";

const ROUTES = /(?:^|\/)(?:routes|routers)$/i;

export const layered: Style<Role> = {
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
  roleByUse: (survey, module) => (isApiClient(survey, module) ? "data" : undefined),
  contracts(cast, survey) {
    const heading = {
      id: "layers",
      name: "Layered architecture",
      comment: ["From high to low: a layer may import those below it, never those above."],
    };
    // Both are classic: a domain that calls its storage, and storage that maps the domain's models.
    const middle = inOrderOfUse(survey, cast, "domain", "data");
    const lines = [...presentationLines(survey, cast), ...cast.linesOf("application", ...middle, "shared")];
    return [layersContract(survey, heading, cast.containers, lines)];
  },
};

/** A server's `api` is its outside. A front end's is how it gets its data, so the other folders import it. */
function isApiClient(survey: Survey, module: string): boolean {
  if (nameIn(module) !== "api") return false;
  const others = survey.foldersIn(folderOf(module)).filter((each) => each !== module && !ROUTES.test(each));
  return survey.importsBetween(others, [module]) > survey.importsBetween([module], others);
}

/** Routes stand above the controllers or components that they call, unless those import them too. */
function presentationLines(survey: Survey, cast: Cast<Role>): NamedLine[] {
  const split = (names: readonly string[]): [string[], string[]] => [
    names.filter((name) => ROUTES.test(name)),
    names.filter((name) => !ROUTES.test(name)),
  ];
  const lines = cast.linesOf("presentation");
  const [routes, others] = split(cast.modulesOf("presentation"));
  if (routes.length === 0 || others.length === 0 || survey.importsBetween(others, routes) > 0) return lines;
  return lines.flatMap((line) => split(line.names).map((names) => ({ ...line, names })));
}

import { layersContract } from "../contracts.js";
import type { Survey } from "../survey.js";
import type { Style } from "./roles.js";

type Role = "presentation" | "application" | "domain" | "data" | "shared";

export const layered: Style<Role> = {
  roles: {
    presentation:
      "presentation ui api controllers routes views pages screens scenes handlers web http cli interface interfaces".split(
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
  contracts(cast, survey) {
    // Both are classic: a domain that calls its storage, and storage that maps the domain's models.
    const [domain, data] = [cast.modulesOf("domain"), cast.modulesOf("data")];
    const dataIsHigher = importsBetween(survey, data, domain) > importsBetween(survey, domain, data);
    const middle: Role[] = dataIsHigher ? ["data", "domain"] : ["domain", "data"];
    const heading = {
      id: "layers",
      name: "Layered architecture",
      comment: ["From high to low: a layer may import those below it, never those above."],
    };
    return [
      layersContract(
        survey,
        heading,
        cast.containers,
        cast.linesOf("presentation", "application", ...middle, "shared"),
      ),
    ];
  },
};

function importsBetween(survey: Survey, importers: readonly string[], imported: readonly string[]): number {
  const rows = survey.trafficBetween([...importers, ...imported]).slice(0, importers.length);
  return rows.flatMap((row) => row.slice(importers.length)).reduce((sum, count) => sum + count, 0);
}

import { expect, test } from "vitest";
import { relativeName } from "../../../src/base/native-paths.js";
import { suggestedFix } from "../../../src/commands/editor/fixes.js";
import { configuration, sources } from "../../support/check.js";
import { applied, marksOf, root } from "./support.js";

const project = {
  ...sources({ "src/cart/index": "src/search/page", "src/cart/model": "", "src/search/page": "zod" }),
  "package.json": '{ "name": "app", "dependencies": { "zod": "1" } }',
  "config/shared.ini": "[importlinter]\nroot_package = src",
};
const ACYCLIC = "type = acyclic\nmodules = src";
const FORBIDDEN = "type = forbidden\nsource_modules = src/cart\nforbidden_modules =";
const included = (contract: string) => ({
  ...configuration(ACYCLIC, "root_package = src\ninclude = src/cart/.importlinter"),
  "src/cart/.importlinter": `[importlinter:contract:own]\nname = Own\n${contract}`,
});

test.each([
  [configuration("type = layer\nlayers = src/cart, src/search"), "type = layers"],
  [configuration("type = interface\nmodule = src/cart"), "modules = src/cart"],
  [configuration("type = interface\nMODULE = src/cart"), "modules = src/cart"],
  [configuration("type = interface\nmodules = src/search, src/car"), "modules = src/search, src/cart"],
  [configuration("type = interface\nmodules = src/{cart,serch}"), "modules = src/{cart,search}"],
  [configuration("type = interface\nmodules = src/cart\nentry_points = modle"), "entry_points = model"],
  [configuration("type = layers\ncontainers = src\nlayers = cart, serch"), "layers = cart, search"],
  [configuration(`${ACYCLIC}\nseverity = warm`), "severity = warn"],
  [configuration(`${ACYCLIC}\n[importlinter:contrat:y]`), "[importlinter:contract:y]"],
  [configuration(`${FORBIDDEN} node:fss`), "forbidden_modules = node:fs"],
  [configuration(`${ACYCLIC}\nignore_imports = src/cart -> src/search/pag`), "src/cart -> src/search/page"],
  [configuration("type = dependencies\nrules = src/{feature} -> src/{featur}/page"), "src/{feature}/page"],
  [configuration("type = packages\nignore_packages = zodd"), "ignore_packages = zod\n"],
  [configuration(ACYCLIC, "root_package = ./srcc"), "root_package = ./src\n"],
  [configuration(ACYCLIC, "extends = config/shard.ini"), "extends = config/shared.ini"],
  [included("type = forbidden\nsource_modules = model\nforbidden_modules = ../serch"), "= ../search"],
  [included("type = acyclic\nmodules = modle"), "modules = model"],
  [
    {
      ".importlinter.toml":
        '[tool.importlinter]\nroot_package = "src"\n[[tool.importlinter.contract]]\nid = "x"',
    },
    "[[tool.importlinter.contracts]]",
  ],
  [
    {
      ...configuration(ACYCLIC),
      ".importlinter": configuration(ACYCLIC)[".importlinter"].replace(":x]", ":cycles]"),
      "src/a.ts": '// import-linter-ignore cycle\nimport "./cart";',
    },
    "import-linter-ignore cycles\n",
  ],
])("the 'did you mean' in %j has a fix", async (files, expected) => {
  const { marks } = await marksOf({ ...project, ...files });
  const mark = marks.everywhere().find(({ message }) => message.includes("Did you mean"));
  const text = files[relativeName(root, mark.file)];
  expect(applied(text, suggestedFix(mark, text)[0])).toContain(expected);
});

import path from "node:path";
import { expect, test } from "vitest";
import { completionsAt, optionHoverAt } from "../../../src/commands/editor/completions.js";
import { configuration, sources } from "../../support/check.js";
import { marksOf, root } from "./support.js";

const INI = "[importlinter]\nroot_package = src\n[importlinter:contract:x]\n";
const TOML = '[tool.importlinter]\nroot_package = "src"\n[[tool.importlinter.contracts]]\n';
const JSON_START = '{ "importlinter": { "contracts": [{ "type": "layers", ';

/** The texts that are offered at `§`. */
async function offered(name: string, text: string) {
  const { marks } = await marksOf({
    ...configuration("type = acyclic\nmodules = src\n[importlinter:group:views]\nmodules = src/ui"),
    ...sources({ "src/ui/page": "react", "src/ui/deep/er": "", "src/main": "", "src/db/page": "" }),
  });
  const lines = text.slice(0, text.indexOf("§")).split("\n");
  const place = { line: lines.length, column: lines.at(-1).length + 1 };
  const found = await completionsAt(path.join(root, name), text.replace("§", ""), place, marks.session);
  return found.map((each) => each.text);
}

test.each([
  [".importlinter", "[importlinter]\nexcl§", "exclude = ", "name = "],
  [".importlinter", `${INI}type = la§`, "layers", "src"],
  [".importlinter", `${INI}§\ntype: layers\r\nname = X`, "containers = ", "name = "],
  [".importlinter", `${INI}type = layers\nlay§ = a`, "layers", "ancestors"],
  [".importlinter", `${INI}type = layers\nlayers =\n  src/main\n  §`, "$views", "src/ui"],
  [".importlinter", `${INI}type = layers\nlayers =\n  src/main | src/ui/§`, "src/ui/deep", "src/ui/deep/er"],
  [".importlinter", `${INI}ignore_imports = src/main -> rea§`, "react", "src/main"],
  [".importlinter", `${INI}type = layers\ncontainers = src/ui, src/db\nlayers = §`, "page", "deep"],
  [".importlinter", `${INI}type = layers\nlayers = (§\ncontainers =\n  src/*`, "deep", "src"],
  [
    ".importlinter.toml",
    `${TOML}type = "layers"\ncontainers = ["src/ui"]\nlayers = ["deep/§"]`,
    "deep/er",
    "react",
  ],
  ["package.json", `${JSON_START}"containers": ["src"], "closed_layers": ["§"] }] } }`, "ui", "src"],
  [".importlinter", `${INI}type = interface\nmodules = src/ui\nentry_points = §`, "page", "src"],
  [".importlinter", `${INI}type = layers\nlayers = §`, "src", "react"],
  [".importlinter", `${INI}type = forbidden\nsource_modules = §`, "src", "react"],
  [".importlinter", `${INI}type = forbidden\nforbidden_modules = §`, "react", "src/ui"],
  [".importlinter", `${INI}type = packages\nignore_packages = §`, "react", "src"],
  [".importlinter", `${INI}ignore_imports = §`, "src", "react"],
  [".importlinter", `${INI}severity = §`, "warn", "src"],
  [".importlinter", "[importlinter:group:g]\n§", "directives = ", "type = "],
  [".importlinter.toml", `${TOML}type = §`, '"layers"', "layers"],
  [
    ".importlinter.toml",
    `${TOML}type = "layers"\nlayers = [\n  ["src/a"],\n"src/§",\n]`,
    "src/ui",
    '"src/ui"',
  ],
  [".importlinter.toml", `${TOML}type = "layers"\nlayers = ["a"]\n§`, "containers = ", "layers = "],
  [".importlinter.toml", `${TOML}follow_reexports = §`, "true", '"true"'],
  ["package.json", `${JSON_START}"§" }] } }`, "containers", "type"],
  ["package.json", `${JSON_START}"layers": ["src/§"] }] } }`, "src/main", "layers"],
  ["package.json", '{ "importlinter": { § } }', '"root_package"', '"type"'],
])("%s offers at %j", async (name, text, wanted, unwanted) => {
  const texts = await offered(name, text);
  expect(texts).toContain(wanted);
  expect(texts).not.toContain(unwanted);
});

test.each([
  ["setup.cfg", "[flake8]\n§"],
  [".importlinter", `${INI}name = §`],
  [".importlinter", `${INI}type = forbidden\nforbidden_names = §`],
  [".importlinter", `${INI}# a §`],
  [".importlinter", `${INI}[import§`],
  ["pyproject.toml", "[tool.black]\n§"],
  ["package.json", '{ "scripts": { "§" } }'],
])("%s offers nothing at %j", async (name, text) => {
  expect(await offered(name, text)).toEqual([]);
});

test.each([
  [".importlinter", `${INI}type = layers\nexhau§stive = true`, "must be a layer. The default is `false`."],
  [".importlinter", `${INI}type = dependencies\n§Restrict: npm`, "The default is `local`."],
  [".importlinter", "[importlinter]\nexclude§ = a", "An import of such a file still counts.\n"],
  [".importlinter.toml", `${TOML}type = "protected"\nas_pack§ages = true`, "a name means one file"],
  ["package.json", `${JSON_START}"conta§iners": [] }] } }`, "Imports between containers are free."],
  [".importlinter", `${INI}type = layers\nlayers =\n  exhau§stive : b`, undefined],
  [".importlinter", `${INI}type = layers\nexhau§st = true`, undefined],
])("in %s, a hover at %j says %j", async (name, text, words) => {
  const lines = text.slice(0, text.indexOf("§")).split("\n");
  const place = { line: lines.length, column: lines.at(-1).length + 1 };
  const hovers = await optionHoverAt(path.join(root, name), text.replace("§", ""), place, undefined);
  expect(hovers.map(({ markdown }) => markdown)).toEqual(words ? [expect.stringContaining(words)] : []);
});

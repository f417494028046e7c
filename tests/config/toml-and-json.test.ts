import { expect, test } from "vitest";
import { faultsOf, load, meaningOf } from "./support.js";

const TOML = `[project]
released = 1979-05-27 07:32:00.5
text = """
[[tool.importlinter.contracts]] \\""" ""
"""""

[tool.importlinter]
Root_Package = 'src' # [not a table]
include_external_packages = false

[[tool.importlinter.contracts]]
name = "Layered"
depth = 3
layers = [
  "src/a", # high

  "src/b",
]

[[tool."importlinter".contracts]]
id = "two"
modules = """
  src/a
  # a comment
  src/b
"""

[tool.importlinter.groups.entities]
decorators = ["Entity"]
`;

const JSON_TEXT = `{
  "name": "shop",
  "importlinter": {
    "root_package": "src",
    "include_external_packages": false,
    "contracts": [
      { "name": "Layered", "depth": 3,
        "layers": [
          "src/a",
          "src/b"] },
      { "id": "two", "modules": "src/a\\nsrc/b" }
    ],
    "groups": [{ "id": "entities", "decorators": ["Entity"] }]
  }
}`;

const linesOf = (section, key) => {
  const option = section.options.get(key);
  return [section.line, option.line, ...option.lines.map(({ line }) => line)];
};

test.each([
  ["pyproject.toml", TOML],
  ["pyproject.toml", `\ufeff${TOML.replaceAll("\n", "\r\n")}`],
  ["pyproject.toml", TOML.replaceAll(" ", "\u00a0")],
  ["package.json", JSON_TEXT],
  ["package.json", Buffer.from(`\ufeff${JSON_TEXT}`, "utf16le")],
])("%s has the shape of an INI file", (file, content) => {
  expect(meaningOf(load(content, file))).toEqual({
    session: { root_package: ["src"], include_external_packages: ["False"] },
    contracts: [
      { id: "Layered", name: ["Layered"], depth: ["3"], layers: ["src/a", "src/b"] },
      { id: "two", modules: ["src/a", "src/b"] },
    ],
    groups: [{ id: "entities", decorators: ["Entity"] }],
    problems: [],
  });
});

test("every key and item of a TOML file has its true line", () => {
  const { session, contracts, groups } = load(TOML, "a.toml");
  expect(linesOf(session, "root_package")).toEqual([7, 8, 8]);
  expect(linesOf(contracts[0], "layers")).toEqual([11, 14, 15, 17]);
  expect(linesOf(contracts[1], "modules")).toEqual([20, 22, 23, 25]);
  expect(linesOf(groups[0], "decorators")).toEqual([28, 29, 29]);
});

test("inline tables and dotted keys have their true lines", () => {
  const text = `[tool]\nimportlinter.root_package = "src"\nimportlinter.contracts = [\n{ id = 1, a = 1.5 },\n{ id = 2, modules = [\n"a"] },\n]`;
  expect(linesOf(load(text, "pyproject.toml").contracts[1], "modules")).toEqual([5, 5, 6]);
});

test("every key and item of a JSON file has its true line", () => {
  expect(linesOf(load(JSON_TEXT, "a.json").contracts[0], "layers")).toEqual([7, 8, 9, 10]);
});

test(".importlinter.toml may leave out 'tool'", () => {
  expect(
    load(`[importlinter]\n[[importlinter.contracts]]\nid = "a"`, ".importlinter.toml").contracts,
  ).toHaveLength(1);
});

test.each([
  ["a.toml", "[tool.importlinter]\nroot_package = src", /^2: This is not valid TOML/],
  ["a.toml", "[tool.importlinter]\na = 1\na = 2", /^3: This is not valid TOML/],
  ["a.toml", "[tool.importlinter]\n<<<<<<< HEAD\n", /^2: .*merge conflict/],
  ["a.toml", "[tool.importlinter]\n[[tool.importlinter.contract]]", /^2: .*Did you mean 'contracts'/],
  [
    "a.toml",
    "[tool.importlinter]\n[tool.importlinter.contracts]\nid = 'a'",
    /^2: .*\[\[tool.importlinter.contracts\]\]/,
  ],
  ["a.toml", "[tool.importlinter]\n[[contracts]]", /^2: 'contracts' is outside/],
  ["a.toml", "exclude = 'a'\n[tool.importlinter]", /^1: 'exclude' is outside/],
  [
    "a.toml",
    "[tool.importlinter]\n[[tool.importlinter.contracts]]",
    /^2: This contract needs a 'name' or an 'id'/,
  ],
  ["a.toml", "[tool.importlinter]\nexclude = [\n'a',\n['b']]", /^4: .*has a list in its list/],
  [
    "pyproject.toml",
    "[tool.importlinter]\n[[tool.import-linter.contracts]]",
    /^2: .*Did you mean \[tool.importlinter\]/,
  ],
  ["pyproject.toml", "[tool.ruff]", /^1: There is no \[tool.importlinter\]/],
  ["a.json", '{ "importlinter": {\n"a": 1\n"b": 2 } }', /^3: This is not valid JSON: comma expected/],
  ["a.json", "", /^1: This is not valid JSON/],
  ["a.json", '{ "importlinter": {\n"exclude": null } }', /^2: .*has null/],
  ["a.json", '{ "importlinter": {\n"aliases": { "@": "src" } } }', /^2: .*@ui\/\* -> src\/ui\/\*/],
  ["a.json", '{ "importlinter": { "a": 1,\n"a": 2 } }', /^2: 'a' is already set on line 1/],
  ["a.json", '{ "importlinter": { "contracts": [],\n"contracts": [] } }', /^2: 'contracts' is already set/],
  ["a.json", '{ "importlinter": { "contracts": [{ "name": "a" },\n{ "id": "a" }] } }', /^2: .*already used/],
  ["a.json", '{ "importlinter": { "contracts": [\n"a"] } }', /^2: A contract must be a set of options/],
  ["package.json", '{\n"importlinter": true }', /^2: 'importlinter' must hold options/],
  ["package.json", '{\n"import-linter": {} }', /^2: .*Did you mean "importlinter"/],
])("fault in %s: %j", (file, text, expected) => {
  expect(faultsOf(text, file)).toEqual([expect.stringMatching(expected)]);
});

test.each([
  ["a.json", `{ "importlinter": ${"[".repeat(100_000)}`],
  ["a.toml", `[tool.importlinter]\na = ${"[".repeat(100_000)}`],
])("%s nested without end is a fault", (file, text) => {
  expect(faultsOf(text, file)).toHaveLength(1);
});

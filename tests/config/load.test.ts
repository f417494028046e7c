import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readIni } from "../../src/config/ini/read-ini.js";
import { findConfiguration, loadConfiguration } from "../../src/config/load.js";
import { readConfiguration } from "../../src/config/read-configuration.js";
import { readTree } from "../../src/config/tree/read-tree.js";
import { createProject } from "../support/project.js";

const CONFIGURATIONS = {
  "setup.cfg": "[importlinter]",
  ".importlinter": "[importlinter]",
  ".importlinter.toml": "[tool.importlinter]",
  "pyproject.toml": "[tool.importlinter]",
  "package.json": '{ "importlinter": {} }',
};

test("in one folder, the homes are tried in order", () => {
  const project = createProject(CONFIGURATIONS);
  for (const home of Object.keys(CONFIGURATIONS)) {
    expect(findConfiguration(project.root).file).toBe(home);
    project.remove(home);
  }
  expect(findConfiguration(project.root)).toBeUndefined();
});

test("shared files without our section are passed over, however broken", () => {
  const { root } = createProject({
    ".importlinter": "[importlinter]",
    "a/setup.cfg": "stray\n[DEFAULT]\nstray\n[flake8",
    "a/pyproject.toml": "[tool.ruff\nimport-linter",
    "a/package.json":
      '{ "scripts": { "lint-imports": "x", "importlinter": "x" }, "devDependencies": { "import-linter": "1" } }',
    "a/b/package.json": "{ oops",
    "a/b/setup.cfg/file": "",
  });
  expect(findConfiguration(path.join(root, "a/b"))).toMatchObject({
    file: "../../.importlinter",
    path: path.join(root, ".importlinter"),
  });
});

test.each([
  [".importlinter", ""],
  [".importlinter.toml", "[tool.ruff]"],
  ["setup.cfg", "[importlinter:contract:a]"],
  ["package.json", '{ "importlinter": { oops'],
  ["pyproject.toml", "[tool.importlinter]\noops"],
])("a faulty %s that is ours is never passed over", (file, text) => {
  const { root } = createProject({ ".importlinter": "[importlinter]", [`a/${file}`]: text });
  expect(() => findConfiguration(path.join(root, "a"))).toThrow(`${file}:`);
});

test("a file that is missing, a folder, binary or too large is refused by name", () => {
  const { root } = createProject({ "folder/a": "", large: "", binary: Buffer.from([1, 2, 0, 0]) });
  fs.truncateSync(path.join(root, "large"), 6_000_000);
  expect(() => loadConfiguration("missing", root)).toThrow(/^missing: Could not find/);
  expect(() => loadConfiguration("folder", root)).toThrow(/^folder: This is a folder/);
  expect(() => loadConfiguration("binary", root)).toThrow(/^binary: This is not a text file/);
  expect(() => loadConfiguration("large", root)).toThrow(/^large: It is over 5 MB/);
});

test("readConfiguration gives the options as they are written", () => {
  const { root } = createProject({
    "a.ini":
      "[importlinter]\nroot_package = src\n[importlinter:contract:x]\nname = X\nmodules =\n  a\n\n  b\nlayers =\n  c",
    "a.toml":
      "[tool.importlinter]\nroot_packages = ['src']\n[[tool.importlinter.contracts]]\nname = 'X'\nexact = true",
    "faulty.ini": "[importlinter]\nstray",
  });
  expect(readConfiguration(path.join(root, "a.ini"))).toEqual({
    sessionOptions: { root_package: "src", root_packages: ["src"] },
    contractsOptions: [{ id: "x", name: "X", modules: ["a", "b"], layers: ["c"] }],
  });
  expect(readConfiguration(path.join(root, "a.toml"))).toEqual({
    sessionOptions: { root_packages: ["src"] },
    contractsOptions: [{ id: "X", name: "X", exact: "True" }],
  });
  expect(() => readConfiguration(path.join(root, "faulty.ini"))).toThrow("faulty.ini:2");
});

const SAMPLES = {
  ini: "[DEFAULT]\nr = src\n[importlinter]\nroot_package: %(r)s\n[importlinter:contract:x]\nlayers =\n  a : b\n  # c\n  d\n",
  toml: `[tool.importlinter]\na = 1.5\n[[tool.importlinter.contracts]]\nid = "x"\nb = ['c', """\nd"""]\ne = { f = true }\n`,
  json: '{ "importlinter": {\n"a": 1.5,\n"contracts": [{ "id": "x",\n"b": ["c", null], "e": { "f": true } }] } }',
};
const NOISE = [..."[]{}=:#;%,.\"'\\\n\r\t é\0", '"""', "%(r)s", "%(", "__proto__", "<<<<<<< ", ""];

test.each(Object.entries(SAMPLES))("mangled %s gives a result whose lines exist", (format, sample) => {
  const edit = fc.tuple(fc.nat(sample.length), fc.nat(4), fc.constantFrom(...NOISE));
  const property = fc.property(fc.array(edit, { maxLength: 6 }), fc.boolean(), (edits, isShared) => {
    const text = edits.reduce(
      (all, [at, cut, noise]) => all.slice(0, at) + noise + all.slice(at + cut),
      sample,
    );
    const reading = format === "ini" ? readIni(text, isShared) : readTree(text, format, isShared);
    if (!reading) return isShared;
    const options = reading.contracts.flatMap((contract) => [...contract.options.values()]);
    const count = text.split(/\r\n|\r|\n/).length;
    return [...reading.faults, ...reading.contracts, ...options].every(
      ({ line }) => line >= 1 && line <= count,
    );
  });
  expect(fc.check(property, { seed: 3, numRuns: 1500 })).toMatchObject({ failed: false, numRuns: 1500 });
});

import { expect, test } from "vitest";
import { checkProject } from "../../src/engine/workspace.js";
import { createProject } from "../support/project.js";
import { projectWith } from "../support/check.js";

const forbid = (options: string, modules) => projectWith(`type = forbidden\n${options}`, modules);

test("a subpath is banned with what is under it, also at the end of a chain", async () => {
  const modules = { "src/a": "lodash/fp.js lodash/fpx lodash src/b", "src/b": "lodash/pick lodash/fp/map" };
  const { contracts } = await forbid(
    "source_modules = src/a\nforbidden_modules = lodash/fp",
    modules,
  ).check();
  const places = contracts[0].violations.map(({ imports }) =>
    imports.map(({ line, repeats }) => [line, repeats]),
  );
  expect(places).toEqual([
    [[1, undefined]],
    [
      [4, undefined],
      [2, undefined],
    ],
  ]);
});

test("! spares a package or a subpath", async () => {
  const modules = { "src/a": "zod lodash/fp lodash/pick" };
  const { contracts } = await forbid(
    "source_modules = src\nforbidden_modules = npm:*, !zod, !lodash/fp",
    modules,
  ).check();
  expect(contracts[0].violations.map(({ line }) => line)).toEqual([3]);
});

test("without as_packages a folder is its index alone", async () => {
  const modules = { "src/a/index": "src/a/inner", "src/a/inner": "" };
  const project = forbid(
    "source_modules = src/a\nforbidden_modules = src/a/inner\nas_packages = false",
    modules,
  );
  expect(await project.violations()).toEqual(["src/a > src/a/inner"]);
});

test("a specifier is banned as written, whole", async () => {
  const modules = { "src/index": "", "src/b": "", "src/a/x": ".. ../ ../b @acme/kit/src/deep/y @acme/kit" };
  const { contracts } = await forbid(
    "source_modules = src\nforbidden_specifiers = .., @acme/*/src/**",
    modules,
  ).check();
  expect(contracts[0].violations.map(({ line }) => line)).toEqual([1, 2, 4]);
});

test("taking one more forbidden name is new to the baseline, and dropping one is not", async () => {
  const project = forbid(
    "source_modules = src\nforbidden_modules = lodash\nforbidden_names = merge, set, unset",
    { "src/a": "" },
  );
  project.write({ "src/a.ts": 'import { merge, set, pick } from "lodash";' });
  await project.check({ baseline: "update" });
  project.write({ "src/a.ts": 'import { set } from "lodash";' });
  expect(await project.violations()).toEqual([]);
  project.write({ "src/a.ts": 'import { set, unset } from "lodash";' });
  expect(await project.violations()).toEqual(["src/a > lodash"]);
});

test.each([
  ["source_modules = src\nforbidden_modules = **/*.spec", "Add '!**/*.spec' to source_modules"],
  ["source_modules = src/a\nforbidden_modules = src", "Add '!src/a' to forbidden_modules"],
  ["source_modules = src\nforbidden_modules = zod\nas_packages = no", "selects no scanned file"],
  ["source_modules = src/a", "forbidden_modules: It is missing or empty."],
  ["source_modules = src/a\nforbidden_modules = src/a.spec, !**/*.spec", "Nothing is left"],
])("refuses %j", async (options, message) => {
  await expect(forbid(options, { "src/a": "", "src/a.spec": "" }).check()).rejects.toThrow(message);
});

test("a name is banned as the target's own barrel gives it out", async () => {
  const project = forbid(
    "source_modules = src/a\nforbidden_modules = src/b\nforbidden_names = open\nfollow_reexports = true",
    { "src/b/inner": "" },
  );
  project.write({
    "src/a.ts": 'import { open } from "./b";',
    "src/b/index.ts": 'export { hidden as open } from "./inner";',
  });
  expect(await project.violations()).toEqual(["src/a > src/b > src/b/inner"]);
});

test("specifiers of packages cannot be banned when packages are left out", async () => {
  const project = projectWith(
    "type = forbidden\nsource_modules = src\nforbidden_specifiers = @acme/**",
    { "src/a": "@acme/kit" },
    "root_package = src\ninclude_external_packages = no",
  );
  await expect(project.check()).rejects.toThrow("include_external_packages");
});

test("a unit may not import itself by an alias", async () => {
  const project = forbid("source_modules = src/*\nallow_self_imports_by_name = false", {
    "src/a/x": "src/a/y @/a/z @/b",
    "src/a/y": "",
    "src/a/z": "",
    "src/b": "",
  });
  project.write({ "tsconfig.json": '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }' });
  expect(await project.violations()).toEqual(["src/a/x > src/a/z"]);
});

test("a relative import may not leave its unit, but an alias may", async () => {
  const project = forbid("source_modules = src/*, !**/*.spec\nallow_relative_imports_out = false", {
    "src/a/deep/x": "src/a/y src/b/z src/a/y.spec @/b/w",
    "src/a/y": "",
    "src/a/y.spec": "src/b/z",
    "src/b/z": "",
    "src/b/w": "",
  });
  project.write({ "tsconfig.json": '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }' });
  expect(await project.violations()).toEqual(["src/a/deep/x > src/b/z"]);
  expect(await project.text()).toContain("Relative imports may not leave src/a:");
});

test("a template that is named without a dot is no import by name", async () => {
  const project = projectWith(
    "type = forbidden\nsource_modules = src\nallow_self_imports_by_name = false",
    {},
  );
  project.write({
    "src/a.ts":
      'import { Component } from "@angular/core";\n@Component({ templateUrl: "a.html" }) class A {}',
    "src/a.html": "",
  });
  expect(await project.check()).toMatchObject({ dependencies: 2, contracts: [{ kept: true }] });
});

test("through projects, any file of an imported project passes a dependency on", async () => {
  const project = forbid("source_modules = src/a\nforbidden_modules = src/d\nthrough_projects = true", {
    "src/a/x": "src/b/index src/free/index src/loose",
    "src/b/index": "",
    "src/b/unused": "src/c/index",
    "src/c/index": "src/d/index",
    "src/d/index": "",
    "src/free/index": "",
    "src/loose": "src/d/index",
  });
  await expect(project.check()).rejects.toThrow("There are no projects");
  project.write(
    Object.fromEntries(["a", "b", "c", "d", "free"].map((name) => [`src/${name}/project.json`, "{}"])),
  );
  expect(await project.violations()).toEqual(["src/a/x > src/b > src/c > src/d"]);
  expect(await project.text()).toContain("src/b/unused -> src/c (l.1)");
});

test("a package that a file in the top folder imports is no relative import", async () => {
  const contract = "type = forbidden\nsource_modules = .\nallow_relative_imports_out = false";
  expect(
    await projectWith(contract, { main: "react normalize.css" }, "root_package = .").violations(),
  ).toEqual([]);
});

/** The lines of a file that a contract with these options reports. */
async function reportedLines(options: string, lines: string[]) {
  const project = createProject({
    ".importlinter": `[importlinter]\nroot_package = src\n[importlinter:contract:a]\nname = A\ntype = forbidden\nsource_modules = src\n${options}`,
    "src/a.ts": lines.join("\n"),
  });
  const { report } = await checkProject({ cwd: project.root, cache: false });
  return report.contracts[0].violations.map(({ line }) => lines[line - 1]);
}

test.each([
  ["forbidden_specifiers = m", "m m/ m?raw"],
  ["forbidden_specifiers = m\nspecifier_syntax = exact", "m"],
  ["forbidden_specifiers = m\nspecifier_syntax = exact\nignore_case = true", "m M"],
  ["forbidden_specifiers = m, !n/m\nspecifier_syntax = gitignore", "m m/ m/a"],
  ["forbidden_specifiers = /^m(\\/a)?$/i", "m M m/a"],
])("%s", async (options, banned) => {
  const statements = (specifiers: string) => specifiers.split(" ").map((each) => `import "${each}";`);
  expect((await reportedLines(options, statements("m M m/ m?raw m/a n/m"))).sort()).toEqual(
    statements(banned).sort(),
  );
});

const FORMS = {
  import: ['import a from "m";', 'export * from "m";', 'import b = require("m");'],
  "import type": ['import type { A } from "m";', '  export { type B } from "m";'],
  "import()": ['export const c = import("m");'],
  "require()": ['export const d = require("m");'],
};

test.each(Object.entries(FORMS))("import_forms = %s", async (form, lines) => {
  const all = [...Object.values(FORMS).flat(), 'export type C = import("m").C;', 'vi.importActual("m");'];
  expect(await reportedLines(`forbidden_specifiers = m\nimport_forms = ${form}`, all)).toEqual(lines);
});

test("forbidden_names takes a regular expression, and !* allows an import of the whole module", async () => {
  const lines = ['import { rawA } from "m";', 'import * as m from "m";', 'import { draw } from "m";'];
  const options = "forbidden_specifiers = m\nforbidden_names = /^raw/";
  expect(await reportedLines(options, lines)).toEqual(lines.slice(0, 2));
  expect(await reportedLines(`${options}, !*`, lines)).toEqual(lines.slice(0, 1));
});

test("a regular expression that is not valid is an error with its option", async () => {
  await expect(reportedLines("forbidden_specifiers = /^(m/", [])).rejects.toThrow(
    /forbidden_specifiers: Invalid/,
  );
});

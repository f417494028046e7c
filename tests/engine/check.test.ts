import { expect, test } from "vitest";
import { projectWith } from "../support/check.js";

const LAYERS = "type = layers\nlayers = src/high, src/low";

test("a path reports a chain through it, though a shorter one exists", async () => {
  const project = projectWith(LAYERS, {
    "src/high": "",
    "src/low": "src/util",
    "src/util": "src/high src/far",
    "src/far": "src/high",
    "src/aside": "src/high",
  });
  expect(await project.violations()).toEqual(["src/low > src/util > src/high"]);
  expect(await project.violations({ paths: ["src/far.ts"] })).toEqual([
    "src/low > src/util > src/far > src/high",
  ]);
  expect(await project.violations({ paths: ["src/aside.ts"] })).toEqual([]);
  expect(await project.violations({ paths: [".importlinter"] })).toEqual([]);
  expect(await project.violations({ cwd: `${project.root}/src`, paths: ["."] })).toHaveLength(1);
});

test("ignore_imports takes wildcards and subpaths, and counts what it hides", async () => {
  const contract =
    "type = forbidden\nsource_modules = src\nforbidden_modules = npm:*\nignore_imports =\n  src/** -> lodash/fp\n  src.b -> **";
  const project = projectWith(contract, { "src/a": "lodash/fp lodash", "src/b": "zod" });
  expect((await project.check()).contracts[0]).toMatchObject({
    ignored: 2,
    violations: [{ file: "src/a.ts", line: 2 }],
  });
});

test("a stale ignored import between folders shows the wildcard that was meant", async () => {
  const project = projectWith(`${LAYERS}\nignore_imports = src/low -> src/high`, {
    "src/high/x": "",
    "src/low/a": "src/high/x",
  });
  expect((await project.check()).errors).toEqual([
    {
      code: "unmatched-ignored-import",
      file: ".importlinter",
      line: 7,
      message: expect.stringContaining("write 'src/low/** -> src/high/**'"),
    },
  ]);
});

test("a comment excuses one statement, not the pair, and one at no import is a warning", async () => {
  const project = projectWith(LAYERS, { "src/high": "", "src/low": "" });
  project.write({
    "src/low.ts":
      'import "./high"; // import-linter-ignore x\nimport "./high";\n// import-linter-ignore\nlet a;',
  });
  const report = await project.check();
  expect(report.contracts[0].violations.map(({ line }) => line)).toEqual([2]);
  expect(report.warnings).toMatchObject([{ file: "src/low.ts", line: 3 }]);
});

test("faults of the settings, the options and the names are listed together, by line", async () => {
  const project = projectWith(
    "type = independence\nmodules = src/a, src/bb\ndeepth = 1",
    { "src/a": "", "src/b": "" },
    "root_package = src\nexlude = x",
  );
  const { problems } = await project.check({ contracts: ["x", "y"] }).catch((error) => error);
  expect(problems.map(({ line }) => line)).toEqual([undefined, 3, 7, 8]);
});

test("options are still checked when there is nothing to scan", async () => {
  const { message } = await projectWith("type = layer", { "src/a": "" }, "root_package = scr")
    .check()
    .catch((error) => error);
  expect(message).toMatch(
    /^\.importlinter:2: .*\n\.importlinter:5: Unknown type 'layer'. Did you mean 'layers'\?$/,
  );
});

test("a slip under [DEFAULT] is an error, but a variable or another section's option is not", async () => {
  const withDefaults = (defaults: string) =>
    projectWith(
      `type = layers\nlayers = %(containing)s/high, src/low\n[DEFAULT]\ncontaining = src\n${defaults}`,
      { "src/high": "", "src/low": "" },
    ).check();
  expect((await withDefaults("allow_indirect_imports = true")).contracts[0].kept).toBe(true);
  await expect(withDefaults("exclude_dynamic_import = true")).rejects.toThrow(
    ".importlinter:9: Unknown option 'exclude_dynamic_import'",
  );
});

test("a path reports a longer chain through a barrel whose names are followed", async () => {
  const project = projectWith(`${LAYERS}\nfollow_reexports = true`, {
    "src/high": "",
    "src/low": "src/u",
    "src/u": "src/high src/v",
    "src/v": "",
  });
  project.write({ "src/v.ts": 'import { h } from "./kit";', "src/kit.ts": 'export { h } from "./high";' });
  expect(await project.violations({ paths: ["src/kit.ts"] })).toEqual([
    "src/low > src/u > src/v > src/kit > src/high",
  ]);
});

test("a misspelt type key is blamed on its own line", async () => {
  await expect(projectWith("typ = acyclic\nmodules = src", { "src/a": "" }).check()).rejects.toThrow(
    /^\.importlinter:5: Unknown option 'typ'. Did you mean 'type'\?$/,
  );
});

test.each([
  [
    "setup.cfg",
    "[importlinter]\nroot_package = src\n[importlinter-contract:a]\n",
    "setup.cfg:3: Unknown section",
  ],
  [
    "setup.cfg",
    "[importlinter]\nroot_package = src\n[importlinter contract a]\n",
    "Did you mean [importlinter:contract:a]?",
  ],
  [
    "pyproject.toml",
    '[tool.importlinter]\nroot_package = "src"\n[[tools.importlinter.contracts]]\n',
    "pyproject.toml:3: Unknown name",
  ],
  [
    ".importlinter.toml",
    '[tool.importlinter]\nroot_package = "src"\n[[tool.imprt.contracts]]\n',
    ".toml:3: Unknown name",
  ],
])("a contract under a misspelt heading in %s is not dropped", async (file, text, message) => {
  const project = projectWith("", { "src/a": "" });
  project.write({ [file]: text });
  await expect(project.check({ config: file })).rejects.toThrow(message);
});

test("a configuration that another one hides is said", async () => {
  const project = projectWith("type = acyclic\nmodules = src", { "src/a": "" });
  project.write({ "package.json": '{ "importlinter": { "root_package": "src" } }' });
  expect((await project.check()).warnings).toMatchObject([{ file: "package.json" }]);
});

test("an ignored import can name two workspaces", async () => {
  const project = projectWith(
    "type = independence\nmodules = libs/*\nignore_imports = @x/a -> @x/b",
    { "libs/a/src/main": "@x/b", "libs/b/src/index": "" },
    "root_package = libs",
  );
  project.write({
    "package.json": '{ "workspaces": ["libs/*"] }',
    "libs/a/package.json": '{ "name": "@x/a" }',
    "libs/b/package.json": '{ "name": "@x/b" }',
  });
  expect(await project.check()).toMatchObject({ errors: [], contracts: [{ kept: true, ignored: 1 }] });
});

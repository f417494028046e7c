import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ESLint } from "eslint";
import { expect, test, vi } from "vitest";
import importLinter from "../../dist/eslint.js";
import { configuration } from "../support/check.js";
import { createProject, packageRoot } from "../support/project.js";

const LAYERS = "type = layers\nlayers =\n  src/api\n  src/data";
const BAD = 'import "../api/request.js";';
const layered = {
  ...configuration(LAYERS),
  "src/api/request.js": "",
  "src/data/orders.js": 'import "../util/log.js";',
  "src/util/log.js": "",
};

function eslintOn(files, more = [], options = {}) {
  const project = createProject(files);
  const overrideConfig = [importLinter.configs.recommended, ...more];
  const eslint = new ESLint({ cwd: project.root, overrideConfigFile: true, overrideConfig, ...options });
  const shown = (results) =>
    results.flatMap(({ filePath, messages }) =>
      messages.map(
        ({ line, column, ruleId }) =>
          `${path.relative(project.root, filePath)}:${line}:${column} ${ruleId?.replace("import-linter/", "")}`,
      ),
    );
  return {
    project,
    eslint,
    all: async () => shown(await eslint.lintFiles(".")).sort(),
    text: async (filePath, text) => shown(await eslint.lintText(text, { filePath })),
  };
}

test("it reads the text that it is given, forgets it after, and follows the disk", async () => {
  const { project, eslint, all, text } = eslintOn(layered);
  expect(
    (await eslint.lintText(`\ufeff\n ${BAD}`, { filePath: "src/util/log.js" }))[0].messages,
  ).toMatchObject([
    {
      ruleId: "import-linter/contracts",
      message:
        "src/data is not allowed to import src/api. src/data/orders -> src/util/log -> src/api/request (x)",
      severity: 2,
      line: 2,
      column: 2,
      endColumn: 29,
    },
  ]);
  expect(await all()).toEqual([]);
  expect(await text("src/data/new.js", BAD)).toEqual(["src/data/new.js:1:1 contracts"]);
  expect(await text(undefined, BAD)).toEqual([]);
  const orders = () => text("src/data/orders.js", layered["src/data/orders.js"]);
  expect(await orders()).toEqual([]);
  project.write({ "src/util/log.js": BAD });
  await expect.poll(orders).toEqual(["src/data/orders.js:1:1 contracts"]);
  project.lintImports(["--update-baseline"]);
  await expect.poll(orders).toEqual([]);
});

test("marks that were sent ahead in one run do not outlive an edit", async () => {
  const names = Array.from({ length: 200 }, (_, index) => `src/data/${index}.js`);
  const { project, all } = eslintOn({
    ...layered,
    ...Object.fromEntries(names.map((name) => [name, 'import "../util/log.js";'])),
  });
  expect(await all()).toEqual([]);
  project.write({ "src/util/log.js": BAD });
  await sleep(600);
  expect(await all()).toHaveLength(202);
});

test("each pass of --fix is checked on its own text", async () => {
  const header = {
    meta: { fixable: "code" },
    create: (context) => ({
      Program(node) {
        if (context.sourceCode.text.startsWith("//")) return;
        context.report({
          node,
          message: "No header",
          fix: (fixer) => fixer.insertTextBeforeRange([0, 0], "//\n"),
        });
      },
    }),
  };
  const more = [{ plugins: { own: { rules: { header } } }, rules: { "own/header": "error" } }];
  const { all } = eslintOn({ ...layered, "src/util/log.js": BAD }, more, { fix: true });
  expect(await all()).toEqual(["src/data/orders.js:2:1 contracts", "src/util/log.js:2:1 contracts"]);
});

test("a processor's block stands for its place in a component, and for nothing in a page of prose", async () => {
  const processor = {
    preprocess: (text) => [{ filename: "script.js", text: /<script>([^]*)<\/script>/.exec(text)[1] }],
    postprocess: (lists) => lists.flat(),
  };
  const text = `<p />\n<script>\n\n${BAD}\n</script>`;
  const files = { ...layered, "src/data/Table.svelte": text, "src/data/notes.md": text };
  const { all } = eslintOn(files, [{ files: ["**/*.{svelte,md}"], processor }]);
  expect(await all()).toEqual(["src/data/Table.svelte:3:1 contracts"]);
});

test("each package of a monorepo has its own configuration, and a warning stays one", async () => {
  const under = (folder, contract) =>
    Object.entries({ ...layered, ...configuration(contract), "src/data/orders.js": BAD }).map(
      ([file, text]) => [`${folder}/${file}`, text],
    );
  const files = Object.fromEntries([...under("a", LAYERS), ...under("b", `${LAYERS}\nseverity = warn`)]);
  expect(await eslintOn({ ...files, "script.js": "" }).all()).toEqual([
    "a/src/data/orders.js:1:1 contracts",
    "b/src/data/orders.js:1:1 warnings",
  ]);
});

test("what fails the check but lies in no source file is reported at the top of each", async () => {
  const { eslint } = eslintOn({
    ...layered,
    ...configuration(`${LAYERS}\nignore_imports = src/data/orders -> src/api/request`),
  });
  expect((await eslint.lintFiles("src/util"))[0].messages).toMatchObject([
    { line: 1, severity: 2, message: expect.stringMatching(/^\.importlinter:9: /) },
  ]);
});

test("the settings can name a configuration", async () => {
  const { ".importlinter": rules, ...sources } = layered;
  const { text } = eslintOn({ ...sources, "rules.ini": rules }, [
    { settings: { "import-linter": { config: "rules.ini" } } },
  ]);
  expect(await text("src/data/orders.js", BAD)).toEqual(["src/data/orders.js:1:1 contracts"]);
});

test("the settings name a configuration from ESLint's own, wherever ESLint runs", async () => {
  const { ".importlinter": rules, ...sources } = layered;
  const files = { ...sources, "rules.ini": rules, "eslint.config.js": "", "src/data/orders.js": BAD };
  const project = createProject(
    Object.fromEntries(Object.entries(files).map(([file, text]) => [`app/${file}`, text])),
  );
  const overrideConfig = [
    importLinter.configs.recommended,
    { settings: { "import-linter": { config: "rules.ini" } } },
  ];
  const reportsFrom = async (folder: string) => {
    const eslint = new ESLint({
      cwd: path.join(project.root, folder),
      overrideConfigFile: true,
      overrideConfig,
    });
    return (await eslint.lintFiles(path.join(project.root, "app/src/data")))[0].errorCount;
  };
  expect([await reportsFrom("."), await reportsFrom("app/src")]).toEqual([1, 1]);
});

test.each([
  `/* \u2028 */\n${BAD}`,
  `const text = "\u2029";\n${BAD}`,
  `/a/.test("") / 2; /* \u2028 */\r\n${BAD}\nrequire(\`./\${name}\`);`,
])("a report counts lines as ESLint does in %j", async (code) => {
  expect(await eslintOn(layered).text("src/data/new.js", code)).toEqual(["src/data/new.js:3:1 contracts"]);
});

test("a wait that is woken early goes on until the answer comes", async () => {
  vi.spyOn(Atomics, "wait").mockReturnValueOnce("ok");
  expect(await eslintOn(layered).text("src/data/new.js", BAD)).toHaveLength(1);
  expect(Atomics.wait).toHaveBeenCalled();
  vi.restoreAllMocks();
});

test("require() gives the plug-in that its recommended configuration registers", () => {
  const script = `const plugin = require(${JSON.stringify(path.join(packageRoot, "dist/eslint.js"))});
    console.log(plugin === plugin.configs.recommended.plugins["import-linter"], plugin === plugin.default);`;
  expect(createProject().run(process.execPath, ["-e", script]).stdout).toBe("true true\n");
});

test("a report in any file of a run suggests the remedies of --fix", async () => {
  const deep = 'import { total } from "./cart/sum.js";';
  const { eslint } = eslintOn({
    ...configuration("type = interface\nmodules = src/cart"),
    "src/cart/index.js": 'export * from "./sum.js";',
    "src/cart/sum.js": "export const total = 1;",
    "src/shop.js": deep,
    "src/till.js": `/* \u2028 */\n${deep}`,
  });
  const suggestions = (await eslint.lintFiles("src")).flatMap(({ messages }) =>
    messages.map((each) => each.suggestions),
  );
  const suggestion = (start: number) => ({
    desc: 'Take total from the entry point "./cart/index.js"',
    fix: { range: [start, start + deep.length], text: deep.replace("sum", "index") },
  });
  expect(suggestions).toMatchObject([[suggestion(0)], [suggestion(8)]]);
});

function command(files) {
  const project = createProject({
    "eslint.config.mjs":
      'import plugin from "import-linter/eslint";\nexport default [plugin.configs.recommended];',
    ...files,
  });
  fs.mkdirSync(path.join(project.root, "node_modules"));
  fs.symlinkSync(packageRoot, path.join(project.root, "node_modules/import-linter"), "junction");
  const eslint = path.join(packageRoot, "node_modules/eslint/bin/eslint.js");
  return { project, ...project.run(process.execPath, [eslint, "src", "--format", "json"]) };
}

const withRule = (body: string) => ({
  ...layered,
  ...configuration("type = own", "root_package = src\ncontract_types = own: ./rule.mjs"),
  "rule.mjs": `import fs from "node:fs";\nexport default class { async check() { ${body} } }`,
});

test("an async contract runs once for all files, its printing spoils no report, and ESLint exits by itself", () => {
  const { project, status, stdout } = command(
    withRule(`
      fs.appendFileSync("runs.log", "run");
      console.log("noise");
      setInterval(() => {}, 1000);
      await new Promise((done) => setTimeout(done, 10));
      return { violations: [{ message: "No", file: "src/util/log.js" }] };`),
  );
  expect(JSON.parse(stdout).flatMap(({ messages }) => messages)).toMatchObject([{ message: "No. (x)" }]);
  expect([status, project.read("runs.log")]).toEqual([1, "run"]);
});

test.each([
  ["a slip", { ...layered, ...configuration(`${LAYERS}x`) }, /\.importlinter:8: .*Did you mean/],
  ["a stuck contract", withRule("await new Promise(() => {});"), /never comes/],
  ["no configuration", { "src/a.js": "" }, /There is no \.importlinter/],
])("%s makes ESLint exit with 2, without a stack trace", (_, files, message) => {
  const { status, stderr } = command(files);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(status).toBe(2);
});

import { expect, test } from "vitest";
import { describePath, describeProject } from "../../src/commands/describe/describe.js";
import { openSession } from "../../src/engine/workspace.js";
import { projectWith } from "../support/check.js";

const reachable = (options: string, modules, settings?: string) =>
  projectWith(`type = reachable\nmodules = src\n${options}`, modules, settings);
const filesOf = async (project) => (await project.check()).contracts[0].violations.map(({ file }) => file);

test("dead files are told apart from those that only tests reach", async () => {
  const project = reachable("entry_points = src/index.ts", {
    "src/index": "src/used",
    "src/used": "",
    "src/old/a": "src/old/b",
    "src/old/b": "src/old/a",
    "src/tested": "",
    "src/tested.spec": "src/tested",
    "src/global.d": "src/shape",
    "src/shape": "",
  });
  expect(await project.violations()).toEqual([
    "src/old/a.ts is not reached from any entry point",
    "src/old/b.ts is not reached from any entry point",
    "src/tested.ts is reached only by tests",
  ]);
});

test("every kind of import counts, whatever the settings leave out", async () => {
  const settings = "root_package = src\nexclude_dynamic_imports = true\nexclude_type_checking_imports = true";
  const project = reachable(
    "entry_points = src/main",
    { "src/a": "", "src/b": "", "src/c": "", "src/dead": "" },
    settings,
  );
  project.write({
    "src/main.ts": 'import("./a"); import type {} from "./b";\n// import-linter-ignore\nimport "./c";',
  });
  expect(await filesOf(project)).toEqual(["src/dead.ts"]);
});

const manifest = (json) => ({ "package.json": JSON.stringify({ name: "app", ...json }) });
const uses = (name) => manifest({ dependencies: { [name]: "1" } });

test.each([
  [manifest({ main: "dist/start.js" }), "src/start.ts"],
  [manifest({ exports: { "./x": { types: "./dist/x.d.ts", import: "./dist/x.mjs" } } }), "src/x.ts"],
  [manifest({ exports: { "./parts/*": "./dist/parts/*.js" } }), "src/parts/deep/a.ts"],
  [manifest({ exports: { "./parts/*": "./src/parts/*.ts" } }), "src/parts/a.ts"],
  [manifest({}), "src/index.ts"],
  [{ ...manifest({ bin: { a: "bin/a.js" } }), "bin/a.js": 'require("../dist/cli.js")' }, "src/cli.ts"],
  [manifest({ scripts: { seed: "tsx ./src/seed.ts", lint: "eslint src 'src/**/*.ts'" } }), "src/seed.ts"],
  [manifest({ scripts: { start: "node build/src/server" } }), "src/server.ts"],
  [{ "index.html": '<script type="module" src="/src/main.tsx?v=1"></script>' }, "src/main.tsx"],
  [{ ...uses("vitepress"), "src/a.md": '<script setup>\nimport A from "./A.vue";\n</script>' }, "src/A.vue"],
  [manifest({ scripts: { a: "nodemon --ignore=src/app src/boot.ts" } }), "src/boot.ts"],
  [{ "src/admin/page.html": "<script src=./admin.js></script>" }, "src/admin/admin.ts"],
  [{ "webpack.config.js": 'module.exports = { entry: "./src/app" };' }, "src/app.js"],
  [{ "angular.json": '{ "browser": "src/boot.ts" }' }, "src/boot.ts"],
  [{ ".github/workflows/ci.yml": "run: npx tsx src/release.ts" }, "src/release.ts"],
  [{ ".sequelizerc": "config: path.resolve('src/config', 'db.js')" }, "src/config/db.js"],
  [{ ...manifest({}), "src/shop/project.json": '{ "main": "src/shop/boot.ts" }' }, "src/shop/boot.ts"],
  [uses("next"), "src/app/(shop)/[id]/page.tsx"],
  [uses("@sveltejs/kit"), "src/routes/a/+page.svelte"],
  [uses("astro"), "src/pages/a.astro"],
  [uses("@nestjs/core"), "src/main.ts"],
  [manifest({}), "src/db/migrations/001.ts"],
  [
    { "tsup.config.ts": 'export default { exclude: [a, b], entry: ["src/jobs/*.{js,ts}"] };' },
    "src/jobs/a.ts",
  ],
  [{ "rollup.config.js": "input: globSync(`${__dirname}/src/jobs/**/*.ts`)" }, "src/jobs/deep/a.ts"],
  [{ "webpack.config.js": 'module.exports = { entry: { a: "./src/till" } };' }, "src/till/index.js"],
  [{ "netlify.toml": '[functions]\ndirectory = "src/functions"' }, "src/functions/a.ts"],
  [{ "serverless.yml": "functions:\n  a:\n    handler: src/weigh.handler" }, "src/weigh.ts"],
  [{ "src/api/serverless.yml": "handler: main.run" }, "src/api/main.ts"],
  [{ "some-new-tool.yaml": "ignore:\n- src/app\nstart: src/boot.ts" }, "src/boot.ts"],
  [manifest({ someNewTool: { hooks: "./src/hooks/*.ts" } }), "src/hooks/a.ts"],
  [manifest({ scripts: { a: "eslint src/app && esbuild src/edge/*.ts" } }), "src/edge/a.ts"],
  [manifest({ scripts: { a: "nodemon --watch src/app src/server" } }), "src/server/index.ts"],
  [{ ...manifest({ scripts: { a: "sh ops/run.sh" } }), "ops/run.sh": "node src/job.js" }, "src/job.js"],
  [
    { ...manifest({ scripts: { a: "webpack -c ops/prod.js" } }), "ops/prod.js": 'entry: "./src/a"' },
    "src/a.js",
  ],
  [manifest({ scripts: { a: "next dev src/demo" }, dependencies: { next: "1" } }), "src/demo/app/page.tsx"],
  [{ ...uses("next"), "src/demo/next.config.js": "" }, "src/demo/pages/a.tsx"],
  [{ ...uses("next"), "next.config.js": 'x({ pageExtensions: ["site.tsx"] })' }, "src/app/page.site.tsx"],
])("%j leads to %s", async (files, entry) => {
  const project = reachable("", { "src/app/dead": "" });
  project.write({ ...files, [entry]: "" });
  expect(await filesOf(project)).toEqual(["src/app/dead.ts"]);
});

test.each([
  ['new Worker(join(__dirname, "jobs/a.job.js"));', ["src/jobs/b.ts"]],
  ['entities: [__dirname + "/**/*.job{.ts,.js}"]', ["src/jobs/b.ts"]],
  ['const known = { b: "./jobs/b.js" };\nimport(known[name]);', ["src/jobs/a.job.ts"]],
  ['glob.sync("src/jobs/*.[jt]s");', []],
  ['fs.readdirSync(path.join(__dirname, "jobs"));', []],
  ["import(/* @vite-ignore */ `./jobs/${name}.js`);", []],
  ['require("./jobs/" + name + ".job");', ["src/jobs/b.ts"]],
  ["import(`@/jobs/${name}`);", []],
  ["import(`${folder}/b`); new URL(`./jobs/${name}`, base);", ["src/jobs/a.job.ts", "src/jobs/b.ts"]],
  ['require.resolve("./jobs/b"); import.meta.resolve("@/jobs/a.job");', []],
  ['new Function(stack, "a", { handler: "src/jobs/b.run" });', ["src/jobs/a.job.ts"]],
  ['import "#job";', []],
  ['glob("src/**/*.ts");\n// join(__dirname, "jobs/b.js")', ["src/jobs/a.job.ts", "src/jobs/b.ts"]],
])("a file with %s leaves %j", async (code, dead) => {
  const project = reachable("entry_points = src/main", { "src/jobs/a.job": "", "src/jobs/b": "" });
  project.write({
    "src/main.ts": code,
    "tsconfig.json": '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
    ...manifest({ imports: { "#job": { worker: "./src/jobs/a.job.ts", default: "./src/jobs/b.ts" } } }),
  });
  expect(await filesOf(project)).toEqual(dead);
});

test.each([
  { ".eslintrc.json": '{ "ignorePatterns": ["src/dead.ts"] }' },
  { "some-tool.json": '{ "exclude": ["src/dead.ts"] }' },
  { "debt.json": '{ "contracts": { "x": { "file": "src/dead.ts" } } }' },
  { "ci.yml": "filters:\n  - 'src/**'\n  - src/**/*.ts\nexclude:\n  - src/de*.ts" },
  { "vite.config.ts": 'export default { build: { outDir: "src/dea*" }, root: "./src" };' },
  manifest({ scripts: { a: "prettier --write src/de*.ts; babel src" }, imports: { "#*": "./src/*.ts" } }),
  { "vite.config.ts": '// entry: "src/dead.ts"' },
  { "vite.config.ts": 'watch(__dirname, "src/dea*.ts")' },
  { "src/main.ts": "readdirSync(`${__dirname}/locales`); readdirSync(join(__dirname, name));" },
  manifest({ files: ["src/dead.ts"], exports: { "./*": { types: "./dist/*.d.ts" } } }),
])("%j keeps nothing alive", async (files) => {
  const project = reachable(
    "extra_entry_points = src/main",
    { "src/main": "", "src/dead": "" },
    "root_package = .",
  );
  project.write(files);
  expect(await filesOf(project)).toEqual(["src/dead.ts"]);
});

test("what a test runner's configuration names is test code", async () => {
  const project = reachable("extra_entry_points = src/main", {
    "src/main": "",
    "src/setup": "src/fake",
    "src/fake": "",
  });
  project.write({ "vitest.config.ts": 'export default { setupFiles: ["./src/setup.ts"] };' });
  expect(await project.violations()).toEqual(["src/fake.ts is reached only by tests"]);
});

test.each([
  ["", "No entry point is found"],
  ["entry_points = src/mian", "Did you mean 'src/main'?"],
  ["entry_points = src", "nothing to check"],
])("refuses %j", async (options, message) => {
  await expect(reachable(options, { "src/main": "", "src/a": "" }).check()).rejects.toThrow(message);
});

test("a cached check follows package.json, and the baseline knows each file", async () => {
  const project = reachable("", { "src/a": "", "src/b": "", "src/c": "" });
  project.write(manifest({ scripts: { a: "tsx src/a.ts", b: "tsx src/b.ts" } }));
  await project.check({ baseline: "update", cache: true });
  project.write(manifest({ scripts: { a: "tsx src/a.ts" } }));
  expect(await project.violations({ cache: true })).toEqual(["src/b.ts is not reached from any entry point"]);
});

test("it is put into words", async () => {
  const { root } = reachable("entry_points = src/main", { "src/main": "", "src/a.spec": "" });
  const session = await openSession({ cwd: root, cache: false });
  expect(await describeProject(session)).toContain("Each file of `src` must be reached from `src/main`.");
  expect(await describePath(session, "src/new.ts")).toContain("It must be reached from `src/main`.");
  expect(await describePath(session, "src/main.ts")).toContain("It is an entry point.");
  expect(await describePath(session, "src/a.spec.ts")).toContain("No contract binds it.");
});

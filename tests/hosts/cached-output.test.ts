import fs from "node:fs";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect, it } from "vitest";
import { Workspace } from "../../src/engine/workspace.js";
import { OutputCache } from "../../src/scan/cache/output-cache.js";
import { createProject } from "../support/project.js";

const contract = (id, lines) => `[importlinter:contract:${id}]\nname = ${id}\n${lines.join("\n")}\n`;
const files = {
  ".importlinter": [
    "[importlinter]\nroot_package = src\ninclude_external_packages = true\ninclude = src/db/.importlinter\n",
    contract("ban", ["type = forbidden", "source_modules = src/ui", "forbidden_modules = src/db"]),
    contract("tags", ["type = forbidden", "source_modules = tag:top", "forbidden_modules = pg"]),
  ].join(""),
  "tsconfig.json": '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
  "src/ui/project.json": '{ "tags": ["top"] }',
  "src/ui/page.ts": 'import "@/db/pool";\nimport "pg";\nimport "./late";',
  "src/db/.importlinter": contract("own", ["type = acyclic", "modules = ."]),
  "src/db/pool.ts": "",
};

/** The report through the cache, which must equal a fresh one, and whether the contracts ran for it. */
async function checkThroughCache(root, details = "") {
  const reportOf = async (workspace) =>
    JSON.stringify((await workspace.check()).report, (key, value) => (/illiseconds$/.test(key) ? 0 : value));
  // A file that was written within the last tick of the clock has no stamp.
  await setTimeout(60);
  const folder = path.join(root, ".import_linter_cache");
  const cache = new OutputCache("test", details);
  const stored = cache.find(folder);
  const workspace = new Workspace({ cwd: root }, false, cache.takenStamps);
  const { report } = stored ?? { report: await reportOf(workspace) };
  if (!stored) cache.save(folder, workspace.fingerprint(), { report });
  await workspace.saveCache();
  expect(report).toBe(await reportOf(new Workspace({ cwd: root, cache: false })));
  return { report, hasRun: !stored };
}

it.each([
  ["an import moves", { "src/ui/page.ts": `\n${files["src/ui/page.ts"]}` }],
  ["a file comes", { "src/ui/late.ts": "" }],
  [
    "the configuration changes",
    { ".importlinter": files[".importlinter"].replace("name = ban", "name = Ban") },
  ],
  [
    "an included file changes",
    { "src/db/.importlinter": contract("other", ["type = acyclic", "modules = ."]) },
  ],
  ["another configuration comes", { ".importlinter.toml": "[importlinter]\n" }],
  ["an alias changes", { "tsconfig.json": "{}" }],
])("runs no contract until %s", async (_, change) => {
  const project = createProject(files);
  const first = await checkThroughCache(project.root);
  await checkThroughCache(project.root);
  expect(await checkThroughCache(project.root)).toEqual({ report: first.report, hasRun: false });
  project.write(change);
  expect((await checkThroughCache(project.root)).report).not.toBe(first.report);
});

it("notices a file that only a contract asked for, and another request", async () => {
  const project = createProject({ ...files, "src/db/project.json": "{}", "src/db/pool.ts": 'import "pg";' });
  await checkThroughCache(project.root);
  const { report } = await checkThroughCache(project.root);
  project.write({ "src/db/project.json": '{ "tags": ["top"] }' });
  expect((await checkThroughCache(project.root)).report).not.toBe(report);
  expect((await checkThroughCache(project.root, "other")).hasRun).toBe(true);
});

it("prints the same from the cache, and follows the baseline", () => {
  const project = createProject(files);
  const fresh = project.lintImports(["--no-cache"]);
  expect([fresh.status, fresh.stderr]).toEqual([1, expect.stringContaining("./late")]);
  expect([project.lintImports(), project.lintImports()]).toEqual([fresh, fresh]);
  expect(fs.readdirSync(path.join(project.root, ".import_linter_cache")).join()).toContain("-output-");
  project.lintImports(["--update-baseline"]);
  expect(project.lintImports().status).toBe(0);
});

it("keeps the outputs of other flags, paths and folders apart", () => {
  const project = createProject(files);
  const requests = [
    [[]],
    [["--contract", "ban"]],
    [["--contract", "tags"]],
    [["tsconfig.json"]],
    [["tsconfig.json"], { cwd: "src/db" }],
  ];
  const fresh = requests.map(([words, options]) => project.lintImports([...words, "--no-cache"], options));
  expect(new Set(fresh.map(({ stdout, status }) => stdout + status)).size).toBe(requests.length);
  expect(requests.map((request) => project.lintImports(...request))).toEqual(fresh);
});

it("always runs a custom contract", () => {
  const project = createProject({
    ".importlinter": `[importlinter]\nroot_package = src\ncontract_types = mood: ./mood.mjs#Mood\n${contract("mood", ["type = mood"])}`,
    "mood.mjs": `import { Contract } from "import-linter";
      export class Mood extends Contract { check() { return { kept: !process.env.GRUMPY }; } }`,
    "src/a.ts": "",
  });
  const statuses = [{}, {}, { GRUMPY: "1" }].map((env) => project.lintImports([], { env }).status);
  expect(statuses).toEqual([0, 0, 1]);
});

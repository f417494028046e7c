import path from "node:path";
import { describe, expect, test } from "vitest";
import { findAffected } from "../../src/commands/affected/affected.js";
import { readChanges } from "../../src/commands/affected/changes.js";
import { openSession } from "../../src/engine/workspace.js";
import { createProject } from "../support/project.js";
import { contracts } from "../support/session.js";

const SHOP = {
  "src/tax.ts": 'import "./rates.json"; import "pg";',
  "src/rates.json": "{}",
  "src/price.ts": 'import type { Tax } from "./tax";',
  "src/price.test.ts": 'import "./price";',
  "src/old/name.ts": "",
  "src/user.ts": 'import "./old/name";',
  "README.md": "",
};
const TAX = ["src/price.test.ts", "src/price.ts", "src/tax.ts"];

async function ask(project, { cwd = ".", tests = false, ...request }) {
  const options = { cwd: path.join(project.root, cwd), cache: false };
  const changes = await readChanges(options, { files: [], ...request });
  return findAffected(await openSession({ ...options, ...changes.options }), changes, tests);
}

const affected = async (project, request) => (await ask(project, request)).files;

function commit(project) {
  project.git("add", "-A");
  project.git("commit", "-qm", "change");
}

function branched(files) {
  const project = createProject(files);
  project.git("init", "-qb", "main");
  commit(project);
  project.git("checkout", "-qb", "work");
  return project;
}

describe("files given by name", () => {
  test.each([
    ["src/tax.ts", TAX],
    ["src.tax", TAX],
    ["pg", TAX],
    ["src/rates.json", [...TAX, "src/rates.json"].sort()],
    ["src/old", ["src/old/name.ts", "src/user.ts"]],
    ["README.md", []],
  ])("%s", async (file, expected) => {
    const project = createProject({ ...SHOP, ...contracts({}, "exclude_type_checking_imports = true") });
    expect(await affected(project, { files: [file] })).toEqual(expected);
  });

  test("are read and printed from the current folder", async () => {
    const project = createProject({ ...SHOP, ...contracts({}) });
    expect(await affected(project, { files: ["name.ts"], cwd: "src/old" })).toEqual([
      "../user.ts",
      "name.ts",
    ]);
  });

  test("may be deleted, but not misspelt or missing", async () => {
    const project = createProject(SHOP);
    project.remove("src/old");
    expect(await affected(project, { files: ["src/old/name.ts"] })).toEqual(["src/user.ts"]);
    await expect(ask(project, { files: ["src/pirce.ts"] })).rejects.toThrow("Did you mean 'src/price");
    await expect(ask(project, {})).rejects.toThrow("Name the changed files");
  });

  test("may be a deleted folder, or a deleted file that nothing imports, if git had it", async () => {
    const project = branched(SHOP);
    for (const file of ["src/old", "src/price.test.ts"]) project.remove(file);
    expect(await affected(project, { files: ["src/old", "src/price.test.ts"] })).toEqual(["src/user.ts"]);
  });
});

describe("settings", () => {
  const WORKSPACES = {
    "yarn.lock": "",
    "configs/base.json": "{}",
    "a/package.json": '{ "name": "a" }',
    "a/tsconfig.json": '{ "extends": "../configs/base.json" }',
    "a/a.ts": "",
    "b/tsconfig.json": "{}",
    "b/tsconfig.spec.json": "{}",
    "b/b.ts": "",
    "b/user.ts": 'import "../a/a";',
  };

  test.each([
    ["configs/base.json", ["a/a.ts", "b/user.ts"]],
    ["a/package.json", ["a/a.ts", "b/user.ts"]],
    ["b/tsconfig.json", ["b/b.ts", "b/user.ts"]],
    ["b/tsconfig.spec.json", ["b/b.ts", "b/user.ts"]],
    ["yarn.lock", ["a/a.ts", "b/b.ts", "b/user.ts"]],
  ])("%s affects what it governs, and what reaches that", async (file, expected) => {
    expect(await affected(createProject(WORKSPACES), { files: [file] })).toEqual(expected);
  });

  test("a deleted tsconfig.json affects its folder", async () => {
    const project = branched(WORKSPACES);
    project.remove("a/tsconfig.json");
    expect(await affected(project, { base: "main" })).toEqual(["a/a.ts", "b/user.ts"]);
  });
});

describe("--base", () => {
  test("takes renames under both names and new files, but not what the base did since", async () => {
    const project = branched(SHOP);
    project.git("checkout", "-q", "main");
    project.write({ "src/tax.ts": "" });
    commit(project);
    project.git("checkout", "-q", "work");
    project.git("mv", "src/old/name.ts", "src/né w.ts");
    commit(project);
    project.write({ "src/日本.ts": "", "notes.md": "" });
    expect(await affected(project, { base: "main" })).toEqual(["src/né w.ts", "src/user.ts", "src/日本.ts"]);
  });

  test("stops at --head, and warns if that is not checked out", async () => {
    const project = branched(SHOP);
    project.write({ "src/tax.ts": "" });
    commit(project);
    project.write({ "src/user.ts": "" });
    expect(await ask(project, { base: "main", head: "HEAD" })).toEqual({ files: TAX, warnings: [] });
    commit(project);
    const { files, warnings } = await ask(project, { base: "main", head: "HEAD~1" });
    expect([files, warnings[0]?.message]).toEqual([TAX, expect.stringContaining("not checked out")]);
  });

  test("works for a project in a subfolder of the repository", async () => {
    const project = branched({ "web/src/a.ts": "", "web/src/b.ts": "", "api/c.ts": "", "yarn.lock": "" });
    project.write({ "web/src/a.ts": "//", "api/c.ts": "//", "api/package.json": "{}" });
    expect(await affected(project, { base: "main", cwd: "web" })).toEqual(["src/a.ts"]);
    project.write({ "yarn.lock": "#" });
    expect(await affected(project, { base: "main", cwd: "web" })).toEqual(["src/a.ts", "src/b.ts"]);
  });

  test("explains what git cannot do", async () => {
    await expect(ask(createProject(SHOP), { base: "main" })).rejects.toThrow("needs a git repository");
    const project = branched(SHOP);
    await expect(ask(project, { base: "mian" })).rejects.toThrow("Did you mean 'main'?");
    await expect(ask(project, { base: "--all" })).rejects.toThrow("no branch, tag or commit '--all'");
    await expect(ask(project, { head: "main" })).rejects.toThrow("--head needs --base");

    project.write({ "src/tax.ts": "" });
    commit(project);
    project.git("clone", "-q", "--depth=1", "--no-single-branch", `file://${project.root}`, "copy");
    await expect(ask(project, { base: "main", cwd: "copy" })).rejects.toThrow("Did you mean 'origin/main'?");
    await expect(ask(project, { base: "origin/main", cwd: "copy" })).rejects.toThrow("shallow clone");
  });
});

describe("--tests", () => {
  test("keeps what a runner runs, and not its helpers", async () => {
    const project = createProject({
      "src/a.ts": "",
      "src/test/helper.ts": 'import "../a";',
      "src/test/run.ts": 'import "./helper";',
      "src/test/fixtures/sample.ts": 'import "../../a";',
      "src/e2e/a.spec.ts": 'import "../a";',
      "src/e2e/__snapshots__/a.spec.ts.snap": "",
    });
    const tests = (file) => affected(project, { files: [file], tests: true });
    expect(await tests("src/a.ts")).toEqual(["src/e2e/a.spec.ts", "src/test/run.ts"]);
    expect(await tests("src/e2e/__snapshots__/a.spec.ts.snap")).toEqual(["src/e2e/a.spec.ts"]);
  });

  test.each([createProject, branched])("warns of tests that are not scanned", async (create) => {
    const project = create({ ...SHOP, ...contracts({}, "exclude = **/*.test"), "tests/tax.spec.ts": "" });
    const { warnings } = await ask(project, { files: ["src/tax.ts"], tests: true });
    expect(warnings[0]?.message).toContain("leaves out 2 test files in src, tests");
  });
});

describe("a workspace package that is gone", () => {
  const workspace = (dependencies = {}) => ({
    "package.json": '{ "workspaces": ["packages/*"] }',
    "packages/app/package.json": JSON.stringify({ name: "@x/app", dependencies }),
    "packages/app/index.ts": 'import "@x/tax";',
    "packages/app/other.ts": "",
    "packages/tax/package.json": '{ "name": "@x/tax", "main": "index.ts" }',
    "packages/tax/index.ts": "",
  });

  test.each([{}, { "@x/tax": "workspace:*" }])(
    "affects what still imports it, given %o",
    async (declared) => {
      const project = branched(workspace(declared));
      project.remove("packages/tax");
      commit(project);
      expect(await affected(project, { base: "main" })).toEqual(["packages/app/index.ts"]);
      expect(await affected(project, { files: ["packages/tax"] })).toEqual(["packages/app/index.ts"]);
    },
  );

  test("so does one that has another name now", async () => {
    const project = branched(workspace());
    project.write({ "packages/tax/package.json": '{ "name": "@x/vat" }' });
    expect(await affected(project, { base: "main" })).toEqual([
      "packages/app/index.ts",
      "packages/tax/index.ts",
    ]);
  });
});

test("a tsconfig.json governs no stylesheet", async () => {
  const project = createProject({ "tsconfig.json": "{}", "src/a.ts": 'import "./a.css";', "src/a.css": "" });
  expect(await affected(project, { files: ["tsconfig.json"] })).toEqual(["src/a.ts"]);
});

import path from "node:path";
import { describe, expect, test } from "vitest";
import { diffArchitecture } from "../../src/commands/diff/diff.js";
import { describeBaselineChange } from "../../src/commands/lint/baseline-change.js";
import { sinceMergeBase } from "../../src/commands/lint/since.js";
import { checkStaged } from "../../src/commands/lint/staged.js";
import { checkProject } from "../../src/engine/workspace.js";
import { configuration } from "../support/check.js";
import { createRepository } from "../support/repository.js";

const FILE = ".importlinter-baseline.json";
const LAYERS = "type = layers\nlayers = src/high, src/low";
const BAD = 'import "../high/x";\n';
const code = (word: string) => `export const ${word} = "${word.repeat(20)}";\n`;
const brokenFiles = ({ report }) =>
  report.contracts.flatMap(({ violations }) => violations.map(({ file }) => file));

/** A repository in which `src/low/a.ts` breaks the layers, and that is in the committed baseline. */
async function baselined(more = {}, contract = LAYERS) {
  const project = createRepository({
    ...configuration(contract),
    "src/high/x.ts": "",
    "src/low/a.ts": BAD + code("a"),
    "src/low/b.ts": code("b"),
    ...more,
  });
  const cwd = project.root;
  await checkProject({ cwd, baseline: "update" });
  project.commit();
  const since = async (ref = "HEAD") =>
    sinceMergeBase(await checkProject({ cwd, onlyKnownMoves: true }), ref);
  return {
    ...project,
    since,
    plain: async (folder = ".") => brokenFiles(await checkProject({ cwd: path.join(cwd, folder) })),
    staged: async () => brokenFiles(await checkStaged({ cwd })),
    prune: async (folder = ".") =>
      describeBaselineChange(
        (await checkProject({ cwd: path.join(cwd, folder), baseline: "prune" })).baselineChange,
        false,
      ),
  };
}

describe("a deleted file's entry", () => {
  test("does not pass to a file that git already had, before or after the commit", async () => {
    const project = await baselined();
    project.remove("src/low/a.ts");
    project.write({ "src/low/b.ts": BAD + code("b") });
    expect(await project.plain()).toEqual(["src/low/b.ts"]);
    project.commit();
    expect(await project.plain()).toEqual(["src/low/b.ts"]);
    expect(await project.prune()).toContain("now has 0 entries");
  });

  test("does not pass to a file that comes in a later commit", async () => {
    const project = await baselined();
    project.sh("git rm -q src/low/a.ts; git commit -qm gone");
    project.write({ "src/low/c.ts": BAD + code("c") });
    expect(await project.plain()).toEqual(["src/low/c.ts"]);
  });

  test("does not pass to a new file that has next to nothing in common with it", async () => {
    const project = await baselined();
    project.remove("src/low/a.ts");
    project.write({ "src/low/c.ts": BAD + code("unrelated") });
    expect(await project.plain()).toEqual(["src/low/c.ts"]);
  });

  test("passes to a mostly rewritten file only in a plain check, which may guess", async () => {
    const project = await baselined();
    project.remove("src/low/a.ts");
    project.write({ "src/low/c.ts": BAD + code("c") });
    project.sh("git add -A");
    expect(await project.plain()).toEqual([]);
    expect(await project.staged()).toEqual(["src/low/c.ts"]);
    expect(brokenFiles(await project.since())).toEqual(["src/low/c.ts"]);
    const { violations } = await diffArchitecture({ cwd: project.root }, "HEAD", undefined);
    expect(violations.added).toMatchObject([{ file: "src/low/c.ts", baselined: false }]);
  });

  test("does not pass to an older file if the deleted one was never committed", async () => {
    const project = await baselined();
    project.write({ "src/low/draft.ts": BAD });
    await checkProject({ cwd: project.root, baseline: "update" });
    project.remove("src/low/draft.ts");
    project.write({ "src/low/b.ts": BAD + code("b") });
    expect(await project.plain()).toEqual(["src/low/b.ts"]);
  });
});

test("an entry follows git's renames through several commits, however the file changes between them", async () => {
  const project = await baselined();
  project.sh("mkdir src/low/deep; git mv src/low/a.ts src/low/deep/first.ts");
  project.write({ "src/low/deep/first.ts": BAD.replace("..", "../..") + code("a") });
  project.commit();
  project.write({ "src/low/deep/first.ts": BAD.replace("..", "../..") + code("rewritten") });
  project.commit();
  project.sh("git mv src/low/deep/first.ts src/low/deep/second.ts");
  expect([await project.plain(), await project.staged()]).toEqual([[], []]);
  expect((await project.since()).report.warnings).toMatchObject([
    { message: expect.stringContaining("src/low/a is now src/low/deep/second") },
  ]);
});

test("a check that asked git is not repeated from the cache", async () => {
  const project = await baselined();
  project.remove("src/low/a.ts");
  project.write({ "src/low/c.ts": BAD + code("c") });
  expect(project.importLinter(["lint"]).status).toBe(0);
  project.sh("git rm -q --cached src/low/a.ts; git commit -qm gone");
  expect(project.importLinter(["lint"]).status).toBe(1);
});

test("the same barrel in two folders does not make them one", async () => {
  const barrel = 'export * from "./store";\n';
  const store = (word: string) => BAD.replace("..", "../..") + code(word);
  const project = await baselined({ "src/low/old/index.ts": barrel, "src/low/old/store.ts": store("old") });
  project.remove("src/low/old");
  project.write({ "src/low/new/index.ts": barrel, "src/low/new/store.ts": store("fresh") });
  expect(brokenFiles(await project.since())).toEqual(["src/low/new/store.ts"]);
});

test("a required module that is replaced does not excuse a file that imports neither", async () => {
  const rule = (module: string) =>
    `type = required\nsource_modules = src/low\nrequired_modules = src/${module}`;
  const project = await baselined({ "src/low/b.ts": BAD }, rule("high/x"));
  project.remove("src/high/x.ts");
  project.write({
    ...configuration(rule("guard")),
    "src/guard.ts": code("guard"),
    "src/low/a.ts": 'import "../guard";',
    "src/low/b.ts": "",
  });
  expect(brokenFiles(await project.since())).toEqual(["src/low/b.ts"]);
});

describe("what is not checked out", () => {
  test("is named, keeps its entries, and is no source of a rename", async () => {
    const project = await baselined({ "src/low/far/a.ts": BAD.replace("..", "../..") });
    project.sh("git sparse-checkout set src/high src/low/near");
    project.write({ "src/low/near/a.ts": BAD.replace("..", "../.."), "src/low/a.ts": "" });
    const check = await checkProject({ cwd: project.root });
    expect(brokenFiles(check)).toEqual(["src/low/near/a.ts"]);
    expect(check.report.warnings.map(({ code }) => code)).toEqual(["not-checked-out", "baseline-fixed"]);
    expect(brokenFiles(await project.since())).toEqual(["src/low/near/a.ts"]);
    expect(await project.prune()).toContain(
      "Kept 1 entry that could not be checked: src/low/far is not in this sparse checkout.",
    );
    expect(project.read(FILE)).toContain("src/low/far/a");
  });

  test("keeps the entries of a configuration that is included from there", async () => {
    const project = await baselined({
      ".importlinter": `${configuration(LAYERS, "root_package = src\ninclude = src/*")[".importlinter"]}`,
      "src/team/.importlinter": configuration("type = layers\nlayers = up, down", "")[".importlinter"],
      "src/team/up.ts": "",
      "src/team/down.ts": 'import "./up";',
      "src/high/.importlinter": "[importlinter]\n",
    });
    project.sh("git sparse-checkout set src/high src/low");
    expect(await project.prune()).toContain("now has 2 entries");
  });
});

test("a submodule counts at its recorded commit, even in a hook, and a missing commit is an error", async () => {
  const project = await baselined();
  project.write({ "src/low/lib/store.ts": "" });
  project.sh("cd src/low/lib; git init -q; git add -A; git commit -qm one; cd ../../..; git add -A 2>&1");
  project.commit();
  project.write({ "src/low/lib/store.ts": BAD.replace("..", "../..") });
  expect(await project.staged()).toEqual([]);
  expect(brokenFiles(await project.since())).toEqual(["src/low/lib/store.ts"]);

  project.importLinter(["install-hook"]);
  project.sh("git -C src/low/lib commit -qam two");
  const { status, stderr } = project.run("git", ["commit", "-qam", "bump"]);
  expect([status, stderr]).toEqual([1, expect.stringContaining("src/low/lib/store -> src/high/x")]);

  project.sh("cd src/low/lib; rm -rf .git; git init -q; git add -A; git commit -qm other");
  expect((await project.since()).report.errors).toMatchObject([
    { code: "unknown-revision", file: "src/low/lib" },
  ]);
});

test("an earlier version of a filtered file is read through the filter", async () => {
  const project = await baselined();
  project.sh(`git config filter.c.clean base64; git config filter.c.smudge 'base64 -d'
    echo '*.ts filter=c' > .gitattributes; git add --renormalize .; rm ${FILE}`);
  project.commit();
  project.write({ "src/low/a.ts": BAD + code("edited"), "src/low/b.ts": BAD });
  expect(brokenFiles(await project.since())).toEqual(["src/low/b.ts"]);
});

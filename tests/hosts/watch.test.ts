import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { WatchedProject } from "../../src/hosts/watch/watched-project.js";
import { Watcher } from "../../src/hosts/watch/watcher.js";
import { configuration, projectWith } from "../support/check.js";
import { cleanEnvironment, createProject, packageRoot } from "../support/project.js";

const PATIENCE = 20_000;
const INDEPENDENCE = "type = independence\nmodules = src/*";

test("--watch follows edits and a configuration that breaks, outlives a stuck contract, and rests in between", async () => {
  const project = projectWith(INDEPENDENCE, { "src/a": "", "src/b": "" });
  const flags = ["--watch", "--output", "report.txt", "--cache-dir", "cache"];
  const child = spawn(process.execPath, [path.join(packageRoot, "bin/lint-imports.js"), ...flags], {
    cwd: project.root,
    env: cleanEnvironment,
  });
  onTestFinished(() => child.kill());
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));

  async function after(files, expected: string) {
    output = "";
    project.write(files);
    await vi.waitFor(() => expect(output).toMatch(new RegExp(`${expected}[^]*Watching`)), PATIENCE);
  }

  await after({}, "X KEPT");
  await after({ "src/new/deep/c.ts": 'import "../../a";' }, "src/new/deep/c -> src/a");
  await after({ ".importlinter": "[importlinter" }, "error: .importlinter:1");
  await after(
    {
      "rule.mjs": "export default class { check() { return new Promise(() => {}); } }",
      ...configuration("type = own", "root_package = src\ncontract_types = own: ./rule.mjs"),
    },
    "never comes",
  );
  await after({ "rule.mjs": "export default class { check() { return { kept: true }; } }" }, "X KEPT");
  // A run that started the next would never let the output rest.
  await vi.waitFor(async () => {
    output = "";
    await sleep(1000);
    expect(output).toBe("");
  }, PATIENCE);
});

/** Checks only when the watcher says so. */
async function watched(files: Record<string, string>, prepare?) {
  const project = createProject(files);
  const at = (file: string) => path.join(project.root, file);
  prepare?.(at);
  // Files that are this new would be reported for that alone.
  await sleep(60);
  let isChanged = true;
  let verdict = "";
  const watching = new WatchedProject(
    { cwd: project.root, cache: false },
    { onChange: () => (isChanged = true) },
  );
  onTestFinished(() => watching.close());
  async function becomes(expected: string) {
    await vi.waitFor(async () => {
      while (isChanged) {
        isChanged = false;
        verdict = await watching
          .read()
          .check()
          .then(
            ({ report }) =>
              `${report.contracts[0].kept ? "kept" : "broken"}${report.warnings.length > 0 ? ", warned" : ""}`,
            () => "at fault",
          );
        watching.watchInputs();
        await sleep(30);
      }
      expect(verdict).toBe(expected);
    }, PATIENCE);
  }
  return { ...project, at, becomes };
}

const kept = { ...configuration(INDEPENDENCE), "src/a/one.ts": "", "src/b/two.ts": "" };
const BAD = 'import "../b/two";';

test("a root is swapped for another, which is then followed in its place", async () => {
  const { at, write, becomes } = await watched({ ...kept, "next/a/one.ts": BAD, "next/b/two.ts": "" });
  await becomes("kept");
  fs.renameSync(at("src"), at("old"));
  fs.renameSync(at("next"), at("src"));
  await becomes("broken");
  write({ "src/a/one.ts": "" });
  await becomes("kept");
});

test("a folder comes to match a glob of roots", async () => {
  const { write, becomes } = await watched({
    ...configuration("type = acyclic\nmodules = packages", "root_packages = packages/*/src"),
    "packages/a/src/one.ts": "",
    "packages/b/README.md": "",
  });
  await becomes("kept");
  write({ "packages/b/src/x.ts": 'import "./y";', "packages/b/src/y.ts": 'import "./x";' });
  await becomes("broken");
});

test("a missing tsconfig base appears, in a folder that was missing too", async () => {
  const { write, becomes } = await watched({
    ...kept,
    "tsconfig.json": '{ "extends": "./config/deep/base.json" }',
    "src/a/one.ts": 'import "@b/two";',
  });
  await becomes("kept, warned");
  write({ "config/deep/base.json": '{ "compilerOptions": { "paths": { "@b/*": ["../../src/b/*"] } } }' });
  await becomes("broken");
});

test("an imported file outside the roots goes, and comes back", async () => {
  const files = { ...kept, "src/a/one.ts": 'import "../../made/client";', "made/client.ts": "" };
  const { write, remove, becomes } = await watched(files);
  await becomes("kept");
  remove("made");
  await becomes("kept, warned");
  write({ "made/client.ts": "" });
  await becomes("kept");
});

test("files change, go and come back behind links", async () => {
  const rules = kept[".importlinter"];
  const files = { "shared/rules.ini": rules, "lib/a/one.ts": "", "lib/b/two.ts": "", "lib/c.ts": "" };
  const { write, remove, becomes } = await watched(files, (at) => {
    fs.symlinkSync("shared/rules.ini", at(".importlinter"));
    fs.symlinkSync("lib", at("src"));
  });
  await becomes("kept");
  write({ "lib/a/one.ts": BAD });
  await becomes("broken");
  remove("shared/rules.ini");
  await becomes("at fault");
  write({ "shared/rules.ini": rules.replace("src/*", "src/a, src/c") });
  await becomes("kept");
});

test("a branch switch replaces folders, and edits in the new ones count", async () => {
  const many = Object.fromEntries(Array.from({ length: 60 }, (_, index) => [`src/c/${index}/file.ts`, ""]));
  const { git, write, becomes } = await watched(kept);
  const commit = () => [git("add", "-A"), git("commit", "-qm", "all")];
  git("init", "-qb", "main");
  commit();
  git("switch", "-qc", "other");
  write({ ...many, "src/c/59/file.ts": 'import "../../b/two";' });
  commit();
  await becomes("broken");
  git("switch", "-q", "main");
  await becomes("kept");
  git("switch", "-q", "other");
  await becomes("broken");
  // Too quickly for a check in between, so the folders seem never to have gone.
  git("switch", "-q", "main");
  git("switch", "-q", "other");
  await becomes("broken");
  write({ "src/c/59/file.ts": "" });
  await becomes("kept");
});

test.each([
  ["verdict.ts", (kept) => `export default { kept: ${kept} as boolean };`],
  ["verdict.mjs", (kept) => `export default { kept: ${kept} };`],
  ["verdict.cjs", (kept) => `module.exports = { kept: ${kept} };`],
  ["verdict.json", (kept) => `{ "kept": ${kept} }`],
])("a custom contract's helper %s appears and is reloaded, behind another", async (name, helper) => {
  const { write, becomes } = await watched({
    ...kept,
    ...configuration("type = own", "root_package = src\ncontract_types = own: ./rules/rule.mjs"),
    "rules/rule.mjs":
      'import { kept } from "./between.mjs";\nexport default class { check() { return { kept }; } }',
    "rules/between.mjs": `import verdict from "./${name}";\nexport const { kept } = verdict;`,
  });
  await becomes("at fault");
  write({ [`rules/${name}`]: helper(true) });
  await becomes("kept");
  write({ [`rules/${name}`]: helper(false) });
  await becomes("broken");
});

test("a file that changes between the reading and the watching is reported", async () => {
  const project = createProject({ "src/a.ts": "" });
  const file = path.join(project.root, "src/a.ts");
  await sleep(60);
  const onChange = vi.fn();
  const watcher = new Watcher({ root: project.root, onChange, recursive: false });
  onTestFinished(() => watcher.close());
  watcher.beforeReading();
  project.write({ "src/a.ts": "edited" });
  watcher.watch({ folders: new Set(), files: new Set([file]) });
  expect(onChange.mock.calls).toEqual([[file]]);
});

test("as on Windows, no handle lies inside the project or a neighbour, where it would keep folders from being renamed", async () => {
  const project = createProject({ "app/src/deep/a.ts": "", "lib/deep/b.ts": "" });
  const [root, own, other] = ["app", "app/src/deep/a.ts", "lib/deep/b.ts"].map((each) =>
    path.join(project.root, each),
  );
  const watch = vi.spyOn(fs, "watch").mockImplementation(() => ({ on: () => ({ close() {} }) }));
  onTestFinished(() => watch.mockRestore());
  const onChange = vi.fn();
  new Watcher({ root, onChange, recursive: true }).watch({
    folders: new Set(),
    files: new Set([own, other]),
  });
  const inside = watch.mock.calls.filter(([folder]) => folder.startsWith(project.root + path.sep));
  expect(inside.map(([folder, { recursive }]) => [path.basename(folder), recursive])).toEqual([
    ["app", true],
    ["lib", true],
  ]);
  inside[0][2]("change", path.join("src", "deep", "a.ts"));
  expect(onChange.mock.calls).toEqual([[own]]);
});

import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { disk } from "../../src/fs/disk.js";
import { Overlay } from "../../src/fs/overlay.js";
import { Recorder } from "../../src/fs/recorder.js";
import { Scanner } from "../../src/scan/scanner.js";
import { empty, filesOf, projectOf } from "./support.js";

const tracked = ["src/a.gen.ts", "src/logs/deep/é.ts", "src/logs/write.ts", "src/main.ts"];
const untracked = ["src/b.gen.ts", "src/logs/other.ts", "src/logs-old/write.ts", "src/log/a.ts"];

function repository(...init: string[]) {
  const project = projectOf({ ".gitignore": "log*\n*.gen.ts", ...empty(...tracked, ...untracked) });
  project.git("init", "-q", ...init);
  project.git("add", "-f", ".gitignore", ...tracked);
  return project;
}

describe("a tracked file", () => {
  it.each([
    ["version 2", [], []],
    ["extended flags", [], ["--skip-worktree", "src/a.gen.ts"]],
    ["version 4", [], ["--index-version", "4"]],
    ["SHA-256", ["--object-format=sha256"], []],
    ["SHA-256 in version 4", ["--object-format=sha256"], ["--index-version", "4"]],
    ["a shared part", [], ["--split-index"]],
  ])("is never ignored, in an index with %s", async (_, init, update) => {
    const project = repository(...init);
    expect(project.git("update-index", ...update).status).toBe(0);
    expect(filesOf(await project.scan())).toEqual(tracked);
  });

  it("is ignored again once a split index drops it", async () => {
    const project = repository();
    project.git("config", "splitIndex.maxPercentChange", "100");
    project.git("update-index", "--split-index");
    project.git("rm", "-qf", "--cached", "src/logs/write.ts");
    project.git("add", "-f", "src/b.gen.ts");
    const listed = project.git("-c", "core.quotePath=false", "ls-files", "src").stdout.trim().split("\n");
    expect(filesOf(await project.scan())).toEqual(listed);
    expect(listed).not.toContain("src/logs/write.ts");
  });

  it("is not found in a damaged index, which does no other harm", async () => {
    const project = repository();
    const index = path.join(project.root, ".git/index");
    const bytes = fs.readFileSync(index);
    for (const length of [0, 5, 12, 80, bytes.length - 30]) {
      fs.writeFileSync(index, bytes.subarray(0, length));
      expect(filesOf(await project.scan())).toEqual(["src/main.ts"]);
    }
  });

  it("counts in a project below the top, and by the index of a linked work tree", async () => {
    const project = repository();
    expect(filesOf(await project.scan({ root: "src", roots: ["."] }))).toEqual(
      tracked.map((file) => file.slice(4)),
    );
    project.git("commit", "-qm", "one");
    project.git("worktree", "add", "-q", "copy");
    project.write({
      ...empty("copy/src/b.gen.ts", "copy/src/scratch.ts"),
      ".git/info/exclude": "scratch.ts",
    });
    project.git("-C", "copy", "add", "-f", "src/b.gen.ts");
    expect(filesOf(await project.scan({ root: "copy" }))).toEqual([...tracked, "src/b.gen.ts"].sort());
  });

  it("is seen through the cache as soon as it is added or removed", async () => {
    const project = repository();
    const scan = async () => {
      const result = await project.scan({ cacheDir: path.join(project.root, ".import_linter_cache") });
      result.saveCache();
      return filesOf(result);
    };
    expect(await scan()).toEqual(tracked);
    project.git("add", "-f", "src/log/a.ts");
    expect(await scan()).toContain("src/log/a.ts");
    project.git("rm", "-qf", "--cached", "src/log/a.ts");
    expect(await scan()).toEqual(tracked);
    project.write({ ".git/info/exclude": "new.ts", "src/new.ts": "" });
    expect(await scan()).toEqual(tracked);
    project.write({ ".git/info/exclude": "" });
    expect(await scan()).toContain("src/new.ts");
  });

  it("is seen by a scanner that stays in memory, which watches the index", async () => {
    const project = repository();
    const index = path.join(project.root, ".git/index");
    const options = {
      root: project.root,
      rootPackages: [{ name: "src" }],
      exclude: [],
      aliases: [],
      includeExternalPackages: true,
      cacheDir: undefined,
    };
    const scanner = new Scanner();
    await scanner.scan(options);
    expect(scanner.inputs().files).toContain(index);
    expect(scanner.inputs().folders).not.toContain(path.dirname(index));
    project.git("add", "-f", "src/b.gen.ts");
    expect(filesOf(await scanner.scan(options, [index]))).toContain("src/b.gen.ts");
  });

  it("is any file of a file system that holds only tracked ones", async () => {
    const project = projectOf({ ".gitignore": "log*\n*.gen.ts", ...empty(...tracked) });
    const tree = Object.assign(new Recorder(disk), { isTracked: () => true });
    expect(filesOf(await project.scan({ files: new Overlay(new Recorder(tree)) }))).toEqual(tracked);
  });
});

it("leaves out of a revision what only lies beside it on the disk, but not a submodule", async () => {
  const project = projectOf({
    ...empty("src/a.ts", "src/made.ts", "src/made/b.ts", "src/sub/c.ts"),
    "src/sub/.git": "gitdir: ../../.git/modules/sub",
  });
  const isTracked = (target: string) => !/made|sub/.test(path.relative(project.root, target));
  const files = new Overlay(Object.assign(new Recorder(disk), { isTracked })).set(
    path.join(project.root, "src/made-here.ts"),
    "",
  );
  expect(filesOf(await project.scan({ files }))).toEqual(["src/a.ts", "src/made-here.ts", "src/sub/c.ts"]);
});

it("ignores what git does, for generated rules", async () => {
  const names = ["a.ts", "ab.ts", "b c.ts", "[a].ts", "a+é.ts"];
  const project = projectOf(
    empty(
      ...["src", "src/a", "src/a/b.d", "src/b"].flatMap((folder) => names.map((name) => `${folder}/${name}`)),
    ),
  );
  project.write({ "main.ts": "" });
  project.git("init", "-q");
  const part = fc.constantFrom(
    "a",
    "b",
    "*",
    "**",
    "?b.ts",
    "[ab].ts",
    "\\[a\\].ts",
    "a*.ts",
    "b c.ts",
    "*é.ts",
    "b.d",
    "src",
  );
  const rule = fc
    .tuple(
      fc.constantFrom("", "", "/", "!"),
      fc.array(part, { minLength: 1, maxLength: 2 }),
      fc.constantFrom("", "", "/", " "),
    )
    .map(([start, parts, end]) => start + parts.join("/") + end);
  const rules = fc.array(rule, { maxLength: 3 }).map((lines) => lines.join("\n"));
  await fc.assert(
    fc.asyncProperty(rules, rules, rules, async (exclude, top, nested) => {
      project.write({
        ".git/info/exclude": exclude,
        ".gitignore": `${top}\n!/main.ts`,
        "src/.gitignore": nested,
      });
      const listed = project
        .git("ls-files", "-z", "--others", "--exclude-standard", "*.ts")
        .stdout.split("\0");
      expect(filesOf(await project.scan({ roots: ["."] }))).toEqual(listed.filter(Boolean).sort());
    }),
    { seed: 5, numRuns: 60 },
  );
});

it("lets .gitignore overrule .git/info/exclude, as git does", async () => {
  const project = projectOf({ ".gitignore": "!b.ts", ...empty("src/a.ts", "src/b.ts", "src/c.js") });
  project.git("init", "-q");
  project.write({ ".git/info/exclude": "# mine\r\n/src/*.ts\r\n" });
  expect(filesOf(await project.scan())).toEqual(["src/b.ts", "src/c.js"]);
});

it("leaves out a nested work tree unless it is named, and keeps another repository", async () => {
  const project = projectOf(empty("main/src/a.ts"));
  project.git("init", "-q");
  project.git("add", ".");
  project.git("commit", "-qm", "one");
  project.git("worktree", "add", "-q", "trees/copy");
  project.write(empty("vendor/src/b.ts"));
  project.git("init", "-q", "--separate-git-dir", path.join(project.root, ".git/vendor"), "vendor");
  for (const root of [".", "**/src"])
    expect(filesOf(await project.scan({ roots: [root] }))).toEqual(["main/src/a.ts", "vendor/src/b.ts"]);
  expect(filesOf(await project.scan({ roots: ["trees/copy"] }))).toEqual(["trees/copy/main/src/a.ts"]);
});

import fs from "node:fs";
import path from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { move, restore } from "../../src/commands/move/move.js";
import { EditedProject } from "../../src/edits/edited-project.js";
import { write } from "../../src/edits/write.js";
import { openSession } from "../../src/engine/workspace.js";
import { createProject } from "../support/project.js";

const FILES = {
  "package.json": "{}",
  "src/old/a.ts": 'import "../b";',
  "src/b.ts": "",
  "src/c.ts": "gone",
  "src/main.ts": "one",
};

afterEach(() => vi.restoreAllMocks());

/** Every entry under a folder, with the mode and the text of each file. */
function contentsOf(root: string): Record<string, string> {
  const entries = (fs.readdirSync(root, { recursive: true }) as string[]).sort().map((name) => {
    const stats = fs.lstatSync(path.join(root, name));
    return [
      name,
      stats.isFile() ? `${stats.mode} ${fs.readFileSync(path.join(root, name), "utf8")}` : "folder",
    ];
  });
  return Object.fromEntries(entries) as Record<string, string>;
}

/** A project on disk, and a change to it in memory that has a step of each kind. */
async function changeOnDisk() {
  const project = createProject(FILES);
  fs.chmodSync(path.join(project.root, "src/main.ts"), 0o750);
  const change = EditedProject.of(await openSession({ cwd: project.root, cache: false })).apply({
    edits: new Map([
      ["src/main.ts", [{ start: 0, end: 3, text: "two" }]],
      ["src/old/a.ts", [{ start: 8, end: 8, text: "../" }]],
    ]),
    renames: new Map([
      ["src/old/a.ts", "src/new/deep/a.ts"],
      ["src/b.ts", "src/c.ts"],
    ]),
    created: new Map([["lib/d.ts", "new"]]),
    deleted: ["src/c.ts"],
  });
  return { ...project, change };
}

/** Makes the nth call that changes the disk fail. After a kill, every later one fails too. */
function failAt(step: number, isKill: boolean): void {
  let calls = 0;
  for (const method of [
    "appendFileSync",
    "copyFileSync",
    "renameSync",
    "mkdirSync",
    "rmSync",
    "rmdirSync",
    "truncateSync",
  ] as const) {
    const real = fs[method] as (...args: unknown[]) => undefined;
    vi.spyOn(fs, method).mockImplementation((...args: unknown[]) => {
      if (++calls === step || (isKill && calls > step)) throw new Error("ENOSPC: no space left on device");
      return real(...args);
    });
  }
}

test("every kind of step is written, and nothing else is left", async () => {
  const { root, change, read } = await changeOnDisk();
  write(change);
  expect(Object.keys(contentsOf(root))).toEqual(
    [
      "lib",
      "lib/d.ts",
      "package.json",
      "src",
      "src/c.ts",
      "src/main.ts",
      "src/new",
      "src/new/deep",
      "src/new/deep/a.ts",
    ].map(path.normalize),
  );
  expect(["src/c.ts", "src/main.ts", "src/new/deep/a.ts"].map(read)).toEqual([
    "",
    "two",
    'import "../../b";',
  ]);
  expect(fs.statSync(path.join(root, "src/main.ts")).mode & 0o777).toBe(0o750);
});

test.each([
  ["a failure", false],
  ["a kill", true],
])("after %s at any step, the files come back", async (_, isKill) => {
  const { root, change } = await changeOnDisk();
  const before = contentsOf(root);
  let step = 2;
  // The last steps only tidy up, so the run is complete before they are reached.
  for (; step <= 26; step++) {
    failAt(step, isKill);
    let hasFailed = false;
    try {
      write(change);
    } catch {
      hasFailed = true;
    }
    vi.restoreAllMocks();
    if (!hasFailed) break;
    if (isKill) {
      await expect(move({ cwd: root, cache: false }, ["src/main.ts"], "src/x.ts")).rejects.toThrow(
        "move --restore",
      );
      expect(restore({ cwd: path.join(root, "src") })).toBe(true);
    }
    expect(contentsOf(root), `step ${step}`).toEqual(before);
  }
  expect(step).toBeGreaterThan(20);
});

test("restoring does not overwrite what was edited after the kill", async () => {
  const { root, change, read, write: save } = await changeOnDisk();
  failAt(16, true);
  expect(() => write(change)).toThrow();
  vi.restoreAllMocks();
  save({ "src/main.ts": "later work" });
  expect(() => restore({ cwd: root })).toThrow("src/main.ts has been edited since");
  expect(read("src/main.ts")).toBe("later work");
});

test("a file that changed since it was read stops the write", async () => {
  const { root, change, write: save } = await changeOnDisk();
  save({ "src/main.ts": "newer" });
  const before = contentsOf(root);
  expect(() => write(change)).toThrow("src/main.ts: This file has changed since it was read");
  expect(contentsOf(root)).toEqual(before);
});

test("a target that appeared since is not overwritten", async () => {
  const { root, change, write: save } = await changeOnDisk();
  save({ "lib/d.ts": "someone else's" });
  const before = contentsOf(root);
  expect(() => write(change)).toThrow("lib/d.ts is there already");
  expect(contentsOf(root)).toEqual(before);
});

test("nothing is written outside the project through a link", async () => {
  const [{ root, change }, outside] = [await changeOnDisk(), createProject()];
  fs.symlinkSync(outside.root, path.join(root, "lib"));
  expect(() => write(change)).toThrow("lib/d.ts: This lies outside the project");
  await expect(move({ cwd: root, cache: false }, ["src/b.ts"], "lib/")).rejects.toThrow(
    "outside the project",
  );
  expect(contentsOf(outside.root)).toEqual({});
});

test("a move that would leave a link dangling is refused", async () => {
  const { root } = createProject(FILES);
  fs.symlinkSync("src/b.ts", path.join(root, "b.ts"));
  await expect(move({ cwd: root, cache: false }, ["src/b.ts"], "src/x.ts")).rejects.toThrow(
    "b.ts: This symbolic link",
  );
});

test("a folder takes its installed packages and empty folders along, wherever the user stands", async () => {
  const { root, read } = createProject({
    ...FILES,
    "src/old/node_modules/x/index.js": "x",
    "test/a.ts": 'import "../src/old/a";',
  });
  fs.mkdirSync(path.join(root, "src/old/empty"));
  await move({ cwd: path.join(root, "src"), cache: false }, ["old"], "new");
  expect(fs.readdirSync(path.join(root, "src/new")).sort()).toEqual(["a.ts", "empty", "node_modules"]);
  expect(fs.existsSync(path.join(root, "src/old"))).toBe(false);
  expect(read("test/a.ts")).toBe('import "../src/new/a";');
});

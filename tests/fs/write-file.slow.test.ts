import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { writeAtomically } from "../../src/fs/write-file.js";
import { configuration } from "../support/check.js";
import { createProject, packageRoot } from "../support/project.js";

afterEach(() => void vi.restoreAllMocks());

const failing = (code: string) => () => {
  throw Object.assign(new Error(code), { code });
};

test("a rename that is blocked for a moment is tried again", () => {
  const project = createProject({ out: "old" });
  vi.spyOn(fs, "renameSync")
    .mockImplementationOnce(failing("EPERM"))
    .mockImplementationOnce(failing("EBUSY"));
  writeAtomically(path.join(project.root, "out"), "new");
  expect(project.read("out")).toBe("new");
});

test.each(["EPERM", "ENOSPC"])("a rename that fails for good with %s leaves the old file alone", (code) => {
  const project = createProject({ out: "old" });
  vi.spyOn(Atomics, "wait").mockReturnValue("timed-out");
  vi.spyOn(fs, "renameSync").mockImplementation(failing(code));
  expect(() => writeAtomically(path.join(project.root, "out"), "new")).toThrow(code);
  expect([fs.readdirSync(project.root), project.read("out")]).toEqual([["out"], "old"]);
});

test("the next write removes what a killed one left, and nothing else", () => {
  const ended = spawnSync(process.execPath, ["--version"]).pid;
  const kept = [`other.${ended}.abc.tmp`, `out.${process.ppid}.running.tmp`, "out.tmp"];
  const old = `out.${process.ppid}.old.tmp`;
  const project = createProject(
    Object.fromEntries([...kept, old, `out.${ended}.abc.tmp`].map((name) => [name, ""])),
  );
  fs.utimesSync(path.join(project.root, old), 1, 1);
  writeAtomically(path.join(project.root, "out"), "new");
  expect(fs.readdirSync(project.root).sort()).toEqual([...kept, "out"].sort());
});

function shell(script: string) {
  const files = Object.fromEntries(Array.from({ length: 200 }, (_, n) => [`src/f${n}.ts`, 'import "./a";']));
  const project = createProject({
    ...configuration("type = acyclic\nmodules = src"),
    "src/a.ts": "",
    ...files,
  });
  const commands = ["lint-imports", "import-linter"].map(
    (name) => `alias ${name}='node "$BIN/${name}.js"'\n`,
  );
  const env = { BIN: path.join(packageRoot, "bin") };
  return { ...project, ...project.run("sh", ["-c", commands.join("") + script], { env }) };
}

test
  .runIf(fs.existsSync("/dev/full"))
  .each([
    "lint-imports > /dev/full",
    "import-linter --help > /dev/full",
    "ulimit -f 2; trap '' XFSZ; import-linter map --no-cache > half",
  ])("output that is cut short is an error: %s", (script) => {
  expect(shell(script)).toMatchObject({ status: 2, stderr: expect.stringContaining("cut short") });
});

test.each(["/dev/stdout >> log", "/dev/stderr 2>> log", "/dev/fd/3 3>> log", "link >> log"])(
  "--output %s adds to the log",
  (output) => {
    const { read } = shell(
      `echo earlier > log; ln -s /dev/stdout link; lint-imports --format json --output ${output}`,
    );
    expect(read("log")).toMatch(/^earlier\n\{\n {2}"version": 1/);
  },
);

test.each([0, 1, 400_000])("%i lines are written as they are", (lines) => {
  const project = createProject();
  const text = "a😀é\n".repeat(lines).trim();
  writeAtomically(path.join(project.root, "out"), text);
  expect(project.read("out") === text).toBe(true);
});

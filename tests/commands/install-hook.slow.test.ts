import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { installHook } from "../../src/commands/install-hook/install-hook.js";
import { createProject } from "../support/project.js";

const CONFIGURATION = "[importlinter]\nroot_package = src\n";
const ODD = `-it's $(a) "b" \`c\` é*`;

beforeEach(() => void vi.stubEnv("GIT_CONFIG_GLOBAL", os.devNull));
afterEach(() => void vi.unstubAllEnvs());

function repository(folder = ".") {
  const project = createProject({ [`${folder}/.importlinter`]: CONFIGURATION });
  project.git("init", "-q");
  project.git("add", "-A");
  project.git("commit", "-qm", "first");
  const executable = (file, text) => {
    project.write({ [file]: text });
    fs.chmodSync(path.join(project.root, file), 0o755);
  };
  return {
    ...project,
    executable,
    /** A command that says how it was called, and fails. */
    command: (file, name) => executable(file, `#!/bin/sh\necho "${name} $*"\nexit 1\n`),
    install: (cwd = folder) =>
      installHook({ cwd: path.join(project.root, cwd), launcher: path.join(project.root, "copy.js") }),
    commit: (options = {}) => project.run("git", ["commit", "--allow-empty", "-qm", "next"], options),
  };
}

test.each([".", "packages/web", ODD])("runs the project's copy for a configuration in %s", (folder) => {
  const project = repository(folder);
  project.command("node_modules/.bin/lint-imports", "local");
  expect([project.install().isNew, project.install().isNew]).toEqual([true, false]);
  const { status, stderr } = project.commit();
  expect(status).toBe(1);
  expect(stderr).toBe(`local --staged --quiet --config ./${path.posix.join(folder, ".importlinter")}\n`);
});

test("prefers the nearest copy, then the one that installed it, then PATH", () => {
  const project = repository("web");
  project.install();
  const env = { PATH: `${project.root}/tools${path.delimiter}${process.env.PATH}` };
  const caller = () => project.commit({ env }).stderr.split(/\s/)[0];
  project.command("tools/lint-imports", "path");
  expect(caller()).toBe("path");
  project.write({ "copy.js": 'console.log("installer")' });
  expect(caller()).toBe("installer");
  project.command("node_modules/.bin/lint-imports", "top");
  expect(caller()).toBe("top");
  project.command("web/node_modules/.bin/lint-imports", "near");
  expect(caller()).toBe("near");
});

test("fails the commit if the command is nowhere", () => {
  const project = repository();
  project.install();
  const { status, stderr } = project.run("/bin/sh", [".git/hooks/pre-commit"], {
    env: { PATH: project.root },
  });
  expect([status, stderr]).toEqual([2, expect.stringContaining("is not installed")]);
});

test("says so where the checkout has no configuration", () => {
  const project = repository();
  project.install();
  project.remove(".importlinter");
  expect(project.commit()).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("no imports were checked"),
  });
});

test("honours core.hooksPath, and keeps this machine's paths out of it", () => {
  const project = repository("web");
  project.git("config", "core.hooksPath", "my hooks");
  expect(project.install().file).toBe("../my hooks/pre-commit");
  expect(project.read("my hooks/pre-commit")).not.toContain(project.root);
});

test("from a worktree, installs the hook that all worktrees share", () => {
  const project = repository();
  project.git("worktree", "add", "-q", "other");
  project.command("other/node_modules/.bin/lint-imports", "other");
  expect(project.install("other").file).toBe("../.git/hooks/pre-commit");
  expect(project.commit({ cwd: "other" }).stderr).toMatch(/^other /);
});

test("leaves another hook alone, and gives a line that works in it", () => {
  const project = repository(ODD);
  const theirs = "#!/bin/sh\necho theirs\n";
  project.executable(".git/hooks/pre-commit", theirs);
  project.command("node_modules/.bin/lint-imports", "local");
  const { status, stderr } = project.importLinter(["install-hook"], { cwd: ODD });
  expect(status).toBe(2);
  expect(project.read(".git/hooks/pre-commit")).toBe(theirs);

  project.write({ ".git/hooks/pre-commit": `${theirs}${stderr.trimEnd().split("\n").at(-1)}\ntrue\n` });
  expect(project.commit()).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`./${ODD}/.importlinter`),
  });
  expect(project.install().isNew).toBe(false);
});

test("does not take its hook for one project as covering another", () => {
  const project = repository("web");
  project.write({ "api/.importlinter": CONFIGURATION });
  project.install();
  expect(() => project.install("api")).toThrow("--config ./api/.importlinter");
});

test("points to husky's own file", () => {
  const project = repository();
  project.executable(".husky/_/pre-commit", "#!/bin/sh\n");
  project.git("config", "core.hooksPath", ".husky/_");
  expect(() => project.install()).toThrow(/^\.husky\/pre-commit: /);
});

test("does not write through a broken link", () => {
  const project = repository();
  fs.mkdirSync(path.join(project.root, ".git/hooks"), { recursive: true });
  fs.symlinkSync("gone", path.join(project.root, ".git/hooks/pre-commit"));
  expect(() => project.install()).toThrow("already there");
});

test("tells of a hook that git would skip", () => {
  const project = repository();
  fs.chmodSync(path.join(project.root, project.install().file), 0o644);
  expect(() => project.install()).toThrow("not executable");
});

test("needs a repository", () => {
  const project = repository();
  project.remove(".git");
  expect(() => project.install()).toThrow("git init");
});

test("a husky that is not set up yet would hide the hook, which is said", () => {
  const project = repository();
  project.write({ ".husky/pre-commit": "npm test\n" });
  expect(installHook({ cwd: project.root, launcher: "lint-imports.js" }).warnings).toMatchObject([
    { file: ".git/hooks/pre-commit", message: expect.stringContaining(".husky/pre-commit") },
  ]);
});

const adviceOf = (project, cwd = ".") => project.importLinter(["install-hook"], { cwd }).stderr;
const lastLineOf = (text) => text.trimEnd().split("\n").at(-1).trim();

test.each([
  ["", "false\nLINE", 1],
  ["", "true\nLINE", 0],
  ["", "false\nLINE\ntrue", 0],
  ["", "LINE\nfalse", 1],
  ["-e", "false && true\nLINE", 1],
  ["-e", "false && true\nLINE\ntrue", 0],
])("with a check that passes, the line leaves the status of sh %s %j as it was", (flags, body, status) => {
  const project = repository();
  project.executable("node_modules/.bin/lint-imports", "#!/bin/sh\n");
  project.executable(".git/hooks/pre-commit", "#!/bin/sh\n");
  const line = lastLineOf(adviceOf(project));
  project.write({ ".git/hooks/pre-commit": `#!/bin/sh ${flags}\n${body.split("LINE").join(line)}\n` });
  expect(project.commit().status).toBe(status);
  expect(project.install()).toMatchObject({ isNew: false, warnings: [] });
});

test("a last line that hides the status before it counts as the check, with a warning", () => {
  const project = repository();
  const line = "lint-imports --quiet --config ./.importlinter || exit";
  project.executable(".git/hooks/pre-commit", `#!/bin/sh\nnpm test\n${line}\n`);
  expect(project.install().warnings).toMatchObject([
    { code: "hook-not-staged" },
    { code: "hook-hides-status" },
  ]);
  project.write({ ".git/hooks/pre-commit": `#!/bin/sh\nnpm test\n# ${line}\n` });
  expect(() => project.install()).toThrow("already there");
});

test("a hook of ours that checks the work tree is made to check what is staged, and keeps its edits", () => {
  const project = repository();
  const script = (flags) =>
    `#!/bin/sh\nconfig=./.importlinter\nnpm test\n  lint_imports ${flags} --config "$config" || exit\n`;
  project.executable(".git/hooks/pre-commit", script("--quiet"));
  expect([project.install().isNew, project.install().isNew]).toEqual([true, false]);
  expect(project.read(".git/hooks/pre-commit")).toBe(script("--staged --quiet"));
});

test("a hook in another language gets no line of shell", () => {
  const project = repository();
  project.executable(".git/hooks/pre-commit", "#!/usr/bin/env python3\n");
  expect(adviceOf(project)).not.toContain("|| exit");
});

test("points to lefthook's configuration, and knows the command there", () => {
  const project = repository();
  project.write({ "lefthook.yml": "" });
  expect(project.install().warnings[0].message).toContain("once lefthook is set up");
  project.executable(".git/hooks/pre-commit", '#!/bin/sh\ncall_lefthook run "pre-commit" "$@"\n');
  const advice = adviceOf(project);
  expect(advice).toMatch(/^error: lefthook\.yml: .*\n +pre-commit:/);
  project.write({ "lefthook.yml": advice.slice(advice.indexOf("\n")) });
  expect(project.install()).toMatchObject({ file: "lefthook.yml", isNew: false });
});

test("under Plug'n'Play, Yarn runs the copy of the workspace that declares it", () => {
  const project = repository("apps/web");
  project.write({ ".pnp.cjs": "", "apps/package.json": '{ "devDependencies": { "import-linter": "1" } }' });
  project.command("tools/yarn", "${PWD##*/}");
  project.install();
  const env = { PATH: `${project.root}/tools${path.delimiter}${process.env.PATH}` };
  expect(project.commit({ env }).stderr).toMatch(/^apps run .*lint-imports .* \.\/web\/\.importlinter\n$/);
  project.write({ ".git/hooks/pre-commit": "#!/bin/sh\n" });
  expect(adviceOf(project, "apps/web")).toMatch(/yarn --cwd \.\/apps run .* \.\/web\/\.importlinter /);
});

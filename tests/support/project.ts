import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { onTestFinished } from "vitest";

export const packageRoot = path.resolve(import.meta.dirname, "../..");

/** The same on every machine: no CI variables, colour settings or git configuration leak in. */
export const cleanEnvironment = {
  PATH: process.env.PATH,
  LANG: "C.UTF-8",
  GIT_CONFIG_GLOBAL: os.devNull,
  GIT_AUTHOR_NAME: "test",
  GIT_AUTHOR_EMAIL: "test@example.com",
  GIT_COMMITTER_NAME: "test",
  GIT_COMMITTER_EMAIL: "test@example.com",
};

/** Writes the files into a folder that is removed when the test ends. The commands need a build. */
export function createProject(files: Record<string, string | Buffer> = {}) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "import-linter-")));
  onTestFinished(() => fs.rmSync(root, { recursive: true, force: true }));

  function write(more: Record<string, string | Buffer>) {
    for (const [file, content] of Object.entries(more)) {
      fs.mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
      fs.writeFileSync(path.join(root, file), content);
    }
  }

  function run(command: string, args: string[], { cwd = ".", env = {} } = {}) {
    const { status, stdout, stderr } = spawnSync(command, args, {
      cwd: path.join(root, cwd),
      env: { ...cleanEnvironment, ...env },
      encoding: "utf8",
      maxBuffer: Infinity,
    });
    return { status, stdout, stderr };
  }

  const launcher =
    (name: string) =>
    (args: string[] = [], options = {}) =>
      run(process.execPath, [path.join(packageRoot, "bin", `${name}.js`), ...args], options);

  write(files);
  return {
    root,
    write,
    run,
    read: (file: string) => fs.readFileSync(path.join(root, file), "utf8"),
    remove: (file: string) => fs.rmSync(path.join(root, file), { recursive: true }),
    git: (...args: string[]) => run("git", args),
    lintImports: launcher("lint-imports"),
    importLinter: launcher("import-linter"),
  };
}

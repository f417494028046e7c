import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { configuration, sources } from "../support/check.js";
import { createProject, packageRoot } from "../support/project.js";

const FILES = sources({ "src/high": "", "src/low": "src/high" });

function projectWithOpener() {
  const project = createProject({ ...FILES, "tmp/.keep": "" });
  for (const name of ["xdg-open", "open"]) {
    project.write({ [`tools/${name}`]: '#!/bin/sh\necho "$1" > opened.txt\n' });
    fs.chmodSync(path.join(project.root, "tools", name), 0o755);
  }
  const env = { TMPDIR: path.join(project.root, "tmp"), PATH: `${project.root}/tools:${process.env.PATH}` };
  return { ...project, env };
}

test("without --output it prints the path of a private file, and in a pipe opens nothing", () => {
  const { importLinter, env, root } = projectWithOpener();
  const { status, stdout } = importLinter(["explore"], { env });
  expect(status).toBe(0);
  expect(fs.readFileSync(stdout.trim(), "utf8")).toContain("Includes flatqueue");
  expect(fs.statSync(path.dirname(stdout.trim())).mode & 0o077).toBe(0);
  expect(fs.existsSync(path.join(root, "opened.txt"))).toBe(false);
});

test("on a terminal it opens the file", async () => {
  const { run, write, env, read } = projectWithOpener();
  write({ "terminal.cjs": "process.stdout.isTTY = true;" });
  const launcher = path.join(packageRoot, "bin/import-linter.js");
  const { stdout } = run(process.execPath, ["--require", "./terminal.cjs", launcher, "explore"], { env });
  await expect.poll(() => read("opened.txt"), { timeout: 30_000 }).toBe(stdout);
});

test("a broken or faulty contract still gives a page, and a misspelt module none", () => {
  const project = createProject({ ...FILES, ...configuration("type = layers\nlayers = src/high, src/low") });
  const { status, stdout } = project.importLinter(["explore", "--output", "-"]);
  expect([status, stdout.startsWith("<!doctype"), stdout.endsWith("</html>\n")]).toEqual([0, true, true]);

  project.write(configuration("type = layers\nlayers = src/high, src/lwo"));
  const faulty = project.importLinter(["explore", "--output", "page.html"]);
  expect(faulty).toMatchObject({
    status: 2,
    stdout: "page.html\n",
    stderr: expect.stringContaining("src/lwo"),
  });
  expect(project.read("page.html")).toContain("Missing layer");

  const misspelt = project.importLinter(["explore", "src/hihg", "--output", "none.html"]);
  expect(misspelt).toMatchObject({ status: 2, stderr: expect.stringContaining("Did you mean 'src/high'") });
  expect(fs.existsSync(path.join(project.root, "none.html"))).toBe(false);
});

test.each(["explore", "drawgraph"])(
  "%s only warns if --exclude takes away what a contract names",
  (command) => {
    const project = createProject({
      ...FILES,
      ...configuration("type = layers\nlayers = src/low, src/high"),
    });
    expect(project.importLinter([command, "--exclude", "src/low", "--output", "picture"])).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^warning: .*src\/low/),
    });
  },
);

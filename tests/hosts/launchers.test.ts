import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { createProject, packageRoot } from "../support/project.js";

test.each(["lint-imports", "import-linter"])("an unbuilt %s says how to build it", (name) => {
  const project = createProject();
  fs.cpSync(path.join(packageRoot, "bin"), path.join(project.root, "bin"), { recursive: true });
  expect(project.run(process.execPath, [`bin/${name}.js`])).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(/^error: This copy of import-linter is not built\..*\n$/),
  });
});

test("--help puts every command under a purpose", () => {
  const { stdout } = createProject().importLinter(["--help"]);
  expect(stdout).not.toContain("Commands:");
  expect(stdout).toMatch(/^Start:\n {2}init .*^Check:\n {2}lint .*^Review a change:\n {2}diff /ms);
});

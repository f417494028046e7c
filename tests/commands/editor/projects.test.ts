import { expect, test } from "vitest";
import { relativeName } from "../../../src/base/native-paths.js";
import { configurationsBelow, projectsAmong } from "../../../src/commands/editor/projects.js";
import { memoryFiles } from "../../../src/fs/overlay.js";
import { root } from "./support.js";

const RULE = "[importlinter:contract:x]\nname = X\ntype = acyclic\nmodules = src\n";
const rooted = (more = "") => `[importlinter]\nroot_package = src\n${more}\n${RULE}`;

test.each([
  ["nested ones", { ".importlinter": rooted(), "a/.importlinter": rooted() }, [".", "a"]],
  [
    "an included one",
    { ".importlinter": rooted("include = a/.importlinter"), "a/.importlinter": RULE },
    ["."],
  ],
  ["one under a half-typed top", { ".importlinter": "[importl", "a/.importlinter": RULE }, ["."]],
  ["a base", { "a/.importlinter": rooted("extends = ../b/.importlinter"), "b/.importlinter": RULE }, ["a"]],
  ["Python's", { "a/.importlinter": rooted(), "a/src/__init__.py": "", "b/.importlinter": rooted() }, ["b"]],
  ["other tools' files", { "package.json": "{}", "a/setup.cfg": "[flake8]" }, []],
])("the projects, given %s", (_, contents, expected) => {
  const files = memoryFiles(root, contents);
  const found = projectsAmong(configurationsBelow(root, files), files);
  expect(found.map((file) => relativeName(root, `${file}/..`))).toEqual(expected);
});

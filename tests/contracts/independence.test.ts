import { expect, test } from "vitest";
import { projectWith } from "../support/check.js";

const modules = () => ({ "src/a/x": "src/b", "src/b": "src/c", "src/c": "" });

test("a chain through a third module is that module's own violation", async () => {
  const project = projectWith("type = independence\nmodules = src/*, src.b", modules());
  expect(await project.violations()).toEqual(["src/a/x > src/b", "src/b > src/c"]);
});

test.each([
  ["src", "such as 'src/*'"],
  ["src/a, src/a/x", "overlap"],
  ["src/a, src/d", "Module 'src/d' does not exist."],
])("refuses %j", async (list, message) => {
  await expect(projectWith(`type = independence\nmodules = ${list}`, modules()).check()).rejects.toThrow(
    message,
  );
});

test("allow_indirect_imports leaves only the direct imports", async () => {
  const files = { "src/a": "src/shared", "src/shared": "src/b", "src/b": "src/a" };
  const contract = "type = independence\nmodules = src/a, src/b";
  expect(await projectWith(contract, files).violations()).toHaveLength(2);
  expect(await projectWith(`${contract}\nallow_indirect_imports = true`, files).violations()).toEqual([
    "src/b > src/a",
  ]);
});

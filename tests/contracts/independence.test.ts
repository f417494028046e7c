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

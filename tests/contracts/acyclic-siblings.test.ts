import { expect, test } from "vitest";
import { projectWith } from "../support/check.js";

const nested = () => ({ "src/a/b/x": "src/a/b/y", "src/a/b/y": "src/a/b/x src/a/b/x" });
const siblings = (options: string, modules, settings?) =>
  projectWith(`type = acyclic_siblings\n${options}`, modules, settings);

test.each([
  ["ancestors = src", ["src/a/b/x > src/a/b/y"]],
  ["ancestors = src\ndepth = 2", ["src/a/b/x > src/a/b/y"]],
  ["ancestors = src, src/a", ["src/a/b/x > src/a/b/y"]],
  ["ancestors = src\ndepth = 1", []],
  ["ancestors = src/*\nskip_descendants = src/a", ["src/a/b/x > src/a/b/y"]],
  ["ancestors = src\nskip_descendants = src/a", []],
])("%j", async (options, expected) => {
  expect(await siblings(options, nested()).violations()).toEqual(expected);
});

test("the project's own folder can be the ancestor", async () => {
  const project = siblings("ancestors = .", { "a/x": "b/x", "b/x": "a/x a/x" }, "root_packages = a, b");
  expect(await project.text()).toContain("- a -> b (1 import)\n    a/x -> b/x (l.1)\n      a/x.ts:1:1");
});

test("an ancestor cannot be skipped", async () => {
  await expect(siblings("ancestors = src\nskip_descendants = src", nested()).check()).rejects.toThrow(
    "Cannot skip 'src'",
  );
});

test("each given file's cycle is reported, wherever its cut lies", async () => {
  const project = siblings("ancestors = src", {
    "src/a": "src/b src/b",
    "src/b": "src/c src/c",
    "src/c": "src/a",
    "src/d": "src/e",
    "src/e": "src/d src/d",
  });
  const { violations } = (await project.check({ paths: ["src/b.ts", "src/d.ts"] })).contracts[0];
  expect(violations.map(({ file }) => file)).toEqual(["src/d.ts", "src/a.ts", "src/b.ts"]);
  expect(await project.violations({ paths: ["src"] })).toEqual(await project.violations());
});

import { expect, test } from "vitest";
import { projectWith } from "../support/check.js";

const knots = () => ({
  "src/a": "src/b src/b",
  "src/b": "src/c src/c",
  "src/c": "src/a",
  "src/self": "src/self",
  "src/free": "src/a",
});
const acyclic = (modules) => projectWith("type = acyclic\nmodules = src", modules);

test("each knot is one finding with its size, a shortest cycle and its cuts", async () => {
  const text = await acyclic(knots()).text();
  expect(text).toContain(
    "a knot of 3 files.\nIts shortest cycle is src/c -> src/a -> src/b -> src/c.\nIt could be untied by removing 1 import:",
  );
  expect(text).toContain("a knot of 1 file.");
});

test("a file on a cycle fails its own check, and one beside it does not", async () => {
  expect(await acyclic(knots()).violations({ paths: ["src/b.ts"] })).toEqual([
    "src/c > src/a > src/b > src/c",
  ]);
  expect(await acyclic(knots()).violations({ paths: ["src/free.ts"] })).toEqual([]);
});

test("with a baseline, only a new pair on a cycle fails", async () => {
  const project = acyclic(knots());
  await project.check({ baseline: "update" });
  project.edit({ "src/c": "src/a src/a src/a" });
  expect(await project.violations()).toEqual([]);
  project.edit({ "src/b": "src/c src/a" });
  expect(await project.violations()).toEqual(["src/b > src/a > src/b"]);
});

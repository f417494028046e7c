import { expect, test } from "vitest";
import { createProject } from "../support/project.js";

const FILES = { "src/a.ts": 'import "./b";', "src/b.ts": "" };

test("--output writes the answer to a file, in the format of its name", () => {
  const project = createProject(FILES);
  expect(project.importLinter(["map", "--closure", "src/a.ts", "--output", "out/a.json"]).stdout).toBe("");
  expect(JSON.parse(project.read("out/a.json"))).toEqual(["src/a.ts", "src/b.ts"]);
  project.importLinter(["drawgraph", "--output", "a.svg"]);
  expect(project.read("a.svg")).toContain("<svg");
});

test.each([
  [["drawgraph", "--depth", "0"], "whole number, 1 or more"],
  [["drawgraph", "--distance", "2"], "--distance needs --focus"],
  [["why", "src/a", "src/b", "--exclude", "src/a"], "is not scanned"],
])("%j exits 2", (args, message) => {
  expect(createProject(FILES).importLinter(args)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});

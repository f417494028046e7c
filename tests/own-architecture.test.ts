import { expect, test } from "vitest";
import { checkProject } from "../src/engine/workspace.js";
import * as library from "../src/index.js";
import { packageRoot } from "./support/project.js";

test("the project keeps its own contracts", async () => {
  const { report } = await checkProject({ cwd: packageRoot, cache: false, baseline: "ignore" });
  expect(report.contracts.flatMap(({ violations }) => violations)).toEqual([]);
  expect([...report.errors, ...report.warnings]).toEqual([]);
});

test("the library exports what is documented and nothing else", () => {
  expect(Object.keys(library).sort()).toEqual([
    "Contract",
    "buildGraph",
    "fields",
    "lintImports",
    "readConfiguration",
  ]);
});

import { expect, test } from "vitest";
import { findArchitectureMarks } from "../../src/commands/kit/architecture-marks.js";
import { checkProject, openSession } from "../../src/engine/workspace.js";
import { configuration, sources } from "../support/check.js";
import { createProject } from "../support/project.js";

const CYCLE = {
  ...configuration("type = acyclic\nmodules = src"),
  ...sources({ "src/a": "src/b", "src/b": "src/a" }),
};

test("a new cycle fails beside a baselined one as in the check, and each is listed once", async () => {
  const project = createProject(CYCLE);
  const options = { cwd: project.root, cache: false };
  await checkProject({ ...options, baseline: "update" });
  project.write(sources({ "src/c": "src/d", "src/d": "src/c" }));
  const [checked] = (await checkProject(options)).report.contracts;
  const [marked] = (await findArchitectureMarks(await openSession(options))).contracts;
  expect(marked).toMatchObject({ failing: checked.violations.length, baselined: checked.baselined });
  expect(marked.violations.slice(marked.failing).map(({ file }) => file)).toEqual([
    expect.stringMatching(/^src\/[ab]\.ts$/),
  ]);
});

test("a damaged baseline is a fault, but the violations are still marked", async () => {
  const { root } = createProject({ ...CYCLE, ".importlinter-baseline.json": "{" });
  const marks = await findArchitectureMarks(await openSession({ cwd: root, cache: false }));
  expect(marks.errors).toMatchObject([{ file: ".importlinter-baseline.json" }]);
  expect(marks.contracts).toMatchObject([{ failing: 1 }]);
});

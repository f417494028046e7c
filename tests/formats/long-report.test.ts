import { expect, test } from "vitest";
import { projectWith } from "../support/check.js";

const INDEPENDENCE = "type = independence\nmodules = src/features/*";
const SECOND =
  "\n[importlinter:contract:y]\nname = Y\ntype = forbidden\nsource_modules = src/hub\nforbidden_modules = src/features";

/** Every feature imports the hub, which imports the first two. Each of the others imports the one before it. */
function features(count: number, contract = INDEPENDENCE) {
  const name = (index: number) => `src/features/f${index}`;
  const modules = Array.from({ length: count }, (_, index) => [
    name(index),
    index < 2 ? "" : `src/hub ${name(index - 1)}`,
  ]);
  return projectWith(contract, { ...Object.fromEntries(modules), "src/hub": `${name(0)} ${name(1)}` });
}

test("a short report is shown whole", async () => {
  const project = features(10);
  expect(await project.text()).toBe(await project.text({ verbose: true }));
});

test("a report of some hundred lines still names every pair", async () => {
  const text = await features(30).text();
  expect(text.split("\n").length).toBeGreaterThan(400);
  expect(text).not.toContain("shortened");
});

test("a long report shows the largest causes first, and counts every violation once", async () => {
  const text = await features(100).text();
  expect(text).toContain("294 violations of the contract 'x' have 100 causes. The largest come first.");
  expect(text.match(/^\(and .*/gm)).toEqual([
    "(and 97 more violations through the import at src/hub.ts:1:1)",
    "(and 97 more violations through the import at src/hub.ts:2:1)",
    "(and 90 more violations with 90 other causes)",
  ]);
  expect(text.match(/^- /gm)).toHaveLength(10);
  expect(text).toMatch(/--verbose.*--contract.*\n'import-linter suggest'.*\n$/);
});

test("--verbose shows a long report whole", async () => {
  const text = await features(100).text({ verbose: true });
  expect(text.match(/^[-&] /gm)).toHaveLength(294);
  expect(text).not.toContain("shortened");
});

test("a contract with little to say is shown whole beside a long one", async () => {
  const project = features(100, INDEPENDENCE + SECOND);
  const whole = await project.text({ contracts: ["y"] });
  expect(await project.text()).toContain(whole.slice(whole.indexOf("Y\n-\n")));
});

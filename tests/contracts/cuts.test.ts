import fc from "fast-check";
import { expect, test } from "vitest";
import { CUT_FIRST, CUT_LAST } from "../../src/graph/cut-preferences.js";
import { Digraph } from "../../src/graph/digraph.js";
import { findFeedbackArcs } from "../../src/graph/feedback-arcs.js";
import { openFolder } from "../../src/page/data/folder-graph.js";
import { configuration, projectWith, sources } from "../support/check.js";
import { loadExplorerData } from "../support/explorer.js";

const ACYCLIC = "type = acyclic\nmodules = src";
const SIBLINGS = "type = acyclic_siblings\nancestors = src";
const UNITS = "type = acyclic\nmodules = src/*\nbetween = units";
const LAYERS = "type = layers\nlayers = src/high, src/low";
const FORBIDDEN = "type = forbidden\nsource_modules = src/low\nforbidden_modules = src/high";
const beside = (other: string) => `\n[importlinter:contract:y]\nname = Y\n${other}`;
/** The allowed direction is the cheaper one to cut. */
const UPSIDE_DOWN = {
  "src/high/a": "src/low/b",
  "src/high/c": "",
  "src/low/b": "src/high/a src/high/a src/high/c",
};

async function cutFiles(project, options = {}) {
  const { violations } = (await project.check(options)).contracts[0];
  return [...new Set(violations.map(({ file }) => file))];
}

test.each([
  ["src/all.ts", 'export * from "./panel";', "./all"],
  ["src/all.ts", 'export { panel } from "./panel";', "./all"],
  ["src/index.ts", 'import { panel } from "./panel";\nexport { panel };', "."],
])("a cycle through %s with %j is blamed on the imports of it", async (barrel, text, specifier) => {
  const project = projectWith(ACYCLIC, {});
  const use = `import "${specifier}";`;
  project.write({ [barrel]: text, "src/panel.ts": use + use });
  expect(await cutFiles(project)).toEqual(["src/panel.ts"]);
});

test("a few imports of a barrel are cut sooner than one real dependency", async () => {
  const project = projectWith(ACYCLIC, {
    "src/panel": "src/form",
    "src/form": "src/a src/b",
    "src/a": "src/all",
    "src/b": "src/all",
    "src/all": "",
  });
  project.write({ "src/all.ts": 'export * from "./panel";' });
  expect(await cutFiles(project)).toEqual(["src/a.ts", "src/b.ts"]);
});

test.each([ACYCLIC, SIBLINGS, UNITS])(
  "%j cuts the direction that another contract forbids",
  async (cycles) => {
    expect(await cutFiles(projectWith(cycles, UPSIDE_DOWN))).toEqual(["src/high/a.ts"]);
    for (const other of [LAYERS, FORBIDDEN]) {
      const project = projectWith(cycles + beside(other), UPSIDE_DOWN);
      expect(await cutFiles(project, { contracts: ["x"] })).toEqual(["src/low/b.ts"]);
    }
  },
);

test("the explorer cuts the direction that a contract forbids", async () => {
  const { project } = await loadExplorerData({ ...configuration(LAYERS), ...sources(UPSIDE_DOWN) });
  const filters = { files: true, tests: true, types: true, packages: false };
  const { links } = openFolder(project, project.ids.get("src") ?? -1, filters);
  expect(links.filter(({ isCut }) => isCut).map(({ from }) => project.nameOf(from))).toEqual(["src/low"]);
});

test("no cycle is left, and each cut closes one with arcs that are wanted at least as much", () => {
  const order = [CUT_FIRST, 0, CUT_LAST];
  const arc = fc.record({
    from: fc.nat(7),
    to: fc.nat(7),
    weight: fc.integer({ min: 1, max: 5000 }),
    preference: fc.constantFrom(...order),
  });
  fc.assert(
    fc.property(fc.array(arc, { minLength: 1, maxLength: 30, size: "max" }), (arcs) => {
      const cuts = findFeedbackArcs(8, arcs);
      const kept = arcs.filter((each) => !cuts.has(each));
      for (const each of arcs) {
        const isWanted = (other) => order.indexOf(other.preference) >= order.indexOf(each.preference);
        const others = new Digraph(8, cuts.has(each) ? kept.filter(isWanted) : kept);
        expect(others.shortestPath(each.to, each.from) !== undefined).toBe(cuts.has(each));
      }
    }),
    { seed: 25, numRuns: 300 },
  );
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { explore } from "../../src/commands/explore/explore.js";
import { openSession } from "../../src/engine/workspace.js";
import { chooseLayering } from "../../src/page/data/layers.js";
import { openLevel } from "../../src/page/data/level.js";
import { Project } from "../../src/page/data/project.js";
import { configuration, sources } from "../support/check.js";
import { createProject } from "../support/project.js";

const ALL = { files: true, tests: true, types: true, packages: false };

async function load(files: Record<string, string>) {
  const session = await openSession({ cwd: createProject(files).root, cache: false });
  const { page } = await explore(session, undefined);
  const project = new Project(JSON.parse(/id="data">(.*?)<\/script>/.exec(page)?.[1] ?? ""));
  const open = (folder: string, filters = {}) =>
    openLevel(project, project.ids.get(folder) ?? -1, { ...ALL, ...filters });
  return { session, project, open };
}

test("only cuts lead backwards, and they are those that the cycle contract suggests", async () => {
  const imports = fc.array(fc.array(fc.nat(6), { maxLength: 5 }), { minLength: 7, maxLength: 7 });
  await fc.assert(
    fc.asyncProperty(imports, async (lists) => {
      const name = (index: number) => (index === 0 ? "src/index" : `src/m${index}`);
      const { session, project, open } = await load(
        sources(Object.fromEntries(lists.map((list, index) => [name(index), list.map(name).join(" ")]))),
      );
      const { links, positions, items } = open("src");
      expect(items).toHaveLength(7);
      for (const { from, to, isCut } of links)
        expect(Number(positions.get(from)) > Number(positions.get(to))).toBe(isCut);
      const cuts = links
        .filter(({ isCut }) => isCut)
        .map(({ from, to }) => [project.nameOf(from), project.nameOf(to)]);
      const suggested = session.project.unfilteredGraph.findSiblingCycles("src").filter(({ isCut }) => isCut);
      expect(cuts.filter((ends) => !ends.includes("src")).sort()).toEqual(
        suggested.map(({ importer, imported }) => [importer, imported]).sort(),
      );
    }),
    { seed: 7, numRuns: 25 },
  );
});

test("filters leave out tests, type imports and loose files, and bring in packages", async () => {
  const { open } = await load({
    "src/a/x.ts": 'import type { T } from "../b/y";\nimport "../b/y";\nimport "zod";',
    "src/a/x.test.ts": 'import "../b/y";',
    "src/b/y.ts": "",
    "src/loose.ts": "",
  });
  const weights = (filters: object) => open("src", filters).links.map(({ weight }) => weight);
  expect([{}, { tests: false }, { tests: false, types: false }].map(weights)).toEqual([[3], [2], [1]]);
  expect(open("src").items.map(({ label }) => label)).toEqual(["a/", "b/", "loose.ts"]);
  expect(open("src", { files: false, packages: true }).items.map(({ label }) => label)).toEqual([
    "a/",
    "b/",
    "zod",
  ]);
});

test("each import keeps its own file, also beside a folder or a declaration file", async () => {
  const { project, open } = await load({
    "src/orders.ts": 'import "./orders/list";',
    "src/orders/list.js": 'import "zod";',
    "src/orders/list.d.ts": '\nimport "zod";',
  });
  expect(Array.from(project.importers, (_, row) => project.placeOf(row)).sort()).toEqual([
    "src/orders.ts:1",
    "src/orders/list.d.ts:2",
    "src/orders/list.js:1",
  ]);
  expect(open("src/orders").items[0].label).toBe("../orders.ts");
});

test("a folder counts the breaking imports that no link shows, and takes its layer from above", async () => {
  const { project, open } = await load({
    ...configuration("type = layers\ncontainers = src/shop\nlayers = high, low"),
    ...sources({ "src/shop/high/a": "", "src/shop/low/deep/b": "src/shop/high/a", "src/other": "" }),
  });
  const breaches = (folder: string) =>
    open(folder).items.map(({ label, unseenBreaches }) => `${label} ${unseenBreaches}`);
  expect(breaches("src")).toEqual(["other.ts 0", "shop/ 1"]);
  expect(breaches("src/shop")).toEqual(["low/ 0", "high/ 0"]);
  expect(breaches("src/shop/low")).toEqual(["deep/ 1"]);
  expect(chooseLayering(project, open("src"))).toBeUndefined();
  expect([...(chooseLayering(project, open("src/shop/low"))?.depths.values() ?? [])]).toEqual([1]);
});

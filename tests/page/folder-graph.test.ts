import fc from "fast-check";
import { expect, test } from "vitest";
import { checkProject } from "../../src/engine/workspace.js";
import { readAddress } from "../../src/page/address.js";
import { filesIn, hiddenIn, openFolder, weightOf } from "../../src/page/data/folder-graph.js";
import { Scene } from "../../src/page/scene.js";
import { configuration, sources } from "../support/check.js";
import { loadExplorerData } from "../support/explorer.js";
import { createProject } from "../support/project.js";

const ALL = { files: true, tests: true, types: true, packages: false };

async function load(files: Record<string, string>) {
  const { session, project } = await loadExplorerData(files);
  const open = (folder: string, filters = {}) =>
    openFolder(project, project.ids.get(folder) ?? -1, { ...ALL, ...filters });
  const layeringIn = (folder: string) => new Scene(project, readAddress(project, `#in=${folder}`)).layering;
  return { session, project, open, layeringIn };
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
  const { open, layeringIn } = await load({
    ...configuration("type = layers\ncontainers = src/shop\nlayers = high, low"),
    ...sources({ "src/shop/high/a": "", "src/shop/low/deep/b": "src/shop/high/a", "src/other": "" }),
  });
  const counts = (folder: string) =>
    open(folder).items.map(({ label, offenders }) => `${label} ${offenders.length}`);
  expect(counts("src")).toEqual(["other.ts 0", "shop/ 1"]);
  expect(counts("src/shop")).toEqual(["low/ 0", "high/ 0"]);
  expect(counts("src/shop/low")).toEqual(["deep/ 1"]);
  expect(layeringIn("src")).toBeUndefined();
  expect([...(layeringIn("src/shop/low")?.depths.values() ?? [])]).toEqual([1]);
});

test("under any filters, what is shown and what is hidden add up to the whole", async () => {
  const { open } = await load({
    ...configuration("type = layers\nlayers = src/b, src/a"),
    "src/a/x.ts": 'import type { T } from "../b/y";\nimport "../loose";\nimport "zod";',
    "src/a/x.test.ts": 'import "../b/y";\nimport "vitest";',
    "src/b/y.ts": "",
    "src/loose.ts": 'import "./b/y";',
    "src/loose.test.ts": 'import "./loose";',
  });
  for (let bits = 0; bits < 16; bits++) {
    const graph = open("src", {
      files: !!(bits & 1),
      tests: !!(bits & 2),
      types: !!(bits & 4),
      packages: !!(bits & 8),
    });
    expect(filesIn(graph.items) + graph.hidden.files).toBe(5);
    expect(weightOf(graph.allLinks) + hiddenIn(graph.allLinks)).toBe(7);
    expect([...graph.items, ...graph.links].flatMap(({ offenders }) => offenders)).toHaveLength(3);
  }
});

test.each([
  ["a wildcard", "packages/*", "packages/*"],
  [
    "a long line",
    Array.from({ length: 38 }, (_, index) => `packages/package-${index}`).join(" | "),
    "packages/package-0 | packages/package-1 and 36 more",
  ],
])("a layer of many packages has a short name: %s", async (_, line, name) => {
  const { project } = await load({
    ...configuration(`type = layers\nlayers =\n  app\n  ${line}`, "root_packages = app, packages"),
    ...Object.fromEntries(
      Array.from({ length: 38 }, (_, index) => [`packages/package-${index}/index.ts`, ""]),
    ),
    "app/main.ts": "",
  });
  expect(project.data.contracts[0].layers.map((layer) => layer.name)).toEqual(["app", name]);
});

test("a folder of projects that share a tag lies in their layer", async () => {
  const tagged = (folder: string, tag: string) => ({
    [`src/${folder}/project.json`]: JSON.stringify({ tags: [tag] }),
    [`src/${folder}/index.ts`]: "",
  });
  const { project, layeringIn } = await load({
    ...configuration("type = layers\nlayers = tag:page, tag:util"),
    ...tagged("pages/shop/cart", "page"),
    ...tagged("pages/help", "page"),
    ...tagged("mixed/a", "page"),
    ...tagged("mixed/b", "util"),
  });
  const depths = [...(layeringIn("src")?.depths ?? [])];
  expect(depths.map(([module, depth]) => [project.nameOf(module), depth])).toEqual([["src/pages", 0]]);
});

test("an import that leads through a barrel to a new target is new, and not baselined too", async () => {
  const features = (count: number) => {
    const names = Array.from({ length: count }, (_, index) => `src/features/f${index}`);
    const empty = Object.fromEntries(names.map((name) => [name, ""]));
    return sources({
      ...empty,
      "src/all": names.join(" "),
      "src/core/a": "src/all",
      "src/core/b": "src/features/f0",
    });
  };
  const contract = configuration(
    "type = forbidden\nsource_modules = src/core\nforbidden_modules = src/features/*",
  );
  const before = createProject({ ...contract, ...features(25) });
  await checkProject({ cwd: before.root, cache: false, baseline: "update" });
  const baseline = { ".importlinter-baseline.json": before.read(".importlinter-baseline.json") };
  const { project } = await load({ ...contract, ...features(26), ...baseline });
  expect(
    [...project.violations.values()].flat().map(({ chain, status }) => [project.placeOf(chain[0]), status]),
  ).toEqual([
    ["src/core/a.ts:1", "new"],
    ["src/core/b.ts:1", "baselined"],
  ]);
});

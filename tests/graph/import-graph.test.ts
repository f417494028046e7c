import { expect, test } from "vitest";
import { orderByDependency } from "../../src/graph/feedback-arcs.js";
import { Graph } from "../../src/graph/import-graph.js";
import { graphOf, storeOf } from "../support/graph.js";

const shop = () =>
  graphOf(
    "p/ui/page>p/logic/order p/logic/order>p/data/db p/data/db>p/log p/log>p/ui/theme p/ui/page>p/logic/order",
  );
const sorted = (items) => [...items].sort();

test("knows which modules lie in which", () => {
  expect(sorted(shop().findChildren("p"))).toEqual(["p/data", "p/log", "p/logic", "p/ui"]);
  expect(sorted(shop().findDescendants("p/ui"))).toEqual(["p/ui/page", "p/ui/theme"]);
  expect(sorted(shop().findMatchingModules("p.*.page"))).toEqual(["p/ui/page"]);
  expect(() => shop().findChildren("q")).toThrow("Module 'q' is not in the graph.");
});

test("counts pairs, and gives details for each statement", () => {
  expect(shop().countImports()).toBe(4);
  expect(
    shop()
      .getImportDetails("p/ui/page", "p/logic/order")
      .map(({ line }) => line),
  ).toEqual([1, 5]);
  expect(shop().getImportDetails("p/ui/page", "unknown")).toEqual([]);
  expect(shop().findMatchingDirectImports("p/** -> p/ui/*")).toEqual([
    { importer: "p/log", imported: "p/ui/theme" },
  ]);
});

test("takes modules as packages only when told to", () => {
  expect(shop().directImportExists("p/ui", "p/logic")).toBe(false);
  expect(shop().directImportExists("p/ui", "p/logic", { asPackages: true })).toBe(true);
  expect(shop().findShortestChain("p/data", "p/ui")).toBeUndefined();
  expect(shop().findShortestChain("p/data", "p/ui", { asPackages: true })).toEqual([
    "p/data/db",
    "p/log",
    "p/ui/theme",
  ]);
  expect([...shop().findShortestChains("p/data", "p/ui")]).toEqual([["p/data/db", "p/log", "p/ui/theme"]]);
  expect(sorted(shop().findUpstreamModules("p/data", { asPackage: true }))).toEqual(["p/log", "p/ui/theme"]);
  expect(sorted(shop().findDownstreamModules("p/data/db"))).toEqual(["p/logic/order", "p/ui/page"]);
});

test("finds illegal dependencies between layers, as routes", () => {
  const route = { heads: new Set(["p/data/db"]), middle: ["p/log"], tails: new Set(["p/ui/theme"]) };
  const expected = new Set([{ importer: "p/data", imported: "p/ui", routes: new Set([route]) }]);
  expect(shop().findIllegalDependenciesForLayers(["p/ui", "p/logic", "p/data"])).toEqual(expected);
  expect(shop().findIllegalDependenciesForLayers(["ui", "logic", "absent", "data"], ["p"])).toEqual(expected);
  expect(shop().findIllegalDependenciesForLayers([new Set(["p/logic", "p/data"])]).size).toBe(1);
});

test("nominates the cheaper side of a cycle", () => {
  const graph = graphOf("p/a/x>p/b/x p/a/y>p/b/x p/b/x>p/a/y");
  expect([...graph.nominateCycleBreakers("p")]).toEqual([["p/b/x", "p/a/y"]]);
});

test("a copy can be edited, and the original stays", () => {
  const original = shop();
  const copy = original.copy();
  copy.squashModule("p/ui");
  copy.addImport("p/data/db", "q/deep/new", { line: 7 });
  copy.removeModule("p/logic/order");
  expect(copy.isModuleSquashed("p/ui")).toBe(true);
  expect(sorted(copy.findModulesDirectlyImportedBy("p/log"))).toEqual(["p/ui"]);
  expect(sorted(copy.findDescendants("q"))).toEqual(["q/deep/new"]);
  expect(copy.getImportDetails("p/data/db", "q/deep/new")[0].line).toBe(7);
  expect(copy.countImports()).toBe(3);
  expect(copy.modules.has("p/ui/page")).toBe(false);
  expect(original.countImports()).toBe(4);
  expect(original.modules.has("p/ui/page")).toBe(true);
});

test("a cycle of 50,000 modules overflows no stack", () => {
  const size = 50_000;
  const graph = new Graph(
    storeOf(Array.from({ length: size }, (_, index) => [`p/${index}`, `p/${(index + 1) % size}`])),
  );
  const [knot] = graph.findKnots(graph.modules);
  expect(knot.cuts).toHaveLength(1);
  expect(knot.cycleThrough(knot.cuts[0])).toHaveLength(size + 1);
  expect(graph.nominateCycleBreakers("p").size).toBe(1);
  expect(graph.findShortestChain("p/1", "p/0")).toHaveLength(size);
});

test("orders nodes so that the lightest arc points backward", () => {
  const arcs = [
    [2, 0, 5],
    [0, 1, 4],
    [1, 2, 1],
  ].map(([from, to, weight]) => ({ from, to, weight }));
  expect(orderByDependency(3, arcs)).toEqual([2, 0, 1]);
});

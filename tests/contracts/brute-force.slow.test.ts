import fc from "fast-check";
import { expect, test } from "vitest";
import { createProject } from "../../src/engine/session.js";
import { Acyclic } from "../../src/contracts/acyclic.js";
import { AcyclicSiblings } from "../../src/contracts/acyclic-siblings.js";
import { Forbidden } from "../../src/contracts/forbidden/forbidden.js";
import { Independence } from "../../src/contracts/independence.js";
import { Layers } from "../../src/contracts/layers/layers.js";
import { Graph } from "../../src/graph/import-graph.js";
import { Selector } from "../../src/select/selector.js";
import { hasCycle, importsAmong, pathsFrom, SEEDED, storeOf } from "../support/graph.js";

const MODULES = ["a", "b", "c", "d", "e"].flatMap((folder) => [`s/${folder}/x`, `s/${folder}/y`]);
const randomImports = importsAmong(MODULES, 18);
const folderOf = (module: string) => module.slice(0, 3);

function check(Type, options, pairs, focus?: string) {
  const store = storeOf(pairs, MODULES);
  const scan = { store, roots: ["s"], files: new Map(), workspaces: new Map() };
  const project = createProject(scan, new Selector(scan, new Map(), true));
  const defaults = Object.fromEntries(
    Object.entries(Type.fields).map(([key, field]) => [key, field.default]),
  );
  const graph = new Graph({ ...store, focus: focus && new Set([store.ids.get(focus)]) });
  const result = new Type({ id: "x", name: "X", options: { ...defaults, ...options }, project }).check(graph);
  return { ...result, violations: [...result.violations] };
}

/** For each statement that leaves a source and each target, every path that makes it a violation. */
function illegalPaths(pairs, barred: string[][], mayPass: (folder: string, source: string) => boolean) {
  return pairs.flatMap(([from, to], index) =>
    barred
      .filter(([source]) => folderOf(from) === source)
      .map(([source, target]) => ({
        id: `line ${index + 1} to ${target}`,
        paths: [...pathsFrom(pairs, [from, to])]
          .filter((path) => folderOf(path.at(-1)) === target)
          .filter((path) =>
            path.slice(1, -1).every((each) => folderOf(each) !== target && mayPass(folderOf(each), source)),
          ),
      }))
      .filter(({ paths }) => paths.length > 0),
  );
}

const idOf = ({ imports, target }) => `line ${imports[0].line} to ${target}`;
const pathOf = ({ imports }) => [imports[0].importer, ...imports.map(({ imported }) => imported)];
const outside = (listed: string[]) => (folder: string) => !listed.includes(folder);
const pairsOf = (text: string) => text.split(" ").map(([source, target]) => [`s/${source}`, `s/${target}`]);

const chainContracts = [
  ["layers", Layers, { layers: ["s/a", "s/b", "s/c"] }, pairsOf("ba ca cb"), outside(["s/a", "s/b", "s/c"])],
  [
    "independent siblings",
    Layers,
    { layers: ["s/a | s/b", "s/c"] },
    pairsOf("ab ba ca cb"),
    outside(["s/a", "s/b", "s/c"]),
  ],
  [
    "cooperating siblings",
    Layers,
    { layers: ["s/a", "s/b : s/c"] },
    pairsOf("ba ca"),
    outside(["s/a", "s/b", "s/c"]),
  ],
  [
    "a closed layer",
    Layers,
    { layers: ["s/a", "s/b", "s/c"], closed_layers: ["s/b"] },
    pairsOf("ba ca cb ac"),
    outside(["s/a", "s/b", "s/c"]),
  ],
  [
    "independence",
    Independence,
    { modules: ["s/a", "s/b", "s/c"] },
    pairsOf("ab ac ba bc ca cb"),
    outside(["s/a", "s/b", "s/c"]),
  ],
  [
    "forbidden",
    Forbidden,
    { source_modules: ["s/a", "s/b"], forbidden_modules: ["s/b", "s/c"] },
    pairsOf("ab ac bc"),
    (folder, source) => folder !== source,
  ],
  [
    "forbidden directly",
    Forbidden,
    { source_modules: ["s/a"], forbidden_modules: ["s/c"], allow_indirect_imports: true },
    pairsOf("ac"),
    () => false,
  ],
];

test.each(chainContracts)(
  "%s finds what a brute-force search finds, by a shortest chain",
  (_, Type, options, barred, mayPass) => {
    fc.assert(
      fc.property(randomImports, (pairs) => {
        const expected = illegalPaths(pairs, barred, mayPass);
        const { violations } = check(Type, options, pairs);
        expect(violations.map(idOf).sort()).toEqual(expected.map(({ id }) => id).sort());
        for (const violation of violations) {
          const { paths } = expected.find(({ id }) => id === idOf(violation));
          expect(paths).toContainEqual(pathOf(violation));
          expect(pathOf(violation)).toHaveLength(Math.min(...paths.map((path) => path.length)));
        }
      }),
      SEEDED,
    );
  },
);

test.each(chainContracts)(
  "%s shows a chain through a given file if there is any",
  (_, Type, options, barred, mayPass) => {
    fc.assert(
      fc.property(randomImports, fc.constantFrom(...MODULES), (pairs, focus) => {
        const expected = illegalPaths(pairs, barred, mayPass);
        const { violations } = check(Type, options, pairs, focus);
        expect(violations.map(idOf).sort()).toEqual(expected.map(({ id }) => id).sort());
        const through = violations.filter((violation) => pathOf(violation).includes(focus)).map(idOf);
        for (const { id, paths } of expected)
          if (paths.some((path) => path.includes(focus))) expect(through).toContain(id);
      }),
      SEEDED,
    );
  },
);

test("acyclic cuts untie every knot, and none of them is needless", () => {
  fc.assert(
    fc.property(randomImports, (pairs) => {
      const { violations, baselineItems } = check(Acyclic, { modules: ["s"] }, pairs);
      const cutLines = violations.map(({ imports }) => imports[0].line);
      const left = pairs.filter((_, index) => !cutLines.includes(index + 1));
      expect(hasCycle(left)).toBe(false);
      for (const line of cutLines) expect(hasCycle([...left, pairs[line - 1]])).toBe(true);
      const onCycles = pairs.filter(([from, to]) =>
        [...pathsFrom(pairs, [to])].some((path) => path.at(-1) === from),
      );
      expect(new Set(Array.from(baselineItems, ({ key }) => key))).toEqual(
        new Set(onCycles.map((pair) => pair.join(" -> "))),
      );
    }),
    SEEDED,
  );
});

test("acyclic_siblings cuts leave no cycle at any depth", () => {
  const siblingPairs = (pairs) =>
    pairs.map((pair) => (folderOf(pair[0]) === folderOf(pair[1]) ? pair : pair.map(folderOf)));
  fc.assert(
    fc.property(randomImports, (pairs) => {
      const cutLines = check(AcyclicSiblings, { ancestors: ["s"] }, pairs).violations.map(
        ({ imports }) => imports[0].line,
      );
      expect(cutLines.length > 0).toBe(hasCycle(siblingPairs(pairs)));
      expect(hasCycle(siblingPairs(pairs.filter((_, index) => !cutLines.includes(index + 1))))).toBe(false);
    }),
    SEEDED,
  );
});

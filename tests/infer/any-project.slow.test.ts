import fc from "fast-check";
import { expect, test } from "vitest";
import { PRESETS } from "../../src/infer/choices.js";
import { initialise, sources } from "./support.js";

const folder = fc.constantFrom(
  ..."features modules domain adapters shared app a b tests dist (c) src".split(" "),
);
const module = fc
  .tuple(
    fc.constantFrom("src/", "src/", "src/", "server/", ""),
    fc.array(folder, { maxLength: 3 }),
    fc.constantFrom("x", "index", "a", "x.test"),
  )
  .map(([top, folders, file]) => top + [...folders, file].join("/"));

test("whatever the project, what init writes passes at once and without a word", async () => {
  const project = fc.uniqueArray(module, { minLength: 2, maxLength: 25, size: "max" }).chain((modules) =>
    fc.dictionary(fc.constantFrom(...modules), fc.subarray(modules, { maxLength: 2 }), {
      minKeys: 1,
      maxKeys: modules.length,
      size: "max",
    }),
  );
  const preset = fc.option(fc.constantFrom(...PRESETS), { nil: undefined, freq: 2 });
  const property = fc.asyncProperty(project, preset, async (imports, preset) => {
    try {
      expect((await initialise(sources(imports), { preset })).afterwards).toEqual([]);
    } catch (error) {
      if (!/^(The preset|There are (no source files|only tests))/.test(error.message)) throw error;
    }
  });
  await fc.assert(property, { seed: 8, numRuns: 60 });
});

test("and so does what it writes for any monorepo, in lines that fit", async () => {
  const name = fc.constantFrom(
    ..."cart shared core feature feature-a ui ui-b data-access util x-backend x test (c)".split(" "),
  );
  const project = fc
    .tuple(
      fc.constantFrom("libs", "libs", "libs", "apps", "#p"),
      fc.array(name, { minLength: 1, maxLength: 3 }),
    )
    .map(([top, names]) => [top, ...names].join("/"));
  const tags = fc.subarray(["type:ui", "type:util", "scope:a", "scope:shared", "ui"], { maxLength: 2 });
  const file = fc.constantFrom(
    "index",
    "index",
    "common/x",
    "node/x",
    "browser/x",
    "browser/common/x",
    "x.spec",
  );
  const monorepo = fc
    .dictionary(project, tags, { minKeys: 3, maxKeys: 12, size: "max" })
    .chain((projects) => {
      const module = fc
        .tuple(fc.constantFrom(...Object.keys(projects)), file)
        .map((each) => each.join("/src/"));
      const pairs = fc.array(fc.tuple(module, module), { minLength: 4, maxLength: 30, size: "max" });
      return fc.tuple(fc.constant(projects), pairs, fc.boolean());
    });
  const property = fc.asyncProperty(monorepo, async ([projects, pairs, isTagged]) => {
    // Imports that all go one way leave room for many rules.
    const imports = pairs.map((pair) => pair.toSorted()).map(([from, to]) => [from, from === to ? [] : [to]]);
    const manifests = Object.entries(projects).map(([folder, own]) => [
      `${folder}/project.json`,
      JSON.stringify({ tags: isTagged ? own : [] }),
    ]);
    try {
      const { afterwards, text } = await initialise({
        ...sources(Object.fromEntries(imports)),
        ...Object.fromEntries(manifests),
      });
      expect([afterwards, text.split("\n").filter(({ length }) => length > 120)], text).toEqual([[], []]);
    } catch (error) {
      if (!/^There are only tests/.test(error.message)) throw error;
    }
  });
  await fc.assert(property, { seed: 8, numRuns: 30, endOnFailure: true });
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { PRESETS } from "../../../src/commands/init/choices.js";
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

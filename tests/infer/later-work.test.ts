import { describe, expect, test } from "vitest";
import { initialise, many, sources } from "./support.js";

const SHOP = { "src/ui/page": ["src/data/db"] };

describe.each([undefined, "layered", "current"])("with the preset %s", (preset) => {
  test("the first tests may import upwards", async () => {
    const shop = await initialise(sources(SHOP), { preset });
    for (const name of ["db.test", "db.stories", "__tests__/db", "test/deep/db"])
      expect(await shop.breaks(`src/data/${name}`, "src/ui/page")).toEqual([]);
  });

  test.each(["src/data/db.test", "tests/db"])("the last test, %s, may be deleted", async (name) => {
    const shop = await initialise(sources({ ...SHOP, [name]: ["src/ui/page"] }), { preset });
    shop.remove(`${name}.ts`);
    expect(await shop.brokenBy()).toEqual([]);
  });
});

test("many tests are a group, with every alert on", async () => {
  const shop = await initialise(sources({ ...SHOP, ...many(10, "tests", "src/ui/page") }));
  expect(shop.text).toContain("ignore_imports = $tests -> **");
  expect(shop.text).not.toContain("alerting");
});

test("a file that is a layer may be deleted", async () => {
  const shop = await initialise(sources({ ...SHOP, "src/seed": ["src/data/db"] }));
  shop.remove("src/seed.ts");
  expect(await shop.brokenBy()).toEqual([]);
});

test("deleting one of two features is worth a warning, and no more", async () => {
  const shop = await initialise(sources({ "src/features/a/x": [], "src/features/b/x": [] }));
  shop.remove("src/features/b");
  expect(await shop.brokenBy()).toEqual([expect.stringContaining("two modules")]);
});

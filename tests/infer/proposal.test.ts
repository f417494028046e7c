import { describe, expect, test } from "vitest";
import { initialise, many, sources } from "./support.js";

const SHOP = {
  "src/ui/page": ["src/logic/order", "src/data/db"],
  "src/logic/order": ["src/data/db"],
  "src/jobs/mail": ["src/logic/order"],
};

test("the layers follow the imports, and the exceptions are baselined", async () => {
  const shop = await initialise(
    sources({ ...SHOP, "src/logic/pay": ["src/data/db"], "src/data/old": ["src/logic/order"] }),
  );
  expect(shop.optionsOf("layers").layers).toEqual(["jobs | ui", "logic", "data"]);
  expect([shop.baselined, shop.afterwards]).toEqual([1, []]);
  expect(await shop.breaks("src/data/new", "src/logic/order")).toEqual(["layers"]);
  expect(await shop.breaks("src/ui/new", "src/data/db")).toEqual([]);
});

test("with nothing to excuse, there is no baseline", async () => {
  const shop = await initialise(sources(SHOP));
  expect(shop.baselineFile).toBeUndefined();
  expect(() => shop.read(".importlinter-baseline.json")).toThrow("ENOENT");
});

test("tests and stories do not sway the order, and may not be imported", async () => {
  const tests = {
    ...many(9, "src/data/__tests__", "src/ui/page"),
    "src/data/a.stories": ["src/ui/page"],
    "tests/helper": ["src/ui/page"],
  };
  const shop = await initialise(sources({ ...SHOP, ...tests }));
  expect(shop.optionsOf("layers").layers).toEqual(["jobs | ui", "logic", "data"]);
  expect([shop.baselined, shop.afterwards]).toEqual([0, []]);
  expect(await shop.breaks("src/data/new.test", "src/ui/page")).toEqual([]);
  expect(await shop.breaks("src/ui/new", "tests/helper")).toEqual(["no-tests"]);
});

test("the first test of a project may not be imported either", async () => {
  const shop = await initialise(sources(SHOP));
  shop.write({ "src/ui/page.test.ts": "" });
  expect(await shop.breaks("src/ui/new", "src/ui/page.test")).toEqual(["no-tests"]);
});

test.each(["a_test", "a.mock", "a.story", "spec/a", "__stories__/a"])("%s is a test too", async (name) => {
  const shop = await initialise(sources({ ...SHOP, [`src/data/${name}`]: ["src/ui/page"] }));
  expect([shop.optionsOf("layers").layers, shop.baselined]).toEqual([["jobs | ui", "logic", "data"], 0]);
});

test("a narrow majority is an order, while the imports against it are few", async () => {
  const shop = await initialise(sources({ ...many(4, "src/a", "src/b/x"), ...many(3, "src/b", "src/a/x") }));
  expect([shop.optionsOf("layers").layers, shop.baselined]).toEqual([["a", "b"], 3]);
});

test("the entry file stands on top, whatever it imports", async () => {
  const shop = await initialise(sources({ ...SHOP, "src/index": [] }));
  expect(shop.optionsOf("layers").layers).toEqual(["(index)", "jobs | ui", "logic", "data"]);
  expect(await shop.breaks("src/ui/new", "src/index")).toEqual(["layers"]);
  const listed = await initialise(sources({ "src/index": ["src/lib/a"] }), { preset: "current" });
  expect(listed.optionsOf("dependencies").rules).toEqual(["src/index -> src/lib", "src/lib ->"]);
});

test("an index that its siblings import is no layer", async () => {
  const shop = await initialise(
    sources({ ...SHOP, "src/index": ["src/data/db"], "src/ui/a": ["src/index"] }),
  );
  expect(shop.optionsOf("layers").layers).toEqual(["jobs | ui", "logic", "data"]);
});

test("the files of a flat project are its layers", async () => {
  const shop = await initialise(sources(many(15, "src", "src/db")));
  expect(await shop.breaks("src/db", "src/uses-src-db-0")).toEqual(["layers"]);
});

test("of too many siblings, the busiest get a layer, and the others are named", async () => {
  const folders = Array.from({ length: 121 }, (_, index) => [`src/a${index + 100}/x`, ["src/z/x"]]);
  const shop = await initialise(sources(Object.fromEntries(folders)));
  expect(shop.notes).toEqual([expect.stringContaining("these have none: src/a219, src/a220.")]);
  expect(await shop.breaks("src/z/new", "src/a100/x")).toEqual(["layers"]);
});

test("a folder with the syntax of a list in its name is told from its neighbour", async () => {
  const shop = await initialise(sources({ ...SHOP, "src/a|b/x": [], "src/a-b/x": [] }));
  expect(shop.notes).toEqual([]);
});

test("a folder named test is product code if the product uses it", async () => {
  const shop = await initialise(sources(many(3, "src/exams", "src/test/grade")));
  expect([shop.optionsOf("layers").layers, shop.baselined]).toEqual([["exams", "test"], 0]);
});

test("a product file that is named like a test folder is no test", async () => {
  const shop = await initialise(sources({ "src/cli/run": ["src/lib/tests"], "tests/run": ["src/cli/run"] }));
  expect([shop.baselined, shop.afterwards]).toEqual([0, []]);
  expect(await shop.breaks("src/cli/new", "tests/run")).toEqual(["no-tests"]);
});

test("children that hardly touch are independent, those to come too", async () => {
  const shop = await initialise(
    sources({
      "src/features/a/x": ["src/lib/x"],
      "src/features/b/x": ["src/lib/x"],
      "src/features/all": ["src/features/a/x"],
    }),
  );
  expect(shop.optionsOf("independent-features").modules).toEqual(["folder:src/features/*"]);
  expect(await shop.breaks("src/features/c/new", "src/features/a/x")).toEqual(["independent-features"]);
});

test("children that build on each other are not", async () => {
  const shop = await initialise(
    sources({ ...many(4, "src/features/a", "src/features/b/x"), "src/app/x": ["src/features/b/x"] }),
  );
  expect(shop.ids).not.toContain("independent-features");
});

test("top folders that never meet are independent", async () => {
  const shop = await initialise(sources({ "client/a": [], "server/a": [] }));
  expect(await shop.breaks("client/new", "server/a")).toEqual(["independent"]);
});

test("modules of one shape share their layers", async () => {
  const inside = (name: string) => ({
    [`src/modules/${name}/api/x`]: [`src/modules/${name}/logic/x`],
    [`src/modules/${name}/logic/x`]: [`src/modules/${name}/store/x`, "src/shared/x"],
  });
  const shop = await initialise(
    sources({ ...inside("a"), ...inside("b"), "src/modules/b/jobs/x": ["src/modules/b/logic/x"] }),
  );
  expect(shop.optionsOf("kinds-of-folder").layers).toEqual([
    "src/modules/*/api",
    "src/modules/*/logic",
    "src/modules/*/store",
  ]);
  expect(await shop.breaks("src/modules/c/store/new", "src/modules/a/logic/x")).toContain("kinds-of-folder");
});

test("types are left free where only they go both ways", async () => {
  const shop = await initialise({
    ...sources(many(12, "src/core", "src/ui/props"), { typeOnly: true }),
    ...sources(many(12, "src/ui", "src/core/x")),
  });
  expect(shop.optionsOf("layers")).toMatchObject({
    layers: ["ui", "core"],
    exclude_type_checking_imports: "true",
  });
  expect(shop.baselined).toBe(0);
});

test("a new plug-in does not break the contract through the file that loads it", async () => {
  const shop = await initialise({
    ...sources({ "src/plugins/a/main": ["src/host/api"], "src/plugins/b/main": ["src/host/api"] }),
    "src/host/load.ts": 'import.meta.glob("../plugins/*/main.ts");',
  });
  expect([shop.optionsOf("layers").layers, shop.baselined]).toEqual([["plugins", "host"], 0]);
  expect(await shop.breaks("src/plugins/c/main", "src/host/load")).toEqual([]);
});

test.each([
  ["a single file", { "src/a": [] }],
  ["files at the top", { index: ["db"], "routes/a": ["db"] }],
  ["folders that all import each other", { "src/a/x": ["src/b/x"], "src/b/y": ["src/a/x"] }],
  [
    "a file beside a folder of its name",
    { "src/a": ["src/a/index"], "src/b/x": ["src/a"], "src/index": ["src/b/x"] },
  ],
  ["a dotted name that fits two modules", { "src/user.model": ["src/user/model"] }],
])("%s gives a configuration that passes", async (_, imports) => {
  for (const preset of [undefined, "current"])
    expect((await initialise(sources(imports), { preset })).afterwards).toEqual([]);
});

const ODD_NAMES = [
  "a b",
  "a,b",
  "a, b",
  "(shop)",
  "[id]",
  "#a",
  "a #b",
  "100%",
  "%(a)s",
  "%%",
  "a;b",
  "!a",
  "$tests",
  "a|b",
  "a:b",
  "{a,b}",
  "a=b",
  "it's 'a'",
  "a->b",
  "é.v2",
  "a\u001bb",
];

test.each(ODD_NAMES)("a folder named %j gets its rules", async (name) => {
  for (const [top, preset] of [
    ["src/", undefined],
    ["", undefined],
    ["src/", "current"],
  ]) {
    const [high, odd, low] = [`${top}high/x`, `${top}${name}/x`, `${top}low/x`];
    const shop = await initialise(sources({ [high]: [odd], [odd]: [low] }), { preset });
    expect(shop.afterwards).toEqual([]);
    expect(await shop.breaks(`${top}${name}/new`, high)).toEqual([shop.ids[0]]);
  }
});

describe("--order", () => {
  test("wins over the imports, and the graph places the rest", async () => {
    const shop = await initialise(sources(SHOP), { order: ["data", "src.logic"] });
    expect(shop.optionsOf("layers").layers).toEqual(["jobs | ui", "data", "logic"]);
    expect([shop.baselined, shop.afterwards]).toEqual([1, []]);
  });

  test.each(["index", "src/index.ts"])("takes %s for the entry file", async (name) => {
    const shop = await initialise(sources({ ...SHOP, "src/index": ["src/ui/page"] }), {
      order: [name, "ui"],
    });
    expect(shop.optionsOf("layers").layers[0]).toContain("(index)");
  });

  test("parts siblings that do not touch", async () => {
    const shop = await initialise(sources(SHOP), { order: ["ui", "jobs"] });
    expect(shop.optionsOf("layers").layers).toEqual(["ui", "jobs", "logic", "data"]);
  });

  test("gives modules that lie apart a contract of their own", async () => {
    const shop = await initialise(sources(SHOP), { order: ["mail", "ui/page"] });
    expect(shop.text).toContain("layers =\n    (src/jobs/mail)\n    (src/ui/page)\n");
  });

  test.each([
    [["ui", "logci"], "Did you mean 'logic'?"],
    [["ui"], "two modules or more"],
    [["ui", "src/ui"], "twice"],
    [["ui", "ui/page"], "overlap"],
  ])("refuses %j", async (order, message) => {
    await expect(initialise(sources(SHOP), { order })).rejects.toThrow(message);
  });
});

test("modules can be left out or made utilities, and contracts dropped", async () => {
  const choices = { leftOut: ["src/jobs"], utilities: ["src/data"], dropped: ["no-tests"] };
  const shop = await initialise(sources({ ...SHOP, ...many(5, "src/data", "src/logic/order") }), choices);
  expect([shop.ids, shop.optionsOf("layers").layers, shop.afterwards]).toEqual([
    ["layers"],
    ["ui", "logic", "data"],
    [],
  ]);
  const listed = await initialise(sources(SHOP), { ...choices, preset: "current" });
  expect(listed.optionsOf("dependencies")).toMatchObject({
    rules: ["src/data ->", "src/logic ->", "src/ui -> src/logic"],
    utilities: ["src/data"],
  });
});

describe("presets", () => {
  test("go by the usual names, and say which parts are missing", async () => {
    const shop = await initialise(
      sources({ "src/Controllers/a": ["src/repositories/a"], "src/repositories/a": ["src/models/a"] }),
      { preset: "layered" },
    );
    expect(shop.optionsOf("layers").layers).toEqual(["Controllers", "repositories", "models"]);
    expect(shop.notes).toEqual([expect.stringContaining("application (or services")]);
  });

  test.each([
    ["layered", "presentation"],
    ["hexagonal", "domain"],
    ["modular-monolith", "modules"],
    ["feature-sliced", "entities"],
    ["features", "features"],
  ])("%s is refused without its folders", async (preset, folder) => {
    await expect(initialise(sources({ "src/a/x": ["src/b/x"] }), { preset })).rejects.toThrow(
      new RegExp(`missing: .*${folder}`),
    );
  });

  test("modules without an index are independent", async () => {
    const shop = await initialise(sources({ "src/modules/a/x": [], "src/modules/b/x": [] }), {
      preset: "modular-monolith",
    });
    expect(await shop.breaks("src/modules/a/new", "src/modules/b/x")).toEqual(["independent-modules"]);
  });

  test.each([
    [
      "layered",
      { "src/routes/a": ["src/controllers/a"], "src/controllers/a": ["src/services/a"] },
      ["routes", "controllers", "services"],
    ],
    ["layered", { "src/api/a": ["src/services/a"] }, ["api", "services"]],
    [
      "layered",
      { "src/components/a": ["src/services/a"], "src/services/a": ["src/api/a"] },
      ["components", "services", "api"],
    ],
    [
      "hexagonal",
      { "src/adapters/a": ["src/domain/a"], "src/domain/a": ["src/ports/a"] },
      ["adapters", "domain", "ports"],
    ],
    [
      "hexagonal",
      { "src/infra/a": ["src/core/domain/a"], "src/core/application/a": [] },
      ["infra", "core/application", "core/domain"],
    ],
  ])("%s takes %j as it is meant", async (preset, imports, layers) => {
    const shop = await initialise(sources(imports), { preset });
    expect([shop.optionsOf(shop.ids[0]).layers, shop.baselined, shop.afterwards]).toEqual([layers, 0, []]);
  });

  test.each([
    ["a lone feature", { "src/features/a/x": [] }, "src/features/b/x", "src/features/a/x"],
    [
      "features that are files",
      { "src/features/a": [], "src/features/b": [] },
      "src/features/b",
      "src/features/a",
    ],
  ])("keep apart %s", async (_, imports, importer, imported) => {
    const shop = await initialise(sources(imports), { preset: "features" });
    expect(shop.afterwards).toEqual([]);
    expect(await shop.breaks(importer, imported)).toEqual(["independent-features"]);
  });

  test("entities may meet through @x", async () => {
    const files = sources({
      "src/entities/a/x": ["src/entities/b/@x/a"],
      "src/entities/b/y": ["src/shared/x"],
    });
    const shop = await initialise(files, { preset: "feature-sliced" });
    expect(shop.baselined).toBe(0);
    expect(await shop.breaks("src/entities/a/new", "src/entities/b/y")).toEqual(["independent-entities"]);
  });
});

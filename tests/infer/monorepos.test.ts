import { describe, expect, test } from "vitest";
import { initialise, many, sources } from "./support.js";

/** Nx projects, from the projects that each imports. */
function workspace(imports: Record<string, string[]>, tagsOf: (folder: string) => string[] = () => []) {
  const folders = [...new Set([...Object.keys(imports), ...Object.values(imports).flat()])];
  const entry = (folder: string) => `${folder}/src/index`;
  return {
    ...sources(Object.fromEntries(folders.map((each) => [entry(each), (imports[each] ?? []).map(entry)]))),
    ...Object.fromEntries(
      folders.map((each) => [`${each}/project.json`, JSON.stringify({ tags: tagsOf(each) })]),
    ),
  };
}

async function open(files: Record<string, string>, choices = {}) {
  const project = await initialise(files, choices);
  expect(project.afterwards).toEqual([]);
  expect(project.text.split("\n").filter(({ length }) => length > 120)).toEqual([]);
  return {
    ...project,
    /** What a project breaks by importing another. It need not exist yet. */
    link: (from: string, to: string) => project.breaks(`${from}/src/added`, `${to}/src/index`),
  };
}

const BY_SCOPE = {
  "apps/web": ["libs/shop/cart/feature-list", "libs/shop/search/feature-box"],
  "libs/shop/cart/feature-list": ["libs/shop/cart/data-access", "libs/shop/shared/ui-list"],
  "libs/shop/cart/data-access": ["libs/shop/shared/util-http"],
  "libs/shop/search/feature-box": ["libs/shop/search/data-access", "libs/shop/search/ui-hit"],
  "libs/shop/search/ui-hit": ["libs/shop/shared/ui-list"],
};

describe("libraries that are sorted by scope", () => {
  test("are ordered by their prefixes, those to come too", async () => {
    const shop = await open(workspace(BY_SCOPE));
    expect(shop.roots).toEqual(["apps/*/src", "libs"]);
    expect(await shop.link("libs/shop/cart/ui-new", "libs/shop/cart/feature-list")).toEqual([
      "kinds-of-library",
    ]);
    expect(await shop.link("libs/shop/cart/ui-new", "libs/shop/cart/data-access")).toEqual([
      "kinds-of-library",
    ]);
    expect(await shop.link("libs/shop/cart/ui-new", "libs/shop/shared/util-http")).toEqual([]);
    expect(await shop.link("libs/shop/cart/feature-new", "libs/shop/cart/feature-list")).toEqual([]);
    expect(await shop.link("libs/other/new", "apps/web")).toEqual(["layers"]);
  });

  test("keep to their scope and the shared one", async () => {
    const shop = await open(workspace(BY_SCOPE));
    for (const from of ["search", "shared", "later"])
      expect(await shop.link(`libs/shop/${from}/feature-new`, "libs/shop/cart/data-access")).toEqual([
        "independent-shop",
      ]);
  });

  test("take their order from --order", async () => {
    const shop = await open(workspace(BY_SCOPE), { order: ["ui", "data"] });
    expect(await shop.link("libs/shop/cart/ui-new", "libs/shop/cart/data-access")).toEqual([]);
  });

  test("may have the name of a kind inside another", async () => {
    const shop = await open(
      workspace({
        "libs/cart/feature-list": ["libs/cart/data-access", "libs/ui/list"],
        "libs/search/feature-box": ["libs/search/data-access", "libs/ui/form"],
      }),
    );
    expect(await shop.link("libs/ui/data-table", "libs/ui/list")).toEqual([]);
    expect(await shop.link("libs/ui/data-table", "libs/cart/feature-list")).toContain("kinds-of-library");
  });
});

test("of libraries that are sorted by kind, only the kinds and the cycles count", async () => {
  const shop = await open(
    workspace({
      "libs/feature/cart": ["libs/feature/search", "libs/ui/form", "libs/maps/tiles"],
      "libs/feature/map": ["libs/maps/routes", "libs/util/time"],
      "libs/ui/form": ["libs/ui/list"],
      "libs/util/time": ["libs/util/text"],
    }),
  );
  expect(await shop.link("libs/feature/search", "libs/feature/map")).toEqual([]);
  expect(await shop.link("libs/ui/list", "libs/util/text")).toEqual([]);
  expect(await shop.link("libs/util/new", "libs/ui/list")).toEqual(["kinds-of-library"]);
  expect(await shop.link("libs/maps/new", "libs/feature/search")).toEqual(["kinds-of-library"]);
  expect(await shop.link("libs/ui/list", "libs/ui/form")).toEqual(["no-cycles"]);
});

test("tags give the kinds and the scopes, whatever the folders are called", async () => {
  const tags = { a: "feature cart", b: "ui cart", c: "feature search", d: "ui search", e: "util shared" };
  const shop = await open(
    workspace({ "libs/a": ["libs/b", "libs/e"], "libs/c": ["libs/d", "libs/e"] }, (folder) => {
      const [type, scope] = tags[folder.slice(-1)].split(" ");
      return [`type:${type}`, `scope:${scope}`, `team:${folder.slice(-1)}`];
    }),
  );
  expect(shop.ids).toEqual(["kinds-of-project", "scopes", "no-cycles", "no-tests"]);
  expect(await shop.link("libs/b", "libs/e")).toEqual([]);
  expect(await shop.link("libs/a", "libs/d")).toEqual(["scopes"]);
  expect(await shop.link("libs/b", "libs/c")).toEqual(["kinds-of-project", "scopes"]);
});

test("suffixes are kinds, and so is having none", async () => {
  const plugin = (name: string) => ({
    [`plugins/${name}`]: [`plugins/${name}-common`],
    [`plugins/${name}-backend`]: [`plugins/${name}-common`],
  });
  const portal = await open(workspace({ ...plugin("docs"), ...plugin("jira"), ...plugin("chat") }));
  expect(await portal.link("plugins/later", "plugins/jira-backend")).toEqual(["kinds-of-library"]);
  expect(await portal.link("plugins/later-common", "plugins/jira")).toEqual(["kinds-of-library"]);
  expect(await portal.link("plugins/later-backend", "plugins/jira-common")).toEqual([]);
});

test("many packages without kinds are not listed", async () => {
  const names = Array.from({ length: 30 }, (_, index) => `packages/part${index}`);
  const shop = await open(
    workspace(Object.fromEntries(names.slice(1).map((name, index) => [name, [names[index >> 1]]]))),
  );
  expect(shop.text).not.toContain("part1");
  expect(await shop.link(names[0], names[29])).toEqual(["no-cycles"]);
  expect(await shop.link(names[28], names[29])).toEqual([]);
});

describe("folders that repeat from package to package", () => {
  const inside = (name: string) => {
    const at = (folder: string) => `packages/${name}/src/${folder}/x`;
    return {
      [at("browser")]: [at("common")],
      [at("node")]: [at("common")],
      [at("electron-browser")]: [at("browser")],
      [at("electron-main")]: [at("node")],
    };
  };
  const ide = (more = {}) => ({
    ...sources({ ...inside("core"), ...inside("files"), ...inside("test"), ...more }),
    "package.json": JSON.stringify({ workspaces: ["packages/*"] }),
    ...Object.fromEntries(
      ["core", "files", "test"].map((name) => [`packages/${name}/package.json`, JSON.stringify({ name })]),
    ),
  });

  test("keep their order and their sides across packages", async () => {
    const { breaks } = await open(ide());
    const link = (from: string, to: string) =>
      breaks(`packages/later/src/${from}/x`, `packages/core/src/${to}/x`);
    expect(await link("common", "node")).toEqual(["kinds-of-folder"]);
    expect(await link("node", "browser")).toEqual(["kinds-of-folder"]);
    expect(await link("electron-browser", "node")).toEqual(["no-node"]);
    expect(await link("electron-browser", "common")).toEqual([]);
  });

  test("a stray import between two sides is baselined, and makes no order", async () => {
    const { breaks, baselined } = await open(
      ide({
        ...many(4, "packages/core/src/node", "packages/core/src/common/x"),
        "packages/files/src/node/old": ["packages/core/src/browser/x"],
      }),
    );
    expect(baselined).toBe(1);
    expect(await breaks("packages/files/src/node/new", "packages/files/src/browser/x")).toEqual([
      "kinds-of-folder",
    ]);
  });

  test("a package named test is production code, and its own tests are tests", async () => {
    const { breaks, baselined } = await open(
      ide({
        "packages/test/src/common/a.slow-spec": ["packages/test/src/node/x"],
        "packages/core/src/common/test/helper": ["packages/core/src/node/x"],
      }),
    );
    expect(baselined).toBe(0);
    expect(await breaks("packages/files/src/node/new", "packages/test/src/node/x")).toEqual([]);
    expect(await breaks("packages/test/src/common/new", "packages/core/src/node/x")).toEqual([
      "kinds-of-folder",
    ]);
    expect(await breaks("packages/test/src/node/new", "packages/test/src/common/a.slow-spec")).toEqual([
      "no-tests",
    ]);
  });
});

test("domains are found at any depth, beside a shared one", async () => {
  const at = (path: string) => `src/client/app/core/domains/${path}/x`;
  const shop = await open(
    sources({
      [at("cart")]: [at("shared")],
      [at("search")]: [at("shared")],
      "src/server/x": [],
      "src/client/b/x": [],
    }),
  );
  expect(await shop.breaks(at("later"), at("cart"))).toEqual(["independent-domains"]);
  expect(await shop.breaks(at("shared/new"), at("cart"))).toEqual(["independent-domains"]);
  expect(await shop.breaks(at("later"), at("shared"))).toEqual([]);
});

describe("a rule needs evidence", () => {
  test("two stray folders get none", async () => {
    const shop = await open(
      sources({ "src/a": ["src/b"], "database/seed": [], "tools/one/x": [], "tools/two/x": [] }),
    );
    expect(shop.text).not.toContain("independen");
  });

  test("features get none while an alias may hide their imports", async () => {
    const files = sources({
      ...many(9, "src/features/a", "src/lib/x"),
      ...many(9, "src/features/b", "src/lib/x"),
    });
    expect((await initialise(files)).ids).toContain("independent-features");
    const shop = await initialise({ ...files, "src/features/a/y.ts": 'import "~/features/b/x";' });
    expect(shop.ids).not.toContain("independent-features");
    expect(shop.notes).toEqual([
      expect.stringContaining("No rule is proposed for src/features: 1 import there"),
    ]);
  });
});

test("a folder of tests beside a package named test needs no other tests", async () => {
  const shop = await open(workspace({ "libs/cart": ["libs/test"], "libs/test": ["libs/base"] }));
  const withHelper = await open({
    ...workspace({ "libs/cart": ["libs/test"] }),
    "libs/cart/src/test/helper.ts": "",
  });
  expect([shop.baselined, withHelper.baselined]).toEqual([0, 0]);
  expect(await withHelper.breaks("libs/cart/src/new", "libs/cart/src/test/helper")).toEqual(["no-tests"]);
});

test("the summary says what is not scanned", async () => {
  const shop = await open(
    sources({ "src/a": [], "examples/a/x": [], "examples/b/x": [], "vite.config": [] }),
  );
  expect(shop.notes).toContain("3 source files are left out, and not checked: examples (2), vite.config.ts.");
});

test.each([undefined, "current"])("long lines are broken, with the preset %s", async (preset) => {
  const names = Array.from({ length: 9 }, (_, index) => `src/a-rather-long-name-${index}/x`);
  const tangle = Object.fromEntries(
    names.map((name) => [name, [...names.filter((other) => other !== name), "src/base/x"]]),
  );
  const shop = await open(sources(tangle), { preset });
  expect(shop.baselined).toBe(0);
  for (const name of [names[0], names[8]])
    expect(await shop.breaks("src/base/new", name)).toEqual([shop.ids[0]]);
});

test("many kinds that import each other share a group, which keeps their line short", async () => {
  const tangled = ["alpha", "bravo", "charlie", "delta", "echo", "foxtrot"].map(
    (name) => `type:${name}-widgets`,
  );
  const kinds = ["type:feature", ...tangled, "type:util"];
  const librariesOf = (some: string[]) =>
    some.flatMap((kind) => [0, 1].map((n) => `libs/k${kinds.indexOf(kind)}x${n}`));
  const imports = Object.fromEntries(
    kinds.flatMap((kind) =>
      librariesOf([kind]).map((library) => [
        library,
        kind === "type:util" ? [] : librariesOf([...tangled, "type:util"].filter((other) => other !== kind)),
      ]),
    ),
  );
  const { text, link } = await open(
    workspace(imports, (folder) => [kinds[Number(folder[6])]]),
    { order: ["feature", "util"] },
  );
  expect(text).toContain("-and-others");
  expect(await link("libs/k7x0", "libs/k3x0")).toContain("kinds-of-project");
});

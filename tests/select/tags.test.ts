import { describe, expect, test } from "vitest";
import { openSession } from "../../src/engine/workspace.js";
import { projectWith, sources } from "../support/check.js";
import { createProject } from "../support/project.js";

const tagged = (...tags: string[]) => JSON.stringify({ tags });

const SETTINGS = {
  "package.json": JSON.stringify({ name: "top", workspaces: ["libs/pkg-*"] }),
  "libs/shop/cart/project.json": tagged("type:feature", "scope:shop"),
  "libs/shop/cart/testing/project.json": "{}",
  "libs/shop/tile/project.json": `\ufeff{ // the tiles\r\n "tags": ["type:ui", "scope:shop",] }`,
  "libs/admin/project.json": tagged("type:feature", "scope:admin", "team/a.b"),
  "libs/pkg-nx/package.json": JSON.stringify({ name: "n", nx: { tags: ["type:ui", "scope:shared"] } }),
  "libs/pkg-turbo/package.json": JSON.stringify({ name: "t" }),
  "libs/pkg-turbo/turbo.json": tagged("type:util"),
  "libs/pkg-plain/package.json": JSON.stringify({ name: "p" }),
};
const [CART, HELP, TILE, ADMIN, NX, TURBO, PLAIN] = [
  "libs/shop/cart/src/index",
  "libs/shop/cart/testing/help",
  "libs/shop/tile/src/index",
  "libs/admin/src/index",
  "libs/pkg-nx/a",
  "libs/pkg-turbo/a",
  "libs/pkg-plain/a",
];
const MODULES = Object.fromEntries([CART, HELP, TILE, ADMIN, NX, TURBO, PLAIN].map((name) => [name, ""]));

function monorepo(contract: string, imports: Record<string, string> = {}) {
  const project = projectWith(contract, { ...MODULES, ...imports }, "root_package = libs");
  project.write(SETTINGS);
  return project;
}

async function open(more = {}) {
  const files = {
    ".importlinter": "[importlinter]\nroot_package = libs",
    ...SETTINGS,
    ...sources(MODULES),
    ...more,
  };
  return (await openSession({ cwd: createProject(files).root, cache: false })).project;
}

test("a tag selects each project that has it", async () => {
  const project = await open();
  const names = (...lines: string[]) =>
    project.selectUnits(lines).map(({ name }) => name.slice("libs/".length));
  expect(names("tag:type:ui")).toEqual(["pkg-nx", "shop/tile"]);
  expect(names("tag:type:util")).toEqual(["pkg-turbo"]);
  expect(names("tag:scope:{admin,shared}")).toEqual(["admin", "pkg-nx"]);
  expect(names("tag:scope:*", "!tag:type:feature")).toEqual(["pkg-nx", "shop/tile"]);
  expect(names("tag:team*")).toEqual(["admin"]);
  expect(names("tag:*", "!tag:**")).toEqual(["pkg-plain", "shop/cart/testing"]);
});

test("a project does not hold the projects inside it, but does hold its data", async () => {
  const project = await open({
    "libs/shop/cart/src/index.ts": 'import "./en/project.json";',
    "libs/shop/cart/src/en/project.json": "{}",
  });
  const [cart] = project.selectUnits(["tag:type:feature", "!tag:scope:admin"]);
  expect(cart.modules.has(HELP)).toBe(false);
  expect(cart.modules.has("libs/shop/cart/src/en/project.json")).toBe(true);
});

test("a slip is an error, and so are tags that cannot be read", async () => {
  expect((await open()).diagnose("tag:type:iu", { mustExist: true })).toMatchObject({
    severity: "error",
    suggestion: { replaces: "type:iu", text: "type:ui" },
  });
  await expect(
    monorepo("type = forbidden\nsource_modules = libs/admin\nforbidden_modules = tag:legacy").check(),
  ).rejects.toThrow(
    /:7: forbidden_modules: No scanned project has the tag 'legacy'. The tags are scope:admin, /,
  );
  const broken = await open({ "libs/admin/project.json": '{\n"tags": [a] }' });
  expect(broken.diagnose("tag:type:ui")).toMatchObject({
    severity: "error",
    message: /libs\/admin\/project.json:2/,
  });
});

describe("in contracts", () => {
  const upward = { [TILE]: ADMIN };
  const found = ["libs/shop/tile/src > libs/admin/src"];

  test.each([
    "type = layers\nlayers =\n tag:type:feature\n tag:type:ui | tag:type:util\n (tag:later)",
    "type = layers\nlayers =\n tag:type:feature : tag:type:util\n tag:type:ui",
    "type = independence\nmodules = tag:scope:*",
    "type = forbidden\nsource_modules = tag:type:ui\nforbidden_modules = tag:type:feature",
    "type = dependencies\nrules = tag:scope:{name} -> tag:scope:{name}",
    "type = dependencies\nrules = libs/{name}/* -> tag:scope:{name}",
    "type = protected\nprotected_modules = tag:team/*\nallowed_importers = tag:type:feature",
    "type = forbidden\nsource_modules = $g\nforbidden_modules = libs/admin\n[importlinter:group:g]\nmodules = tag:scope:shop",
  ])("%j", async (contract) => {
    expect(await monorepo(contract).violations()).toEqual([]);
    expect(await monorepo(contract, upward).violations()).toEqual(found);
    const excused = contract.replace("\n", "\nignore_imports = tag:type:ui -> tag:scope:admin\n");
    expect(await monorepo(excused, upward).violations()).toEqual([]);
  });

  test("a rule's heading gives the tags of both projects", async () => {
    expect(await monorepo("type = dependencies\nrules = tag:type:ui ->", upward).text()).toContain(
      "libs/shop/tile [type:ui, scope:shop] is not allowed to import libs/admin [type:feature, scope:admin, team/a.b]:",
    );
  });

  test("a project's entry point is found under its src", async () => {
    const imports = { [TILE]: `${ADMIN} libs/admin/src/deep`, "libs/admin/src/deep": "" };
    expect(await monorepo("type = interface\nmodules = libs/admin", imports).violations()).toEqual([
      "libs/shop/tile/src > libs/admin/src/deep",
    ]);
  });

  test("projects may not form a cycle, though their files form none", async () => {
    const imports = {
      [TILE]: `${PLAIN} ${PLAIN}`,
      "libs/pkg-plain/b": HELP,
      "libs/shop/cart/testing/c": TILE,
    };
    const project = monorepo("type = acyclic\nmodules = tag:*", imports);
    expect(await project.text()).toMatch(
      /3 units depend on each other[^]*which closes (libs\S+) -> .* -> .* -> \1/,
    );
    await project.check({ baseline: "update" });
    expect(await project.violations()).toEqual([]);
    project.edit({ [PLAIN]: "libs/shop/tile/x", "libs/shop/tile/x": "" });
    expect(await project.violations()).toEqual([`${PLAIN} > libs/shop/tile/x`]);
    expect(await monorepo("type = acyclic\nmodules = tag:*\nbetween = files", imports).violations()).toEqual(
      [],
    );
  });

  test("layers that are called tag and folder are still siblings", async () => {
    const modules = { "src/tag": "src/user", "src/user": "", "src/folder": "src/user", "src/file": "" };
    const project = projectWith(
      "type = layers\ncontainers = src\nlayers =\n tag:user\n folder:file",
      modules,
    );
    expect(await project.violations()).toEqual(["src/folder > src/user"]);
  });
});

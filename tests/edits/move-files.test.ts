import { describe, expect, test } from "vitest";
import { describeProblem } from "../../src/base/diagnostic.js";
import { moveFiles } from "../../src/edits/files/move-files.js";
import { verify } from "../../src/edits/verify.js";
import { openInMemory } from "./support.js";

/** Each move is written `from -> to`. */
async function move(files: Record<string, string>, ...written: string[]) {
  const before = await openInMemory(files);
  const moves = written.map((each) => each.split(" -> ")).map(([from, to]) => ({ from, to }));
  const { project, notes } = await moveFiles(before, moves);
  const changed = [...project.changed];
  return {
    edited: Object.fromEntries(
      changed.flatMap(([file, { content }]) => (content ? [[file, project.text(file)]] : [])),
    ),
    moved: changed.flatMap(([file, { origin }]) => (origin === file ? [] : file)).sort(),
    notes: notes().map(describeProblem),
    verify: () => verify(before, project),
  };
}

const json = JSON.stringify;

test("paths in the markup and styles of a component, and in style sheets, follow", async () => {
  const component = (up: string): string =>
    `<template><img src="${up}/a.png"></template><script src="${up}/a.ts"></script><style>@use '${up}/v'; a { top: url(${up}/a.png?x) }</style>`;
  const { edited } = await move(
    { "A.vue": component("."), "a.png": "", "a.ts": "", "a.css": "", "all.css": '@import "./a.css";' },
    "A.vue -> ui/A.vue",
    "a.css -> ui/a.css",
  );
  expect(edited).toEqual({ "ui/A.vue": component(".."), "all.css": '@import "./ui/a.css";' });
});

test("a file that leaves a bundler's project for Node's gets the extensions that it needs there", async () => {
  const { edited } = await move(
    {
      "tsconfig.json": json({ compilerOptions: { moduleResolution: "bundler" } }),
      "esm/tsconfig.json": json({ compilerOptions: { module: "nodenext" } }),
      "package.json": "{}",
      "esm/package.json": json({ type: "module" }),
      "a.ts": 'import "./b"; import "./c";',
      "b.ts": "",
      "c.ts": "",
    },
    "a.ts -> esm/a.ts",
    "b.ts -> esm/b.ts",
  );
  expect(edited).toEqual({ "esm/a.ts": 'import "./b.js"; import "../c.js";' });
});

describe("the module format", () => {
  const project = (module: string) => ({
    "tsconfig.json": json({ compilerOptions: { module } }),
    "package.json": "{}",
    "esm/package.json": json({ type: "module" }),
    ...Object.fromEntries(["a.js", "b.ts", "esm/c.js", "esm/d.ts"].map((file) => [file, ""])),
  });

  test.each([
    ["esm/c.js -> c.js", "for an ES module, but would take c.js for CommonJS"],
    ["esm/d.ts -> d.ts", "for an ES module, but would take d.ts for CommonJS"],
    ["a.js -> esm/a.js", "for CommonJS, but would take esm/a.js for an ES module"],
    ["b.ts -> esm/b.ts", "for CommonJS, but would take esm/b.ts for an ES module"],
    ["esm/c.js -> esm/c.cjs", "would take esm/c.cjs for CommonJS"],
    ["esm/package.json -> other/package.json", "would take esm/c.js for CommonJS"],
  ])("%s would change it, and is refused", async (written, message) => {
    await expect(move(project("nodenext"), written)).rejects.toThrow(message);
  });

  test.each([
    ["nodenext", "esm/c.js -> c.mjs", "c.mjs"],
    ["nodenext", "esm -> lib/esm", "lib/esm/c.js"],
    ["esnext", "esm/d.ts -> d.ts", "d.ts"],
  ])("under %s, %s keeps it", async (module, written, file) => {
    expect((await move(project(module), written)).moved).toContain(file);
  });
});

test("no import is made to pass through a folder whose name a specifier cannot carry", async () => {
  const files = { "100%/a.js": 'import "./b.js";', "100%/b.js": "" };
  await expect(move(files, "100%/a.js -> a.js")).rejects.toThrow("No specifier");
  expect((await move(files, "100%/b.js -> 100%/c.js")).edited).toEqual({ "100%/a.js": 'import "./c.js";' });
});

test("a git-ignored importer is named, and not edited", async () => {
  const files = { ".git/HEAD": "", ".gitignore": "local.ts", "local.ts": 'import "./a";', "a.ts": "" };
  expect(await move(files, "a.ts -> lib/a.ts")).toMatchObject({
    edited: {},
    notes: ['local.ts:1: This mentions "./a", which is now lib/a.ts.'],
  });
});

describe("specifiers", () => {
  test.each([
    ['import "./a";', 'import "./lib/b";'],
    [
      '// \u2028 😀\nconst s = "\u2028"; import "./a.js";',
      '// \u2028 😀\nconst s = "\u2028"; import "./lib/b.js";',
    ],
    ["await import(`./a`);", "await import(`./lib/b`);"],
    ['import a = require("./a");', 'import a = require("./lib/b");'],
    ['/// <reference path="a.ts" />', '/// <reference path="lib/b.ts" />'],
    ['declare module "./a" {}', 'declare module "./lib/b" {}'],
    [
      'jest.doMock("./a", () => jest.requireActual("./a"));',
      'jest.doMock("./lib/b", () => jest.requireActual("./lib/b"));',
    ],
    [
      'vi.mock(import("./a")); require.resolve("./a");',
      'vi.mock(import("./lib/b")); require.resolve("./lib/b");',
    ],
    [
      'new Worker(new URL("a.ts?worker", import.meta.url));',
      'new Worker(new URL("lib/b.ts?worker", import.meta.url));',
    ],
    ['/** @type {import("./a").A} */', '/** @type {import("./lib/b").A} */'],
  ])("an importer's %j follows", async (text, expected) => {
    const { edited } = await move({ "src/a.ts": "", "src/main.ts": text }, "src/a.ts -> src/lib/b.ts");
    expect(edited).toEqual({ "src/main.ts": expected });
  });

  test.each([
    [
      '@Component({ templateUrl: "./a.html", styleUrls: ["a.css"] }) class A {}',
      '@Component({ templateUrl: "../a.html", styleUrls: ["../a.css"] }) class A {}',
    ],
    ['import "./generated/client";', 'import "../generated/client";'],
    ['new URL("./missing/", import.meta.url);', 'new URL("../missing/", import.meta.url);'],
    ['import.meta.glob(["./*.css", "!./b.css"]);', 'import.meta.glob(["../*.css", "!../b.css"]);'],
    ['require.context(".", false, /css$/);', 'require.context("..", false, /css$/);'],
    ["import(`./texts/${name}.json`);", "import(`../texts/${name}.json`);"],
    ['require("./texts/" + name);', 'require("../texts/" + name);'],
    ['import "./x/near"; import "pg";', 'import "./near"; import "pg";'],
  ])("the moved file's own %j follows", async (text, expected) => {
    const files = { "src/a.ts": text, "src/a.html": "", "src/a.css": "", "src/x/near.ts": "" };
    expect((await move(files, "src/a.ts -> src/x/a.ts")).edited).toEqual({ "src/x/a.ts": expected });
  });

  test("components follow, and so do their importers", async () => {
    const { edited } = await move(
      {
        "src/A.vue": '<template/>\n<script setup lang="ts">\nimport "./b";\n</script>',
        "src/C.svelte": '<script>\nimport A from "./A.vue";\n</script>',
        "src/b.ts": "",
      },
      "src/A.vue -> src/ui/A.vue",
    );
    expect(edited).toEqual({
      "src/ui/A.vue": '<template/>\n<script setup lang="ts">\nimport "../b";\n</script>',
      "src/C.svelte": '<script>\nimport A from "./ui/A.vue";\n</script>',
    });
  });

  test("a change of letter case alone is followed", async () => {
    const files = {
      "tsconfig.json": json({ compilerOptions: { paths: { "@/*": ["./src/*"] } } }),
      "src/ui/button.ts": "",
      "src/main.ts": 'import "./ui/button"; import "@/ui/button";',
    };
    expect((await move(files, "src/ui/button.ts -> src/ui/Button.ts")).edited).toEqual({
      "src/main.ts": 'import "./ui/Button"; import "@/ui/Button";',
    });
    expect((await move(files, "src/ui -> src/UI")).edited).toEqual({
      "src/main.ts": 'import "./UI/button"; import "@/UI/button";',
    });
  });

  test("an import that the file would capture at its new path is spelt out", async () => {
    const files = { "src/a.ts": "", "src/b/index.ts": "", "src/main.ts": 'import "./b"; import "./a";' };
    expect((await move(files, "src/a.ts -> src/b.ts")).edited).toEqual({
      "src/main.ts": 'import "./b/index"; import "./b";',
    });
  });

  test("a quote in the new name is escaped", async () => {
    const { edited } = await move({ "a.ts": "", "main.ts": "import './a';" }, "a.ts -> it's.ts");
    expect(edited).toEqual({ "main.ts": "import './it\\'s';" });
  });
});

test("a route's generated types stay beside it, and a closing tag is no path", async () => {
  const files = { "src/Page.tsx": 'import "./$types";', "src/main.tsx": "<Page></Page>;" };
  expect(await move(files, "src/Page.tsx -> src/x/Page.tsx")).toMatchObject({ edited: {}, notes: [] });
});

test("an import that cannot be resolved is named if it may mean the file", async () => {
  const { notes } = await move({ "src/a.ts": "", "src/main.ts": 'import "~/a";' }, "src/a.ts -> src/b.ts");
  expect(notes).toEqual(['src/main.ts:1: "~/a" cannot be resolved, and may mean src/a.ts.']);
});

describe("siblings", () => {
  test("declarations, platform variants, the mock and snapshots go along", async () => {
    const files = [
      "a.js",
      "a.d.ts",
      "a.ios.js",
      "__mocks__/a.js",
      "__snapshots__/a.js.snap",
      "a.test.js",
      "a.css",
      "ab.js",
    ];
    const { moved } = await move(
      Object.fromEntries(files.map((file) => [`src/${file}`, ""])),
      "src/a.js -> lib/b.js",
    );
    expect(moved).toEqual([
      "lib/__mocks__/b.js",
      "lib/__snapshots__/b.js.snap",
      "lib/b.d.ts",
      "lib/b.ios.js",
      "lib/b.js",
    ]);
  });

  test("an import of variants does not come to name one platform", async () => {
    const { edited } = await move(
      {
        "package.json": json({ dependencies: { "react-native": "*" } }),
        "src/a.ios.tsx": "",
        "src/a.android.tsx": "",
        "src/main.ts": 'import "./a";',
      },
      "src/a.ios.tsx -> src/ui/a.ios.tsx",
    );
    expect(edited).toEqual({ "src/main.ts": 'import "./ui/a";' });
  });
});

describe("packages", () => {
  const MONOREPO = {
    "package.json": json({ workspaces: ["packages/*"] }),
    "packages/app/package.json": json({ name: "app", dependencies: { ui: "*", pg: "*" } }),
    "packages/app/tsconfig.json": json({ extends: "../../tsconfig.json", references: [{ path: "../ui" }] }),
    "packages/app/src/main.ts": 'import "./helper";',
    "packages/app/src/helper.ts": 'import "pg"; import "ui/button";',
    "packages/ui/package.json": json({ name: "ui", exports: { "./*": "./src/*.ts" } }),
    "packages/ui/tsconfig.json": json({ extends: "../../tsconfig.json", include: ["src"] }),
    "packages/ui/src/button.ts": "",
    "tsconfig.json": json({ files: [] }),
  };

  test("a file that changes its package is imported by that package's name, and lacks its dependency", async () => {
    const { edited, notes } = await move(MONOREPO, "packages/app/src/helper.ts -> packages/ui/src/helper.ts");
    expect(edited).toEqual({
      "packages/app/src/main.ts": 'import "ui/helper";',
      "packages/ui/src/helper.ts": 'import "pg"; import "./button";',
    });
    expect(notes).toContain(
      "packages/ui/src/helper.ts:1: This imports pg, which packages/ui/package.json does not declare.",
    );
  });

  test("a package that moves keeps its base and its references", async () => {
    const { edited, notes } = await move(
      { ...MONOREPO, "package.json": json({ workspaces: ["packages/app", "packages/ui"] }) },
      "packages/ui -> libs/design/ui",
    );
    expect(edited).toEqual({
      "package.json": json({ workspaces: ["packages/app", "libs/design/ui"] }),
      "packages/app/tsconfig.json": json({
        extends: "../../tsconfig.json",
        references: [{ path: "../../libs/design/ui" }],
      }),
      "libs/design/ui/tsconfig.json": json({ extends: "../../../tsconfig.json", include: ["src"] }),
    });
    expect(notes).toEqual([expect.stringContaining("Install again")]);
  });

  test("an entry that names the build's output follows its source", async () => {
    const manifest = (name: string) =>
      json({ name: "a", main: `dist/${name}.js`, types: `./dist/${name}.d.ts` });
    const { edited } = await move(
      {
        "package.json": manifest("index"),
        "tsconfig.json": json({ compilerOptions: { outDir: "dist", rootDir: "src" } }),
        "src/index.ts": "",
      },
      "src/index.ts -> src/core/main.ts",
    );
    expect(edited).toEqual({ "package.json": manifest("core/main") });
  });

  test("an import of the build's output, or of a package's folder, goes on naming that", async () => {
    const files = {
      "package.json": json({ name: "a" }),
      "tsconfig.json": json({ compilerOptions: { outDir: "dist", rootDir: "src" }, include: ["src"] }),
      "src/cli.ts": "",
      "tool/package.json": json({ main: "start.js" }),
      "tool/start.js": "",
      "bin/run.js": 'require("../dist/cli.js"); require("../tool");',
    };
    expect((await move(files, "src/cli.ts -> src/app/cli.ts", "tool -> tools/one")).edited).toEqual({
      "bin/run.js": 'require("../dist/app/cli.js"); require("../tools/one");',
    });
  });

  test("an entry that a bundler writes is named, and its importers keep the package's name", async () => {
    const files = {
      ...MONOREPO,
      "packages/ui/package.json": json({ name: "ui", main: "dist/index.js", scripts: { build: "tsup" } }),
      "packages/ui/tsconfig.json": json({ compilerOptions: { outDir: "dist" }, include: ["src"] }),
      "packages/ui/src/index.ts": "",
      "packages/app/src/helper.ts": 'import "ui";',
      "packages/app/package.json": json({ name: "app" }),
    };
    const { edited, notes } = await move(files, "packages/ui/src/index.ts -> packages/ui/src/all/main.ts");
    expect(edited).toEqual({});
    expect(notes).toEqual([expect.stringContaining("Make sure that the build still writes it")]);
  });

  test("an alias for a folder follows it, so its users stay as they are", async () => {
    const config = (lib: string) =>
      json({ compilerOptions: { baseUrl: "src", paths: { "@lib/*": [`${lib}/*`], "@a": [`${lib}/a`] } } });
    const files = {
      "tsconfig.json": config("lib"),
      "src/lib/a.ts": "",
      "src/main.ts": 'import "@lib/a"; import "@a"; import "lib/a";',
    };
    expect((await move(files, "src/lib -> src/core")).edited).toEqual({
      "tsconfig.json": config("core"),
      "src/main.ts": 'import "@lib/a"; import "@a"; import "core/a";',
    });
  });
});

describe("the configuration", () => {
  const SOURCES = {
    "src/cart/index.ts": 'import "../view/page";',
    "src/cart/total.ts": "",
    "src/cart-rules/a.ts": "",
    "src/view/page.ts": "",
  };
  const ini = (options: string, root = "src") =>
    `[importlinter]\nroot_package = ${root}\n[importlinter:contract:cart]\nname = src/cart\n${options}\n`;

  test.each([
    [
      "type = layers\nlayers =\n  src/view | src/cart-rules\n  (src/cart)  # src/cart",
      "type = layers\nlayers =\n  src/view | src/cart-rules\n  (src/shop/basket)  # src/cart",
    ],
    [
      "type = independence\nmodules = src.cart, src.view",
      "type = independence\nmodules = src.shop.basket, src.view",
    ],
    [
      "type = layers\ncontainers = src\nlayers = view, cart",
      "type = layers\ncontainers = src\nlayers = view, shop/basket",
    ],
    [
      "type = acyclic\nmodules = src/{view,cart}, !./src/cart/total.ts",
      "type = acyclic\nmodules = src/{view,shop/basket}, !./src/shop/basket/total.ts",
    ],
    [
      "type = acyclic\nmodules = src\nignore_imports = src/cart/**->src/view/page",
      "type = acyclic\nmodules = src\nignore_imports = src/shop/basket/**->src/view/page",
    ],
  ])("%j follows a folder", async (options, expected) => {
    const result = await move({ ...SOURCES, ".importlinter": ini(options) }, "src/cart -> src/shop/basket");
    expect(result.edited[".importlinter"]).toBe(ini(expected));
    expect(await result.verify()).toMatchObject({ broken: [], mended: [], faults: [], redirected: [] });
  });

  test("names that leave out src follow, in TOML too", async () => {
    const toml = (cart: string) =>
      `[tool.importlinter]\nroot_packages = ["${cart}", "view"]\n[[tool.importlinter.contracts]]\nname = "cart"\ntype = "layers"\nlayers = [\n "view", "${cart}",\n]\n`;
    const { edited } = await move(
      { ...SOURCES, ".importlinter.toml": toml("cart") },
      "src/cart -> src/basket",
    );
    expect(edited).toEqual({ ".importlinter.toml": toml("basket") });
  });

  test("the name of a folder stays when only its index moves, except where it means that file", async () => {
    const options = (file: string) =>
      `type = layers\nlayers = src/view, src/cart\nignore_imports = ${file} -> src/view/page`;
    const { edited } = await move(
      { ...SOURCES, ".importlinter": ini(options("src/cart")) },
      "src/cart/index.ts -> src/cart/main.ts",
    );
    expect(edited).toEqual({ ".importlinter": ini(options("src/cart/main")) });
  });

  test("an included file follows, and reads its names from its own folder", async () => {
    const team = (total: string, view: string) =>
      `[importlinter:contract:own]\nname = Own\ntype = forbidden\nsource_modules = ${total}\nforbidden_modules = ${view}\n`;
    const top = (cart: string) => `[importlinter]\nroot_package = src\ninclude = ${cart}/.importlinter\n`;
    const files = {
      ...SOURCES,
      ".importlinter": top("src/cart"),
      "src/cart/.importlinter": team("total", "../view"),
    };
    expect((await move(files, "src/cart/total.ts -> src/cart/sum.ts")).edited).toEqual({
      "src/cart/.importlinter": team("sum", "../view"),
    });
    const result = await move(files, "src/cart -> src/shop/cart");
    expect(result.edited).toMatchObject({
      ".importlinter": top("src/shop/cart"),
      "src/shop/cart/.importlinter": team("total", "../../view"),
    });
    expect(await result.verify()).toMatchObject({ broken: [], faults: [] });
  });
});

test("what cannot be followed is named, and left as it is", async () => {
  const { edited, notes } = await move(
    {
      "tsconfig.json": json({ include: ["src"], compilerOptions: { paths: { "@/*": ["./src/*"] } } }),
      "README.md":
        "See src/pages/a.ts, [it](./src/pages/a.ts#L3) and src/pages/ab.ts.\nhttps://example.com/blob/main/src/pages/a.ts",
      "index.html": '<script src="/src/pages/a.ts"></script>',
      "vitest.config.ts": 'export default { include: ["src/pages/*.ts", "**/*.ts"] };',
      "src/routes.ts": 'import.meta.glob("./pages/*.ts");\nconst lazy = "@/pages/a";',
      "src/pages/a.ts": 'read(__dirname);\nread("./data.txt");\ncreateRequire(import.meta.url);',
      "src/pages/ab.ts": "",
      "src/pages/data.txt": "",
    },
    "src/pages/a.ts -> tools/a.ts",
  );
  expect(edited).toEqual({});
  expect(notes.sort()).toMatchInlineSnapshot(`
    [
      "README.md:1: This mentions "./src/pages/a.ts", which is now tools/a.ts.",
      "README.md:1: This mentions "src/pages/a.ts", which is now tools/a.ts.",
      "README.md:2: This mentions "src/pages/a.ts", which is now tools/a.ts.",
      "index.html:1: This mentions "/src/pages/a.ts", which is now tools/a.ts.",
      "src/routes.ts:1: The glob "./pages/*.ts" no longer matches tools/a.ts.",
      "src/routes.ts:2: This mentions "@/pages/a", which is now tools/a.ts.",
      "tools/a.ts:1: __dirname has another value now.",
      "tools/a.ts:2: "./data.txt" no longer leads to src/pages/data.txt.",
      "tsconfig.json: This project no longer includes tools/a.ts.",
      "vitest.config.ts:1: The glob "src/pages/*.ts" no longer matches tools/a.ts.",
    ]
  `);
});

test.each([
  [["a.ts -> b.ts"], "b.ts: It is there already"],
  [["a.ts -> X/c.ts"], "x: It is there already, and X differs from it only in letter case"],
  [["a.ts -> ../a.ts"], "outside the project"],
  [["a.ts -> node_modules/a.ts"], "belongs to git or to the package manager"],
  [["a.ts -> c/a.ts", "x/a.ts -> c/a.ts"], "would move here"],
  [["x -> y", "x/a.ts -> z.ts"], "in the same step"],
  [["a.ts -> a#1.ts"], 'cannot carry the "#"'],
  [["a.ts -> why?/a.ts"], 'cannot carry the "?"'],
  [["x -> 100%"], 'cannot carry the "%"'],
  [["x/a.ts -> b.js"], "b.d.ts: It is there already"],
])("%j is refused", async (moves, message) => {
  const files = { "a.ts": "", "b.ts": "", "b.d.ts": "", "x/a.ts": "", "x/a.d.ts": "" };
  await expect(move(files, ...moves)).rejects.toThrow(message);
});

test("verify finds an import that leads nowhere, or to another file", async () => {
  const before = await openInMemory({
    "a.ts": "",
    "b/index.ts": "",
    "main.ts": 'import "./a";\nimport "./b";',
  });
  const { redirected } = await verify(before, before.apply({ renames: new Map([["a.ts", "b.ts"]]) }));
  expect(redirected.map(describeProblem)).toEqual([
    'main.ts:1: "./a" would lead nowhere.',
    'main.ts:2: "./b" would lead to b.ts instead of b/index.ts.',
  ]);
});

test("a violation that goes along with a declaration is neither new nor mended", async () => {
  const before = await openInMemory({
    ".importlinter":
      "[importlinter]\nroot_package = src\n[importlinter:contract:a]\nname = A\ntype = layers\nlayers = src/api, src/data",
    "src/api/a.ts": "",
    "src/data/old.ts": 'import "../api/a";',
  });
  const after = before.apply({
    edits: new Map([["src/data/old.ts", [{ start: 0, end: 18, text: "" }]]]),
    created: new Map([["src/data/new.ts", 'import "../api/a";']]),
  });
  const donors = new Map([["src/data/old.ts", "src/data/new.ts"]]);
  expect(await verify(before, after, { donors })).toMatchObject({ broken: [], mended: [] });
  expect((await verify(before, after)).broken).toHaveLength(1);
});

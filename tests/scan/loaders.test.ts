import { describe, expect, it } from "vitest";
import { read, specifiers } from "./parse/reading.js";
import { empty, importsOf, scanOf, targetsOf } from "./support.js";

describe("a function that loads", () => {
  it.each([
    'const load = createRequire(import.meta.url); load("x");',
    'import { createRequire as make } from "node:module"; const load = make(import.meta.url); load("x");',
    'import * as m from "module"; const load = m.createRequire(import.meta.url); load("x");',
    'const { createRequire: make } = await import(name); make(import.meta.url)("x");',
    'createRequire(import.meta.url)("x");',
    'let load; function start() { load ??= Module.createRequire(__filename); } function use() { load("x"); }',
    'function use() { return load("x"); } const load = createRequire(import.meta.url) as Load;',
    'const load = typeof require === "function" ? require : createRequire(import.meta.url); load("x");',
    'class A { #load = createRequire(import.meta.url); use() { this.#load("x"); } }',
    'const load = require; const again = load; again("x");',
    'const load = createRequire(import.meta.url); load("x"); load.resolve("no"); (load) => load("no");',
    'function a() { const load = createRequire(url); load("x"); } function b() { load("no"); }',
    'module.require("x");',
    '__non_webpack_require__("x");',
    'globalThis.process?.getBuiltinModule?.("x");',
    'const { getBuiltinModule: get } = process; get("x");',
    'jest.requireActual<A>("x"); jest.mock("no"); db.requireActual("no");',
    'jest.requireMock("x");',
    'jest.createMockFromModule("x");',
    'const { requireActual } = jest; requireActual("x");',
    'await vi.importMock("x"); vi.mock("no");',
    'import { vi as mocks } from "vitest"; await mocks.importActual("x");',
  ])("is seen in %s", (text) => {
    expect(specifiers(text).filter((each) => !/module|vitest/.test(each))).toEqual(["x"]);
  });

  it("takes names, and is dynamic if it gives a promise", () => {
    expect(
      read('const { a } = jest.requireActual("a"), { b } = await vi.importActual("b");').imports,
    ).toMatchObject([
      { names: ["a"], dynamic: false },
      { names: ["b"], dynamic: true },
    ]);
  });

  it("leads to nothing but a built-in if it is getBuiltinModule", async () => {
    const scan = await scanOf({
      "src/a.ts": ["fs", "node:path", "pg", "./a"]
        .map((name) => `process.getBuiltinModule("${name}");`)
        .join(""),
    });
    expect([targetsOf(scan, "src/a.ts"), scan.unresolved]).toEqual([["node:fs", "node:path"], []]);
  });
});

it.each([
  ['require.context("./p")', "a.js a.test.js b/index.js c.md"],
  ['require.context("./p", false)', "a.js a.test.js c.md"],
  ['require.context("./p/", true, /(?<!test)\\.JS$/gi)', "a.js b/index.js"],
  ['require.context("@/p", true, /^\\.\\/\\w+$/)', "a.js b/index.js"],
  ['require.context("!raw-loader!./p", false, pattern)', "a.js a.test.js c.md"],
  ['import.meta.webpackContext("./p", { recursive: false, regExp: /js$/, exclude: /test/ })', "a.js"],
])("%s imports %s", async (text, expected) => {
  const files = empty(...["a.js", "a.test.js", "b/index.js", "c.md", ".d.js"].map((name) => `src/p/${name}`));
  const scan = await scanOf({ ...files, "src/main.js": text }, { aliases: [{ from: "@/*", to: "src/*" }] });
  expect(targetsOf(scan, "src/main.js").join(" ").replaceAll("src/p/", "")).toBe(expected);
});

it("reports a context without a folder, and marks a lazy one", async () => {
  const scan = await scanOf({
    "src/a.js": 'require.context("./gone");require.context("./p", true, /./, "lazy");',
    "src/p/b.js": "",
  });
  expect(scan.unresolved).toMatchObject([{ specifier: "./gone" }]);
  expect(importsOf(scan)).toMatchObject([{ imported: "src/p/b", dynamic: true }]);
});

it.each([
  '@Component({ templateUrl: "a.html", styleUrls: ["./a.css", `../b.scss`] })',
  '@Component({ "templateUrl": "a.html", "styleUrls": ["./a.css", "../b.scss"] })',
  '@Ng({ "templateUrl": "./a.html", styleUrl: "a.css", styleUrls: ["../b.scss", other] })',
])("follows the files of %s", async (decorator) => {
  const text = `import { Component, Component as Ng } from "@angular/core";\n${decorator} class A {}\n${decorator.includes("@Ng") ? 'route({ templateUrl: "no.html" });' : ""}`;
  const scan = await scanOf({ "src/a/a.ts": text, ...empty("src/a/a.html", "src/a/a.css", "src/b.scss") });
  expect(targetsOf(scan, "src/a/a.ts")).toEqual([
    "@angular/core",
    "src/a/a.html",
    "src/a/a.css",
    "src/b.scss",
  ]);
  expect([importsOf(scan).some((each) => each.typeOnly), scan.unresolved]).toEqual([false, []]);
});

it("reads Ember's template tag files, and finds them without their extension", async () => {
  const scan = await scanOf({
    "src/card.gts": [
      '// A <template> follows.\nimport "./row";',
      "const A = <template>it's `\nimport 'no';\n</template>;",
      'export default class B {\n  <template>{{if a "}"}}</template>\n  b = () => import("./list");\n}',
    ].join("\n"),
    ...empty("src/row.gjs", "src/list/index.gts"),
  });
  expect(importsOf(scan)).toMatchObject([
    { importer: "src/card", imported: "src/row", line: 2 },
    { importer: "src/card", imported: "src/list", line: 8 },
  ]);
});

it.each([
  ['import { typeof a, type B } from "x";', true],
  ['import { typeof a, b } from "x";', false],
  ['import { typeof a } from /* why */ "x";', true],
])("takes Flow's %j as type-only: %s", (text, typeOnly) => {
  expect(read(text, "a.js").imports).toMatchObject([{ typeOnly, inlineTypes: false }]);
});

it.each([
  [{}, true],
  [{ verbatimModuleSyntax: true }, false],
  [{ importsNotUsedAsValues: "preserve" }, false],
  [{ importsNotUsedAsValues: "error" }, false],
  [{ preserveValueImports: true }, true],
])(
  "takes names that are each marked as types, under %j, as type-only: %s",
  async (compilerOptions, typeOnly) => {
    const inline = 'import { type A } from "./b";';
    const scan = await scanOf({
      "base.json": { compilerOptions },
      "tsconfig.json": { extends: "./base.json" },
      "src/a.ts": `${inline} export { type B } from "./b"; import type { C } from "./b";`,
      "src/b.ts": "",
      "src/c.d.ts": inline,
      "src/flow.js": inline,
    });
    expect(importsOf(scan).map((each) => each.typeOnly)).toEqual([typeOnly, typeOnly, true, true, true]);
  },
);

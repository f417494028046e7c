import { describe, expect, it } from "vitest";
import { parseFile, TooDeepError } from "../../../src/scan/parse/parse-file.js";
import { places, read, specifiers } from "./reading.js";

const summary = ({ form, names, typeOnly, dynamic }) =>
  [form, `[${names}]`, typeOnly && "type", dynamic && "dynamic"].filter(Boolean).join(" ");

describe("forms", () => {
  it.each([
    ['import a from "x"', "import [default]"],
    ['import a, * as b from "x"', "import [default,*]"],
    ['import a, { b as c, b as d, default as e } from "x"', "import [default,b]"],
    ['import "x"', "import []"],
    ['import {} from "x"', "import []"],
    ['import { "odd name" as a } from "x"', "import [odd name]"],
    ['import type from "x"', "import [default]"],
    ['import type from from "x"', "import [default] type"],
    ['import type, { type } from "x"', "import [default,type]"],
    ['import { type as as } from "x"', "import [type]"],
    ['import { type as } from "x"', "import [as] type"],
    ['import type {} from "x"', "import [] type"],
    ['import { type A, type B as C } from "x"', "import [A,B] type"],
    ['import { type A, b } from "x"', "import [A,b]"],
    ['import a, { type B } from "x"', "import [default,B]"],
    ['import defer * as a from "x"', "import [*]"],
    ['import a from /* why */ "x"', "import [default]"],
    ['import a from // why\n  // more\n  "x"', "import [default]"],
    ['export * from "x"', "import [*]"],
    ['export * as "a b"from"x"', "import [*]"],
    ['export type * as a from "x"', "import [*] type"],
    ['export { default, a as b } from "x"', "import [default,a]"],
    ['export { type A } from "x"', "import [A] type"],
    ['import a = require("x")', "require [*]"],
    ['import type A = require("x")', "require [*] type"],
    ['type A = import("x").B.C<D>', "import [B] type"],
    ['type A = typeof import("x")', "import [*] type"],
    ['declare module "y" { import { a } from "x"; }', "import [a]"],
    ['require("x");', "require []"],
    ['const a = require("x")', "require [*]"],
    ['const a = [...require("x")]', "require [*]"],
    ['const { a, b: c, d: { e } } = require("x") as X', "require [a,b,d]"],
    ['const { a, ...rest } = require("x")', "require [a,*]"],
    ['require("x").a()', "require [a]"],
    ['use(require("x")["a"])', "require [a]"],
    ['table[require("x")]', "require [*]"],
    ['void import("x")', "import [] dynamic"],
    ['await import("x");', "import [] dynamic"],
    ['const a = import("x")', "import [*] dynamic"],
    ['const { a } = await import("x" as string)', "import [a] dynamic"],
    ['const a = (await import("x")).default', "import [default] dynamic"],
    ['import("x").then(({ a, b }) => a + b)', "import [a,b] dynamic"],
    ['import("x").then((all) => all)', "import [*] dynamic"],
    ['import("x").catch(({ message }) => message)', "import [*] dynamic"],
    ['const a = import.defer("x")', "import [*] dynamic"],
    ['new URL("x", import.meta.url)', "url []"],
    ['import.meta.glob("x")', "glob [*] dynamic"],
    ['import.meta.glob("x", { eager: true, import: "setup" })', "glob [setup]"],
    ['/// <reference path="x" />', "path [] type"],
    ['import source a from "x"', "import [default]"],
    ['import source from "x"', "import [default]"],
    ['const a = import.source("x")', "import [*] dynamic"],
    ['declare module "x" {}\nexport const a = 1;', "augmentation [] type"],
  ])("%s", (text, expected) => {
    const { imports } = read(text);
    expect(imports.map((each) => [each.specifier, summary(each)])).toEqual([["x", expected]]);
  });

  it("counts a reference to types only if it is a path", () => {
    expect(specifiers('/// <reference types="node" />\n/// <reference types="./x" />')).toEqual(["./x"]);
  });

  it("keeps every pattern of a glob", () => {
    expect(read('import.meta.glob(["./a/*", "!./a/b"])').imports[0].patterns).toEqual(["./a/*", "!./a/b"]);
  });

  it("counts the augmentation of a relative module", () => {
    const text = '\ndeclare module "./x" {}\ndeclare module "*.svg" {}';
    expect(read(text).imports).toMatchObject([{ specifier: "./x", line: 2, typeOnly: true }]);
  });

  it.each(["a.d.ts", "a.d.mts", "a.d.css.ts"])("takes all imports of %s as type-only", (file) => {
    expect(read('import { a } from "x";', file).imports).toMatchObject([{ typeOnly: true }]);
  });

  it("reads JSDoc in JavaScript alone", () => {
    const text = '/**\n * @import { A\n * } from "a"\n */\n/** @type {import("b").B} */\n(use)();';
    expect(read(text, "a.js").imports).toMatchObject([
      { specifier: "a", names: ["A"], typeOnly: true, line: 2, column: 4 },
      { specifier: "b", names: ["B"], typeOnly: true, line: 5, column: 12 },
    ]);
    expect(specifiers(text, "a.ts")).toEqual([]);
  });

  it.each([
    'require.resolve("x")',
    'loader.require("x")',
    'require("x", "y")',
    "import(`./${name}`)",
    'new URL("x", location.href)',
    'import ""',
    '// import a from "x"',
    'const text = `\nimport a from "x";\n`;',
  ])("finds nothing in %s", (text) => {
    expect(specifiers(text)).toEqual([]);
  });
});

describe("places", () => {
  it.each(["\n", "\r\n", "\r"])("count lines that end in %j", (end) => {
    const text = ["// one", '  import "a"; import "b";', '\tconst c = require("c");'].join(end);
    expect(places(text)).toEqual(["a 2:3", "b 2:15", "c 3:12"]);
  });
});

describe("files that do not parse", () => {
  it.each([
    ["an open brace", 'import { a,\nimport { b } from "b";', "a.ts"],
    ["an open template", 'const a = `oops;\nimport { b } from "b";', "a.ts"],
    ["an open element", 'const a = <div>;\nimport { b } from "b";\n', "a.tsx"],
    ["a merge conflict", '<<<<<<< ours\n=======\nimport { b } from "b";\n>>>>>>> theirs\n', "a.ts"],
    ["a Flow generic", 'const same = <T>(a: T): T => a;\nconst b = require("b");', "a.js"],
    ["a Flow typeof", 'import typeof B from "b";', "a.js"],
    ["a default re-export", 'export B from "b";', "a.js"],
  ])("give the import after %s", (_, text, file) => {
    expect(specifiers(text, file)).toEqual(["b"]);
  });

  it("still skip comments and templates", () => {
    expect(specifiers('const = ;\n/*\nimport "a";\n*/\nuse(`\nimport "b";\n`);\nimport "c";')).toEqual(["c"]);
  });
});

describe("depth", () => {
  it.each([' + "x"', ".next()"])("is no problem in a long chain of %s", (link) => {
    expect(specifiers(`export const a = require("a")${link.repeat(30_000)};`)).toEqual(["a"]);
  });

  it("is refused where the parser gives up, and the next file is read as ever", () => {
    const deep = `x = ${"(a = ".repeat(50_000)}import("a")`;
    expect(() => parseFile("a.ts", deep, "imports")).toThrow(TooDeepError);
    expect(read('x = (a = 1, b: import("b").B) => a').imports).toMatchObject([{ typeOnly: true }]);
  });
});

it.each([
  "(require as any)",
  "require!",
  "(<any>require)",
  "(require satisfies R)",
  "(require)",
  "(0, require)",
])("takes %s for require", (callee) => {
  const { imports } = read(`const { b } = ${callee}("a");\nconst c = (require as any).resolve("no");`);
  expect(imports).toMatchObject([{ form: "require", specifier: "a", names: ["b"] }]);
});

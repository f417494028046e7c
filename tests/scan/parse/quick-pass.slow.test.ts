import fc from "fast-check";
import { expect, it } from "vitest";
import { parseFile } from "../../../src/scan/parse/parse-file.js";
import { hasSyntaxError, readBothWays } from "./both-ways.js";
import { randomPrograms } from "./random-programs.js";
import { read, specifiers } from "./reading.js";

/** Each holds one import, of `x`. */
const REAL = [
  'import a, { type B, c as d } from "x";',
  "import {\n  a, // note\n} from\n  'x';",
  'import"x";',
  'export * as a from "x";',
  'export type { A } from "x";',
  'import a from "x" with { type: "json" };',
  'const { a } =\n  require(\n"x"\n);',
  'function f() {\nconst a = import("x")\n.then(({ b }) => b);\nconst c = 1;\n}',
  'call<import("x").A,\nB>();',
  'const f = (a = 1, b: import("x").B\n) => a;',
  'const t = `${require("x")}\nconst inside = 1;\n`;',
  '@Lazy(() => import("x"))\nexport class A {}',
  'import.meta.glob("x", {\neager: true\n});',
  'new URL("x",\nimport.meta.url);',
  'const a = require // why\n("x");',
];
const DECOYS = [
  '"use client";',
  '// import a from "no"',
  '/*\nimport "no";\nconst a = 1;\n*/',
  "// taken from\n// elsewhere",
  "const s = 'import a from \"no\"';",
  'const t = `\nimport a from "no";\nexport const b = 1;\n`;',
  'const r = /import "no"|`/;',
  'Array.from("no");',
  'const o = { "from": 1, "import": 2 };',
  "export const n = 1 / 2;",
  "// import-linter-ignore",
];

const programs = fc.array(fc.constantFrom(...REAL, ...DECOYS), { maxLength: 7 });

it("finds each import among decoys, and no others", () => {
  const files = fc.constantFrom("a.ts", "a.tsx");
  fc.assert(
    fc.property(programs, fc.constantFrom("\n", "\r\n"), files, (statements, end, file) => {
      const expected = statements.filter((each) => REAL.includes(each)).map(() => "x");
      expect(specifiers(statements.join("\n").replaceAll("\n", end), file)).toEqual(expected);
    }),
    { seed: 1, numRuns: 600 },
  );
});

it("agrees with the compiler on random programs, and reads most of them itself", () => {
  const next = randomPrograms(7);
  let compared = 0;
  for (let count = 0; count < 4000; count++) {
    const { file, text } = next();
    const { quick, compiled } = readBothWays(file, text);
    if (!quick || hasSyntaxError(file, text)) continue;
    expect(quick, text).toEqual(compiled());
    compared++;
  }
  expect(compared).toBeGreaterThan(1500);
});

it.each([
  [
    "a.ts",
    '#!/bin/node\n"use client"\n/** Docs. */\nimport {\n  a, // why\n} from "x"\npost("/documents.import");',
  ],
  ["a.ts", 'const a = b / 2 / c, d = /["`]/;\nif (d) /\'/.test(a);\nexport * from "x";'],
  ["a.tsx", 'const a = <p b="\'">it\'s // {`${1}`}</p>;\nconst A = lazy(() => import("x"));'],
  ["a.tsx", 'const f = <T,>(a: T) => a;\ntype F = <T>(a: T) => T;\nconst { a } = await import("x");'],
  ["a.ts", 'const routes = [{ path: "a", component: () => import("x") }];'],
  ["a.ts", 'const routes = [{ load: () => import("x").then((m) => m.A) }];'],
  ["a.ts", 'let a: import("x").A<B>;'],
  ["a.ts", 'class A {\n  import = async () => {};\n  b = this.import(required);\n}\nrequire("x");'],
  ["a.ts", 'const a = await vi.importActual<A>("x");'],
  ["a.ts", '@Component({ selector: "a", imports: [B], templateUrl: "x" })\nexport class A {}'],
  ["a.ts", 'const all = import.meta.glob("x", { eager: true });'],
  ["a.ts", '// import-linter-ignore\nimport "x";'],
  ["a.d.ts", '/// <reference types="node" />\ndeclare module "x" {}\nexport {};'],
  ["a.mjs", 'const require = createRequire(import.meta.url);\nconst { a } = require("x");'],
  ["a.js", '/** @type {import("x").A} */\nmodule.exports = {};'],
  ["a.js", 'new Worker(new URL("x", import.meta.url));'],
])("needs no compiler for %s: %j", (file, text) => {
  expect(readBothWays(file, text).quick).toBeDefined();
  expect(specifiers(text, file)).toEqual(["x"]);
});

it("keeps the imports above the cursor while a file is typed", () => {
  const lines = [
    'import a from "a";\n',
    "const b = <p c={`${/'/}`}>it's</p>;\n",
    'const { d } = await import("d");\n',
  ];
  const text = lines.join("");
  for (let typed = lines[0].length; typed <= text.length; typed++) {
    for (const rest of ["", '\nimport "z";\n']) {
      const found = parseFile("a.tsx", text.slice(0, typed) + rest, "imports").imports.map(
        (each) => each.specifier,
      );
      expect(found.join()).toMatch(/^a(,d)?(,z)?$/);
    }
  }
});

it("does not mistake a specifier for punctuation", () => {
  expect(read('start();\nimport a from ":alias/a";').imports).toMatchObject([{ specifier: ":alias/a" }]);
});

const SCRAPS = [
  ...[
    "<script>",
    '<script lang="ts" src="',
    "</script>",
    "<template>",
    "</template>",
    "<!--",
    "-->",
    "---\n",
  ],
  ...[
    "```",
    "\n\n",
    "\r",
    "{",
    "}",
    "(",
    "<",
    ">",
    "`",
    '"',
    "'",
    "/*",
    "*/",
    "/**",
    "\\",
    "\0",
    "\u2028",
    "@",
  ],
  ...[
    "import ",
    "export ",
    "default ",
    "class ",
    "extends ",
    "function ",
    "const ",
    "module.exports = ",
    "#",
  ],
  ...['/** @import { A } from "x" */', '/** @type {import("x")} */', '/// <reference path="'],
];

it.each(["ts", "tsx", "js", "d.ts", "vue", "svelte", "astro", "mdx", "gts"])(
  "survives a mangled .%s",
  (extension) => {
    const piece = fc.oneof(
      fc.constantFrom(...SCRAPS),
      fc
        .tuple(fc.constantFrom(...REAL, ...DECOYS), fc.nat(60))
        .map(([text, cut]) => `\n${text.slice(0, cut)}`),
      fc.string({ unit: "binary", maxLength: 3 }),
    );
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 20, size: "max" }), (pieces) => {
        const text = pieces.join("");
        const lines = text.split(/\r\n?|\n/);
        for (const depth of ["imports", "whole"] as const) {
          for (const { line, column, specifier } of parseFile(`a.${extension}`, text, depth).imports) {
            expect(specifier).not.toBe("");
            expect(lines[line - 1].slice(column - 1)).toMatch(/^\S/);
          }
        }
      }),
      { seed: 2, numRuns: 150 },
    );
  },
);

import fc from "fast-check";
import { expect, it } from "vitest";
import { parseFile } from "../../../src/scan/parse/parse-file.js";
import { readPlainHeader } from "../../../src/scan/parse/plain-imports.js";
import { findTriggers, prefixEnd } from "../../../src/scan/parse/triggers.js";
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

it("finds the same imports with and without shortcuts, and no others", () => {
  const files = fc.constantFrom("a.ts", "a.tsx");
  fc.assert(
    fc.property(programs, fc.constantFrom("\n", "\r\n"), files, (statements, end, file) => {
      const expected = statements.filter((each) => REAL.includes(each)).map(() => "x");
      expect(specifiers(statements.join("\n").replaceAll("\n", end), file)).toEqual(expected);
    }),
    { seed: 1, numRuns: 600 },
  );
});

it("reads a plain header without the parser", () => {
  const text = `#!/bin/node\n"use client"\n/** Docs. */\nimport a from "a"\n// import "no"\nexport * from 'b';
    post("/documents.import", "Start import", Array.from("ab"), import.meta.env.MODE); // made from
    // scratch
    done();`;
  expect(readPlainHeader(text)?.map((each) => each.specifier)).toEqual(["a", "b"]);
});

it("stops at the first statement after the last import", () => {
  const text = 'const a = require(\n"a");\nexport const b = 1;\n';
  expect(text.slice(0, prefixEnd(text, findTriggers(text).at(-1)))).toBe('const a = require(\n"a");');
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

it.each(["ts", "tsx", "js", "d.ts", "vue", "svelte", "astro", "mdx"])(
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

// Programs from a small grammar, which puts every way to import beside all that could mislead a lexer.
// In a rule, %X is replaced by one of the rules of X, and ~ by some space or a comment.

const DECOY = ['import a from "no"', "require('no')", 'import("no")', "from 'no'", "it's", "a / b", "(", "]"];

const COMMON = {
  L: ['"x"', "'./y'", '"a/b"'],
  A: ["%L", "%L", "%L", "~%L~", "`x`", "%L,", "name", "`./${name}`", '"./" + name', "(%L)", '"\\x61"'],
  D: DECOY,
  N: ["a", "b", "from", "type", "as", "of", "module", "é", "$import", "async"],
  P: [
    "{ a }",
    "{ a, b: c }",
    "{\n  a,\n  b = 1,\n}",
    "{ a: { b }, ...c }",
    "{}",
    "[a]",
    "a",
    '{ "a": b }',
    "{ a = %E }",
  ],
  C: ["require(%A)", "require~(%A)", "import(%A)", "await import(%A)", "(await import(%A))", "(require(%A))"],
  M: [
    "jest.requireActual(%A)",
    "await vi.importActual(%A)",
    "process.getBuiltinModule(%A)",
    "globalThis.process?.getBuiltinModule(%A)",
    "module.require(%A)",
    "a.require(%A)",
    "a?.import(%A)",
    "require.resolve(%A)",
    "(0, require)(%A)",
    "load(%A)",
    "createRequire(import.meta.url)(%A)",
    "new URL(%A,~import.meta.url)",
    "import.meta.env.MODE",
    "import.meta.glob(%A)",
    'import.meta.glob([%L, "!z"], { eager: true, import: "a" })',
    "require.context(%L, false, /['\"]$/)",
    'import(%L, { with: { type: "json" } })',
    "import(%A).then(%F)",
    "import(%A)~.catch(%F)",
  ],
  F: [
    "(%P) => %E",
    "() => %E",
    "a => %E",
    "async (%P) => {~%S~}",
    "function (%P) {~%S~}",
    "use",
    "use(a)",
    "(use)",
  ],
  E: [
    ...["%C", "%C", "%C", "%C", "%M", "%M", "%N", "1", "1.", "%R", "%Q", "%F"],
    ...["%C~.a", "%C?.a", '%C["a"]', "%C(%E)", "void %C", "typeof %E", "!%E", "-%E", "new (%E)()", "(~%E~)"],
    ...[
      "%E / %E",
      "%E/%E",
      "%E + %E",
      "%E < %E",
      "%E > %E",
      "a<b",
      "a << 1",
      "%E || %E",
      "%E === %E",
      "a++ / %E",
    ],
    ...[
      "%E~? %E : %E",
      "f(%E,~%E)",
      "f(~%E)",
      "[%E, ...%E]",
      "a[%E] / 2",
      "f() / %E",
      "a.return / %E",
      "a = %E",
    ],
    ...[
      "({ a: %E, import: %E })",
      "f({ require: %E, default: %E })",
      "({ import(a) {}, ...%E })",
      "%R.test(a)",
    ],
  ],
  R: ["/'/", '/"/g', "/`/", "/[/]'/", '/\\/import("no")/', "/[{(]/", "/=/", "/ '/"],
  Q: [
    "`%D`",
    "`\n%D\n${~%E~}%D`",
    "`\\`${%E}$`",
    "tag`${`${%E}`}`",
    '"\\"require(\'no\')"',
    "'/*'",
    '"//"',
    "'a\\\nb'",
  ],
  I: [
    "import %N from~%L",
    "import~%L",
    "import~{ %N, %N as b,~} from %L",
    "import %N, * as b from %L",
    "import {\n  a, // %D\n  b,\n} from %L",
    'import a from %L with { type: "json" }',
    "export * from %L",
    "export~* as %N from~%L",
    "export { %N as default }~from %L",
    "export { a }",
    "export default %E",
    "export const a = %E",
    'import { createRequire as make } from "module"; const load = make(import.meta.url)',
    "const require = createRequire(import.meta.url)",
    "const load = require",
    'const { "requireActual": load } = jest',
    "const { require: load } = module",
    "const { requireActual: load } = jest",
    "const load = a?require:b",
  ],
  S: [
    ...["%E", "%E", "%C", "const %P =~%E", "const %P = %C", "let a = %C, %P = %C", "a.b = %E", "a += %C"],
    ...[
      "if (%E) %S",
      "if (a) %R.test(a)",
      "if (a) {~%S~} else %S",
      "{ %S }\n%R.test(a)",
      "for (const a of %E) %S",
    ],
    ...["for (%C; %C; %C) {}", "switch (a) { case 1: %S; default: %S }", "label: %S", "try { %S } catch {}"],
    ...["async function f() {~%S;~return~%E }", "class A { import = %E; require(a) { %S } static { %S } }"],
  ],
  T: [
    "%I",
    "%I",
    "%S",
    "%S",
    "// %D",
    "/* %D */",
    "// import-linter-ignore",
    '/// <reference path="x" />',
    '"use client"',
  ],
  "~": ["", "", " ", " ", " ", "\n", "\n  ", " /* %D */ ", " // %D\n", "\u00a0"],
};

const TYPED = {
  Y: [
    ...[
      "A",
      "A<%Y>",
      "%Y[]",
      "%Y | %Y",
      "import(%L).A",
      "import(%L).A.B<%Y>",
      "typeof import(%L)",
      "keyof %Y",
    ],
    ...[
      "() => %Y",
      "<T>(a: T) => %Y",
      "{ a: %Y, b: %Y }",
      "{ <T>(a: T): %Y; import(a: %Y): void }",
      "[%Y, %Y]",
    ],
    ...['import(%L, { with: { "resolution-mode": "import" } }).A', "import(%L)", "(%Y)", "`a${%Y}`"],
  ],
  E: [
    "%C as %Y",
    "(%E as %Y)",
    "a! / %E",
    "%C!",
    "f<%Y>(%E)",
    "<T,>(a: %Y) => %E",
    "vi.importActual<%Y>(%A)",
  ],
  S: [
    "const %P: %Y = %E",
    "let a: %Y",
    "type A = %Y",
    "interface A { a: %Y }",
    "function f<T = %Y>(a: %Y): %Y {}",
  ],
  I: [
    "import type { %N } from %L",
    "import type %N from %L",
    "import { type %N, type B as %N } from %L",
    "export { type A, %N } from %L",
    "export type * from %L",
    'import type { A } from %L with { "resolution-mode": "require" }',
    "import a = require(%L)",
    "export import type a = require(%L)",
    "import a = b.c",
    '@Component({ "templateUrl"~: %L }) class A {}',
    "@Component({ [`styleUrl`]: %L }) class A {}",
    "declare module %L { %I }",
    "@Component({ a: %E, templateUrl: %L, styleUrls: [%L,~%L] }) class A {}",
  ],
};

const WITH_JSX = {
  E: ["%X", "%X", "(~%X~)", "a && %X"],
  X: [
    "<a />",
    '<A.B b={%E} c=\'"\' d="\\"~/>',
    "<p>%D\n// {%E} `</p>",
    "<>%X{/* %D */}%X</>",
    "<T {...%E}>(%D)</T>",
  ],
};

const WITH_JSDOC = {
  J: ["import(%L).A", "typeof import(%L)", "A<%J, %J>", "%J | null", "%J[]", "import(%L).A<%J>", "{ a: %J }"],
  T: [
    "/** @type {%J} */",
    "/**\n * %D `@`\n * @param {%J} a %D\n * @returns {%J}\n */",
    "/**\n * @typedef {Object} A\n * @property {%J} a\n */",
    "/** @import { A } from %L */",
    "/**\n * @example\n * %D\n * @other {%J}\n */",
  ],
};

function joined(...grammars) {
  const rules = {};
  for (const [name, list] of grammars.flatMap(Object.entries))
    rules[name] = [...(rules[name] ?? []), ...list];
  return rules;
}

const GRAMMARS = {
  "a.js": joined(COMMON, WITH_JSX, WITH_JSDOC),
  "a.ts": joined(COMMON, TYPED),
  "a.tsx": joined(COMMON, TYPED, WITH_JSX),
};

/** Gives a file's name and its text on each call, the same ones for the same seed. */
export function randomPrograms(seed) {
  let state = seed;
  const pick = (list) => list[(state = (state * 48271) % 2147483647) % list.length];
  return () => {
    const file = pick(Object.keys(GRAMMARS));
    const rules = GRAMMARS[file];
    const expand = (text, depth) =>
      text.replace(/%[A-Z]|~/g, (symbol) => {
        const all = rules[symbol.at(-1)];
        const ends = depth > 3 ? all.filter((rule) => !/%[EFJSXYI]/.test(rule)) : all;
        return expand(pick(ends), depth + 1);
      });
    const statements = Array.from(
      { length: pick([1, 2, 2, 3]) },
      () => `%T${pick([";\n", ";\n", "\n", "~;\n"])}`,
    );
    return { file, text: expand(statements.join(""), 0).replaceAll("\n", pick(["\n", "\n", "\r\n"])) };
  };
}

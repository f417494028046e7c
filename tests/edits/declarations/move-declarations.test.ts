import path from "node:path";
import { describe, expect, test } from "vitest";
import { moveDeclarations } from "../../../src/edits/declarations/move-declarations.js";
import { EditedProject } from "../../../src/edits/edited-project.js";
import { verify } from "../../../src/edits/verify.js";
import { Workspace } from "../../../src/engine/workspace.js";
import { memoryFiles } from "../../../src/fs/overlay.js";
import { openInMemory } from "../support.js";

const root = path.resolve("/project");
type Files = Record<string, string>;
const lines = (...all: string[]): string => all.map((line) => `${line}\n`).join("");

/** Moves names from `a` to `b`, and gives the text of every file that has changed. */
async function move(files: Files, names: string, from = "a.ts", to = "b.ts") {
  const memory = memoryFiles(root, { "package.json": "{}", ...files });
  const workspace = new Workspace({
    cwd: root,
    files: memory,
    config: false,
    rootPackages: ["."],
    cache: false,
  });
  const before = EditedProject.of(await workspace.session());
  const { project, notes } = await moveDeclarations(before, [{ file: from, names: names.split(" ") }], to);
  const changed = [...project.changed.keys(), ...project.vacated].map((file) => [file, project.text(file)]);
  return { files: Object.fromEntries(changed) as Files, notes };
}

const KEEP = "export const keep = 0;";
const ONE = lines("export const one = 1;", KEEP);

describe("the moved code", () => {
  test("takes its comments, private helpers, properties and imports", async () => {
    const { files } = await move(
      {
        "a.ts": lines(
          "// Copyright Larkspur",
          "",
          'import { x, y } from "pkg";',
          "",
          "const helper = () => x;",
          "",
          "/** Runs. */",
          "export function run(y: number) {",
          "  return helper() + y;",
          "}",
          'run.label = "run";',
          "",
          "export const rest = y;",
        ),
      },
      "run",
    );
    expect(files).toEqual({
      "a.ts": lines("// Copyright Larkspur", "", 'import { y } from "pkg";', "", "export const rest = y;"),
      "b.ts": lines(
        "// Copyright Larkspur",
        "",
        'import { x } from "pkg";',
        "",
        "const helper = () => x;",
        "",
        "/** Runs. */",
        "export function run(y: number) {",
        "  return helper() + y;",
        "}",
        'run.label = "run";',
      ),
    });
  });

  test("leaves a shared helper behind, unless the files would import each other", async () => {
    const shared = ["const seen = new Set();", "export const has = () => seen.size;"];
    const apart = await move({ "a.ts": lines(...shared, "export const add = () => seen.add(1);") }, "has");
    expect(apart.files["b.ts"]).toBe(
      lines('import { seen } from "./a";', "", "export const has = () => seen.size;"),
    );
    const together = await move(
      { "a.ts": lines(...shared, "export const add = () => seen.add(has());") },
      "has",
    );
    expect(together.files["a.ts"]).toBe(
      lines('import { has, seen } from "./b";', "", "export const add = () => seen.add(has());"),
    );
  });

  test("parts from the other variables of its statement", async () => {
    const { files } = await move({ "a.ts": lines("export const one = 1,", "  two = one + 1;") }, "one");
    expect(files).toEqual({
      "a.ts": lines('import { one } from "./b";', "", "export const two = one + 1;"),
      "b.ts": lines("export const one = 1;"),
    });
  });

  test("is exported by a list where the keyword would make its line too long", async () => {
    const long = `const word = "${"x".repeat(60)}";`;
    const { files } = await move({ "a.ts": lines(long, "export const use = word;") }, "word");
    expect(files["b.ts"]).toBe(lines(long, "", "export { word };"));
  });

  test("keeps the specifiers inside it leading to their files", async () => {
    const { files, notes } = await move(
      { "a.ts": lines('export const load = () => [import("./c"), __dirname];', KEEP), "c.ts": ONE },
      "load",
      "a.ts",
      "deep/b.ts",
    );
    expect(files["deep/b.ts"]).toContain('import("../c")');
    expect(notes).toMatchObject([{ code: "own-location" }]);
  });

  test.each([
    ["Button", true],
    ["size", false],
  ])("%s needs 'use client': %s", async (name, isNeeded) => {
    const text = lines('"use client";', "export const Button = () => <b />;", "export const size = 2;");
    const { files } = await move({ "a.tsx": text }, name, "a.tsx", "b.tsx");
    expect(files["b.tsx"]?.startsWith('"use client";')).toBe(isNeeded);
  });

  test("keeps the line ends and the quotes of its file", async () => {
    const { files } = await move(
      { "a.ts": "import x from 'x'\r\nexport const one = x\r\nexport const two = 2" },
      "one",
    );
    expect(files["b.ts"]).toBe("import x from 'x'\r\n\r\nexport const one = x\r\n");
  });
});

describe("paths that lead to no source file", () => {
  test.each([
    ["import(`./locales/${name}.js`)", "import(`../locales/${name}.js`)"],
    ['new URL("data.txt", import.meta.url)', 'new URL("../data.txt", import.meta.url)'],
    ['new URL("./data/", import.meta.url)', 'new URL("../data/", import.meta.url)'],
  ])("%s follows the code", async (old, expected) => {
    const { files } = await move(
      { "a.ts": lines(`export const one = () => ${old};`, KEEP) },
      "one",
      "a.ts",
      "lib/b.ts",
    );
    expect(files["lib/b.ts"]).toBe(lines(`export const one = () => ${expected};`));
  });

  test("a require that both files need keeps the code in its folder", async () => {
    const a =
      'const require = createRequire(import.meta.url);\nexport const one = require("./c");\nexport const two = require("./c");';
    await expect(move({ "a.js": a }, "one", "a.js", "lib/b.js")).rejects.toThrow(
      "Both files would use this require",
    );
  });
});

test.each([
  ["b%.js", "no specifier leads there"],
  ["old/b.js", "would take old/b.js for CommonJS"],
])("an ES module's declaration cannot move to %s", async (to, message) => {
  const files = {
    "package.json": '{ "type": "module" }',
    "old/package.json": '{ "type": "commonjs" }',
    "a.js": ONE,
    "main.js": 'import { one } from "./a.js";\none;',
  };
  await expect(move(files, "one", "a.js", to)).rejects.toThrow(message);
});

test("a function does not leave behind a statement that declares one of its properties", async () => {
  const files = (declaration: string) => ({
    "a.ts": lines(declaration, KEEP, "if (keep) one.debug = true;"),
  });
  for (const declaration of ["export function one() {}", "export const one = () => {};"])
    await expect(move(files(declaration), "one")).rejects.toThrow("declares a property of 'one'");
  const data = "export const one = { debug: false };";
  expect((await move(files(data), "one")).files["b.ts"]).toBe(lines(data));
});

describe("code without semicolons", () => {
  test("a statement that starts with a bracket does not continue the one that it now follows", async () => {
    const a = lines("export const all = [1]", "export function one() {}", "[all].flat()");
    const { files } = await move({ "a.ts": a }, "one");
    expect(files["a.ts"]).toBe(lines("export const all = [1]", ";[all].flat()"));
  });

  test("a semicolon at the start of a line stays with that line", async () => {
    const { files } = await move(
      {
        "a.ts": lines("export const one = {}", ";(one as any).id = 1", "export const keep = 0"),
        "b.ts": lines("import { one } from './a'", "export const two = 2", ";[one].flat()"),
      },
      "one",
    );
    expect(files).toEqual({
      "a.ts": lines("export const keep = 0"),
      "b.ts": lines(
        "export const two = 2",
        "export const one = {}",
        ";(one as any).id = 1",
        "",
        ";[one].flat()",
      ),
    });
  });
});

test("a new import comes before a first statement that gains `export`", async () => {
  const a = lines("const shared = 1;", "export const one = shared;", "export const two = shared;");
  const { files } = await move({ "a.ts": a, "c.ts": 'export * as a from "./a";' }, "one");
  expect(files["a.ts"]).toBe(
    lines('export { one } from "./b";', "", "export const shared = 1;", "export const two = shared;"),
  );
});

test("a setting that Next.js reads from a route's text stays there", async () => {
  const files = {
    "package.json": '{ "dependencies": { "next": "15" } }',
    "app/page.tsx": lines("export const revalidate = 60;", "export default function Page() {}"),
  };
  await expect(move(files, "revalidate", "app/page.tsx")).rejects.toThrow("so it must stay here");
});

test("moved JavaScript imports the types that comments define or import", async () => {
  const types = ['/** @import { Row } from "./row.js" */', "/** @typedef {{ size: number }} Options */"];
  const code = ["/** @type {(row: Row) => Options} */", "export const one = (row) => row;"];
  const { files } = await move(
    { "a.js": lines(...types, "", ...code), "row.js": "" },
    "one",
    "a.js",
    "lib/b.js",
  );
  expect(files).toEqual({
    "a.js": lines(...types, "", "export {};"),
    "lib/b.js": lines(
      '/** @import { Row } from "../row.js" */',
      '/** @import { Options } from "../a.js" */',
      "",
      ...code,
    ),
  });
});

test("a file stays a module although only a string in it looks like an import", async () => {
  const { files } = await move({ "a.ts": lines("export const one = 1;", "f(`", "import x`);") }, "one");
  expect(files["a.ts"]).toBe(lines("f(`", "import x`);", "", "export {};"));
});

describe("an existing target", () => {
  test("declares the code before its first use, and drops its own import", async () => {
    const { files } = await move(
      {
        "a.ts": lines('import { base as start } from "./b";', "export const one = start + 1;", KEEP),
        "b.ts": lines(
          'import { one as first } from "./a";',
          "",
          "export const base = 0;",
          "",
          "export const all = () => ({ first });",
        ),
      },
      "one",
    );
    expect(files["b.ts"]).toBe(
      lines(
        "export const base = 0;",
        "",
        "export const one = base + 1;",
        "",
        "export const all = () => ({ first: one });",
      ),
    );
  });

  test("gives a default export its name", async () => {
    const { files } = await move(
      {
        "a.ts": lines("export default function run() {}", KEEP),
        "b.ts": ONE,
        "c.ts": lines('import go from "./a";'),
      },
      "default",
    );
    expect(files["b.ts"]).toContain("export function run() {}");
    expect(files["c.ts"]).toBe(lines('import { run as go } from "./b";'));
  });
});

describe("importers", () => {
  test.each([
    ['import { one, keep } from "./a";', 'import { keep } from "./a";\nimport { one } from "./b";'],
    ['export { one as first } from "./a";', 'export { one as first } from "./b";'],
    ['export * from "./a";', 'export * from "./a";\nexport * from "./b";'],
    [
      'import * as a from "./a";\nf(a.one, a.keep);',
      'import * as a from "./a";\nimport * as b from "./b";\nf(b.one, a.keep);',
    ],
    ['import * as a from "./a";\nvi.spyOn(a, "one");', 'import * as a from "./b";\nvi.spyOn(a, "one");'],
    ['const { one } = await import("./a");', 'const { one } = await import("./b");'],
  ])("%j follows", async (before, after) => {
    expect((await move({ "a.ts": ONE, "c.ts": lines(before) }, "one")).files["c.ts"]).toBe(lines(after));
  });

  test.each([
    { "c.ts": 'import * as a from "./a"; f(a);' },
    { "c.ts": 'const { one, keep } = await import("./a");' },
    { "package.json": '{ "name": "p", "exports": "./a.ts" }' },
  ])("the old file goes on exporting the name for %j", async (others) => {
    const { files } = await move({ "a.ts": ONE, ...others }, "one");
    expect(files["a.ts"]).toBe(lines('export { one } from "./b";', "", KEEP));
  });

  test("a file that is left empty goes", async () => {
    const { files } = await move(
      { "a.ts": lines("export default 1;"), "c.ts": lines('import one from "./a";') },
      "default",
    );
    expect(files).toEqual({
      "a.ts": "",
      "b.ts": lines("export default 1;"),
      "c.ts": lines('import one from "./b";'),
    });
  });

  test("a mock of the old file is named", async () => {
    const { notes } = await move({ "a.ts": ONE, "a.test.ts": 'vi.mock("./a");' }, "one");
    expect(notes).toMatchObject([{ code: "stale-mock", file: "a.test.ts" }]);
  });
});

describe("side effects", () => {
  test("a file with side effects is still loaded", async () => {
    const { files, notes } = await move(
      { "a.ts": `console.log(0);\n${ONE}`, "c.ts": lines('import { one } from "./a";', "f(one);") },
      "one",
    );
    expect(files["c.ts"]).toBe(lines('import "./a";', 'import { one } from "./b";', "f(one);"));
    expect(notes).toMatchObject([{ code: "kept-for-side-effects" }]);
  });

  test("a component's template is no side effect, and its path follows", async () => {
    const component = lines(
      'import { Component } from "@angular/core";',
      '@Component({ templateUrl: "./a.html" })',
      "export class C {}",
      KEEP,
    );
    const { files } = await move({ "a.ts": component, "a.html": "" }, "C", "a.ts", "deep/b.ts");
    expect(files["deep/b.ts"]).toContain('templateUrl: "../a.html"');
  });

  test("declarations that share state keep their order", async () => {
    const { files } = await move(
      {
        "ids.ts": "let count = 0; export const next = () => count++;",
        "a.ts": lines(
          'import { next } from "./ids";',
          "export const one = next();",
          "export const two = next();",
        ),
        "c.ts": lines('import { one, two } from "./a";', "f(one, two);"),
      },
      "one",
    );
    expect(files["c.ts"]).toBe(
      lines('import { one } from "./b";', 'import { two } from "./a";', "f(one, two);"),
    );
  });
});

test.each<[string, Files, string]>([
  [
    "assigned-variable",
    { "a.ts": "export let one = 0; export const set = () => { [one] = [1]; };" },
    "'one' is assigned",
  ],
  ["no-such-declaration", { "a.ts": "export const once = 1;" }, "Did you mean 'once'?"],
  ["no-such-declaration", { "a.ts": 'export { one } from "./c";', "c.ts": ONE }, "comes from c.ts"],
  ["name-clash", { "a.ts": ONE, "b.ts": "const one = 2; export {};" }, "means something else"],
  [
    "name-clash",
    { "a.ts": "export const one = name;", "b.ts": "export const name = 2;" },
    "the global 'name'",
  ],
  [
    "name-clash",
    {
      "a.ts": ONE,
      "b.ts": KEEP,
      "c.ts": "export const one = 2;",
      "d.ts": 'export * from "./b"; export * from "./c";',
    },
    "d.ts",
  ],
  [
    "name-clash",
    { "a.ts": 'import type { A } from "c"; const A = 1; export const one: A = A, two = A;' },
    "both an imported type and a value",
  ],
  ["directive-mismatch", { "a.ts": ONE, "b.ts": `"use client"; ${KEEP}` }, "use client"],
  ["unsupported-file", { "a.ts": "const one = 1; module.exports = { one };" }, "no ES module"],
  ["syntax-error", { "a.ts": ONE, "c.ts": 'import { one } from "./a"; f(' }, "syntax error"],
  [
    "side-effect-order",
    { "a.ts": "export const all = []; all.push(1); export const one = all.length; all.push(2);" },
    "share state",
  ],
  [
    "side-effect-order",
    {
      "a.ts": ONE,
      "b.ts": 'console.log("starting"); export {};',
      "c.ts": 'import { one } from "./a"; f(one);',
    },
    "would now also run b.ts",
  ],
])("refuses with %s: %j", async (code, files, words) => {
  await expect(move(files, "one")).rejects.toMatchObject({
    problems: [{ code }],
    message: expect.stringContaining(words) as string,
  });
});

test("code that was safe only if its old file was loaded first counts as a new crash", async () => {
  const before = await openInMemory({
    "a.js": 'import { two } from "./c.js";\nexport const one = two + 1;\nexport const keep = 0;',
    "c.js": 'import { one } from "./a.js";\nexport const two = 2;\nexport const get = () => one;',
  });
  const { project } = await moveDeclarations(before, [{ file: "a.js", names: ["one"] }], "b.js");
  const { crashes } = await verify(before, project, { donors: new Map([["a.js", "b.js"]]) });
  expect(crashes.map(({ message }) => message)).toEqual([
    expect.stringContaining("Loading c.js first would crash"),
  ]);
});

import path from "node:path";
import { describe, expect, test, vi } from "vitest";
import { EditedProject } from "../../src/edits/edited-project.js";
import { Workspace } from "../../src/engine/workspace.js";
import { memoryFiles } from "../../src/fs/overlay.js";
import { fixImports } from "../../src/remedies/fix.js";
import { Trials } from "../../src/remedies/trial.js";
import { contracts } from "../support/session.js";
import { typeErrorsIn } from "../support/type-errors.js";

const root = path.resolve("/project");

/** Fixes a project in memory. It also asserts that the fix adds no type error, and that a second one changes nothing. */
async function fix(files: Record<string, string>, options = {}) {
  const session = await new Workspace({ cwd: root, files: memoryFiles(root, files), cache: false }).session();
  const { project, refusals } = await fixImports(EditedProject.of(session), options);
  const changed = Object.fromEntries(
    Array.from(project.changed.keys(), (file) => [file, project.text(file)]),
  );
  if (project.changed.size > 0) expect(typeErrorsIn({ ...files, ...changed })).toEqual(typeErrorsIn(files));
  expect((await fixImports(project, options)).project).toBe(project);
  const { report } = await project.workspace.check(options);
  const left = report.contracts.flatMap(({ violations }) => violations).length;
  return { changed, left, reasons: refusals.map(({ message }) => message).join("\n") };
}

const tsconfig = (compilerOptions: object) => ({ "tsconfig.json": JSON.stringify({ compilerOptions }) });
const baseline = (...keys: string[]) => ({
  ".importlinter-baseline.json": JSON.stringify({
    version: 1,
    entries: keys.map((key) => ({ contract: "x", key })),
  }),
});
const NO_STORE = "type = forbidden\nsource_modules = src/app\nforbidden_modules = src/store";

describe("marking as a type", () => {
  const project = {
    ...contracts({ x: `${NO_STORE}\nexclude_type_checking_imports = true` }),
    "src/store.ts":
      "export interface Row { id: 1 }\nexport class Db {}\nexport const h = 1;\nexport default class Pool {}",
  };

  test.each([
    [
      'import { Db } from "./store";\nexport let a: Db;',
      'import type { Db } from "./store";\nexport let a: Db;',
    ],
    [
      "import * as s from './store'\nexport let a: typeof s.h",
      "import type * as s from './store'\nexport let a: typeof s.h",
    ],
    ['export { Row } from "./store";', 'export type { Row } from "./store";'],
    [
      'import { Row } from "./store";\nexport { Row };',
      'import type { Row } from "./store";\nexport { Row };',
    ],
    [
      'import { Db } from "./store";\nexport const f = (Db: 1, a: Db) => Db;',
      'import type { Db } from "./store";\nexport const f = (Db: 1, a: Db) => Db;',
    ],
    ['import { Db, Row } from "./store";\nexport const a: Row | Db = new Db();', undefined],
    ['import { Db } from "./store";\nexport class A extends Db {}', undefined],
    ['import { Db } from "./store";\nexport { Db };', undefined],
    ['import { Db } from "./store";', undefined],
    ['/** @jsx h */\nimport { h } from "./store";\nexport const a: typeof h = <p />;', undefined],
  ])("%j", async (text, expected) => {
    expect((await fix({ ...project, "src/app.tsx": text })).changed["src/app.tsx"]).toBe(expected);
  });

  test("an inline type that still loads its file becomes an `import type`, unless the file has side effects", async () => {
    const files = {
      ...project,
      ...tsconfig({ verbatimModuleSyntax: true }),
      "src/app.ts": 'import { type Db } from "./store";\nexport let a: Db;',
    };
    expect((await fix(files)).changed["src/app.ts"]).toContain("import type { Db }");
    const { changed, reasons } = await fix({ ...files, "src/store.ts": "export class Db {}\nnew Db();" });
    expect([changed, reasons]).toEqual([
      {},
      "The edit would stop loading src/store.ts, which has side effects.",
    ]);
  });

  test("an import that the compiler erases anyway drops no side effect", async () => {
    const files = {
      ...project,
      "src/store.ts": "export class Db {}\nnew Db();",
      "src/app.ts": 'import { Db } from "./store";\nexport let a: Db;',
    };
    expect((await fix(files)).left).toBe(0);
  });

  test("a class in decorator metadata stays, and an interface there is marked", async () => {
    const using = (name: string) => ({
      ...project,
      ...tsconfig({ experimentalDecorators: true, emitDecoratorMetadata: true }),
      "src/app.ts": `import { ${name} } from "./store";\ndeclare const d: any;\n@d export class A { constructor(a: ${name}) {} }`,
    });
    expect(await fix(using("Db"))).toEqual({
      changed: {},
      left: 1,
      reasons: "Marking Db as a type would change decorator metadata.",
    });
    expect((await fix(using("Row"))).left).toBe(0);
  });
});

describe("going past a barrel", () => {
  const BARREL =
    'export { add as plus } from "./add";\nexport * as maths from "./add";\nexport type { Sum } from "./add";\nexport * from "../store";\n';
  const project = {
    ...contracts({ x: NO_STORE }),
    "src/store.ts": "export const save = 1;",
    "src/kit/index.ts": BARREL,
    "src/kit/add.ts": "export const add = 1;\nexport class Sum {}",
    "src/app.ts": 'import { plus } from "./kit";\nexport const a = plus;',
  };
  const FIXED = { "src/app.ts": 'import { add as plus } from "./kit/add";\nexport const a = plus;' };

  test.each([
    ['export { plus } from "./kit";', 'export { add as plus } from "./kit/add";'],
    ['import { maths } from "./kit/index.js";', 'import * as maths from "./kit/add.js";'],
    [
      'import { add } from "./kit/add"\nconst a = [add]\nimport { plus } from "./kit";\n[a, plus].join()',
      'import { add, add as plus } from "./kit/add"\nconst a = [add]\n;[a, plus].join()',
    ],
    ['export { Sum } from "./kit";', undefined],
    ['import { Sum } from "./kit";\nlet a: Sum;', 'import type { Sum } from "./kit/add";\nlet a: Sum;'],
    ['import { save } from "./kit";', undefined],
    ['import { plus } from "./kit";\nimport("./kit");', undefined],
  ])("%j", async (text, expected) => {
    expect((await fix({ ...project, "src/app.ts": text })).changed["src/app.ts"]).toBe(expected);
  });

  test("the files load in the order of the barrel, and typings are named by their script", async () => {
    const { changed } = await fix({
      ...project,
      "src/kit/index.ts": `export { first } from "./first";\n${BARREL}`,
      "src/kit/first.js": "export const first = 1;",
      "src/kit/first.d.ts": "export declare const first: 1;",
      "src/app.ts": 'import { plus, first } from "./kit";\nexport const a = plus + first;',
    });
    expect(changed["src/app.ts"]).toBe(
      'import { first } from "./kit/first";\nimport { add as plus } from "./kit/add";\nexport const a = plus + first;',
    );
  });

  test.each([
    [{ "src/app.ts": 'import * as kit from "./kit";\nkit;' }, "It takes all of src/kit/index.ts at once."],
    [
      { "src/kit/index.ts": `import "polyfill";\n${BARREL}` },
      "Going past src/kit/index.ts would skip its side effects.",
    ],
    [{ "src/kit/index.ts": `"use client";\n${BARREL}` }, 'would lose its "use client"'],
    [{ "src/kit/index.ts": BARREL.replace("./add", "./add?worker") }, "through a loader"],
    [
      {
        "src/kit/add.ts": "export const add: number[] = [];\nexport class Sum {}",
        "src/store.ts": 'import { add } from "./kit/add";\nexport const save = add.push(1);',
      },
      "would stop loading src/store.ts",
    ],
    [{ "src/store.ts": "export const save = () => 1;\nsave();" }, "would stop loading src/store.ts"],
    [
      { "src/store.ts": "declare const register: any;\nconst _ = register();\nexport {};" },
      "would stop loading src/store.ts",
    ],
    [{ "package.json": '{ "name": "app", "sideEffects": ["store.ts"] }' }, "would stop loading src/store.ts"],
    [{ "test/a.js": 'jest.mock("../src/kit");' }, "would bypass its mock in test/a.js"],
    [{ "test/a.js": 'vi.mock(import("../src/kit"), () => ({}));' }, "would bypass its mock"],
    [
      { "test/a.js": 'import * as kit from "../src/kit";\njest.spyOn(kit, "plus");' },
      "would bypass its mock",
    ],
    [{ "src/app.ts": 'import { plus } from "./kit";\nconst a = (' }, "The file has a syntax error."],
    [{ "src/kit/add.ts": 'export { save } from "../store";\nexport const add = 1;' }, "would mend nothing"],
    [
      contracts({ x: NO_STORE, doors: "type = interface\nmodules = src/kit" }),
      "would break the contract 'doors'",
    ],
    [
      contracts({ x: NO_STORE, live: "type = reachable\nmodules = src/kit\nentry_points = src/app" }),
      "would break the contract 'live'",
    ],
    [
      contracts({ x: NO_STORE, y: "type = acyclic\nmodules = src\nignore_imports = src/app -> src/kit" }),
      "No matches for ignored import",
    ],
  ])("%j is a reason to leave it alone", async (more, reason) => {
    expect(await fix({ ...project, ...more })).toMatchObject({
      changed: {},
      reasons: expect.stringContaining(reason),
    });
  });

  test.each([
    {
      "src/store.ts": "export const save = () => 1;\nsave();",
      "package.json": '{ "name": "app", "sideEffects": false }',
    },
    { "src/store.ts": "export const save = (() => 1)();" },
    { "test/a.js": 'import * as kit from "../src/kit";\njest.spyOn(kit, "save");' },
    { "test/a.js": 'vi.mock("../src/kit/add"); // vi.mock("../src/kit")' },
  ])("%j is none", async (more) => {
    expect((await fix({ ...project, ...more })).changed).toEqual(FIXED);
  });

  test.each([
    ['export const save = memo(); save.displayName = "save";', FIXED],
    ["export function save() {} save.defaults = { size: 1 };", FIXED],
    ["export class save { static size = 0 } save.size = 1;", FIXED],
    ["export function save() {} save.id = memo();", {}],
    ["export const save = memo(); save.ready = true;", {}],
    ["export const save = { set size(n: number) { memo(n) } }; save.size = 1;", {}],
    ["export const save = { all: memo }; save.all.size = 1;", {}],
    ['export const save = 1; memo.displayName = "memo";', {}],
  ])(
    "only a plain value for a property of the file's own object is no side effect: %s",
    async (code, changed) => {
      const store = `import { memo } from "react";\n${code}`;
      expect((await fix({ ...project, "src/store.ts": store })).changed).toEqual(changed);
    },
  );

  test("a side effect still runs before the file that depends on it", async () => {
    const files = {
      ...project,
      "src/kit/index.ts": `export { first } from "./first";\n${BARREL}`,
      "src/kit/list.ts": "export const list: number[] = [];",
      "src/kit/first.ts": 'import { list } from "./list";\nlist.push(1);\nexport const first = 1;',
      "src/kit/add.ts":
        'import { list } from "./list";\nexport const add = list.length;\nexport class Sum {}',
      "src/app.ts": 'import { plus } from "./kit";\nimport { first } from "./kit";\nplus + first;',
    };
    expect(await fix(files)).toMatchObject({
      changed: {},
      reasons: expect.stringContaining("src/kit/first.ts and src/kit/add.ts in the other order"),
    });
    expect((await fix({ ...files, "src/kit/add.ts": project["src/kit/add.ts"] })).left).toBe(0);
  });

  test("an import further along the chain is rewritten if the first cannot be, but only inside the given paths", async () => {
    const files = {
      ...project,
      "src/app.ts": 'import { a } from "./helper";\na;',
      "src/helper.ts": project["src/app.ts"],
    };
    expect((await fix(files)).changed).toEqual({ "src/helper.ts": FIXED["src/app.ts"] });
    expect((await fix(files, { paths: ["src/app.ts"] })).changed).toEqual({});
  });

  test("two edits are made where neither would help alone", async () => {
    const { changed, left } = await fix({
      ...project,
      "src/kit/index.ts": `${BARREL}export * from "./one";`,
      "src/kit/one.ts": "export const one = 1;",
      "src/kit/add.ts": 'import { one } from ".";\nexport const add = one;\nexport class Sum {}',
    });
    expect([Object.keys(changed).sort(), left]).toEqual([["src/app.ts", "src/kit/add.ts"], 0]);
  });

  test("a baselined import waits until the baseline is ignored, and a contract that is not asked for waits too", async () => {
    const files = { ...project, ...baseline("src/app -> src/kit (src/store)") };
    expect((await fix(files)).changed).toEqual({});
    expect((await fix(files, { baseline: "ignore" })).changed).toEqual(FIXED);
    const two = { ...project, ...contracts({ x: NO_STORE, y: "type = acyclic\nmodules = src" }) };
    expect((await fix(two, { contracts: ["y"] })).changed).toEqual({});
  });

  test("an edit that mends one of two violations is made, unless the other would leave the baseline", async () => {
    const files = {
      ...project,
      ...contracts({ x: `${NO_STORE}, src/net` }),
      "src/net.ts": "export const net = 1;",
      "src/kit/add.ts": 'import { net } from "../net";\nexport const add = net;\nexport class Sum {}',
    };
    expect(await fix(files)).toMatchObject({ changed: FIXED, left: 1 });
    const known = baseline("src/app -> src/kit (src/store)", "src/app -> src/kit (src/net)");
    expect((await fix({ ...files, ...known }, { baseline: "ignore" })).changed).toEqual({});
  });

  test("a cycle through a barrel is broken, and the barrel's other users keep it", async () => {
    const { changed, left } = await fix({
      ...contracts({ x: "type = acyclic\nmodules = src" }),
      "src/kit/index.ts": 'export * from "./a";\nexport * from "./b";',
      "src/kit/a.ts": 'import { b } from ".";\nexport const a = () => b;',
      "src/kit/b.ts": "export const b = 1;",
      "src/main.ts": 'import { a } from "./kit";\na();',
    });
    expect([changed, left]).toEqual([
      { "src/kit/a.ts": 'import { b } from "./b";\nexport const a = () => b;' },
      0,
    ]);
  });

  test.each([
    [{ exports: { ".": "./index.ts" } }, undefined],
    [{ exports: { ".": "./index.ts", "./*": { types: "./*.ts" } } }, undefined],
    [{ exports: { ".": "./index.ts", "./*": "./*.ts" } }, "kit/add"],
    [{ main: "index.ts" }, "kit/add"],
  ])("another package with %j", async (manifest, specifier) => {
    const { changed } = await fix({
      ...project,
      ...tsconfig({ paths: { kit: ["./src/kit"], "kit/*": ["./src/kit/*"] } }),
      "package.json": '{ "name": "app", "workspaces": ["src/kit"] }',
      "src/kit/package.json": JSON.stringify({ name: "kit", ...manifest }),
      "src/app.ts": 'import { plus } from "kit";',
    });
    expect(changed["src/app.ts"]?.split('"')[1]).toBe(specifier);
  });

  test("hundreds of imports take a few trials, even if some of them are harmful", async () => {
    const trials = vi.spyOn(Trials.prototype, "run");
    const users = Array.from({ length: 200 }, (_, index) => [
      `src/app/${index % 4 === 0 ? "strict/" : "free/"}${index}.js`,
      'import { plus } from "../../kit";',
    ]);
    const direct =
      "type = forbidden\nsource_modules = src/app/strict\nforbidden_modules = src/kit/add\nallow_indirect_imports = true";
    const { changed } = await fix({
      ...project,
      ...contracts({ x: NO_STORE, direct }),
      ...Object.fromEntries(users),
    });
    expect(Object.keys(changed)).toHaveLength(151);
    expect(trials.mock.calls.length).toBeLessThan(6);
    trials.mockRestore();
  });
});

describe("going through an entry point", () => {
  const project = {
    ...contracts({ x: "type = interface\nmodules = src/cart" }),
    "src/cart/index.ts":
      'export { total, tax as cartTax } from "./sum";\nexport type { Money } from "./sum";\nexport const twin = 0;',
    "src/cart/sum.ts": "export const total = 1, tax = 0, secret = 2, twin = 3;\nexport class Money {}",
  };
  const taking = (names: string, code = "") => ({
    "src/shop.ts": `import { ${names} } from "./cart/sum";${code}`,
  });

  test.each([
    ["total, tax", "", 'import { total, cartTax as tax } from "./cart";', ""],
    ["Money", " let a: Money;", 'import type { Money } from "./cart"; let a: Money;', ""],
    ["Money", " new Money();", undefined, "src/cart/index.ts exports only the type of Money."],
    ["twin", "", undefined, "No entry point exports the twin of src/cart/sum.ts."],
    ["total, secret", "", undefined, "No entry point exports the secret of src/cart/sum.ts."],
  ])("%s %s", async (names, code, expected, reason) => {
    const { changed, reasons } = await fix({ ...project, ...taking(names, code) });
    expect([changed["src/shop.ts"], reasons]).toEqual([expected, reason]);
  });

  test.each([
    ['import * as all from "./cart/sum";', 'import { sums as all } from "./cart";'],
    ['export * as all from "./cart/sum";', 'export { sums as all } from "./cart";'],
    ['export * from "./cart/sum";', undefined],
    ['import("./cart/sum");', undefined],
  ])("a namespace that it exports serves %j", async (text, expected) => {
    const files = { ...project, "src/cart/index.ts": 'export * as sums from "./sum";', "src/shop.ts": text };
    expect((await fix(files)).changed["src/shop.ts"]).toBe(expected);
  });

  test("an import stays if the entry point would make a file crash, and its harmless neighbours are fixed", async () => {
    const { changed, reasons } = await fix({
      ...project,
      ...taking("total", "\nexport const sum = total;"),
      "src/till.ts": 'import { total } from "./cart/sum";\nexport const due = total;',
      "src/cart/index.ts": 'export * from "./page";\nexport * from "./sum";',
      "src/cart/page.ts": 'import { sum } from "../shop";\nexport const page = () => sum;',
    });
    expect([Object.keys(changed), reasons]).toEqual([
      ["src/till.ts"],
      expect.stringContaining("first would crash"),
    ]);
  });

  test.each([
    [contracts({ x: "type = protected\nprotected_modules = src/cart/sum\nallowed_importers = src/cart" }), 0],
    [contracts({ x: "type = protected\nprotected_modules = src/cart\nallowed_importers = src/cart" }), 1],
    [contracts({ x: "type = interface\nmodules = src/cart\nexpose = cartTax" }), 1],
    [{ "test/a.js": 'vi.mock("../src/cart");' }, 1],
  ])("under %j, %i violations are left", async (more, left) => {
    expect((await fix({ ...project, ...taking("total"), ...more })).left).toBe(left);
  });
});

describe("spelling a path anew", () => {
  const project = {
    ...contracts({
      x: "type = forbidden\nsource_modules = src/*\nallow_relative_imports_out = false\nallow_self_imports_by_name = false",
    }),
    "src/a/own.ts": "export const own = 1;",
    "src/b/index.ts": "export const other = 1;",
    "src/a/user.ts":
      "export * from '../b';\nimport { own } from '@/a/own.js'; // mine\nimport('../b/index');",
  };

  test("every form of import gets an alias to leave its folder, and a relative path to stay", async () => {
    expect((await fix({ ...project, ...tsconfig({ paths: { "@/*": ["./src/*"] } }) })).changed).toEqual({
      "src/a/user.ts": "export * from '@/b';\nimport { own } from './own.js'; // mine\nimport('@/b/index');",
    });
  });

  test("a statement that is spelt rightly stays, and an index is named by the alias of its folder", async () => {
    const { changed } = await fix({
      ...project,
      ...tsconfig({ paths: { "@b/*": ["./src/b/*"], "@b": ["./src/b/index.ts"] } }),
      "src/a/user.ts": 'import "@b/index";\nimport "../b";',
    });
    expect(changed).toEqual({ "src/a/user.ts": 'import "@b/index";\nimport "@b";' });
  });

  test("neither a baseUrl that no import uses, nor an alias in a tool's configuration is trusted", async () => {
    const files = { ...project, ...tsconfig({ baseUrl: "." }), "src/a/user.ts": 'import "../b";' };
    expect((await fix(files)).changed).toEqual({});
    const { changed } = await fix({
      ...files,
      "src/a/more.ts": 'import "src/b";',
      "src/a/vite.config.ts": 'import "../b";',
    });
    expect(changed).toEqual({ "src/a/user.ts": 'import "src/b";' });
  });

  test("without an alias, it says so", async () => {
    expect((await fix({ ...project, "src/a/user.ts": 'import "../b";' })).reasons).toBe(
      "No alias leads to src/b/index.ts.",
    );
  });
});

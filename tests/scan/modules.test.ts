import { describe, expect, it } from "vitest";
import { isSourceFile, moduleNameOf } from "../../src/scan/source-files.js";
import { empty, importing, importsOf, scanOf } from "./support.js";

describe("module names", () => {
  it.each([
    ["src/order.service.ts", "src/order.service"],
    ["src/orders/index.tsx", "src/orders"],
    ["src/a.d.mts", "src/a"],
    ["index.ts", "index"],
    ["src/index.vue", "src/index.vue"],
  ])("%s is %s", (file, name) => {
    expect(moduleNameOf(file)).toBe(name);
    expect(isSourceFile(file)).toBe(true);
  });

  it("gives the short name to the file that an import finds", async () => {
    const names = {
      "index.ts": "index",
      "src/a.d.ts": "src/a",
      "src/a.js": "src/a",
      "src/both.js": "src/both.js",
      "src/both.ts": "src/both",
      "src/card.css.d.ts": "src/card.css",
      "src/cart.ts": "src/cart",
      "src/cart/index.ts": "src/cart/index",
      "src/modern.mts": "src/modern.mts",
      "src/modern/index.js": "src/modern",
      "src/state.svelte": "src/state.svelte",
      "src/state.svelte.ts": "src/state.svelte.ts",
    };
    const scan = await scanOf(empty(...Object.keys(names), "src/card.css"), { roots: ["."] });
    expect(Object.fromEntries(scan.files)).toEqual(names);
  });

  it("has folders, assets, packages and what lies above the root", async () => {
    const { store } = await scanOf(
      {
        "app/src/ui/index.ts": importing(
          "./deep/logo.svg",
          "../../../lib/x",
          "src/y",
          "@scope/pkg/deep",
          "fs/promises",
        ),
        ...empty("app/src/ui/deep/logo.svg", "lib/x.ts"),
      },
      { root: "app" },
    );
    expect(store.modules.map(({ name, kind, file, scanned }) => [name, kind, file, scanned])).toEqual([
      ["../lib", "folder", undefined, false],
      ["../lib/x", "file", "../lib/x.ts", false],
      ["@scope/pkg", "package", undefined, false],
      ["node:fs", "builtin", undefined, false],
      ["npm:src", "package", undefined, false],
      ["src", "folder", undefined, false],
      ["src/ui", "folder", "src/ui/index.ts", true],
      ["src/ui/deep", "folder", undefined, false],
      ["src/ui/deep/logo.svg", "file", "src/ui/deep/logo.svg", false],
    ]);
  });

  it("joins a script and its declarations, with the imports of both and none between them", async () => {
    const scan = await scanOf({ "src/a.js": importing("x"), "src/a.d.ts": importing("./a", "y") });
    expect(importsOf(scan).map(({ importer, imported }) => `${importer} ${imported}`)).toEqual([
      "src/a y",
      "src/a x",
    ]);
  });
});

describe("imports", () => {
  it("keep their details", async () => {
    const scan = await scanOf({
      "src/a.ts": `\r\n  import type { B as C } from "./b"; // why\r\n`,
      "src/b.ts": "",
    });
    expect(importsOf(scan)).toEqual([
      {
        ...{ importer: "src/a", imported: "src/b", file: "src/a.ts", line: 2, column: 3, specifier: "./b" },
        ...{
          lineContents: `import type { B as C } from "./b"; // why`,
          names: ["B"],
          typeOnly: true,
          dynamic: false,
        },
      },
    ]);
    expect(scan.store.table.details(0)).toBe(scan.store.table.details(0));
  });

  it("of two scans each quote their own line", async () => {
    const lines = ['import "./b"; // one', 'import "./b"; // other'];
    const scans = await Promise.all(lines.map((line) => scanOf({ "src/a.ts": line, "src/b.ts": "" })));
    const details = scans.map(({ store }) => store.table.details(0));
    expect(details.map(({ lineContents }) => lineContents)).toEqual(lines);
  });

  it("leave packages out on request", async () => {
    const scan = await scanOf(
      { "src/a.ts": importing("react", "fs", "./gone") },
      { includeExternalPackages: false },
    );
    expect(scan.store.modules.map(({ name }) => name)).toEqual(["src", "src/a"]);
    expect(scan.unresolved).toEqual([{ file: "src/a.ts", line: 3, specifier: "./gone" }]);
  });
});

describe("what is worked out on demand", () => {
  it("follows base classes through barrels, renames and cycles", async () => {
    const scan = await scanOf({
      "src/user.ts": `import { Stored as S } from "./lib";\nclass Local extends S {}\nexport class User extends Local {}`,
      "src/lib/index.ts": `export * from "./index"; export * from "./inner";`,
      "src/lib/inner.ts": `export { default as Stored } from "./record";`,
      "src/lib/record.ts": `import { Model } from "orm";\nexport default class Record extends Model {}`,
      "src/egg.ts": `import { Hen } from "./hen"; export class Egg extends Hen {}`,
      "src/hen.ts": `import { Egg } from "./egg"; export class Hen extends Egg {}`,
    });
    expect(scan.declarationsOf("src/user.ts").classes[1].extends).toEqual([
      "Local",
      "Stored",
      "Record",
      "Model",
    ]);
    expect(scan.declarationsOf("src/egg.ts").classes[0].extends).toEqual(["Hen"]);
    expect(scan.exportsOf("src/lib/record.ts").declared).toEqual(["default"]);
    expect(scan.declarationsOf("src/absent.ts")).toEqual({ directives: [], classes: [], functions: [] });
  });

  it("lists manifests, with lines, files and workspaces that have no sources", async () => {
    const scan = await scanOf(
      {
        "package.json": { name: "top", workspaces: ["app/*"], devDependencies: { x: "1" } },
        "app/a/package.json": { name: "a", dependencies: { y: "1", z: "1" } },
        "app/a/tsconfig.json": { extends: "../../base.json" },
        "base.json": { compilerOptions: { importHelpers: true } },
        "app/a/esm/package.json": { type: "module" },
        "app/bare/package.json": { name: "bare" },
        ...empty("app/a/esm/i.ts", "app/loose.ts"),
      },
      { root: "app", roots: ["."] },
    );
    const inA = { section: "dependencies" };
    expect(scan.manifests()).toMatchObject([
      {
        file: "../package.json",
        folder: "..",
        isWorkspace: false,
        files: ["loose.ts"],
        dependencies: [{ name: "x", line: 7 }],
      },
      {
        name: "a",
        isWorkspace: true,
        importHelpers: true,
        files: ["a/esm/i.ts"],
        dependencies: [
          { ...inA, line: 4 },
          { ...inA, line: 5 },
        ],
      },
      { name: "bare", importHelpers: false, files: [] },
    ]);
    expect(Object.fromEntries(scan.workspaces)).toEqual({ a: "a", bare: "bare" });
    expect(scan.compilerConfigsOf("a/esm/i.ts")).toEqual(["a/tsconfig.json", "../base.json"]);
    expect(["loose", "a/esm", "a/absent"].map((path) => scan.exists(path))).toEqual([true, true, false]);
  });
});

import { describe, expect, it } from "vitest";
import { projectWith } from "../support/check.js";

const doors = (options: string, modules: Record<string, string>, settings?: string) =>
  projectWith(`type = interface\n${options}`, modules, settings);

describe("entry points", () => {
  it("are the only way in from outside, and the report names them", async () => {
    const project = doors("modules = src/f/*\nentry_points = index, testing", {
      "src/f/a/index": "src/f/a/store",
      "src/f/a/store": "",
      "src/f/a/testing/index": "",
      "src/f/a/testing/fake": "",
      "src/f/b": "src/f/a/index src/f/a/store src/f/a/testing/index src/f/a/testing/fake",
      "src/main": "src/f/b",
    });
    expect(await project.violations()).toEqual(["src/f/b > src/f/a/store", "src/f/b > src/f/a/testing/fake"]);
    expect(await project.text()).toContain(
      "src/f/a may be imported only through src/f/a/index.ts or src/f/a/testing/index.ts:",
    );
  });

  it("may be wildcards, folders without an index, or leave the index out", async () => {
    const project = doors("modules = src/a\nentry_points = api, *.types, !api/own", {
      "src/a/index": "",
      "src/a/api/get": "",
      "src/a/api/own": "",
      "src/a/x.types": "",
      "src/main": "src/a/index src/a/api/get src/a/api/own src/a/x.types",
    });
    expect(await project.violations()).toEqual(["src/main > src/a", "src/main > src/a/api/own"]);
  });

  it("guard assets and type-only imports, and a module that has none", async () => {
    const project = doors("modules = src/a", { "src/a/x": "" });
    project.write({
      "src/a/x.css": "",
      "src/main.ts": 'import type { X } from "./a/x";\nimport "./a/x.css";',
    });
    expect(await project.violations()).toEqual(["src/main > src/a/x", "src/main > src/a/x.css"]);
    expect(await project.text()).toContain("src/a has no entry point (index) to import it through:");
  });

  it("blame the outermost of nested modules, once", async () => {
    const { contracts } = await doors("modules = src/a/b, src/a", {
      "src/a/index": "src/a/b/index src/a/b/x",
      "src/a/b/index": "",
      "src/a/b/x": "",
      "src/main": "src/a/b/x",
    }).check();
    expect(contracts[0].violations.map(({ message }) => message)).toEqual([
      "src/main is not allowed to import src/a/b/x: src/a may be imported only through src/a/index.ts",
      "src/a is not allowed to import src/a/b/x: src/a/b may be imported only through src/a/b/index.ts",
    ]);
  });

  it("are found beside a folder, and under a package's src", async () => {
    const modules = { "src/a": "", "src/a/x": "", "src/p/src/index": "", "src/p/src/x": "" };
    const project = doors("modules = src/*", { ...modules, "src/main": Object.keys(modules).join(" ") });
    project.write({ "src/p/package.json": '{ "name": "p" }' });
    expect(await project.violations()).toEqual(["src/main > src/a/x", "src/main > src/p/src/x"]);
  });

  it("leave a file that '!' takes out unguarded, but inside", async () => {
    const modules = { "src/a/x": "", "src/a/open": "src/a/x", "src/main": "src/a/open" };
    expect(await doors("modules = src/a, !src/a/open", modules).violations()).toEqual([]);
  });

  it("are about imports as written, whatever follow_reexports says", async () => {
    const project = doors("modules = src/a\nfollow_reexports = true", {});
    project.write({
      "src/a/index.ts": 'export * from "./x";',
      "src/a/x.ts": "export const x = 1;",
      "src/main.ts": 'import { x } from "./a";',
    });
    expect(await project.violations()).toEqual([]);
  });
});

describe("expose", () => {
  const taking = (options: string, shop: string, admin = "") => {
    const project = doors(`modules = src/a\n${options}`, { "src/a/index": "" });
    project.write({ "src/shop.ts": shop, "src/admin.ts": admin });
    const taken = async (checkOptions = {}) =>
      (await project.check(checkOptions)).contracts[0].violations.map(
        ({ file, label }) => `${file} ${label}`,
      );
    return { ...project, taken };
  };
  const from = (names: string) => `import ${names} from "./a";\n`;

  it("needs * for everything, and nothing for a side effect", async () => {
    const source = `${from("d, { read, type T }")}export * from "./a";\nimport "./a";`;
    expect(await taking("expose = read*, **x", source).taken()).toEqual([
      "src/shop.ts default, T",
      "src/shop.ts everything (*)",
    ]);
    expect(await taking("expose = *, !T", source).taken()).toEqual(["src/shop.ts T"]);
  });

  it("gives every name after an arrow to that importer alone", async () => {
    const source = from("{ read, write, drop }");
    const project = taking("expose = read, src/admin -> write, drop", source, source);
    expect(await project.taken()).toEqual(["src/shop.ts write, drop"]);
  });

  it("lets the narrower of two lines decide", async () => {
    const source = from("{ read, write }");
    expect(await taking("expose = *, src/admin -> write*", source, source).taken()).toEqual([
      "src/shop.ts write",
    ]);
    expect(await taking("expose = read, src/admin -> *", source, source).taken()).toEqual([
      "src/shop.ts write",
    ]);
  });

  it("gives an exclusive importer nothing else", async () => {
    const project = taking(
      "expose = read, src/admin -> write\nexclusive = src/admin",
      "",
      from("{ read, write }"),
    );
    expect(await project.taken()).toEqual(["src/admin.ts read"]);
  });

  it("makes a newly taken name new to the baseline, and a dropped one not", async () => {
    const project = taking("expose = read", from("{ a, b }"));
    await project.check({ baseline: "update" });
    project.write({ "src/shop.ts": from("{ b }") });
    expect(await project.taken()).toEqual([]);
    project.write({ "src/shop.ts": from("{ b, c }") });
    expect(await project.taken()).toEqual(["src/shop.ts b, c"]);
  });
});

it.each([
  [
    "entry_points = index, testng",
    /:7: entry_points: None of the modules has 'testng'. Did you mean 'src\/a\/testing'/,
  ],
  ["expose = src/mian -> x", /:7: expose: .*Did you mean 'src\/main'/],
  ["expose = src/main ->", /:7: expose: .*needs the form/],
  ["expose = src/main, src/a -> x", /:7: expose: 'src\/main' is no exported name/],
  ["exclusive = src/main", /:7: exclusive: It needs 'expose'/],
])("refuses %s", async (option, message) => {
  const project = doors(`modules = src/a\n${option}`, { "src/a/testing": "", "src/main": "" });
  await expect(project.check()).rejects.toThrow(message);
});

it("with nearest_entry_point, the innermost folder that has one guards a file", async () => {
  const project = doors("modules = folder:src/**\nnearest_entry_point = true", {
    "src/a/index": "",
    "src/a/own": "src/a/plain/x",
    "src/a/plain/x": "",
    "src/a/b/index": "src/a/own",
    "src/open/x": "",
    "src/main": "src/a/b/index src/a/plain/x src/open/x",
  });
  expect((await project.violations()).sort()).toEqual(["src/a/b > src/a/own", "src/main > src/a/plain/x"]);
});

it.each([
  ["", ["internal/a", "theme"]],
  ["entry_points = index", ["icons/deep/a", "internal/a", "knob", "look.css", "theme"]],
])("a package's exports are entry points, unless they are listed: %j", async (options, breaches) => {
  const inner = ["index", "knob", "theme", "icons/deep/a", "internal/a"].map((name) => `src/ui/src/${name}`);
  const project = projectWith(`type = interface\nmodules = src/ui\n${options}`, {
    ...Object.fromEntries(inner.map((name) => [name, ""])),
    "src/app": `${inner.join(" ")} ./ui/src/look.css`,
  });
  const exports = {
    "./knob": { types: "./dist/knob.d.ts", default: "./dist/knob.js" },
    "./look": "./src/look.css",
    "./i/*": "./src/icons/*.ts",
    "./all/*": "./src/internal/*.ts",
    "./all/a": null,
  };
  project.write({
    "src/ui/package.json": JSON.stringify({ name: "ui", exports }),
    "src/ui/src/look.css": "",
  });
  expect((await project.violations()).sort()).toEqual(breaches.map((name) => `src/app > src/ui/src/${name}`));
});

import { describe, expect, it } from "vitest";
import { projectWith } from "../support/check.js";

const listing = (...names: string[]) => Object.fromEntries(names.map((name) => [name, "1"]));
const imports = (...specifiers: string[]) => specifiers.map((each) => `import "${each}";\n`).join("");

function declared(files: Record<string, string | object>, options = "", settings = "root_package = .") {
  const project = projectWith(`type = packages\n${options}`, {}, settings);
  for (const [file, content] of Object.entries(files))
    project.write({ [file]: typeof content === "string" ? content : JSON.stringify(content, undefined, 2) });
  const keys = async () => (await project.check()).contracts[0].violations.map(({ key }) => key).sort();
  return { ...project, keys };
}

it("reports undeclared, development-only and unused packages, each at its place", async () => {
  const { contracts } = await declared({
    "package.json": { dependencies: listing("zod", "idle"), devDependencies: listing("vitest") },
    "src/package.json": { type: "module" },
    "src/a.ts": imports("zod/v4", "vitest", "@scope/new/deep"),
  }).check();
  expect(contracts[0].violations.map(({ file, line, message }) => `${file}:${line} ${message}`)).toEqual([
    "src/a.ts:3 src/a imports @scope/new, which package.json does not declare",
    "src/a.ts:2 src/a is production code and imports vitest, which package.json has only in devDependencies",
    "package.json:4 package.json has idle in dependencies, but nothing imports it",
  ]);
});

it("takes peer and optional dependencies as declared, and never as unused", async () => {
  const manifest = {
    peerDependencies: listing("react", "vue"),
    optionalDependencies: listing("fsevents", "sharp"),
    devDependencies: listing("react", "fsevents", "prettier"),
  };
  expect(await declared({ "package.json": manifest, "a.ts": imports("react", "fsevents") }).keys()).toEqual(
    [],
  );
});

it("lets @types and devDependencies serve for types alone", async () => {
  const project = declared({
    "package.json": { dependencies: listing("@types/idle"), devDependencies: listing("@types/a__b", "dev") },
    "a.ts": 'import type { A } from "@a/b";\nimport { type D } from "dev";\nimport type { N } from "none";',
    "b.ts": 'import { b } from "@a/b";',
    "c.d.ts": 'import { D } from "dev";',
  });
  expect(await project.keys()).toEqual(["a -> none (undeclared)", "b -> @a/b (undeclared)"]);
});

it("asks no declaration of built-ins, virtual modules or the package itself", async () => {
  const project = declared({
    "package.json": { name: "me", dependencies: listing("buffer", "events", "astro", "src") },
    "src/a.ts": imports(
      "fs",
      "buffer",
      "node:events",
      "virtual:x/y",
      "bun:test",
      "$app/stores",
      "astro:content",
      "npm:chalk@5",
      "me/b",
      "src",
    ),
  });
  expect(await project.keys()).toEqual(["package.json: events (unused)"]);
});

it("needs tslib only under importHelpers", async () => {
  const files = { "package.json": { dependencies: listing("tslib") }, "a.ts": "" };
  expect(await declared(files).keys()).toEqual(["package.json: tslib (unused)"]);
  expect(
    await declared({ ...files, "tsconfig.json": { compilerOptions: { importHelpers: true } } }).keys(),
  ).toEqual([]);
  expect(await declared(files, "report_unused = false").keys()).toEqual([]);
});

it("counts an ignored or excluded import as a use", async () => {
  const project = declared(
    {
      "package.json": { dependencies: listing("zod", "types") },
      "a.ts": `${imports("zod", "new")}import type { T } from "types";`,
    },
    "ignore_imports = a -> npm:{zod,new}\nexclude_type_checking_imports = true",
  );
  expect(await project.keys()).toEqual([]);
});

it("passes over ignore_packages, and warns of a name that matches nothing", async () => {
  const files = { "package.json": { dependencies: listing("idle") }, "a.ts": imports("@theme/a", "new") };
  const { contracts } = await declared(files, "ignore_packages = /^@theme\\//, npm:idle, nwe").check();
  expect(contracts[0].violations.map(({ label }) => label)).toEqual(["new"]);
  expect(contracts[0].warnings).toEqual([expect.stringMatching(/:6: .*'nwe'.*Did you mean 'new'/)]);
});

describe("development modules", () => {
  const names = [
    "a.test.ts",
    "src/b.stories.tsx",
    "src/__mocks__/c.ts",
    "next.config.mjs",
    ".eslintrc.cjs",
    "src/vitest.setup.ts",
    "src/app.config.ts",
  ];
  const files = {
    "package.json": { devDependencies: listing("dev") },
    ...Object.fromEntries(names.map((name) => [name, imports("dev")])),
  };

  it("are tests, stories and the configuration of tools by default", async () => {
    expect(await declared(files).keys()).toEqual(["src/app.config -> dev (development only)"]);
  });

  it("can be listed instead", async () => {
    expect(await declared(files, "development_modules = src, **/*.test.ts, .eslintrc.cjs").keys()).toEqual([
      "next.config -> dev (development only)",
    ]);
  });
});

describe("workspaces", () => {
  const workspace = (app: object, source: string, settings?: string) =>
    declared(
      {
        "package.json": { workspaces: ["pkg/*"] },
        "tsconfig.json": { compilerOptions: { paths: { "@shared/*": ["./pkg/lib/*"] } } },
        "pkg/app/package.json": { name: "app", ...app },
        "pkg/app/main.ts": source,
        "pkg/lib/package.json": { name: "@x/lib" },
        "pkg/lib/index.ts": "",
        "pkg/lib/deep.ts": "",
      },
      "",
      settings,
    );

  it.each(["root_package = pkg", "root_package = pkg/app"])(
    "must be declared when named, with %s",
    async (roots) => {
      const source = imports("@x/lib/deep", "../lib", "@shared/deep");
      const { contracts } = await workspace({}, source, roots).check();
      expect(contracts[0].violations).toMatchObject([
        { line: 1, key: "pkg/app/main -> @x/lib (undeclared)" },
      ]);
      expect(await workspace({ dependencies: listing("@x/lib") }, source, roots).keys()).toEqual([]);
      expect(await workspace({ devDependencies: listing("@x/lib") }, source, roots).keys()).toEqual([
        "pkg/app/main -> @x/lib (development only)",
      ]);
    },
  );

  it("are used under another name too", async () => {
    expect(await workspace({ dependencies: { other: "file:../lib" } }, imports("other")).keys()).toEqual([]);
  });

  it("cannot lean on the root's package.json, whose entry is then not unused", async () => {
    const project = workspace({}, imports("zod"));
    project.write({
      "package.json": JSON.stringify({ workspaces: ["pkg/*"], dependencies: listing("zod") }),
      "a.ts": "",
    });
    expect(await project.keys()).toEqual(["pkg/app/main -> zod (undeclared)"]);
  });
});

it("never passes for want of a package.json or of packages", async () => {
  await expect(declared({ "a.ts": "" }).check()).rejects.toThrow(/:5: .*no package.json/);
  const settings = "root_package = .\ninclude_external_packages = false";
  await expect(declared({ "a.ts": "", "package.json": { name: "a" } }, "", settings).check()).rejects.toThrow(
    /include_external_packages = true/,
  );
  const { contracts } = await declared({ "a.ts": "", "b/c.ts": "", "b/package.json": { name: "b" } }).check();
  expect(contracts[0].warnings).toEqual([expect.stringMatching(/Not checked.*: a\.$/)]);
});

describe("a dependency that nothing imports is in use", () => {
  const installed = (json: object) => ({ "node_modules/easel/package.json": json });
  it.each<[string, Record<string, string | object>, object?]>([
    ["as a peer", installed({ peerDependencies: listing("brush") })],
    [
      "as a peer in npm's lock file",
      { "package-lock.json": { packages: { "node_modules/easel": { peerDependencies: listing("brush") } } } },
    ],
    ["in require.resolve", { "b.ts": 'require.resolve("brush/tip.png");' }],
    ["in a computed import", { "b.ts": "import(`brush/locale/${name}`);" }],
    ["in a script", {}, { scripts: { start: "brush --wide" } }],
    [
      "by its command",
      { "node_modules/brush/package.json": { bin: { paint: "a.js" } } },
      { scripts: { a: "paint" } },
    ],
    ["in a configuration", { ".toolrc.json": { plugins: ["brush/preset"] } }],
    ["in a stylesheet", { "a.scss": '@use "~brush/colours";' }],
  ])("%s", async (_, files, more = {}) => {
    const manifest = { dependencies: listing("easel", "brush", "idle"), keywords: ["idle"], ...more };
    const project = declared({
      "package.json": manifest,
      "a.ts": imports("easel"),
      "renovate.json": ["idle"],
      ...files,
    });
    expect(await project.keys()).toEqual(["package.json: idle (unused)"]);
  });

  it("as the runtime of JSX", async () => {
    const manifest = { "package.json": { dependencies: listing("react") } };
    expect(await declared({ ...manifest, "a.tsx": "" }).keys()).toEqual([]);
    expect(await declared({ ...manifest, "a.ts": "" }).keys()).toEqual(["package.json: react (unused)"]);
  });
});

it("asks no declaration of what the host supplies", async () => {
  const project = declared({
    "package.json": { engines: listing("atom", "npm"), devDependencies: listing("electron") },
    "a.ts": imports("atom", "vscode", "electron", "bun", "npm"),
  });
  expect(await project.keys()).toEqual(["a -> npm (undeclared)"]);
});

it.each<[string, Record<string, string | object>, boolean]>([
  ["apps/a/tool.config.js", { "apps/a/project.json": {} }, true],
  ["apps/a/src/tool.config.js", { "apps/a/project.json": {} }, false],
  ["demo/dev.config.js", {}, true],
  ["demo/dev.config.js", { "main.ts": imports("./demo/dev.config") }, false],
  ["jest.preset.js", {}, true],
  ["plugin.ts", { "vite.config.ts": imports("./plugin") }, true],
  ["plugin.ts", { "plugin.test.ts": imports("./plugin") }, false],
  ["scripts/a.ts", { "a.test.ts": imports("./scripts/a") }, true],
  ["tools/a.ts", { "main.ts": imports("./tools/b"), "tools/b.ts": imports("./a") }, false],
  ["tools/shipped.ts", {}, false],
  ["src/scripts/a.ts", {}, false],
  ["src/testing/a.ts", {}, true],
])("%s beside %j is development code: %s", async (file, files, isDevelopment) => {
  const manifest = { devDependencies: listing("dev"), bin: "tools/shipped.ts" };
  const keys = await declared({ "package.json": manifest, [file]: imports("dev"), ...files }).keys();
  expect(keys).toEqual(isDevelopment ? [] : [expect.stringContaining("-> dev (development only)")]);
});

it("lets the root's devDependencies serve the members' development code, if asked to", async () => {
  const files = {
    "package.json": { workspaces: ["pkg/*"], devDependencies: listing("vitest", "@types/shape") },
    "pkg/a/package.json": { name: "a" },
    "pkg/a/a.test.ts": imports("vitest"),
    "pkg/a/main.ts": `${imports("vitest")}import type {} from "shape";`,
  };
  const strict = declared(files, "", "root_package = pkg");
  expect(await strict.keys()).toHaveLength(3);
  expect(await strict.text()).toContain("set allow_root_dev_dependencies = true");
  expect(await declared(files, "allow_root_dev_dependencies = true", "root_package = pkg").keys()).toEqual([
    "pkg/a/main -> vitest (undeclared)",
  ]);
});

import path from "node:path";
import fc from "fast-check";
import ts from "typescript";
import { expect, it } from "vitest";
import { empty, importing, importsOf, projectOf, scanOf, targetsOf } from "./support.js";

const target = fc.constantFrom("./a.ts", "./b.js", "./c.ts", "./d.mjs", "./absent.js");
const condition = fc.constantFrom(
  "import",
  "require",
  "node",
  "types",
  "types@>=5",
  "types@<5",
  "live",
  "default",
);
const conditional = (leaf) => {
  const level = (inner) =>
    fc.oneof(
      leaf,
      fc.dictionary(condition, inner, { minKeys: 1, maxKeys: 4 }),
      fc.array(inner, { minLength: 1, maxLength: 2 }),
    );
  return level(level(leaf));
};
const subpaths = (start: string) =>
  fc.record(
    {
      [start === "#" ? "#top" : "."]: conditional(target),
      [`${start}sub`]: conditional(target),
      [`${start}deep/*`]: conditional(fc.constantFrom("./one/*.js", "./two/*.ts")),
    },
    { requiredKeys: [] },
  );
const versionedPaths = fc.record(
  {
    "*": fc.constantFrom(["one/*"], ["absent/*", "two/*"]),
    sub: fc.constantFrom(["b.ts"], ["./one/x"]),
    "deep/*": fc.constantFrom(["two/*"], ["one/*.ts"]),
  },
  { requiredKeys: [] },
);
const manifests = fc.record(
  {
    main: fc.constantFrom("a.js", "./b.ts"),
    types: fc.constantFrom("c.ts", "./b.ts"),
    exports: fc.oneof(subpaths("./"), conditional(target)),
    typesVersions: fc.dictionary(fc.constantFrom("*", ">=4.2", "<5", "~3.1 || 6.x"), versionedPaths),
  },
  { requiredKeys: [] },
);
const compilerOptions = fc
  .tuple(
    fc.constantFrom(
      {},
      { target: "es5" },
      { module: "commonjs" },
      { module: "CommonJS", moduleResolution: "node" },
      { module: "esnext", moduleResolution: "node10" },
      { module: "esnext", moduleResolution: "bundler" },
      { module: "esnext", resolvePackageJsonExports: false },
      { module: "preserve" },
      { module: "node16" },
      { module: "nodenext" },
    ),
    fc.constantFrom({}, { customConditions: ["live"] }),
  )
  .map(([a, b]) => ({ ...a, ...b }));

const statements = ["lib", "lib/sub", "lib/deep/x", "../lib", "#top", "#sub", "#deep/x"].flatMap((name) => [
  `import "${name}";`,
  `import("${name}");`,
  `import x = require("${name}");`,
  `import type {} from "${name}" with { "resolution-mode": "require" };`,
  `type T = import("${name}", { with: { "resolution-mode": "import" } });`,
]);

it("finds in a package whatever the compiler finds, under any module settings", async () => {
  const sources = ["a.ts", "b.ts", "c.ts", "d.mts", "sub.ts", "index.ts", "deep/x.ts"].concat(
    ["one", "two"].flatMap((folder) =>
      ["x", "a", "b", "c", "index", "sub", "deep/x"].map((name) => `${folder}/${name}.ts`),
    ),
  );
  const importers = ["app/main.ts", "app/main.mts", "app/main.cts"].map((file, index) =>
    file.replace("main", `main${index}`),
  );
  const project = projectOf({
    "package.json": { workspaces: ["app", "lib"] },
    ...empty(...sources.flatMap((file) => [`lib/${file}`, `app/${file}`])),
    ...Object.fromEntries(importers.map((file) => [file, statements.join("\n")])),
    "node_modules/lib -> ../lib": "",
  });
  const types = fc.constantFrom(undefined, "module", "commonjs");
  let compared = 0;
  await fc.assert(
    fc.asyncProperty(
      manifests,
      subpaths("#"),
      compilerOptions,
      types,
      async (manifest, imports, written, type) => {
        project.write({
          "lib/package.json": { name: "lib", ...manifest },
          "app/package.json": { name: "app", type, imports },
          "tsconfig.json": { compilerOptions: written },
        });
        const scan = await project.scan({ roots: ["app"] });
        const { options } = ts.convertCompilerOptionsFromJson(written, project.root);
        const cache = ts.createModuleResolutionCache(project.root, (name) => name, options);
        for (const file of importers) {
          const targets = targetsOf(scan, file);
          const ours = new Map(
            importsOf(scan)
              .filter((each) => each.file === file)
              .map(({ line }, row) => [line, targets[row]]),
          );
          const absolute = path.join(project.root, file);
          const impliedNodeFormat = ts.getImpliedNodeFormatForFile(absolute, cache, ts.sys, options);
          const tree = ts.createSourceFile(
            absolute,
            statements.join("\n"),
            { languageVersion: ts.ScriptTarget.Latest, impliedNodeFormat },
            true,
          );
          tree.statements.forEach((statement, index) => {
            const first = (node) => (ts.isStringLiteral(node) ? node : ts.forEachChild(node, first));
            const literal = first(statement);
            const mode = ts.getModeForUsageLocation(tree, literal, options);
            const found = ts.resolveModuleName(
              literal.text,
              absolute,
              options,
              ts.sys,
              cache,
              undefined,
              mode,
            ).resolvedModule;
            if (!found) return;
            compared++;
            expect(ours.get(index + 1), `${file}: ${statements[index]}`).toBe(
              path.relative(project.root, found.resolvedFileName),
            );
          });
        }
      },
    ),
    { seed: 11, numRuns: 60 },
  );
  expect(compared).toBeGreaterThan(1000);
});

it("falls back on exports where node10 finds nothing", async () => {
  const scan = await scanOf({
    "package.json": { workspaces: ["lib"] },
    "tsconfig.json": { compilerOptions: { moduleResolution: "node" } },
    "lib/package.json": { name: "lib", exports: { "./sub": "./code/inner.ts" } },
    "lib/code/inner.ts": "",
    "src/a.ts": importing("lib/sub"),
  });
  expect(targetsOf(scan, "src/a.ts")).toEqual(["lib/code/inner.ts"]);
});

it.each([
  ["pnpm's default", "catalog:", { "pnpm-workspace.yaml": "catalog:\n  kit: 7" }, "kit"],
  [
    "pnpm's default, by name",
    "catalog:",
    { "pnpm-workspace.yaml": "catalogs: { default: { kit: ^7.0.0 } }" },
    "kit",
  ],
  [
    "a named one",
    "catalog:old",
    { "pnpm-workspace.yaml": "catalog: { kit: ^8.0.0 }\ncatalogs: { old: { kit: ^7.0.0 } }" },
    "kit",
  ],
  ["the member's version", "catalog:", { "pnpm-workspace.yaml": "catalog: { kit: ^8.0.0 }" }, "kit/index.ts"],
  ["Yarn's", "catalog:", { ".yarnrc.yml": "catalog: { kit: ^7.0.0 }" }, "kit"],
  [
    "Bun's",
    "catalog:",
    { "package.json": { workspaces: { packages: ["kit"], catalog: { kit: "^7.0.0" } } } },
    "kit",
  ],
  ["none", "catalog:", {}, "kit/index.ts"],
])("takes a version from a catalog: %s", async (_, version, files, expected) => {
  const scan = await scanOf({
    "package.json": { workspaces: ["kit"] },
    "kit/package.json": { name: "kit", version: "8.0.0" },
    "kit/index.ts": "",
    "src/package.json": { dependencies: { kit: version } },
    "src/a.ts": importing("kit"),
    ...files,
  });
  expect(targetsOf(scan, "src/a.ts")).toEqual([expected]);
});

it("names a package without its registry, version and subpath", async () => {
  const scan = await scanOf({
    "src/a.ts": importing(
      "npm:pg@8",
      "npm:/pg@^8.1/lib/x.js",
      "npm:@a/b@1/c",
      "jsr:@std/path@^1/join",
      "npm:events",
    ),
  });
  expect(targetsOf(scan, "src/a.ts")).toEqual(["pg", "pg", "@a/b", "@std/path", "events"]);
});

const unlisted = (version: string, name = "@acme/ui") => ({
  "app/package.json": { name: "app", dependencies: { "@acme/ui": version, unused: "workspace:*" } },
  "app/src/a.ts": importing("@acme/ui"),
  "app/src/b.ts": importing("@acme/ui"),
  "ui/package.json": { name },
  "ui/src/index.ts": "",
});
const UNLISTED_ROOTS = { roots: ["app/src", "ui/src"] };

it.each([["workspace:*"], ["workspace:kit@^", "kit"], ["link:../moved"], ["file:../moved"]])(
  "finds an unlisted package among the scanned ones: %s",
  async (version, name?: string) => {
    const project = projectOf(unlisted(version, name));
    const options = { ...UNLISTED_ROOTS, cacheDir: path.join(project.root, ".cache") };
    const scan = await project.scan(options);
    expect([targetsOf(scan, "app/src/a.ts"), scan.warnings]).toEqual([["ui/src/index.ts"], []]);
    expect(scan.workspaces.get(name ?? "@acme/ui")).toBe("ui");
    scan.saveCache();
    project.write({ "app/src/a.ts": importing("./b", "@acme/ui") });
    expect(targetsOf(await project.scan(options), "app/src/a.ts")).toContain("ui/src/index.ts");
  },
);

it.each([
  ["workspace:*", 1],
  ["link:../moved", 1],
  ["file:../ui.tgz", 0],
  ["link:../../outside", 0],
  ["^1.0.0", 0],
])("warns once of an unlisted package that is not scanned: %s", async (version, count) => {
  const scan = await scanOf(unlisted(version, "other"), UNLISTED_ROOTS);
  expect(targetsOf(scan, "app/src/a.ts")).toEqual(["@acme/ui"]);
  const warning = { code: "missing-local-package", file: "app/src/a.ts", line: 1, item: "@acme/ui" };
  expect(scan.warnings).toMatchObject(Array(count).fill(warning));
});

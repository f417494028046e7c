import path from "node:path";
import fc from "fast-check";
import ts from "typescript";
import { describe, expect, it } from "vitest";
import { empty, filesOf, importing, importsOf, projectOf, scanOf, summaryOf, targetsOf } from "./support.js";

const unresolvedIn = (scan) => scan.unresolved.map(({ specifier }) => specifier);

it("finds whatever the compiler finds", async () => {
  const stems = ["src/a", "src/a/index", "src/a.b", "src/a.ios", "lib/a", "lib/a/index", "src/index"];
  const candidates = stems.flatMap((stem) =>
    [".ts", ".tsx", ".js", ".jsx", ".mts", ".cjs"].map((it) => stem + it),
  );
  const specifiers = ["./a", "@/a", "a", "../lib/a"]
    .flatMap((start) =>
      ["", "/", ".js", ".jsx", ".mjs", ".cjs", ".ts", ".b", "/index"].map((end) => start + end),
    )
    .concat(".", "./");
  const options = fc.record(
    {
      moduleResolution: fc.constantFrom("bundler", "node10", "nodenext"),
      baseUrl: fc.constantFrom("lib", "src"),
      paths: fc.constantFrom(
        { "@/*": ["../src/*", "../lib/*"] },
        { "@/*": ["./lib/*", "./src/*"] },
        { "*": ["./lib/*"] },
      ),
      rootDirs: fc.constant(["src", "lib"]),
      moduleSuffixes: fc.constant([".ios", ""]),
    },
    { requiredKeys: ["moduleResolution"] },
  );
  await fc.assert(
    fc.asyncProperty(
      fc.subarray(candidates, { minLength: 1, maxLength: 7 }),
      options,
      async (files, compilerOptions) => {
        const project = projectOf({
          ...empty(...files),
          "src/main.ts": importing(...specifiers),
          "tsconfig.json": { compilerOptions },
        });
        const scan = await project.scan({ roots: ["."] });
        const ours = new Map(
          importsOf(scan).map(({ specifier }, row) => [specifier, targetsOf(scan, "src/main.ts")[row]]),
        );
        const settings = ts.parseJsonConfigFileContent({ compilerOptions }, ts.sys, project.root).options;
        for (const specifier of specifiers) {
          const { resolvedModule } = ts.resolveModuleName(
            specifier,
            `${project.root}/src/main.ts`,
            settings,
            ts.sys,
          );
          if (resolvedModule)
            expect(ours.get(specifier), specifier).toBe(
              path.relative(project.root, resolvedModule.resolvedFileName),
            );
        }
      },
    ),
    { seed: 7, numRuns: 100 },
  );
});

describe("specifiers", () => {
  it("reports a glob behind an unknown alias, but not one that matches nothing", async () => {
    const scan = await scanOf({ "src/a.ts": 'import.meta.glob("~/b/*"); import.meta.glob("./b/*");' });
    expect(unresolvedIn(scan)).toEqual(["~/b/*"]);
  });

  it("counts an augmentation where it adds to a file of the project", async () => {
    const declarations = ["@/b", "@/absent", "express", "*.svg"]
      .map((it) => `declare module "${it}" {}\n`)
      .join("");
    const scan = await scanOf({
      "tsconfig.json": { compilerOptions: { paths: { "@/*": ["./src/*"] } } },
      "src/a.ts": `${declarations}export {};`,
      "src/global.d.ts": declarations,
      "src/b.ts": "",
    });
    expect(importsOf(scan)).toMatchObject([{ file: "src/a.ts", imported: "src/b", typeOnly: true }]);
    expect(unresolvedIn(scan)).toEqual([]);
  });

  it("leads types from a .js file to the declarations of another format", async () => {
    const scan = await scanOf({
      "src/a.mjs": '/** @type {import("./b.js").B} */\nlet b;\nimport "./b.js";',
      "src/b.d.mts": "",
    });
    expect(targetsOf(scan, "src/a.mjs")).toEqual(["src/b.d.mts"]);
    expect(scan.unresolved).toMatchObject([{ line: 3 }]);
  });

  it("reads the escapes of a URL", async () => {
    const scan = await scanOf({
      "src/a.mjs": importing("./b%20c.mjs", "./100%.mjs", "./d%20.mjs"),
      ...empty("src/b c.mjs", "src/100%.mjs", "src/d%20.mjs"),
    });
    expect(targetsOf(scan, "src/a.mjs")).toEqual(["src/b c.mjs", "src/100%.mjs", "src/d%20.mjs"]);
  });

  it("follows each platform's file in React Native alone", async () => {
    const variants = ["src/b.android.tsx", "src/b.ios.tsx", "src/c/index.native.js", "src/d@2x.png"];
    const files = { "src/a.ts": importing("./b", "./c", "./d.png", "./e"), ...empty(...variants) };
    const scan = await scanOf({ ...files, "package.json": { dependencies: { "react-native": "*" } } });
    expect(targetsOf(scan, "src/a.ts")).toEqual(variants);
    expect(unresolvedIn(scan)).toEqual(["./e"]);
    expect(unresolvedIn(await scanOf(files))).toHaveLength(4);
  });

  it("tells packages from broken aliases", async () => {
    const scan = await scanOf({
      "src/a.ts": importing(
        "@kit/icons",
        "@kit/slip",
        "~/x",
        "@/x",
        "#x",
        "$lib/x",
        "$app/state",
        "firebase",
        "https://x.test/y.js",
      ),
      "tsconfig.json": { compilerOptions: { baseUrl: ".", paths: { "@kit/*": ["src/kit/*"] } } },
      "package.json": { dependencies: { "@kit/icons": "1", firebase: "1" } },
      "firebase.json": {},
    });
    expect(targetsOf(scan, "src/a.ts")).toEqual(["@kit/icons", "$app", "firebase", "https://x.test/y.js"]);
    expect(unresolvedIn(scan)).toEqual(["@kit/slip", "~/x", "@/x", "#x", "$lib/x"]);
  });

  it("takes a path into node_modules for a package, installed or not", async () => {
    const paths = { vite: ["./node_modules/vite/dist/index.d.ts"], "@a/b": ["./node_modules/@types/a__b"] };
    const scan = await scanOf({
      "src/a.ts": importing("vite", "@a/b", "../node_modules/kit/x.js"),
      "tsconfig.json": { compilerOptions: { paths } },
      "node_modules/vite/dist/index.d.ts": "",
    });
    expect(targetsOf(scan, "src/a.ts")).toEqual(["vite", "@a/b", "kit"]);
  });

  it("reads what only bundlers accept", async () => {
    const scan = await scanOf({
      "src/a.ts": `${importing("!!raw-loader?x!./b.txt", "/src/c", "/logo.svg", "./C#/d", "./View")}
        new Worker(new URL("./c", import.meta.url)); new URL("./jobs", import.meta.url);`,
      ...empty(
        "src/b.txt",
        "src/c.ts",
        "public/logo.svg",
        "src/C#/d.ts",
        "src/View.vue",
        "src/jobs/index.ts",
      ),
    });
    expect(targetsOf(scan, "src/a.ts")).toEqual([
      "src/b.txt",
      "src/c.ts",
      "public/logo.svg",
      "src/C#/d.ts",
      "src/View.vue",
      "src/c.ts",
    ]);
  });

  it("puts aliases before paths, and lets one stand for a package", async () => {
    const aliases = [
      { from: "@", to: "./src/new/" },
      { from: "react", to: "preact/compat" },
    ];
    const scan = await scanOf(
      {
        "src/a.ts": importing("@/x", "@/y", "react"),
        "tsconfig.json": { compilerOptions: { paths: { "@/*": ["./src/old/*"] } } },
        "package.json": { dependencies: { preact: "1" } },
        ...empty("src/new/x.ts", "src/old/x.ts", "src/old/y.ts"),
      },
      { aliases },
    );
    expect(targetsOf(scan, "src/a.ts")).toEqual(["src/new/x.ts", "src/old/y.ts", "preact"]);
  });

  it.each([
    [`"@/pages/*.ts"`, ["a.ts", "b.test.ts"]],
    [`["/src/pages/**/*.ts", "!**/*.test.ts"]`, ["[id]/c.ts", "a.ts"]],
    [`["./*.ts", "!./*.test.ts"], { base: "./pages" }`, ["a.ts"]],
    [`"../*.md", { base: "/src/pages/inner/" }`, ["d.md"]],
    [`"#pages/*.md"`, ["d.md"]],
    [`"./pages/[id]/*"`, ["[id]/c.ts"]],
    [`"./pages/*.(ts|md)"`, ["a.ts", "b.test.ts", "d.md"]],
    [`"./pages/!(*.test).ts"`, ["a.ts"]],
  ])("matches the glob %s", async (patterns, expected) => {
    const scan = await scanOf({
      "src/a.ts": `import.meta.glob(${patterns});`,
      "package.json": { imports: { "#pages/*": "./src/pages/*" } },
      "tsconfig.json": { compilerOptions: { paths: { "@/*": ["./src/*"] } } },
      ...empty(...["a.ts", "b.test.ts", "[id]/c.ts", "d.md", ".hidden.ts"].map((it) => `src/pages/${it}`)),
    });
    expect(targetsOf(scan, "src/a.ts")).toEqual(expected.map((it) => `src/pages/${it}`));
  });
});

describe("compiler configurations", () => {
  const paths = { "@/*": ["${configDir}/src/*"] };
  const sources = { "app/src/a.ts": importing("@/b"), "app/src/b.ts": "" };

  it("extends a workspace package that is not installed", async () => {
    const scan = await scanOf(
      {
        ...sources,
        "pnpm-workspace.yaml": "packages: ['*']",
        "shared/package.json": { name: "@acme/config", exports: { "./base": "./lib/base.json" } },
        "shared/lib/base.json": { compilerOptions: { paths } },
        "app/tsconfig.json": { extends: "@acme/config/base" },
      },
      { root: "app" },
    );
    expect(targetsOf(scan, "src/a.ts")).toEqual(["src/b.ts"]);
    expect(scan.warnings).toEqual([]);
  });

  it("warns of missing bases, loops and broken JSON, and applies the rest", async () => {
    const scan = await scanOf(
      {
        ...sources,
        "app/tsconfig.json": { extends: ["./absent", "./loop.json"] },
        "app/loop.json": `{ "extends": "./tsconfig.json"\n "compilerOptions": { "paths": ${JSON.stringify(paths)} } }`,
      },
      { root: "app" },
    );
    expect(targetsOf(scan, "src/a.ts")).toEqual(["src/b.ts"]);
    expect(scan.warnings).toMatchObject([
      { file: "tsconfig.json", line: 3, message: expect.stringContaining("'./absent' was not found") },
      { file: "loop.json", line: 2, message: expect.stringContaining("not valid JSON") },
      { file: "loop.json", line: 1, message: expect.stringContaining("in turn") },
    ]);
  });

  it("gives a file that no referenced project lists to that of its neighbours", async () => {
    const scan = await scanOf({
      "tsconfig.json": { files: [], references: [{ path: "./tsconfig.app.json" }, { path: "." }] },
      "tsconfig.app.json": { include: ["src/**/*.ts"], compilerOptions: { paths } },
      "src/A.vue": `<script>import "@/b"</script>`,
      "src/b.ts": "",
    });
    expect(targetsOf(scan, "src/A.vue")).toEqual(["src/b.ts"]);
  });

  it("gives the folder of a project's entry file to that project", async () => {
    const scan = await scanOf({
      "tsconfig.json": {
        files: [],
        references: [{ path: "tsconfig.node.json" }, { path: "tsconfig.app.json" }],
      },
      "tsconfig.node.json": { files: ["vite.config.ts"] },
      "tsconfig.app.json": { files: ["src/main.ts"], compilerOptions: { baseUrl: "src" } },
      "src/app/a.ts": importing("app/b"),
      "src/app/b.ts": "",
    });
    expect(targetsOf(scan, "src/app/a.ts")).toEqual(["src/app/b.ts"]);
  });

  it("warns of a referenced project that is missing, however far away", async () => {
    const scan = await scanOf({
      "tsconfig.json": { files: [], references: [{ path: "./gone" }, { path: "./tsconfig.all.json" }] },
      "tsconfig.all.json": { files: [], references: [{ path: "./tsconfig.ap.json" }] },
      "src/a.ts": "",
    });
    expect(scan.warnings).toMatchObject([
      {
        file: "tsconfig.all.json",
        line: 5,
        message: expect.stringContaining("'./tsconfig.ap.json' was not found"),
      },
      { file: "tsconfig.json", line: 5, message: expect.stringContaining("'./gone' was not found") },
    ]);
  });

  it("does not warn of a missing project while the others include every file", async () => {
    const project = projectOf({
      "tsconfig.json": {
        files: [],
        references: [{ path: "tsconfig.lib.json" }, { path: "tsconfig.spec.json" }],
      },
      "tsconfig.lib.json": { exclude: ["**/*.spec.ts"] },
      "src/a.ts": "",
    });
    expect((await project.scan()).warnings).toEqual([]);
    project.write({ "src/a.spec.ts": "" });
    expect((await project.scan()).warnings).toHaveLength(1);
  });

  it("survives settings of any shape", async () => {
    const value = fc.oneof(
      fc.jsonValue({ maxDepth: 2 }),
      fc.constantFrom("", ".", "..", "*", "/", "\0", ["src"]),
    );
    const shaped = (...keys: string[]) => fc.dictionary(fc.constantFrom(...keys), value);
    const project = projectOf({ "src/a.ts": importing("./b", "x", "#y", "self"), "src/b.ts": "" });
    await fc.assert(
      fc.asyncProperty(
        shaped("extends", "references", "include", "files", "exclude"),
        shaped(
          "paths",
          "baseUrl",
          "rootDirs",
          "outDir",
          "rootDir",
          "moduleSuffixes",
          "customConditions",
          "module",
        ),
        shaped("exports", "imports", "main", "types", "dependencies", "bin"),
        async (top, compilerOptions, manifest) => {
          project.write({
            "tsconfig.json": { ...top, compilerOptions },
            "package.json": { name: "self", ...manifest },
          });
          expect(summaryOf(await project.scan()).files.size).toBe(2);
        },
      ),
      { seed: 3, numRuns: 200 },
    );
  });
});

describe("workspaces", () => {
  const workspace = { "package.json": { workspaces: { packages: ["packages/**", "!**/fixtures/**"] } } };

  it.each([
    ["outDir", { main: "out/main.js" }, { outDir: "out", rootDir: "code" }, "code/main.ts", "out/main.js"],
    ["outDir without rootDir", { types: "lib/main.d.ts" }, { outDir: "lib" }, "src/main.ts", "lib/main.d.ts"],
    [
      "an outDir outside",
      { main: "../../dist/kit/main.js" },
      { outDir: "../../dist/kit" },
      "src/main.ts",
      "../../dist/kit/main.js",
    ],
    ["a bundler", { exports: { import: "./dist/esm/main.mjs" } }, {}, "src/main.tsx", "dist/esm/main.mjs"],
    ["a bundle of another name", { main: "dist/kit.umd.js" }, {}, "src/index.ts", "dist/kit.umd.js"],
    ["sources at the top", { main: "dist/index.js" }, {}, "index.ts", "dist/index.js"],
    ["ignored output", { main: "made/all.js" }, {}, "src/index.ts", "made/all.js"],
  ])("give one graph, built or not: %s", async (_, manifest, compilerOptions, source, built) => {
    const inKit = (file: string) => path.posix.join("packages/kit", file);
    const project = projectOf({
      ...workspace,
      ".gitignore": "made",
      "packages/app/main.ts": importing("kit"),
      [inKit("package.json")]: { name: "kit", ...manifest },
      [inKit("tsconfig.json")]: { compilerOptions },
      [inKit(source)]: "",
    });
    const before = await project.scan({ roots: ["."] });
    expect(targetsOf(before, "packages/app/main.ts")).toEqual([inKit(source)]);
    const summary = summaryOf(before);
    project.write({ [inKit(built)]: importing("chunk"), "node_modules/kit -> ../packages/kit": "" });
    expect(summaryOf(await project.scan({ roots: ["."] }))).toEqual(summary);
  });

  it("map any path under outDir, and scan a lib folder that is written by hand", async () => {
    const scan = await scanOf(
      {
        ...workspace,
        "packages/app/main.ts": importing(
          "kit/dist/deep/x.js",
          "../kit/dist/deep/x",
          "kit/src/deep/x",
          "plain",
          "sample",
          "kit/gone",
        ),
        "packages/kit/package.json": { name: "kit", exports: { ".": "./dist/index.js" } },
        "packages/kit/tsconfig.build.json": { compilerOptions: { outDir: "dist", rootDir: "src" } },
        "packages/plain/package.json": { name: "plain", main: "lib/index.js" },
        "packages/kit/fixtures/sample/package.json": { name: "sample" },
        ...empty("packages/kit/src/deep/x.ts", "packages/plain/lib/index.js"),
      },
      { roots: ["packages"] },
    );
    const x = "packages/kit/src/deep/x.ts";
    expect(targetsOf(scan, "packages/app/main.ts")).toEqual([
      x,
      x,
      x,
      "packages/plain/lib/index.js",
      "sample",
    ]);
    expect(filesOf(scan)).toContain("packages/plain/lib/index.js");
    expect(unresolvedIn(scan)).toEqual(["kit/gone"]);
  });

  it("let an exported stylesheet that only the build makes stand for itself", async () => {
    const exports = { ".": "./dist/index.js", "./all.css": "./dist/all.css", "./gone": "./dist/gone.js" };
    const project = projectOf({
      ...workspace,
      "packages/kit/package.json": { name: "kit", exports },
      "packages/kit/src/index.ts": "",
      "src/a.ts": importing("kit/all.css", "kit/gone"),
    });
    const before = await project.scan();
    expect(targetsOf(before, "src/a.ts")).toEqual(["packages/kit/dist/all.css"]);
    expect(unresolvedIn(before)).toEqual(["kit/gone"]);
    project.write({ "packages/kit/dist/all.css": "" });
    expect(importsOf(await project.scan())).toEqual(importsOf(before));
  });

  it("leave output as it is when it is named as a root", async () => {
    const scan = await scanOf(
      {
        "package.json": { name: "kit" },
        "tsconfig.json": { compilerOptions: { outDir: "lib", rootDir: "src" } },
        "lib/a.js": importing("./b.js"),
        ...empty("lib/b.js", "src/b.ts"),
      },
      { roots: ["lib"] },
    );
    expect(targetsOf(scan, "lib/a.js")).toEqual(["lib/b.js"]);
  });

  it("take the pattern of exports with the longest start, as Node does", async () => {
    const scan = await scanOf({
      "package.json": {
        name: "kit",
        exports: { "./ui/*": "./src/parts/*", "./*.view.js": "./src/*.view.js" },
      },
      "src/a.ts": importing("kit/ui/b.view.js"),
      ...empty("src/parts/b.view.ts", "src/ui/b.view.ts"),
    });
    expect(targetsOf(scan, "src/a.ts")).toEqual(["src/parts/b.view.ts"]);
  });

  it.each([
    [{ include: ["types", "code"] }, "code/index.ts"],
    [{ files: ["code/index.ts"] }, "code/index.ts"],
    [undefined, "src/lib/index.ts"],
  ])("find the sources of a Lerna package with the settings %j in %s", async (settings, source) => {
    const scan = await scanOf({
      "lerna.json": {},
      "packages/kit/package.json": { name: "kit", main: "dist/index.js" },
      "packages/kit/tsconfig.json": settings ? { ...settings, compilerOptions: { outDir: "dist" } } : {},
      [`packages/kit/${source}`]: "",
      "src/a.ts": importing("kit"),
    });
    expect(targetsOf(scan, "src/a.ts")).toEqual([`packages/kit/${source}`]);
  });

  it("are the projects of a rush.json, which has comments", async () => {
    const scan = await scanOf({
      "rush.json":
        '/** Rush */ { "projects": [{ "packageName": "kit", "projectFolder": "libraries/kit" }, 7, {}] }',
      "libraries/kit/package.json": { name: "kit", main: "lib/index.js" },
      "libraries/kit/src/index.ts": "",
      "src/a.ts": importing("kit"),
    });
    expect(targetsOf(scan, "src/a.ts")).toEqual(["libraries/kit/src/index.ts"]);
  });

  it("take the patterns of exports and imports literally", async () => {
    const scan = await scanOf({
      "package.json": {
        name: "kit",
        exports: { "./$ui/*": "./src/parts/*.ts" },
        imports: { "#c++/*.js": "./src/parts/*.ts" },
      },
      "src/a.ts": importing("kit/$ui/$&", "#c++/b.js"),
      ...empty("src/parts/$&.ts", "src/parts/b.ts"),
    });
    expect(targetsOf(scan, "src/a.ts")).toEqual(["src/parts/$&.ts", "src/parts/b.ts"]);
  });

  it("find the entries of Angular libraries", async () => {
    const scan = await scanOf({
      ...workspace,
      "packages/kit/package.json": { name: "kit" },
      "packages/kit/ng-package.json": { lib: { entryFile: "api.ts" } },
      "packages/kit/testing/ng-package.json": {},
      "packages/plain/package.json": { name: "plain" },
      "src/a.ts": importing("kit", "kit/testing", "plain"),
      ...empty(
        "packages/kit/api.ts",
        "packages/kit/testing/src/public_api.ts",
        "packages/plain/src/public-api.ts",
      ),
    });
    expect(targetsOf(scan, "src/a.ts")).toEqual([
      "packages/kit/api.ts",
      "packages/kit/testing/src/public_api.ts",
      "packages/plain/src/public-api.ts",
    ]);
  });

  it("include the package at their top", async () => {
    const scan = await scanOf(
      {
        "pnpm-workspace.yaml": "packages: [demo]",
        "package.json": { name: "kit", main: "dist/index.js" },
        "demo/package.json": { name: "demo", dependencies: { kit: "workspace:*" } },
        "demo/a.ts": importing("kit"),
        "src/index.ts": "",
      },
      { roots: ["."] },
    );
    expect(targetsOf(scan, "demo/a.ts")).toEqual(["src/index.ts"]);
  });

  it.each([
    ["^1.0.0", "src/storybook/index.ts"],
    [">=0.5", "src/storybook/index.ts"],
    ["workspace:^8.0.0", "src/storybook/index.ts"],
    ["^8.0.0", "storybook"],
  ])("tell a member from its published namesake by the range %s", async (range, expected) => {
    const scan = await scanOf({
      "package.json": { workspaces: ["src/*"] },
      "src/storybook/package.json": {
        name: "storybook",
        version: "1.2.0",
        dependencies: { storybook: "^8.0.0" },
      },
      "src/storybook/index.ts": importing("storybook/test"),
      "src/app/package.json": { name: "app", dependencies: { storybook: range } },
      "src/app/a.ts": importing("storybook"),
    });
    expect(targetsOf(scan, "src/app/a.ts")).toEqual([expected]);
    expect(targetsOf(scan, "src/storybook/index.ts")).toEqual(["storybook"]);
  });

  it("include dependencies on a path, and renamed members", async () => {
    const scan = await scanOf({
      "package.json": {
        workspaces: ["kit"],
        dependencies: { near: "file:./vendor/near", other: "workspace:kit@*" },
      },
      "kit/package.json": { name: "kit" },
      "vendor/near/package.json": { name: "near", main: "main.js" },
      "src/a.ts": importing("near", "other"),
      ...empty("kit/index.ts", "vendor/near/main.js"),
    });
    expect(targetsOf(scan, "src/a.ts")).toEqual(["vendor/near/main.js", "kit/index.ts"]);
  });
});

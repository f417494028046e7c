import { expect, it } from "vitest";
import { empty, filesOf, importing, projectOf, scanOf, summaryOf, targetsOf } from "./support.js";

const everything = { roots: ["."] };

it.each([true, false])("scans an outDir that holds TypeScript (noEmit: %s)", async (noEmit) => {
  const scan = await scanOf(
    {
      "package.json": { name: "app" },
      "tsconfig.json": { compilerOptions: { noEmit, outDir: "lib" } },
      "src/db.ts": importing("../lib/deep/pool", "../lib/db"),
      ...empty("lib/deep/pool.ts", "lib/db.js"),
    },
    everything,
  );
  expect(filesOf(scan)).toEqual(["lib/db.js", "lib/deep/pool.ts", "src/db.ts"]);
  expect(targetsOf(scan, "src/db.ts")).toEqual(["lib/deep/pool.ts", "lib/db.js"]);
});

it("scans the scripts in an outDir that the compiler never writes to", async () => {
  const scan = await scanOf(
    {
      "package.json": { name: "app" },
      "tsconfig.json": { compilerOptions: { noEmit: true, outDir: "lib" } },
      ...empty("src/a.ts", "lib/a.js", "lib/to-base64url.js"),
    },
    everything,
  );
  expect(filesOf(scan)).toEqual(["lib/to-base64url.js", "src/a.ts"]);
});

it.each([".", "*"])("scans what has no source in inferred output, built or not, under %s", async (root) => {
  const project = projectOf({
    "package.json": { name: "kit", bin: "build/cli.js", exports: { "./*": "./build/*.js" } },
    "src/cli.js": importing("kit/tools/release"),
    "build/tools/release.js": importing("../cli.js"),
  });
  const before = await project.scan({ roots: [root] });
  expect(targetsOf(before, "src/cli.js")).toEqual(["build/tools/release.js"]);
  expect(targetsOf(before, "build/tools/release.js")).toEqual(["src/cli.js"]);
  const summary = summaryOf(before);
  project.write(
    empty(
      "build/cli.js",
      "build/cli.d.ts",
      "build/chunk-5FQ2XK7A.js",
      "build/kit.min.js",
      "build/all.js",
      "build/all.js.map",
    ),
  );
  expect(summaryOf(await project.scan({ roots: [root] }))).toEqual(summary);
});

it.each([
  ["copied", { "out/template.ts": "export {};" }],
  ["ignored", { "out/made.ts": "" }],
])("still takes a folder for output when its TypeScript is %s", async (_, built) => {
  const scan = await scanOf(
    {
      "package.json": { name: "kit" },
      "tsconfig.json": { compilerOptions: { outDir: "out" } },
      ".gitignore": "made.ts",
      "src/template.ts": "export {};",
      "out/stale.js": "",
      ...built,
    },
    everything,
  );
  expect(filesOf(scan)).toEqual(["src/template.ts"]);
});

it("notices a file that is added to output after the cache was written", async () => {
  const project = projectOf({
    "package.json": { bin: "build/cli.js" },
    ...empty("src/cli.js", "build/cli.js"),
  });
  const options = { ...everything, cacheDir: `${project.root}/.import_linter_cache` };
  (await project.scan(options)).saveCache();
  project.write(empty("build/own.js"));
  expect(filesOf(await project.scan(options))).toEqual(["build/own.js", "src/cli.js"]);
});

it("traces an Angular library's dest to its entry, built or not", async () => {
  const project = projectOf({
    "package.json": { name: "app" },
    "angular.json": { projects: { kit: { root: "projects/kit" } } },
    "tsconfig.json": { compilerOptions: { paths: { kit: ["./dist/kit"] } } },
    "projects/kit/package.json": { name: "kit" },
    "projects/kit/ng-package.json": { dest: "../../dist/kit", lib: { entryFile: "src/public-api.ts" } },
    "projects/kit/src/public-api.ts": "",
    "src/a.ts": importing("kit"),
  });
  const before = await project.scan(everything);
  expect(targetsOf(before, "src/a.ts")).toEqual(["projects/kit/src/public-api.ts"]);
  const summary = summaryOf(before);
  project.write({ "dist/kit/package.json": { name: "kit" }, ...empty("dist/kit/index.d.ts") });
  expect(summaryOf(await project.scan(everything))).toEqual(summary);
});

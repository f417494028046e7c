import fs from "node:fs";
import path from "node:path";
import semver from "semver";
import ts from "typescript";
import { expect, test } from "vitest";
import { createProject, packageRoot } from "../support/project.js";

const readJson = (file: string) => JSON.parse(fs.readFileSync(path.join(packageRoot, file), "utf8"));
const manifest = readJson("package.json");

function installed(files = {}) {
  const project = createProject({ ...files, "node_modules/.keep": "" });
  fs.symlinkSync(packageRoot, path.join(project.root, "node_modules/import-linter"), "junction");
  return project;
}

test("every dependency runs on each version of Node that the package claims", () => {
  const packages = Object.entries(readJson("package-lock.json").packages);
  const narrower = packages.filter(
    ([, { dev, devOptional, engines }]) =>
      !dev && !devOptional && !semver.subset(manifest.engines.node, engines?.node ?? "*"),
  );
  expect(narrower.map(([name]) => name)).toEqual([]);
});

test("the library works where require cannot load a module, as under Jest", () => {
  const project = installed({ "src/a.ts": 'import "./b";', "src/b.ts": "" });
  const script = `const { project } = require("import-linter/testing");
    console.log(typeof require("import-linter").Contract);
    project().then((app) => app.modules("src/a").shouldNotImport("src/b"));`;
  const flags = ["--no-experimental-require-module"].filter((flag) =>
    process.allowedNodeEnvironmentFlags.has(flag),
  );
  const { stdout, stderr } = project.run(process.execPath, [...flags, "--eval", script]);
  expect([stdout, stderr]).toEqual(["function\n", expect.stringContaining("BROKEN")]);
});

const typed = Object.entries(manifest.exports).filter(([, target]) => target.types);

test.each(typed)("the types of %s resolve under node10", (subpath, { types }) => {
  const { root } = installed();
  // The declarations need not be built to be found.
  const expected = path.join(root, "node_modules/import-linter", types);
  const host = {
    ...ts.sys,
    fileExists: (file) => path.resolve(file) === expected || ts.sys.fileExists(file),
  };
  const options = { moduleResolution: ts.ModuleResolutionKind.Node10, preserveSymlinks: true };
  const name = path.posix.join("import-linter", subpath);
  const { resolvedModule } = ts.resolveModuleName(name, path.join(root, "a.ts"), options, host);
  expect(path.resolve(resolvedModule.resolvedFileName)).toBe(expected);
});

test.each([
  ["graph/types.ts", "findIllegalChains", /maxTargets|folded/i],
  ["select/project.ts", "tagsOf", /entryPoints\(|written/],
  ["base/diagnostic.ts", "suggestion", /readonly (file|line|column|endColumn|contract)\?/],
  ["config/fields/field.ts", "required", /choices/],
])("the published types of %s leave out what is internal", (file, documented, internal) => {
  const { stripInternal } = readJson("tsconfig.build.json").compilerOptions;
  const source = fs.readFileSync(path.join(packageRoot, "src", file), "utf8");
  const { outputText } = ts.transpileDeclaration(source, { compilerOptions: { stripInternal } });
  expect(source).toMatch(internal);
  expect(outputText).toContain(documented);
  expect(outputText).not.toMatch(internal);
});

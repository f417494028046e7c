import { expect, test } from "vitest";
import { findRoots } from "../../src/infer/roots.js";
import { createProject } from "../support/project.js";

function rootsOf(paths: string, settings: Record<string, object | string> = {}) {
  const files = [
    ...paths.split(" ").map((file) => [file, ""]),
    ...Object.entries(settings).map(([file, value]) => [
      file,
      typeof value === "string" ? value : JSON.stringify(value),
    ]),
  ];
  const { rootPackages, exclude } = findRoots(createProject(Object.fromEntries(files)).root);
  return [...rootPackages, ...exclude.map((item) => `-${item}`)].join(" ");
}

const named = (...folders: string[]) =>
  Object.fromEntries(folders.map((folder) => [`${folder}/package.json`, { name: folder.replace("/", "-") }]));

test("build output, vendored code, samples and tools are no roots", () => {
  const others =
    "dist/a.js build/a.js coverage/a.js .next/a.js vendor/a.js examples/a.ts docs/a.ts scripts/a.ts public/a.js e2e/a.ts";
  expect(rootsOf(`src/a.ts server/a.ts tests/a.ts vite.config.ts ${others}`)).toBe("src {server,tests}");
});

test("what is copied into a root is excluded, but features with such names are not", () => {
  expect(
    rootsOf(
      "src/a.ts src/vendor/a.js src/third_party/a.ts src/b.min.js src/features/vendors/a.ts src/build/a.ts",
    ),
  ).toBe("src -src/b.min.js -src/third_party -src/vendor");
});

test("lib is output only where it mirrors src", () => {
  expect(rootsOf("src/a.ts lib/a.js lib/a.d.ts")).toBe("src");
  expect(rootsOf("src/a.ts lib/other.js")).toBe("lib src");
});

test("tsconfig.json and .gitignore are followed", () => {
  expect(rootsOf("app/a.ts other/a.ts", { "tsconfig.json": { include: ["app/**/*"] } })).toBe("app");
  expect(
    rootsOf("app/a.ts compiled/a.js", { "tsconfig.json": { compilerOptions: { outDir: "compiled" } } }),
  ).toBe("app");
  expect(rootsOf("app/a.ts app/old/a.js", { "tsconfig.json": { exclude: ["app/old"] } })).toBe(
    "app -app/old",
  );
  expect(rootsOf("app/a.ts generated/a.ts", { ".gitignore": "generated" })).toBe("app");
});

test("a referenced project in a folder of its own does not speak for the other folders", () => {
  const references = [{ path: "./.nuxt/tsconfig.app.json" }, { path: "./worker" }];
  const settings = {
    "tsconfig.json": { files: [], references },
    "worker/tsconfig.json": { include: ["./"] },
  };
  expect(rootsOf("app/a.vue server/a.ts worker/a.ts", settings)).toBe("app server worker");
  const beside = { "tsconfig.app.json": { include: ["app"] } };
  references.push({ path: "./tsconfig.app.json" });
  expect(rootsOf("app/a.vue server/a.ts worker/a.ts", { ...settings, ...beside })).toBe("app worker");
});

test("a monorepo in a folder below has its members for projects", () => {
  const { root } = createProject({
    "js/package.json": '{ "name": "js", "workspaces": ["packages/*"] }',
    "js/packages/a/package.json": '{ "name": "a" }',
    "js/packages/a/src/index.ts": "",
    "js/packages/b/package.json": '{ "name": "b" }',
    "js/packages/b/src/index.ts": "",
  });
  expect(findRoots(root)).toMatchObject({
    rootPackages: ["js"],
    projects: ["js/packages/a", "js/packages/b"],
  });
});

test("workspaces become a wildcard, without the examples", () => {
  const settings = {
    "package.json": { workspaces: ["packages/*", "examples/*"] },
    ...named("packages/a", "packages/b", "examples/c"),
  };
  expect(rootsOf("packages/a/src/a.ts packages/b/src/b.ts examples/c/c.ts", settings)).toBe("packages/*/src");
  expect(rootsOf("packages/a/src/a.ts packages/b/index.ts packages/b/dist/b.js", settings)).toBe(
    "packages/* -packages/b/dist",
  );
});

test("a wildcard takes in no folder that the workspaces leave out", () => {
  const settings = {
    "pnpm-workspace.yaml": "packages: ['libs/*', '!libs/old']",
    ...named("libs/a", "libs/b", "libs/old"),
  };
  expect(rootsOf("libs/a/src/a.ts libs/b/src/b.ts libs/old/src/c.ts", settings)).toBe("libs/*/src -libs/old");
});

test("packages are found without a list of workspaces", () => {
  expect(rootsOf("apps/a/src/a.ts apps/a/vite.config.ts apps/b/src/b.ts", named("apps/a", "apps/b"))).toBe(
    "apps/*/src",
  );
});

test("projects are found at any depth, and one root takes in those to come", () => {
  const projects = ["apps/web", "libs/a", "libs/shop/deep/er/b"];
  const manifests = Object.fromEntries(projects.map((folder) => [`${folder}/project.json`, {}]));
  expect(rootsOf(projects.map((folder) => `${folder}/src/a.ts`).join(" "), manifests)).toBe(
    "apps/*/src libs",
  );
});

test("a small package inside an app does not stand for the app", () => {
  const files = "app/a.ts app/b.ts app/c.ts app/d.ts app/tools/plugin/a.ts";
  expect(rootsOf(files, named("app/tools/plugin"))).toBe("app");
});

test("a project with its files at the top is scanned whole", () => {
  expect(rootsOf("index.js db.js routes/a.js dist/a.js docs/a.js .github/a.js")).toBe(
    ". -.github -dist -docs",
  );
});

test("a folder with no source is refused", () => {
  expect(() => rootsOf("README.md dist/a.js")).toThrow("There are no source files");
});

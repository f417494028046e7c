import fc from "fast-check";
import { expect, test } from "vitest";
import { openSession } from "../../src/engine/workspace.js";
import { fields } from "../../src/config/fields/fields.js";
import { splitAtCommas, withoutComment } from "../../src/base/value-syntax.js";
import { escapePath } from "../../src/select/escape-path.js";
import { projectWith, sources } from "../support/check.js";
import { SEEDED } from "../support/graph.js";
import { createProject } from "../support/project.js";

const FILES = {
  ...sources({
    "src/index": "",
    "src/ui/index": "",
    "src/ui/page": "lodash/fp @aws-sdk/s3 fs/promises",
    "src/ui/page.spec": "",
    "src/orders/order.service": "",
    "src/app/(shop)/[id]/page": "",
    "src/v1.api": "",
    "src/v1/api": "",
    "packages/kit/src/button": "",
    "scripts/build": "",
  }),
  "src/Table.vue": "",
  "package.json": JSON.stringify({ workspaces: ["packages/*"], dependencies: { orders: "1" } }),
  "packages/kit/package.json": JSON.stringify({ name: "@acme/kit" }),
};

async function open(settings = "root_packages = src, packages", files = FILES) {
  const { root } = createProject({ ...files, ".importlinter": `[importlinter]\n${settings}\n` });
  return (await openSession({ cwd: root, cache: false })).project;
}

test("every spelling selects the same module", async () => {
  const project = await open();
  for (const spelling of [
    "src/orders/order.service",
    "src.orders.order.service",
    "./src/orders/order.service.ts",
    "src\\orders\\order.service",
    '"src/orders/order.service/"',
    "src/**/*.service",
    "src/orders/order.service.js",
    "src/ui/../orders/order.service",
    "**/*.service.ts",
    "src.*.order.service",
  ]) {
    expect([...project.select(spelling)], spelling).toEqual(["src/orders/order.service"]);
  }
  expect([...project.select("src/app/(shop)/[id]")]).toEqual(["src/app/(shop)/[id]"]);
  expect([...project.select(["src/Table", "@acme/kit", "@acme/kit/button"])]).toEqual([
    "src/Table.vue",
    "packages/kit",
    "packages/kit/src/button",
  ]);
});

test("an index file can be selected without its folder, and ! takes out what is inside too", async () => {
  const project = await open();
  const contents = (expressions) => project.selectUnits(expressions).flatMap(({ modules }) => [...modules]);
  expect(contents("src/ui/index")).toEqual(["src/ui"]);
  expect(contents("src/*/index.ts")).toEqual(["src/ui"]);
  expect(contents(["src/ui", "!**/*.spec", "!src/ui/index.ts"])).toEqual(["src/ui/page"]);
  expect(contents(["src/ui/*", "!src/ui"])).toEqual([]);
});

test("packages, scopes and built-ins are selected by their names", async () => {
  const project = await open();
  expect([...project.select("npm:*")]).toEqual(["@aws-sdk/s3", "lodash"]);
  expect([...project.select(["@aws-sdk/*", "fs", "lodash/fp"])]).toEqual([
    "@aws-sdk/s3",
    "node:fs",
    "lodash",
  ]);
  expect([...project.select("**/s3")]).toEqual([]);
});

test("a virtual module goes by its whole name", async () => {
  const project = await open("root_package = src", sources({ "src/a": "virtual:pwa/react virtual:routes" }));
  expect([...project.select("virtual:pwa/react")]).toEqual(["virtual:pwa/react"]);
  expect([...project.select("virtual:*")]).toEqual(["virtual:pwa/react", "virtual:routes"]);
});

test("src may be left out where the root left it out", async () => {
  const project = await open("root_package = ui");
  expect([...project.select(["ui.page", "src/ui"])]).toEqual(["src/ui/page", "src/ui"]);
  expect([...project.select("ui/*")]).toEqual(["src/ui/page", "src/ui/page.spec"]);
});

test.each([
  "axios",
  "npm:ui",
  "orders",
  "@sentry/*",
  "node:*",
  "node:child_process",
  "lodash/merge",
  "scripts",
  "scripts/**",
  "react-*",
  "@acme/*",
  "@acme/published",
  "next/router",
  "pg",
])("%s is no mistake", async (expression) => {
  expect((await open()).diagnose(expression)).toBeUndefined();
});

test.each([
  ["scr/ui", "Did you mean 'src/ui'?"],
  ["ui", "For a package, write 'npm:ui'."],
  ["src.odrers", "Did you mean 'src/orders'?"],
  ["scr/ui/*", "Did you mean 'src/ui/*'?"],
  ["src/*/model", "selects no module"],
  ["*.spec", "write '**/*.spec'"],
  ["@acme/kit/absent", "does not exist"],
  ["src.v1.api", "could be 'src/v1.api' or 'src/v1/api'"],
  ["UI", "Did you mean 'src/ui'?"],
  ["ui/pages", "Did you mean 'src/ui/page'?"],
  ["ui.nothing", "Did you mean 'src/ui'?"],
  ["scr/nothing", "Did you mean 'src'?"],
  ["lib/ui", "Did you mean 'src/ui'?"],
  ["{ui,app}", "Did you mean 'src/{ui,app}'?"],
  ["@acm/*", "Did you mean '@acme/*'?"],
  ["node:fs/promise", "Did you mean 'node:fs/promises'?"],
  ["True", "does not exist"],
  ["lodash/fp src/ui", "does not exist"],
  ["as_packages:false", "does not exist"],
  ["$entities", "There is no group"],
])("%s is a mistake", async (expression, message) => {
  expect((await open()).diagnose(expression)?.message).toContain(message);
});

test("naming a package is an error without external packages, and excluded files may be named", async () => {
  const project = await open("root_package = src\ninclude_external_packages = no\nexclude = **/*.spec.ts");
  expect(project.diagnose("lodash")).toMatchObject({
    severity: "error",
    message: expect.stringContaining("include_external_packages"),
  });
  expect(project.diagnose("**/*.spec")).toBeUndefined();
});

test("a mangled expression gives a selection or a diagnosis, never a crash", async () => {
  const project = await open();
  const pieces = fc.constantFrom(
    "src",
    "ui",
    "index",
    "npm:",
    "node:",
    "@acme",
    ".ts",
    ..."*./\\{},!()[]$:\"' #\0é->",
  );
  const list = fields.list(fields.moduleExpression());
  fc.assert(
    fc.property(fc.array(pieces, { maxLength: 12 }), (parts) => {
      const faults = [];
      const option = { line: 1, isList: true, lines: [{ line: 1, text: parts.join("").trim() }] };
      const expressions = list.read(option, { project, report: (fault) => faults.push(fault) }) ?? [];
      for (const name of project.select(expressions))
        expect(name).toBe(project.moduleInfo(name)?.name ?? ".");
      for (const { message } of faults) expect(message).not.toContain("undefined");
    }),
    { ...SEEDED, numRuns: 1500 },
  );
});

test("folder: leaves out the files among the children, and a trailing slash does not", async () => {
  const project = await open();
  expect([...project.select("folder:src/*")]).toEqual(["src/app", "src/orders", "src/ui", "src/v1"]);
  expect([...project.select(["src/*/", "!folder:src/*"])]).toEqual(["src/Table.vue", "src/v1.api"]);
  expect(project.diagnose("folder:src/ui/*")?.message).toContain("selects no folder");
  expect(project.diagnose("folder:scr/*")?.message).toContain("Did you mean 'src/*'?");
});

test("a name without an extension means each script of that name", async () => {
  const names = ["meta.d.ts", "meta.mjs", "meta.cjs", "solo.ts", "solo.js", "theme.css", "theme.css.ts"];
  const files = Object.fromEntries(names.map((name) => [`src/lib/${name}`, 'import "./theme.css";']));
  const project = await open("root_package = src\nexclude = src/lib/solo.ts", files);
  const select = (text: string) =>
    [...project.select(text)].map((name) => name.slice("src/lib/".length)).sort();
  for (const text of ["src/lib/meta", "src.lib.meta", "src/*/meta"])
    expect(select(text)).toEqual(["meta", "meta.cjs", "meta.mjs"]);
  expect(select("src/lib/meta.mjs")).toEqual(["meta.mjs"]);
  expect(select("src/lib/solo")).toEqual(["solo.js"]);
  expect(select("src/lib/theme.css")).toEqual(["theme.css"]);
  expect(project.selectUnits("src/lib/meta*").map(({ modules }) => modules.size)).toEqual([1, 1, 1]);
});

test("a name is spelt so that it selects nothing else", async () => {
  const names = ["a,b", "a, b", "a-b", "a*b", "{a,b}", "a|b", "a:b", "a #b", "a->b", "a%,b", "a\u00a0b", "a"];
  const project = await open(
    "root_package = src",
    Object.fromEntries(names.map((name) => [`src/${name}/x.ts`, ""])),
  );
  for (const name of names) {
    const items = splitAtCommas(withoutComment(escapePath(`src/${name}`)));
    expect([...project.select(items)]).toEqual([`src/${name}`]);
  }
});

test("a pattern that is skipped inside the source says so", async () => {
  const modules = { "src/a/x": "", "src/a/x.spec": "", "src/b/y.spec": "" };
  const warnings = async (source: string, forbidden: string) =>
    (
      await projectWith(
        `type = forbidden\nsource_modules = ${source}\nforbidden_modules = ${forbidden}`,
        modules,
      ).check()
    ).contracts[0].warnings;
  expect(await warnings("src/a", "**/*.spec")).toEqual([
    expect.stringContaining("Add '!**/*.spec' to source_modules"),
  ]);
  expect(await warnings("src/*", "**/*.spec")).toHaveLength(1);
  expect(await warnings("src/a, !**/*.spec", "**/*.spec")).toEqual([]);
  expect(await warnings("src/a", "**/*.spec, !src/a")).toEqual([]);
  expect(await warnings("src/*", "src/*/*.spec")).toEqual([]);
  expect(await warnings("src/a", "src/**")).toEqual([]);
});

test("a wildcard in skip_descendants may match the ancestor too", async () => {
  const modules = { "src/shop/a": "src/shop/b", "src/shop/b": "src/shop/a", "src/admin/c": "" };
  const project = projectWith(
    "type = acyclic_siblings\nancestors = src/shop\nskip_descendants = src/*",
    modules,
  );
  expect((await project.check()).contracts).toMatchObject([{ kept: false, warnings: [] }]);
});

test.each([
  ["depth = 1", true],
  ["Depth: 1", true],
  ["Depth: ask the team first.", false],
  ["ancestors = the folders above", false],
])("%j under a text is taken for an option: %j", async (line, isOption) => {
  const rule = `type = acyclic_siblings\nancestors = src\nbroken_contract_guidance = Ask first.\n\t${line}`;
  const outcome = await projectWith(rule, { "src/a": "" })
    .check()
    .then(() => "", String);
  expect(outcome.includes(":8: 'depth' is indented")).toBe(isOption);
  expect(outcome === "").toBe(!isOption);
});

const BRACED = { "src/home/a": "", "src/search/b": "", "src/shell/c": "src/home/a" };
const forbidding = (names: string) =>
  `type = forbidden\nsource_modules = src/shell\nforbidden_modules = ${names}`;
async function warningsOf(contract: string, settings?: string) {
  const { contracts, warnings } = await projectWith(contract, BRACED, settings).check();
  return [...contracts[0].warnings, ...warnings.map(({ line, message }) => `${line}: ${message}`)];
}

test.each([
  forbidding("src/{billing,search}"),
  forbidding("src/{billing,search}/**"),
  forbidding("src.{billing,search}"),
  "type = dependencies\nrules = src/shell -> src, !src/{billing,search}",
  "type = dependencies\nrules = src/{billing,shell} -> src",
  "type = layers\nlayers = src/shell, src/{billing,search}",
])("a name in braces that does not exist is warned of: %j", async (contract) => {
  expect(await warningsOf(contract)).toEqual([
    expect.stringMatching(
      /Module 'src.billing' does not exist\. Correct it in '!?src.\{billing,\w+\}[/*]*', or take it out/,
    ),
  ]);
});

test("so is a root in braces, at its line", async () => {
  expect(await warningsOf(forbidding("src/home"), "root_packages = src/{shell,home,billing}")).toEqual([
    "2: The root package 'src/billing' does not exist. Correct it in 'src/{shell,home,billing}', or take it out.",
  ]);
});

test.each([
  "src/{home,search}",
  "src/*/{a,later}",
  "src/home/a.{ts,css}",
  "{lodash,underscore}",
  "src/{home,later*}",
])("braces that are a pattern, or name what exists or a package, are fine: %s", async (names) => {
  expect(await warningsOf(forbidding(names))).toEqual([]);
});

test("a report calls . the project", async () => {
  const text = await projectWith(forbidding("., !src/shell"), BRACED).text();
  expect(text).toContain("src/shell is not allowed to import the rest of the project:");
});

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkProject } from "../../src/engine/workspace.js";
import { toJsonReport } from "../../src/formats/json-report.js";
import { projectWith } from "../support/check.js";

const FILE = ".importlinter-baseline.json";
const FORBIDDEN = "type = forbidden\nsource_modules = src/main\nforbidden_modules = src/heavy";
const CONTRACTS = [
  FORBIDDEN,
  "type = layers\nlayers = src/heavy, src/main",
  "type = independence\nmodules = src/heavy, src/main",
];
const leak = () => ({
  "src/main/a": "src/app",
  "src/app": "src/chart src/search",
  "src/chart": "src/heavy/x",
  "src/search": "",
  "src/heavy/x": "",
  "src/heavy/y": "",
});
const START = { contract: "x", key: "src/main/a -> src/app (src/heavy)", file: "src/main/a.ts" };
const version1 = (...entries) =>
  `{\n"version": 1,\n"entries": [\n${entries.map((each) => JSON.stringify(each)).join(",\n")}\n]\n}\n`;
const lastImporters = (project) => JSON.parse(project.read(FILE)).lastImports.map(({ importer }) => importer);

async function baselined(contract = FORBIDDEN, modules = leak()) {
  const project = projectWith(contract, modules);
  await project.check({ baseline: "update" });
  return project;
}

test.each(CONTRACTS)(
  "another import of the target behind a known chain is new, at that import: %s",
  async (contract) => {
    const project = await baselined(contract);
    project.edit({ "src/search": "src/heavy/y" });
    expect(await project.violations()).toEqual(["src/main/a > src/app > src/search > src/heavy/y"]);
    expect((await project.check()).contracts[0]).toMatchObject({
      baselined: 1,
      violations: [{ file: "src/search.ts" }],
    });
    expect(await project.violations({ baseline: "prune" })).toHaveLength(1);
    await project.check({ baseline: "update" });
    expect(lastImporters(project)).toEqual(["src/chart", "src/search"]);
  },
);

test("a check of a file on the way finds it, even if a shorter chain passes that file by", async () => {
  const project = await baselined();
  project.edit({ "src/search": "src/heavy/y", "src/chart": "src/heavy/x src/search" });
  expect(await project.violations({ paths: ["src/chart.ts"] })).toEqual([
    "src/main/a > src/app > src/chart > src/search > src/heavy/y",
  ]);
});

test("what lies only behind a new first import is one violation, and is listed on request", async () => {
  const project = await baselined();
  project.edit({ "src/main/b": "src/p", "src/p": "src/heavy/x src/q", "src/q": "src/heavy/y" });
  const { violations, lastImports } = toJsonReport(await project.check({ listsLastImports: true }))
    .contracts[0];
  expect(violations).toMatchObject([{ file: "src/main/b.ts" }]);
  expect(lastImports).toEqual([
    { importer: "src/p", imported: "src/heavy/x", target: "src/heavy", file: "src/p.ts", line: 1, column: 1 },
    { importer: "src/q", imported: "src/heavy/y", target: "src/heavy", file: "src/q.ts", line: 1, column: 1 },
  ]);
  expect(await project.text({ listsLastImports: true, verbose: true })).toContain(
    "also reach src/heavy through:\n\n- src/q -> src/heavy/y (l.1)",
  );
});

test("it is guarded behind an import that leads to many targets too", async () => {
  const targets = Array.from({ length: 22 }, (_, n) => `src/heavy/t${n}`);
  const modules = {
    ...Object.fromEntries(targets.map((name) => [name, ""])),
    "src/main/a": "src/app",
    "src/app": `src/search ${targets.join(" ")}`,
    "src/search": "",
  };
  const project = await baselined(`${FORBIDDEN}/*`, modules);
  expect(await project.violations()).toEqual([]);
  project.edit({ "src/search": "src/heavy/t7" });
  expect(await project.violations()).toEqual(["src/main/a > src/app > src/search > src/heavy/t7"]);
});

test("a last import follows its file, and is pruned once it is gone", async () => {
  const project = await baselined(FORBIDDEN, { ...leak(), "src/search": "src/heavy/y" });
  project.write({
    "src/graph.ts": project.read("src/chart.ts"),
    "src/app.ts": 'import "./graph";\nimport "./search";',
    "src/search.ts": "",
  });
  project.remove("src/chart.ts");
  expect(await project.violations({ baseline: "prune" })).toEqual([]);
  expect(lastImporters(project)).toEqual(["src/graph"]);
});

test("a last import stays while the way to it does not resolve", async () => {
  const project = await baselined(FORBIDDEN, { ...leak(), "src/search": "src/heavy/y" });
  project.edit({ "src/app": "src/chart @/search" });
  await project.check({ baseline: "prune" });
  expect(lastImporters(project)).toEqual(["src/chart", "src/search"]);
});

test("deleting imports never makes a violation, and adding one into the target behind a chain always does", async () => {
  const names = ["src/main/a", "src/main/b", "src/side", "src/m1", "src/m2", "src/m3", "src/heavy/x"];
  const pairs = fc.uniqueArray(fc.tuple(fc.nat(6), fc.nat(6)), {
    minLength: 6,
    maxLength: 16,
    selector: String,
  });
  const contract = fc.constantFrom(...CONTRACTS, FORBIDDEN.replace("src/main", "src/main, src/side"));
  let guarded = 0;
  const property = fc.asyncProperty(contract, pairs, fc.nat(15), async (rules, imports, deleted) => {
    const modulesOf = (some) =>
      Object.fromEntries(
        names.map((name, from) => [
          name,
          some.flatMap(([a, b]) => (a === from && b !== from ? names[b] : [])).join(" "),
        ]),
      );
    const project = await baselined(rules, { ...modulesOf(imports), "src/heavy/y": "" });
    const onTheWay = lastImporters(project).find((name) => name !== "src/heavy/x");
    project.edit(modulesOf(imports.toSpliced(deleted, 2)));
    expect(await project.violations()).toEqual([]);
    if (!onTheWay || rules.includes("independence")) return;
    project.edit({ ...modulesOf(imports), [onTheWay]: `${modulesOf(imports)[onTheWay]} src/heavy/y` });
    expect((await project.check()).contracts[0].violations).toMatchObject([{ file: `${onTheWay}.ts` }]);
    guarded++;
  });
  await fc.assert(property, { seed: 23, numRuns: 60 });
  expect(guarded).toBeGreaterThan(5);
});

describe("format 1", () => {
  test("passes whatever lies behind its chains, even after a move", async () => {
    const project = projectWith(FORBIDDEN, { ...leak(), "src/search": "src/heavy/y" });
    project.write({
      [FILE]: version1({ ...START, key: START.key.replace("/a", "/old"), file: "src/main/old.ts" }),
    });
    expect((await project.check()).contracts[0]).toMatchObject({ kept: true, baselined: 1 });
  });

  test("is migrated by a prune, which accepts nothing behind a new chain", async () => {
    const project = projectWith(FORBIDDEN, { ...leak(), "src/main/b": "src/p", "src/p": "src/heavy/x" });
    project.write({ [FILE]: version1(START) });
    expect(await project.violations({ baseline: "prune" })).toEqual(["src/main/b > src/p > src/heavy/x"]);
    expect(lastImporters(project)).toEqual(["src/chart"]);
    project.edit({ "src/search": "src/heavy/y" });
    expect(await project.violations()).toHaveLength(2);
  });

  test("keeps its meaning where the run that migrates it did not see everything", async () => {
    const project = projectWith(FORBIDDEN, { ...leak(), "src/search": "src/heavy/y" });
    project.write({ [FILE]: version1(START) });
    await project.check({ baseline: "update", exclude: ["src/search"] });
    expect(await project.violations()).toEqual([]);
  });
});

describe("a package that one manifest lacks", () => {
  const create = () => {
    const project = projectWith("type = packages", { "src/a": "zod", "src/b": "zod", "src/inner/c": "" });
    project.write({ "package.json": '{ "name": "p" }', "src/inner/package.json": '{ "name": "q" }' });
    return project;
  };
  const ENTRY = {
    contract: "x",
    key: "package.json: zod (undeclared)",
    package: "zod",
    file: "package.json",
  };

  test("is one entry, which speaks for no other manifest", async () => {
    const project = create();
    await project.check({ baseline: "update" });
    expect(JSON.parse(project.read(FILE)).entries).toEqual([ENTRY]);
    project.edit({ "src/a": "", "src/d": "zod", "src/inner/c": "zod" });
    expect(await project.violations()).toEqual(["src/inner/c > zod"]);
    expect((await project.check()).warnings).toEqual([]);
  });

  test("has its entries of format 1 merged by a prune", async () => {
    const project = create();
    const old = ["a", "b"].map((name) => ({
      contract: "x",
      key: `src/${name} -> zod (undeclared)`,
      file: `src/${name}.ts`,
    }));
    project.write({ [FILE]: version1(...old) });
    expect(await project.check()).toMatchObject({ warnings: [], contracts: [{ kept: true, baselined: 2 }] });
    const { baselineChange } = await checkProject({ cwd: project.root, cache: false, baseline: "prune" });
    expect(baselineChange).toMatchObject({ isMigrated: true, added: [], removed: 0, total: 1 });
    expect(JSON.parse(project.read(FILE)).entries).toEqual([ENTRY]);
  });
});

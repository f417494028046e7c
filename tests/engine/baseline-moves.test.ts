import fc from "fast-check";
import { expect, test } from "vitest";
import { checkProject } from "../../src/engine/workspace.js";
import { configuration, projectWith, sources } from "../support/check.js";
import { createProject } from "../support/project.js";

const FILE = ".importlinter-baseline.json";
const LAYERS = "type = layers\nlayers = src/high, src/mid, src/low";
const STAYING = { "src/high/other": "", "src/mid/other": "", "src/low/other": "" };

/** Baselines one state of a project, and puts another in its place. */
async function changed(contract, before, after, contractAfter = contract, files = {}) {
  const project = projectWith(contract, before);
  project.write(files);
  await project.check({ baseline: "update" });
  project.remove("src");
  project.write({ ...configuration(contractAfter), ...sources(after) });
  return project;
}

function renaming(renames: Record<string, string>) {
  const rename = (text: string) =>
    text.replace(new RegExp(`(?:${Object.keys(renames).join("|")})(?![\\w-])`, "g"), (name) => renames[name]);
  return { rename, all: (modules) => JSON.parse(rename(JSON.stringify(modules))) };
}

const TANGLE = {
  ...STAYING,
  "src/high/x": "src/low/a",
  "src/high/y": "",
  "src/util": "src/high/x",
  "src/low/a": "src/high/x src/high/y lodash",
  "src/low/b": "src/util",
  "src/low/deep/a": "src/high/x",
};
const CONTRACTS = [
  LAYERS,
  "type = layers\ncontainers = src\nlayers = (mid), (nothing)\nexhaustive = true",
  "type = forbidden\nsource_modules = src/low\nforbidden_modules = src/high, lodash",
  "type = forbidden\nsource_modules = src/low\nforbidden_specifiers = ../**, lodash",
  "type = independence\nmodules = src/high, src/low",
  "type = protected\nprotected_modules = src/high\nallowed_importers = src/mid",
  "type = interface\nmodules = src/high",
  "type = acyclic\nmodules = src",
  "type = acyclic_siblings\nancestors = src",
  "type = dependencies\nrules = src/low -> src/mid\nexhaustive = true\nexact = true",
  "type = conventions\nmodules = src/low\nfile_names = *.service.ts",
];
const RENAMES = [
  { "src/low/a": "src/low/renamed" },
  { "src/low/a": "src/low/inner/a" },
  { "src/high/x": "src/high/renamed", "src/util": "src/helper" },
  { "src/high/y": "src/high/y/inner" },
  { "src/low/deep": "src/low/(group)/deeper" },
  { "src/high": "src/top", "src/low": "src/bottom" },
];

test.each(CONTRACTS.flatMap((contract) => RENAMES.map((renames) => [renames, contract])))(
  "%j is followed under %s",
  async (renames, contract) => {
    const { rename, all } = renaming(renames);
    const project = await changed(contract, TANGLE, all(TANGLE), rename(contract));
    const count = JSON.parse(project.read(FILE)).entries.length;
    expect(count).toBeGreaterThan(0);
    const { contracts, warnings } = await project.check();
    expect(contracts[0]).toMatchObject({ violations: [], baselined: expect.any(Number) });
    expect(warnings.filter(({ code }) => code !== "baseline-moved")).toEqual([]);
    await project.check({ baseline: "prune" });
    const pruned = project.read(FILE);
    await project.check({ baseline: "update" });
    expect(project.read(FILE)).toBe(pruned);
  },
);

test("the report names a folder's move once, and only a prune writes it", async () => {
  const { rename, all } = renaming({ "src/low": "src/bottom" });
  const project = await changed(LAYERS, TANGLE, all(TANGLE), rename(LAYERS));
  project.write({
    ".importlinter": configuration(rename(LAYERS), "root_package = src\nunmatched_baseline_alerting = error")[
      ".importlinter"
    ],
  });
  const before = project.read(FILE);
  expect(await project.check()).toMatchObject({
    errors: [],
    warnings: [
      { message: expect.stringContaining("4 entries of 'x' have moved: src/low is now src/bottom. Run") },
    ],
  });
  expect(project.read(FILE)).toBe(before);
});

test("a move is told once, however many contracts have entries that follow it", async () => {
  const other = (id, source) =>
    `\n[importlinter:contract:${id}]\nname = ${id}\ntype = forbidden\nsource_modules = ${source}\nforbidden_modules = src/high`;
  const before = { ...STAYING, "src/high/x": "", "src/low/a": "src/high/x", "src/side/a": "src/high/x" };
  const { all } = renaming({ "src/low/a": "src/low/b", "src/side/a": "src/side/b" });
  const project = await changed(LAYERS + other("y", "src/side") + other("z", "src/low"), before, all(before));
  expect((await project.check()).warnings.map(({ message }) => message.split(". Run")[0])).toEqual([
    "2 entries of 'x' and 'z' have moved: src/low/a is now src/low/b",
    "1 entry of 'y' has moved: src/side/a is now src/side/b",
  ]);
});

const A = { "src/low/a": "src/high/x", "src/high/x": "", "src/high/y": "" };
test.each([
  ["a copy", A, { ...A, "src/low/b": "src/high/x" }, 1],
  [
    "the second of two heirs",
    A,
    { "src/high/x": "", "src/low/b": "src/high/x", "src/low/c": "src/high/x" },
    1,
  ],
  ["a further import", A, { "src/high/x": "", "src/high/y": "", "src/low/b": "src/high/x src/high/y" }, 1],
  ["another import in a moved file", A, { "src/high/x": "", "src/high/y": "", "src/low/b": "src/high/y" }, 1],
  ["the import of a file that stays, elsewhere", A, { ...A, "src/low/a": "", "src/low/b": "src/high/x" }, 1],
  ["another imported file, while the first stays", A, { ...A, "src/low/a": "src/high/y" }, 1],
  ["a file of another name in another layer", A, { "src/high/x": "", "src/mid/b": "src/high/x" }, 1],
  [
    "a deleted file's import in one that the baseline knows",
    { ...A, "src/low/b": "src/high/y" },
    { "src/high/x": "", "src/high/y": "", "src/low/b": "src/high/x src/high/y" },
    1,
  ],
  [
    "a chain to another layer",
    { "src/low/a": "src/util", "src/util": "src/high/other" },
    { "src/low/b": "src/util", "src/util": "src/mid/other" },
    1,
  ],
  ["a file that went to another layer", A, { "src/high/x": "", "src/mid/a": "src/high/x" }, 0],
  ["an imported file that went to another layer", A, { "src/mid/x": "", "src/low/a": "src/mid/x" }, 0],
])("%s", async (_, before, after, count) => {
  const project = await changed(LAYERS, { ...STAYING, ...before }, { ...STAYING, ...after });
  expect(await project.violations()).toHaveLength(count);
});

test("a package, or an asset that is still there, has not moved", async () => {
  const contract = "type = forbidden\nsource_modules = src/low\nforbidden_modules = src/high, npm:*";
  const before = { ...STAYING, "src/low/a": "lodash ../high/a.json" };
  const assets = { "src/high/a.json": "", "src/high/b.json": "" };
  const after = { ...STAYING, "src/low/a": "axios src/high/other ../high/b.json" };
  const project = await changed(contract, before, after, contract, assets);
  project.write(assets);
  expect(await project.violations()).toHaveLength(3);
});

test("a custom contract's keys and messages are followed, with spaces in their paths", async () => {
  const project = createProject({
    ...configuration("type = own", "root_package = src\ncontract_types = own: ./own.mjs#Own"),
    "own.mjs": `export class Own {
      constructor({ project }) { this.project = project; }
      check(graph) {
        const bad = [...graph.modules].filter((name) => name.includes("bad"));
        return { violations: bad.flatMap((name) => [
          { message: "x", key: \`bad:\${name}\` },
          { message: \`'\${name}' is bad.\`, file: this.project.moduleInfo(name).file },
        ]) };
      }
    }`,
    "src/my code/bad.ts": "",
  });
  const check = async (baseline?) =>
    (await checkProject({ cwd: project.root, cache: false, baseline })).report;
  await check("update");
  project.remove("src/my code");
  project.write({ "src/our code/bad.tsx": "" });
  expect((await check()).contracts[0]).toMatchObject({ kept: true, baselined: 2 });
  project.write({ "src/our code/bad2.ts": "" });
  expect((await check()).contracts[0].violations).toHaveLength(2);
});

test("however many files are renamed, only the added imports are new", async () => {
  const numbers = fc.uniqueArray(fc.nat(5), { maxLength: 3 });
  const state = fc.record({
    imports: fc.array(numbers, { minLength: 1, maxLength: 6 }),
    movedLow: numbers,
    movedHigh: numbers,
    added: fc.nat(2),
  });
  const property = fc.asyncProperty(state, async ({ imports, movedLow, movedHigh, added }) => {
    const modulesOf = (low: number[], high: number[]) => {
      const target = (n: number) => `src/high/${high.includes(n) ? "moved/" : ""}h${n}`;
      return Object.fromEntries([
        ...Object.entries(STAYING),
        ...[0, 1, 2, 3, 4, 5].map((n) => [target(n), ""]),
        ...imports.map((each, n) => [
          `src/low/${low.includes(n) ? `r${9 - n}` : `l${n}`}`,
          each.map(target).join(" "),
        ]),
      ]);
    };
    const extra = Object.fromEntries(
      Array.from({ length: added }, (_, n) => [`src/low/new${n}`, "src/high/other"]),
    );
    const project = await changed(LAYERS, modulesOf([], []), { ...modulesOf(movedLow, movedHigh), ...extra });
    expect(await project.violations()).toHaveLength(added);
  });
  await fc.assert(property, { seed: 14, numRuns: 40 });
});

test.each(["", "||||||| base\n  {}\n"])(
  "a prune keeps both sides of a merge, and accepts nothing",
  async (base) => {
    const imports = {
      "src/low/a": "src/high/other",
      "src/low/b": "src/high/other",
      "src/low/c": "src/high/other",
    };
    const project = projectWith(LAYERS, { ...STAYING, ...imports });
    const line = (name: string) => `{"contract":"x","key":"src/low/${name} -> src/high/other (src/high)"}\n`;
    const text = `{"version":1,"entries":[\n<<<<<<< HEAD\n${line("a")}${base}=======\n${line("b")}>>>>>>> side\n]}\n`;
    project.write({ [FILE]: text.replaceAll("\n", "\r\n") });
    await expect(project.check()).rejects.toThrow(
      ":2: The baseline has merge markers. Run 'lint-imports --prune",
    );
    expect(await project.violations({ baseline: "prune" })).toEqual(["src/low/c > src/high/other"]);
    expect(JSON.parse(project.read(FILE)).entries).toHaveLength(2);
  },
);

test.each([
  ["the import itself", LAYERS, { "src/low/a": "@/high/x" }, 0],
  ["a later link of its chain", LAYERS, { "src/util": "@/high/x" }, 0],
  ["an imported file that is gone", LAYERS, { "src/low/b": "../gone/util" }, 0],
  ["a cycle's other half", "type = acyclic\nmodules = src", { "src/high/x": "@/low/a" }, 0],
  ["a cycle of siblings", "type = acyclic_siblings\nancestors = src", { "src/high/x": "@/low/a" }, 0],
  ["some other file", LAYERS, { "src/low/b": "./generated", "src/mid/other": "@/any" }, 1],
])("an entry is fixed only if no unresolved import hides it: %s", async (_, contract, edit, fixed) => {
  const before = { ...TANGLE, "src/low/a": "src/high/x" };
  const project = await changed(contract, before, { ...before, ...edit });
  const count = () => JSON.parse(project.read(FILE)).entries.length;
  const stored = count();
  expect((await project.check()).warnings.filter(({ code }) => code === "baseline-fixed")).toHaveLength(
    fixed,
  );
  await project.check({ baseline: "prune" });
  await project.check({ baseline: "update" });
  expect(count()).toBe(stored - fixed);
});

test.each([
  ["its base is missing", "@acme/shell", '{ "extends": "@gone/base" }', 1],
  ["it cannot be read", "@acme/shell", '{ "compilerOptions" }', 1],
  ["the alias is gone", "@high/x", "{}", 1],
  ["the import means a package", "zod", '{ "extends": "@gone/base" }', 0],
])("an alias that falls back to a package fixes nothing: %s", async (_, specifier, tsconfig, left) => {
  const project = projectWith(LAYERS, { ...STAYING, "src/low/a": specifier, "src/high/x": "" });
  const paths = { [specifier]: ["./src/high/x"] };
  project.write({ "tsconfig.json": JSON.stringify({ compilerOptions: { paths } }) });
  await project.check({ baseline: "update" });
  project.write({ "tsconfig.json": tsconfig, "package.json": '{ "dependencies": { "zod": "4" } }' });
  await project.check({ baseline: "prune" });
  expect(JSON.parse(project.read(FILE)).entries).toHaveLength(left);
});

test("among look-alikes, a file goes where the rest of its folder went", async () => {
  const low = (...names: string[]) => ({
    ...STAYING,
    ...Object.fromEntries(names.map((name) => [`src/low/${name}`, "src/high/other"])),
  });
  const project = await changed(LAYERS, low("f3/y", "f7/x", "f7/z"), low("f3/x", "g7/x", "g7/z"));
  expect((await project.check()).warnings[0].message).toContain(
    "moved: src/low/f7 is now src/low/g7, src/low/f3/y is now src/low/f3/x. Run",
  );
});

const REACHABLE = "type = reachable\nmodules = src, !src/*/other\nentry_points = src/high/other";
const PACKAGES = "type = packages\nreport_unused = false";
test.each([
  ["a dead file anywhere, for a deleted folder", REACHABLE, { "src/old/a": "" }, { "src/stray": "" }, 1],
  ["or in a folder with live files", REACHABLE, { "src/old/a": "" }, { "src/low/stray": "" }, 1],
  ["a renamed dead file", REACHABLE, { "src/low/a": "" }, { "src/low/b": "" }, 0],
  [
    "dead files in a renamed folder, one with a new name",
    REACHABLE,
    { "src/old/a": "", "src/old/b": "" },
    { "src/older/a": "", "src/older/c": "" },
    0,
  ],
  [
    "a deleted folder's import in another layer",
    LAYERS,
    { "src/low/old/a": "src/high/other" },
    { "src/mid/b": "src/high/other" },
    1,
  ],
  [
    "another import between the layers, for a deleted feature",
    LAYERS,
    { "src/low/cart/a": "src/high/cart/x", "src/high/cart/x": "" },
    { "src/low/b": "src/high/other" },
    1,
  ],
  [
    "both files renamed where they are",
    LAYERS,
    { "src/low/a": "src/high/x", "src/high/x": "" },
    { "src/low/b": "src/high/y", "src/high/y": "" },
    0,
  ],
  [
    "a new name and folder, where the contract has no say",
    PACKAGES,
    { "src/a": "zod" },
    { "src/mid/b": "zod" },
    0,
  ],
  ["another package in a moved file", PACKAGES, { "src/low/a": "zod" }, { "src/low/b": "yup" }, 1],
  [
    "names with brackets",
    LAYERS,
    { "src/low/other (1)": "src/high/other", "src/low/a": "../high/x_(old)/y", "src/high/x (old)/y": "" },
    { "src/low/b": "src/high/other", "src/low/a": "src/high/x/y", "src/high/x/y": "" },
    0,
  ],
  ["a dead folder with brackets", REACHABLE, { "src/x (old)/a": "" }, { "src/x/a": "" }, 0],
])("%s", async (_, contract, before, after, count) => {
  const project = projectWith(contract, {});
  const write = (modules) =>
    project.write(JSON.parse(JSON.stringify(sources({ ...STAYING, ...modules })).replaceAll("_(", " (")));
  project.write({ "package.json": '{ "name": "p" }' });
  write(before);
  await project.check({ baseline: "update" });
  expect(JSON.parse(project.read(FILE)).entries).not.toEqual([]);
  project.remove("src");
  write(after);
  expect(await project.violations()).toHaveLength(count);
});

test("a file is followed that is renamed along with the folder of its included configuration", async () => {
  const team = (folder: string, ...names: string[]) => ({
    [`src/${folder}/.importlinter`]: configuration("type = layers\nlayers = high, low", "")[".importlinter"],
    [`src/${folder}/high/x.ts`]: "",
    ...Object.fromEntries(names.map((name) => [`src/${folder}/low/${name}.ts`, 'import "../high/x";'])),
  });
  const project = createProject({
    ".importlinter": "[importlinter]\nroot_package = src\ninclude = src/*\n",
    ...team("cart", "a", "b"),
  });
  await checkProject({ cwd: project.root, baseline: "update" });
  project.remove("src");
  project.write(team("basket", "a", "c"));
  const check = async () => (await checkProject({ cwd: project.root })).report.contracts[0];
  expect(await check()).toMatchObject({ kept: true, baselined: 2 });
  project.write(team("basket", "d"));
  expect((await check()).violations).toHaveLength(1);
});

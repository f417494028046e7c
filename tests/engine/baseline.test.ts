import { expect, test } from "vitest";
import { projectWith } from "../support/check.js";

const FILE = ".importlinter-baseline.json";
const LAYERS = "type = layers\nlayers = src/high, src/low";
const tangle = () => ({
  "src/high/x": "",
  "src/high/y": "",
  "src/util": "src/high/x",
  "src/low/a": "src/high/x",
  "src/low/b": "src/util",
});

async function baselined(settings?: string) {
  const project = projectWith(LAYERS, tangle(), settings);
  await project.check({ baseline: "update" });
  return { ...project, keys: () => JSON.parse(project.read(FILE)).entries.map(({ key }) => key) };
}

const VERSION_1 = `{
  "version": 1,
  "entries": [
    {"contract":"x","key":"src/low/a -> src/high/x (src/high)","file":"src/low/a.ts"},
    {"contract":"x","key":"src/low/b -> src/util (src/high)","file":"src/low/b.ts"}
  ]
}
`;

const VERSION_2 = `{
  "version": 2,
  "entries": [
    {"contract":"x","key":"src/low/a -> src/high/x (src/high)","importer":"src/low/a","imported":"src/high/x","target":"src/high","file":"src/low/a.ts"},
    {"contract":"x","key":"src/low/b -> src/util (src/high)","importer":"src/low/b","imported":"src/util","target":"src/high","file":"src/low/b.ts"}
  ],
  "lastImports": [
    {"contract":"x","importer":"src/util","imported":"src/high/x","target":"src/high","file":"src/util.ts"}
  ]
}
`;

test("format version 2 is written, and version 1 is read as released", async () => {
  expect((await baselined()).read(FILE)).toBe(VERSION_2);
  const project = projectWith(LAYERS, tangle());
  for (const text of [
    VERSION_1,
    `\ufeff${VERSION_1.replaceAll("\n", "\r\n")}`,
    VERSION_1.replace("},", "}").replace('b.ts"}', 'b.ts"},'),
  ]) {
    project.write({ [FILE]: text });
    expect((await project.check()).contracts[0]).toMatchObject({ kept: true, baselined: 2 });
  }
});

test("a change in the middle of a known chain is not new, but a new way out of the source is", async () => {
  const project = await baselined();
  project.edit({ "src/util": "src/high/x src/other", "src/other": "src/util" });
  expect(await project.check()).toMatchObject({ warnings: [], contracts: [{ kept: true }] });
  project.edit({ "src/low/b": "src/util src/other" });
  expect(await project.violations()).toEqual(["src/low/b > src/other > src/util > src/high/x"]);
});

test.each([
  ["warn", 1, 0],
  ["error", 0, 1],
  ["none", 0, 0],
])("a fixed entry under %s", async (alerting, warnings, errors) => {
  const project = await baselined(`root_package = src\nunmatched_baseline_alerting = ${alerting}`);
  project.edit({ "src/low/a": "" });
  const report = await project.check();
  expect([report.warnings.length, report.errors.length]).toEqual([warnings, errors]);
  expect(project.read(FILE)).toBe(VERSION_2);
});

test("an update of some paths leaves the other entries alone", async () => {
  const project = await baselined();
  project.edit({ "src/low/a": "src/high/y", "src/low/b": "", "src/low/c": "src/high/x" });
  await project.check({ baseline: "update", paths: ["src/low/a.ts"] });
  expect(project.keys()).toEqual(["src/low/a -> src/high/y (src/high)", "src/low/b -> src/util (src/high)"]);
});

test("an update of one contract, or without some files, leaves the other entries alone", async () => {
  const project = await baselined();
  project.write({ [FILE]: VERSION_1.replace('"x"', '"gone"') });
  await project.check({ baseline: "update", contracts: ["x"], exclude: ["src/low/b"] });
  expect(project.keys()).toHaveLength(3);
  await project.check({ baseline: "prune" });
  expect(project.read(FILE)).toBe(VERSION_2);
});

test.each([
  [VERSION_1.replace("1", "3"), ":2: The baseline has format version 3"],
  [VERSION_2.replace('"importer":"src/util",', ""), ":8: The baseline is damaged: last import 1 needs"],
  [VERSION_2.replace('"src/high",', "5,"), ":4: The baseline is damaged: entry 1"],
  [VERSION_1.replace("    {", "<<<<<<< ours\n    {"), ":4: The baseline is damaged: it has a merge marker"],
  [VERSION_1.slice(0, 60), "not valid JSON"],
  [VERSION_1.replace('"key"', '"kye"'), ":4: The baseline is damaged: entry 1"],
  ["null", "damaged"],
  ["", "damaged"],
])("baseline %# is refused and left untouched", async (text, message) => {
  const project = projectWith(LAYERS, tangle());
  project.write({ [FILE]: text });
  await expect(project.check({ baseline: "update" })).rejects.toThrow(message);
  expect(project.read(FILE)).toBe(text);
});

test("the baseline can live elsewhere", async () => {
  const project = await baselined("root_package = src\nbaseline = debt/imports.json");
  expect(project.read("debt/imports.json")).toBe(VERSION_2);
});

test("taking one name where everything was accepted is neither new nor fixed", async () => {
  const project = projectWith(
    "type = forbidden\nsource_modules = src\nforbidden_modules = lodash\nforbidden_names = get",
    { "src/a": "" },
  );
  project.write({ "src/a.ts": 'import * as all from "lodash";' });
  await project.check({ baseline: "update" });
  project.write({ "src/a.ts": 'import { get } from "lodash";' });
  expect(await project.check()).toMatchObject({ warnings: [], contracts: [{ kept: true }] });
  await project.check({ baseline: "update" });
  expect(JSON.parse(project.read(FILE)).entries).toMatchObject([{ key: "src/a -> lodash: get" }]);
});

test("through a barrel, another forbidden file is new, and a deleted re-export is not", async () => {
  const project = projectWith(`${LAYERS}\nfollow_reexports = true`, {
    "src/high/x": "",
    "src/high/y": "",
    "src/low": "",
  });
  const kit = ['export { y } from "./high/y";', 'export { x } from "./high/x";'];
  project.write({ "src/kit.ts": kit.join("\n"), "src/low.ts": 'import { x } from "./kit";' });
  await project.check({ baseline: "update" });
  project.write({ "src/kit.ts": kit[0] });
  expect(await project.violations()).toEqual([]);
  project.write({ "src/kit.ts": kit.join("\n"), "src/low.ts": 'import { x, y } from "./kit";' });
  expect(await project.violations()).toEqual(["src/low > src/kit > src/high/y"]);
});

test("a run that fails on an unresolved import does not prune", async () => {
  const project = await baselined("root_package = src\nunresolved_imports_alerting = error");
  project.edit({ "src/low/a": "@/high/x" });
  await expect(project.check({ baseline: "prune" })).rejects.toThrow("Cannot resolve");
  expect(project.read(FILE)).toBe(VERSION_2);
});

test("a path that holds two siblings speaks for their entries", async () => {
  const project = projectWith("type = acyclic_siblings\nancestors = src", {
    "src/a/x": "src/b/x",
    "src/b/x": "src/a/x",
  });
  await project.check({ baseline: "update" });
  project.edit({ "src/a/x": "" });
  await project.check({ baseline: "prune", paths: ["src"] });
  expect(JSON.parse(project.read(FILE)).entries).toEqual([]);
});

test("the entries of a contract whose id was changed are not called fixed", async () => {
  const project = await baselined();
  project.write({ ".importlinter": project.read(".importlinter").replace("contract:x", "contract:y") });
  expect((await project.check()).warnings).toEqual([
    {
      code: "baseline-unknown-contract",
      file: FILE,
      message: expect.stringMatching(/^It has 2 entries for the contract 'x', which the conf/),
    },
  ]);
});

test.each(["type = acyclic\nmodules = src", "type = acyclic_siblings\nancestors = src"])(
  "a new cycle's report says how to see the cuts: %s",
  async (contract) => {
    const project = projectWith(contract, { "src/a": "src/b", "src/b": "" });
    await project.check({ baseline: "update" });
    project.edit({ "src/b": "src/a" });
    expect(await project.text()).toContain("'lint-imports --no-baseline' shows the few");
  },
);

test.each([
  ["warn", "src/lwo/*", 1],
  ["warn", "src/lwo/*, src/util", 1],
  ["none", "src/lwo/*", 1],
  ["none", "src/lwo/*, src/util", 0],
])(
  "under %s, the sources '%s' leave %i entries of imports that are still there",
  async (alerting, slip, left) => {
    const project = projectWith(
      `type = forbidden\nsource_modules = src/low/*\nforbidden_modules = src/high\nunmatched_modules_alerting = ${alerting}`,
      tangle(),
    );
    await project.check({ baseline: "update" });
    project.write({ ".importlinter": project.read(".importlinter").replace("src/low/*", slip) });
    project.edit({ "src/low/b": "" });
    await project.check({ baseline: "prune" });
    expect(JSON.parse(project.read(FILE)).entries).toHaveLength(left);
  },
);

test("a typo in an optional layer fixes nothing", async () => {
  const project = projectWith("type = layers\nlayers = (src/high), src/mid, src/low", {
    ...tangle(),
    "src/mid": "",
  });
  await project.check({ baseline: "update" });
  project.write({ ".importlinter": project.read(".importlinter").replace("high", "hihg") });
  await project.check({ baseline: "prune" });
  expect(project.read(FILE)).toBe(VERSION_2);
});

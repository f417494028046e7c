import fc from "fast-check";
import { expect, test } from "vitest";
import { checkBuiltIn } from "../../../src/commands/editor/check.js";
import { configuration, sources } from "../../support/check.js";
import { marksOf } from "./support.js";

const linesOf = (marks) => marks.map(({ range }) => range.line).sort((a, b) => a - b);
const baseline = (...keys: string[]) => ({
  ".importlinter-baseline.json": JSON.stringify({
    version: 1,
    entries: keys.map((key) => ({ contract: "x", key })),
  }),
});

const MODULES = ["a/one", "a/two", "b/one", "c/one", "m", "n", "o", "p"].map((name) => `src/${name}`);

test.each([
  "type = layers\nlayers =\n  src/a\n  src/b\n  src/c",
  "type = independence\nmodules = src/a, src/b, src/c",
  "type = forbidden\nsource_modules = src/a, src/b\nforbidden_modules = src/c, src/p",
])("each file is marked where a check of it alone has its own import: %j", async (contract) => {
  const imports = fc.array(fc.subarray(MODULES, { maxLength: 3 }), { minLength: 8, maxLength: 8 });
  let inTheMiddle = 0;
  await fc.assert(
    fc.asyncProperty(imports, async (lists) => {
      const modules = MODULES.map((name, index) => [
        name,
        lists[index].filter((each) => each !== name).join(" "),
      ]);
      const { workspace, marks } = await marksOf({
        ...configuration(contract),
        ...sources(Object.fromEntries(modules)),
      });
      for (const file of MODULES.map((name) => `${name}.ts`)) {
        const { violations } = (await workspace.check({ paths: [file] })).report.contracts[0];
        const own = violations.flatMap(({ imports }) => imports.filter((link) => link.file === file));
        expect(linesOf(marks.inFile(file)), file).toEqual([...new Set(own.map(({ line }) => line))].sort());
        if (file.length === 8 && own.length > 0) inTheMiddle++;
      }
    }),
    { seed: 13, numRuns: 60 },
  );
  expect(inTheMiddle).toBeGreaterThan(10);
});

const twoWays = {
  ...configuration("type = layers\nlayers =\n  src/api\n  src/data"),
  ...sources({
    "src/api": "",
    "src/data/a": "src/hub",
    "src/data/b": "src/hub",
    "src/hub": "src/short src/long",
    "src/short": "src/api",
    "src/long": "src/longer",
    "src/longer": "src/api src/api",
  }),
};

test("an import is marked once however many chains run through it, even if the report shows none of them", async () => {
  const { marks } = await marksOf(twoWays);
  expect(linesOf(marks.inFile("src/short.ts"))).toEqual([1]);
  expect(linesOf(marks.inFile("src/longer.ts"))).toEqual([1, 2]);
  expect(marks.inFile("src/long.ts")[0].related.map(({ message }) => message)).toEqual([
    "src/data/a imports src/hub",
    "src/hub imports src/long",
    "src/longer imports src/api",
  ]);
  expect(marks.inFile("src/api.ts")).toEqual([]);
  expect(marks.everywhere().map(({ file }) => file.slice(-4))).toEqual(["a.ts", "b.ts"]);
});

test("a chain is quiet all along once every start of it is in the baseline", async () => {
  const [a, b] = ["a", "b"].map((name) => `src/data/${name} -> src/hub (src/api)`);
  const partly = (await marksOf({ ...twoWays, ...baseline(a) })).marks;
  expect(partly.inFile("src/data/a.ts")).toEqual([]);
  expect(partly.inFile("src/long.ts")[0].message).toContain("src/data/b -> src/hub -> src/long");
  const wholly = (await marksOf({ ...twoWays, ...baseline(a, b) })).marks;
  expect([...wholly.inFile("src/long.ts"), ...wholly.everywhere()]).toEqual([]);
});

test.each([
  ["type = acyclic\nmodules = src", ["src/a -> src/b", "src/b -> src/a"]],
  ["type = acyclic_siblings\nancestors = src", ["src/a -> src/b", "src/b -> src/a"]],
  ["type = acyclic\nmodules = src/*\nbetween = units", ["src/a -> src/b", "src/b -> src/a"]],
])(
  "an import that closes a cycle is marked where it stands, wherever the cut is: %j",
  async (contract, known) => {
    const project = {
      ...configuration(contract),
      ...sources({
        "src/a": "src/b",
        "src/b": "src/a src/c src/d src/c",
        "src/c": "src/a src/a",
        "src/d": "",
      }),
    };
    for (const [more, lines] of [
      [{}, [1, 2, 4]],
      [baseline(...known), [2, 4]],
    ]) {
      const { workspace, project: files, marks } = await marksOf({ ...project, ...more });
      const quick = await checkBuiltIn(workspace, files, { withCuts: false });
      expect(linesOf(marks.inFile("src/b.ts"))).toEqual(lines);
      expect(quick.inFile("src/b.ts")).toEqual(marks.inFile("src/b.ts"));
    }
  },
);

test("faults and warnings are marked at their words, and a faulty contract hides no other", async () => {
  const { marks } = await marksOf({
    ...configuration(
      "type = acyclic\nmodules = src\n[importlinter:contract:y]\nname = Y\ntype = forbidden\nsource_modules = src/b, src/aa\nforbidden_modules = src/a",
    ),
    ...sources({ "src/a": "src/b", "src/b": "src/a" }),
  });
  expect(marks.inFile(".importlinter")).toMatchObject([
    { severity: "error", range: { line: 10, column: 25, endColumn: 31 }, suggestion: { text: "src/a" } },
  ]);
  expect(marks.inFile("src/b.ts").map(({ code }) => code)).toEqual(["x"]);
});

test("a flood of violations is cut short and counted, but an open file has its own", async () => {
  const { marks } = await marksOf({
    ...configuration("type = forbidden\nsource_modules = src/data\nforbidden_modules = src/api"),
    ...sources({ "src/api": "", "src/data/a": "src/api ".repeat(3000), "src/data/z": "src/api" }),
  });
  const listed = marks.everywhere();
  expect([listed.length, listed.at(-1).message]).toEqual([
    3001,
    expect.stringContaining("1 more violation."),
  ]);
  expect(marks.inFile("src/data/z.ts")).toHaveLength(1);
});

test("an unresolved import is a warning, but not while its quote is open", async () => {
  const { marks } = await marksOf({
    ...configuration("type = acyclic\nmodules = src"),
    "src/a.ts": 'import "./gone"; // it\'s gone\nimport "./hal',
  });
  expect(marks.inFile("src/a.ts")).toMatchObject([
    { severity: "warning", range: { line: 1, column: 9, endColumn: 15 } },
  ]);
});

test("of the chains that end in one import, only a few are listed, but an open file has its own", async () => {
  const users = Array.from({ length: 30 }, (_, index) => [`src/data/user${index}`, "src/log"]);
  const { marks } = await marksOf({
    ...configuration("type = layers\nlayers = src/api, src/data"),
    ...sources({
      ...Object.fromEntries(users),
      "src/api": "",
      "src/log": "src/api",
      "src/data/z": "src/api",
    }),
  });
  const listed = marks.everywhere().map(({ message }) => message.includes("Not listed: 27 more chains"));
  expect(listed.sort()).toEqual([false, true, true, true]);
  expect(marks.inFile("src/data/user9.ts")).toHaveLength(1);
});

import path from "node:path";
import { describe, expect, test } from "vitest";
import { checkProject, openSession } from "../../src/engine/workspace.js";
import { debtHistory } from "../../src/commands/stats/history.js";
import { statsOf } from "../../src/commands/stats/stats.js";
import { renderBurndown } from "../../src/formats/stats/burndown.js";
import { renderStats, renderStatsJson } from "../../src/formats/stats/stats.js";
import { coloursFor } from "../../src/formats/terminal.js";
import { createProject } from "../support/project.js";

const style = { colours: coloursFor(false), verbose: false, columns: 80 };
const IGNORED = 'import "../high"; // import-linter-ignore\n';
const BASELINE = ".importlinter-baseline.json";

const configuration = ({ setting = "", option = "" } = {}) =>
  `[importlinter]\nroot_package = src\n${setting}\n[importlinter:contract:layers]\nname = Layers\ntype = layers\nlayers =\n  src/high\n  src/low\n${option}\n`;

const baseline = (count) =>
  JSON.stringify({
    version: 1,
    entries: Array.from({ length: count }, (_, n) => ({ contract: "layers", key: `${n}` })),
  });

describe("stats", () => {
  test.each([{}, { ".importlinter": "[importlinter]\nroot_package = src\n" }])(
    "shows the coupling alone where there are no contracts",
    (files) => {
      const project = createProject({ ...files, "src/a.ts": 'import "./b";', "src/b.ts": "" });
      expect(project.importLinter(["stats"])).toEqual({
        status: 0,
        stdout: `Module  Files  Fan-in  Fan-out  Instability
src/b       1       1        0         0.00
src/a       1       0        1         1.00
`,
        stderr: "",
      });
      expect(JSON.parse(project.importLinter(["stats", "--format", "json"]).stdout)).toMatchObject({
        contracts: [],
        modules: [{ module: "src/b" }, { module: "src/a" }],
      });
    },
  );

  test("counts debt, breaking imports and coupling", async () => {
    const project = createProject({
      ".importlinter": configuration(),
      "src/high/index.ts": 'import "./deep";',
      "src/high/deep.ts": 'import "node:fs";',
      "src/low/a.ts": 'import "../high";\nimport "../high/deep";',
      "src/low/b.ts": IGNORED,
    });
    await checkProject({ cwd: project.root, baseline: "update" });
    project.write({ "src/low/c.ts": 'import "../high";' });
    const stats = statsOf(await checkProject({ cwd: project.root }));

    expect(JSON.parse(renderStatsJson(stats))).toEqual({
      contracts: [{ id: "layers", violations: 1, baselined: 2, ignored: 1 }],
      modules: [
        { module: "src/high", files: 2, fanIn: 3, fanOut: 0, instability: 0 },
        { module: "src/low", files: 3, fanIn: 0, fanOut: 2, instability: 1 },
      ],
    });
    expect(renderStats(stats, style)).toBe(`Contract  Violations  Baselined  Ignored
layers             1          2        1

3 of 6 imports (50.0%) break a contract, baselined ones included.

Module    Files  Fan-in  Fan-out  Instability
src/high      2       3        0         0.00
src/low       3       0        2         1.00
`);
  });

  test("blames a chain's first import, once, however many contracts it breaks", async () => {
    const second =
      "[importlinter:contract:f]\nname = F\ntype = forbidden\nsource_modules = src/low\nforbidden_modules = src/high";
    const project = createProject({
      ".importlinter": configuration({ option: second }),
      "src/high.ts": "",
      "src/util.ts": 'import "./high";',
      "src/low.ts": 'import "./util";',
    });
    expect(statsOf(await checkProject({ cwd: project.root })).imports).toMatchObject({
      total: 2,
      breaking: 1,
    });
  });

  test("copes with a project that has no imports", async () => {
    const project = createProject({ ".importlinter": configuration(), "src/high.ts": "", "src/low.ts": "" });
    const text = renderStats(statsOf(await checkProject({ cwd: project.root })), style);
    expect(text).toContain("0 of 0 imports (0.0%)");
    expect(text).not.toContain("NaN");
  });
});

describe("history", () => {
  function repository(folder = ".") {
    const project = createProject({ [`${folder}/src/high.ts`]: "", [`${folder}/src/low/index.ts`]: "" });
    project.git("init", "-qb", "main");
    const commit = (files = {}) => {
      project.write(files);
      project.git("add", "-A");
      project.git("commit", "-qm", "change");
    };
    const read = async (cwd = ".") => {
      const { history, warnings } = debtHistory(
        await openSession({ cwd: path.join(project.root, cwd), cache: false }),
      );
      return { debts: history.map(({ baselined, ignored }) => `${baselined}+${ignored}`), warnings };
    };
    return { ...project, commit, read };
  }

  test("has a point for each change of the baseline, ignore_imports or ignore comments", async () => {
    const project = repository();
    project.commit({ "src/low/early é.ts": IGNORED });
    project.commit({ ".importlinter": configuration(), [BASELINE]: baseline(5) });
    project.commit({ "src/low/text.ts": 'export const a = "// import-linter-ignore";', "notes.md": IGNORED });
    project.commit({ "scripts/unscanned.ts": IGNORED });
    project.commit({ ".importlinter": configuration({ option: "ignore_imports =\n  a -> b\n  c -> d" }) });
    project.commit({ [BASELINE]: baseline(2), "src/low/late.ts": IGNORED + IGNORED });
    project.git("mv", "src/low/late.ts", "src/low/moved.ts");
    project.commit();
    project.remove("src/low/early é.ts");
    project.remove(BASELINE);
    project.commit();
    expect(await project.read()).toEqual({ debts: ["5+1", "5+3", "2+5", "0+4"], warnings: [] });
  });

  test("follows a renamed folder, a moved baseline and a change of format", async () => {
    const project = repository("[old]");
    project.commit({
      "[old]/.importlinter": configuration(),
      [`[old]/${BASELINE}`]: baseline(4),
      "[old]/src/low/a.ts": IGNORED,
    });
    project.git("mv", "[old]", "new");
    project.commit();
    project.remove(`new/${BASELINE}`);
    project.commit({
      "new/.importlinter": configuration({ setting: "baseline = ../debt.json" }),
      "debt.json": baseline(3),
    });
    expect((await project.read("new")).debts).toEqual(["4+1", "3+1"]);

    project.remove("new/.importlinter");
    const importlinter = { root_package: "src", baseline: "../debt.json" };
    project.commit({ "new/package.json": JSON.stringify({ importlinter }), "debt.json": baseline(1) });
    expect((await project.read("new")).debts).toEqual(["4+1", "3+1", "1+1"]);
  });

  test("passes over damaged versions, and says so", async () => {
    const project = repository();
    const sound = configuration({ option: "ignore_imports = a -> b" });
    project.commit({ ".importlinter": sound, [BASELINE]: baseline(3) });
    project.commit({ ".importlinter": "<<<<<<< ours", [BASELINE]: "{" });
    project.commit({ ".importlinter": sound, [BASELINE]: baseline(1) });
    const { debts, warnings } = await project.read();
    expect(debts).toEqual(["3+1", "1+1"]);
    expect(warnings.map(({ file }) => file.slice(8))).toEqual([".importlinter", BASELINE]);
  });

  test("takes a merged branch as one step, whatever git's configuration says", async () => {
    const project = repository();
    for (const setting of [
      "log.follow true",
      "log.showRoot false",
      "color.ui always",
      "log.diffMerges combined",
    ])
      project.git("config", ...setting.split(" "));
    project.commit({ ".importlinter": configuration(), [BASELINE]: baseline(9) });
    project.git("checkout", "-qb", "side");
    project.commit({ [BASELINE]: baseline(7) });
    project.commit({ [BASELINE]: baseline(6), "src/low/a.ts": IGNORED });
    project.git("checkout", "-q", "main");
    project.commit({ "src/other.ts": "" });
    project.git("merge", "-qm", "merge", "side");
    expect((await project.read()).debts).toEqual(["9+0", "6+1"]);
  });

  test("says that a shallow clone is cut short", async () => {
    const project = repository();
    project.commit({ ".importlinter": configuration(), [BASELINE]: baseline(3) });
    project.commit({ [BASELINE]: baseline(2) });
    project.git("clone", "-q", "--depth=1", `file://${project.root}`, "clone");
    expect(await project.read("clone")).toMatchObject({
      debts: ["2+0"],
      warnings: [{ message: expect.stringContaining("shallow") }],
    });
  });

  test("is empty before the first commit, and needs a repository", async () => {
    const project = repository();
    project.write({ ".importlinter": configuration() });
    expect((await project.read()).debts).toEqual([]);
    project.remove(".git");
    await expect(project.read()).rejects.toThrow("not in a git repository");
  });
});

describe("burndown", () => {
  const point = (baselined, ignored = 0) => ({
    commit: "abcdef0123",
    date: "2026-01-05T10:00:00Z",
    baselined,
    ignored,
  });

  test("draws bars to scale, and even the smallest debt", () => {
    expect(renderBurndown([point(120, 10), point(1), point(0)], style))
      .toBe(`Commit              Baselined  Ignored  Total  █ baselined  ░ ignored
2026-01-05 abcdef0        120       10    130  ${"█".repeat(29)}░░
2026-01-05 abcdef0          1        0      1  █
2026-01-05 abcdef0          0        0      0

The debt is 0, down 130 (100%) from its peak of 130 on 2026-01-05.
`);
  });

  test("thins a long history, and keeps its ends and its peak", () => {
    const history = Array.from({ length: 1000 }, (_, n) => point(n === 7 ? 5000 : 2000 - n));
    const text = renderBurndown(history, style);
    for (const part of [" 2000 ", " 5000 ", " 1001 ", "25 of 1000 changes"]) expect(text).toContain(part);
  });

  test("says when there is nothing to draw", () => {
    expect(renderBurndown([point(0)], style)).toContain("nothing to burn down");
  });
});

test("the history counts what included and extended files say", async () => {
  const team = (lines: string) =>
    `[importlinter:contract:a]\nname = A\ntype = acyclic\nmodules = .\nignore_imports = ${lines}`;
  const project = createProject({
    ".importlinter": configuration({ setting: "extends = base.ini\ninclude = src/low" }),
    "base.ini": "[importlinter]\nbaseline = debt.json",
    "debt.json": baseline(3),
    "src/low/.importlinter": team("a -> b, b -> a"),
    "src/low/a.ts": "",
  });
  project.git("init");
  for (const lines of ["a -> b, b -> a", "a -> b"]) {
    project.write({ "src/low/.importlinter": team(lines) });
    project.git("add", ".");
    project.git("commit", "-m", lines);
  }
  expect(debtHistory(await openSession({ cwd: project.root, cache: false })).history).toMatchObject([
    { baselined: 3, ignored: 2 },
    { baselined: 3, ignored: 1 },
  ]);
});

test("an import counts once, however many contracts ignore it and however many files it leads to", async () => {
  const second =
    "[importlinter:contract:apart]\nname = Apart\ntype = independence\nmodules = src/high, src/low";
  const project = createProject({
    ".importlinter": configuration({
      option: `follow_reexports = true\nignore_imports = src/low/b -> src/high/*\n${second}`,
    }),
    "src/high/index.ts": 'export * from "./x";\nexport * from "./y";',
    "src/high/x.ts": "export const x = 1;",
    "src/high/y.ts": "export const y = 1;",
    "src/low/a.ts": IGNORED,
    "src/low/b.ts": 'import { x, y } from "../high";',
  });
  expect(renderStats(statsOf(await checkProject({ cwd: project.root })), style)).toContain(`
layers             0          0        2
apart              1          0        1
(all)              1          0        2
`);
});

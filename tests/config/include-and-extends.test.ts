import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { describeProject } from "../../src/commands/describe/describe.js";
import { syncRules } from "../../src/commands/sync/sync.js";
import { checkProject, openSession, Workspace } from "../../src/engine/workspace.js";
import { memoryFiles } from "../../src/fs/overlay.js";
import { sources } from "../support/check.js";
import { createProject } from "../support/project.js";

const CODE = {
  ...sources({
    "packages/cart/ui/page": "packages/core/index pg",
    "packages/cart/db/store": "packages/cart/ui/page",
    "packages/core/index": "",
    "packages/core/ui/page": "",
    "packages/core/db/store": "packages/core/ui/page",
    "shared/log": "",
  }),
  "package.json": '{ "workspaces": ["packages/*"] }',
  "packages/core/package.json": '{ "name": "@acme/core" }',
};
const TOP = "[importlinter]\nroot_packages = packages/*, shared\n";
const contract = (id: string, options: string) => `[importlinter:contract:${id}]\nname = ${id}\n${options}\n`;
const LAYERS = contract("layers", "type = layers\nlayers =\n  ui\n  db");
const forbid = (from: string, to: string, id = "ban") =>
  contract(id, `type = forbidden\nsource_modules = ${from}\nforbidden_modules = ${to}`);

function monorepo(files: Record<string, string>) {
  const project = createProject({
    ...CODE,
    ".importlinter": `${TOP}include = packages/*/.importlinter\n`,
    ...files,
  });
  const options = ({ cwd = ".", ...more } = {}) => ({
    cwd: path.join(project.root, cwd),
    cache: false,
    ...more,
  });
  const check = async (more?) => (await checkProject(options(more))).report;
  return {
    ...project,
    check,
    session: () => openSession(options()),
    verdicts: async (more?) =>
      Object.fromEntries((await check(more)).contracts.map(({ id, kept }) => [id, kept])),
    faults: () =>
      check().then(
        () => [],
        (error) => error.message.split("\n"),
      ),
  };
}
const cart = (text: string, more = {}) => monorepo({ "packages/cart/.importlinter": text, ...more });

describe("include", () => {
  const both = { "packages/core/.importlinter": LAYERS };

  test("each file's contracts have ids, places and baseline entries of their own", async () => {
    const project = cart(LAYERS, both);
    expect((await project.check()).contracts).toMatchObject([
      {
        id: "packages/cart:layers",
        name: "packages/cart: layers",
        place: { file: "packages/cart/.importlinter" },
        violations: [{ file: "packages/cart/db/store.ts" }],
      },
      { id: "packages/core:layers", violations: [{ file: "packages/core/db/store.ts" }] },
    ]);
    await project.check({ baseline: "update", contracts: ["layers"], cwd: "packages/cart/ui" });
    expect(await project.verdicts()).toEqual({ "packages/cart:layers": true, "packages/core:layers": false });
    expect(await project.verdicts({ contracts: ["packages/core:layers"] })).toEqual({
      "packages/core:layers": false,
    });
  });

  test.each([
    [
      ".importlinter.toml",
      '[[tool.importlinter.contracts]]\nname = "a"\ntype = "layers"\nlayers = ["ui", "db"]',
    ],
    [
      "package.json",
      '{ "importlinter": { "contracts": [{ "name": "a", "type": "layers", "layers": ["ui", "db"] }] } }',
    ],
    [".importlinter", `\ufeff${contract("a", "type = layers\nlayers = ui, db").replaceAll("\n", "\r\n")}`],
  ])("%s is checked from the top, from its folder and by its name", async (name, text) => {
    const top = `${TOP}include = "./packages/*/${name}"  # teams\n${contract("top", "type = acyclic\nmodules = shared")}`;
    const project = monorepo({ ".importlinter": top, [`packages/cart/${name}`]: text });
    for (const options of [{}, { cwd: "packages/cart/db" }, { config: `packages/cart/${name}` }])
      expect(await project.verdicts(options)).toEqual({ top: true, "packages/cart:a": false });
  });

  test.each(["../core", "../c*e", "@acme/core", "/packages/core", "packages/core", "pg", "$far", "ui.page"])(
    "%s can be named",
    async (name) => {
      const top = `${TOP}include = packages/cart\n[importlinter:group:far]\nmodules = packages/core`;
      expect(await cart(forbid("db", name), { ".importlinter": top }).verdicts()).toEqual({
        "packages/cart:ban": false,
      });
    },
  );

  test("the baseline follows a folder that moves with its file, but not a copy", async () => {
    const project = cart(LAYERS);
    await project.check({ baseline: "update" });
    project.write({
      "packages/basket/.importlinter": LAYERS,
      ...sources({ "packages/basket/db/store": "packages/basket/ui/page", "packages/basket/ui/page": "" }),
    });
    expect(await project.verdicts({ contracts: ["layers"] })).toEqual({
      "packages/basket:layers": false,
      "packages/cart:layers": true,
    });
    project.remove("packages/cart");
    expect(await project.check()).toMatchObject({
      contracts: [{ kept: true, baselined: 1 }],
      warnings: [{ message: expect.stringContaining("packages/cart is now packages/basket") }],
    });
    await project.check({ baseline: "prune" });
    expect(project.read(".importlinter-baseline.json")).not.toContain("cart");
  });

  test("a wildcard, a group's paths and an exhaustive rule stay in the folder", async () => {
    const rules = contract(
      "rules",
      "type = dependencies\nexhaustive = true\nrules =\n {part}/* -> ui, ../core\n $pages -> ../core",
    );
    const project = cart(
      `[importlinter:group:pages]\npaths = ui/*.ts\n${forbid("**/store", "$pages")}${rules}`,
    );
    expect((await project.check()).contracts).toMatchObject([
      { violations: [{ file: "packages/cart/db/store.ts" }] },
      { kept: true },
    ]);
    const words = await describeProject(await project.session());
    expect(words).toContain("`packages/cart/**/store` may not import `$packages/cart:pages`");
    expect(words).toContain("the files in `packages/cart` whose path is `ui/*.ts`");
  });

  test("errors name the file, and a name from the top is a slip", async () => {
    const text = `[importlinter]\nexclude = db\ninclde = x\n${forbid("iu", "shared, $none")}`;
    expect(await cart(text).faults()).toEqual([
      expect.stringMatching(/^packages\/cart\/.importlinter:2: 'exclude' is about the whole run/),
      expect.stringMatching(/^packages\/cart\/.importlinter:3: Unknown option 'inclde'/),
      expect.stringMatching(/^packages\/cart\/.importlinter:7: .*'packages\/cart\/iu' does not exist/),
      expect.stringMatching(/:8: .*Did you mean '..\/..\/shared'/),
      expect.stringMatching(/:8: .*no group '\$none'/),
    ]);
    const { errors } = await cart(`${LAYERS}ignore_imports = ui/page -> db/store`).check();
    expect(errors).toMatchObject([{ file: "packages/cart/.importlinter", line: 7 }]);
  });

  test("its settings are defaults for its own contracts", async () => {
    const typeOnly = (team: string) => ({
      [`packages/${team}/db/store.ts`]: 'import type {} from "../ui/page";',
    });
    const project = cart(`[importlinter]\nexclude_type_checking_imports = yes\n${LAYERS}`, {
      ...both,
      ...typeOnly("cart"),
      ...typeOnly("core"),
    });
    expect(await project.verdicts()).toEqual({ "packages/cart:layers": true, "packages/core:layers": false });
  });

  test.each([
    ["layers", [false, true]],
    ["packages/cart:layers", [false, true]],
    [".:layers", [true, false]],
  ])("a comment with %s excuses one contract", async (id, expected) => {
    const project = cart(LAYERS, {
      ".importlinter": `${TOP}include = packages/*/.importlinter\n${forbid("packages/cart/db", "packages/cart/ui", "layers")}`,
      "packages/cart/db/store.ts": `import "../ui/page"; // import-linter-ignore ${id} -- why`,
    });
    expect(Object.values(await project.verdicts())).toEqual(expected);
  });

  test("two teams can each have a type of the same name", async () => {
    const text = `[importlinter]\ncontract_types = mine: ./rule.js\n${contract("a", "type = mine")}`;
    const rule = (word: string) => `import { Contract } from "import-linter";
      export default class extends Contract {
        check() { return { violations: [{ message: "${word} " + [...this.project.select("ui")] }] }; }
      }`;
    const project = cart(text, {
      "packages/core/.importlinter": text,
      "packages/cart/rule.js": rule("one"),
      "packages/core/rule.js": rule("two"),
    });
    expect((await project.check()).contracts.map(({ violations }) => violations[0].message)).toEqual([
      "one packages/cart/ui",
      "two packages/core/ui",
    ]);
  });

  test("a file that nothing includes gets a warning, unless it has roots or is left out", async () => {
    const warned = async (include: string, text: string) => {
      const project = cart(LAYERS, {
        ".importlinter": `${TOP}include = packages/cart${include}`,
        "packages/core/.importlinter": text,
      });
      return (await project.check()).warnings.map(({ file }) => file);
    };
    expect(await warned("", LAYERS)).toEqual(["packages/core/.importlinter"]);
    expect(await warned(", !packages/core/.importlinter", LAYERS)).toEqual([]);
    expect(await warned("", `[importlinter]\nroot_package = .\n${LAYERS}`)).toEqual([]);
  });

  test("a file with roots runs alone from its folder, and with the rest from the top", async () => {
    const project = cart(`[importlinter]\nroot_package = .\nexclude = old\n${LAYERS}`, both);
    expect(await project.verdicts({ cwd: "packages/cart" })).toEqual({ layers: false });
    expect(Object.keys(await project.verdicts())).toEqual(["packages/cart:layers", "packages/core:layers"]);
  });

  test("a pattern that matches nothing and a loop are errors", async () => {
    expect(await monorepo({}).faults()).toEqual([
      expect.stringMatching(/^.importlinter:3: include: .* matches no configuration/),
    ]);
    expect(await cart(`[importlinter]\ninclude = ../../.importlinter\n${LAYERS}`).faults()).toEqual([
      expect.stringMatching(/^packages\/cart\/.importlinter:2: include: .* loop/),
    ]);
    expect(await cart(LAYERS, { ".importlinter": `${TOP}include = **/.importlinter` }).faults()).toEqual([]);
  });

  test("a glob passes over the copies in what git ignores", async () => {
    const copy = { ".gitignore": "dist", "packages/cart/dist/.importlinter": LAYERS };
    const project = cart(LAYERS, { ".importlinter": `${TOP}include = **/.importlinter`, ...copy });
    expect((await project.check()).contracts).toMatchObject([{ id: "packages/cart:layers", name: "layers" }]);
  });

  test("sync edits each file, with names from its folder", async () => {
    const empty = contract("rules", "type = dependencies\nrules =");
    const project = cart(empty, { "packages/core/.importlinter": `# ours\n${empty}` });
    await syncRules(await project.session(), {});
    expect(project.read("packages/cart/.importlinter")).toContain("rules =\n    db -> ui\n    ui -> ../core");
    expect(project.read("packages/core/.importlinter")).toMatch(/^# ours\n[^]* db -> ui\n/);
    expect(Object.values(await project.verdicts())).toEqual([true, true]);
  });

  test("a workspace in memory sees a file come and change", async () => {
    const root = path.resolve("/project");
    const files = memoryFiles(root, {
      ...CODE,
      ".importlinter": `${TOP}include = packages/*/.importlinter`,
      ...both,
    });
    const workspace = new Workspace({ cwd: root, files, cache: false });
    const kept = async () => (await workspace.check()).report.contracts.map((each) => each.kept);
    expect(await kept()).toEqual([false]);
    const file = path.join(root, "packages/cart/.importlinter");
    expect(workspace.inputs().folders).toContain(path.dirname(file));
    for (const [text, expected] of [
      [LAYERS, false],
      [forbid("ui", "db"), true],
    ]) {
      files.set(file, text);
      workspace.update([file]);
      expect(await kept()).toEqual([expected, false]);
    }
  });
});

describe("extends", () => {
  const BAN = forbid("packages/cart/db", "packages/cart/ui");
  const extending = (specifier: string, files: Record<string, string>, own = "") =>
    monorepo({ ".importlinter": `${TOP}extends = ${specifier}\n${own}`, ...files });

  test.each([
    ["rules/base.ini", { "rules/base.ini": BAN }],
    ["@acme/core/base.ini", { "packages/core/base.ini": BAN }],
    [
      "kit",
      { "node_modules/kit/package.json": '{ "main": "index.js" }', "node_modules/kit/.importlinter": BAN },
    ],
    [
      "kit/strict",
      {
        "node_modules/kit/package.json": '{ "exports": { "./strict": "./a/b.ini" } }',
        "node_modules/kit/a/b.ini": BAN,
      },
    ],
    ["./a/one.toml", { "a/one.toml": '[tool.importlinter]\nextends = "../b/two.ini"', "b/two.ini": BAN }],
  ])("finds %s", async (specifier, files) => {
    expect(await extending(specifier, files).verdicts()).toEqual({ ban: false });
  });

  test("settings and options are overridden one by one, and the later base wins", async () => {
    const files = {
      "one.ini": `[importlinter]\nroot_package = gone\nbaseline = one.json\nexclude = shared/x\n${BAN}severity = error`,
      "two.json":
        '{ "importlinter": { "baseline": "known.json", "contracts": [{ "id": "ban", "severity": "warn" }] } }',
    };
    const project = extending("one.ini, two.json", files, "[importlinter:contract:ban]\nname = Ours");
    expect((await project.session()).settings).toMatchObject({
      root_package: [],
      baseline: "known.json",
      exclude: ["shared/x"],
    });
    expect((await project.check()).contracts).toMatchObject([
      { name: "Ours", severity: "warn", kept: false, place: { file: ".importlinter" } },
    ]);
  });

  test("each option is blamed in its own file", async () => {
    const project = extending(
      "base.ini",
      { "base.ini": forbid("packages/crat", "shared") },
      "[importlinter:contract:ban]\nseverity = loud",
    );
    expect((await project.faults()).map((line) => line.split(": ")[0]).sort()).toEqual([
      ".importlinter:5",
      "base.ini:4",
    ]);
    const exact = contract("a", "type = dependencies\nexact = true\nrules =\n shared -> packages/core");
    const { contracts } = await extending(
      "base.ini",
      { "base.ini": exact },
      "[importlinter:contract:a]\nseverity = warn",
    ).check();
    expect(contracts[0].violations).toMatchObject([{ file: "base.ini", line: 6 }]);
  });

  test("a slip in the id of an override is named", async () => {
    const project = extending(
      "base.ini",
      { "base.ini": BAN },
      "[importlinter:contract:bna]\nseverity = warn",
    );
    expect(await project.faults()).toContain(
      ".importlinter:4: There is no contract 'bna' to override. Did you mean 'ban'?",
    );
  });

  test("teams share one file, each with its own names, and sync leaves it alone", async () => {
    const own = "[importlinter]\nextends = ../../team.ini";
    const shared = LAYERS + contract("rules", "type = dependencies\nrules = db ->");
    const project = cart(own, { "packages/core/.importlinter": own, "team.ini": shared });
    expect(Object.values(await project.verdicts())).toEqual([false, false, false, false]);
    expect((await syncRules(await project.session(), {})).changes).toMatchObject([
      { isWritten: false, extendedBy: { file: "packages/cart/.importlinter", id: "rules" } },
      { isWritten: false },
    ]);
    expect(project.read("team.ini")).toBe(shared);
  });

  test("a package brings its own contract types", async () => {
    const project = extending(
      "kit",
      {
        "node_modules/kit/.importlinter": `[importlinter]\ncontract_types = theirs: ./rule.ts\n${contract("a", "type = theirs")}`,
        "node_modules/kit/rule.ts":
          'import { Contract } from "import-linter"; export default class extends Contract { check() { return { violations: [] }; } }',
        "rule.ts":
          'import { Contract } from "import-linter"; export default class extends Contract { check() { return { kept: false }; } }',
      },
      `contract_types = ours: ./rule.ts\n${contract("b", "type = ours")}`,
    );
    expect(await project.verdicts()).toEqual({ a: true, b: false });
  });

  test("a missing file, an empty one and a loop through a link are errors", async () => {
    expect(await extending("bsae.ini", { "base.ini": BAN }).faults()).toEqual([
      ".importlinter:3: extends: Cannot find a configuration at 'bsae.ini'. Did you mean 'base.ini'?",
    ]);
    expect(await extending("package.json", {}).faults()).toEqual([
      expect.stringContaining("package.json:1: It has no"),
    ]);
    const project = extending("base.ini", { "base.ini": "[importlinter]\nextends = again/base.ini" });
    fs.symlinkSync(".", path.join(project.root, "again"), "dir");
    expect(await project.faults()).toEqual([
      expect.stringMatching(/^base.ini:2: extends: .* loop: base.ini -> again\/base.ini/),
    ]);
  });
});

test("each team that links to one shared file has its contracts", async () => {
  const { root } = monorepo({ "layers.ini": LAYERS });
  for (const team of ["cart", "core"])
    fs.symlinkSync("../../layers.ini", path.join(root, "packages", team, ".importlinter"));
  const { report } = await checkProject({ cwd: path.join(root, "packages/core"), cache: false });
  expect(report.contracts.map(({ id }) => id)).toEqual(["packages/cart:layers", "packages/core:layers"]);
});

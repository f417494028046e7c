import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { UserError } from "../../src/base/diagnostic.js";
import { Layers } from "../../src/contracts/layers/layers.js";
import { Workspace } from "../../src/engine/workspace.js";
import { disk } from "../../src/fs/disk.js";
import { memoryFiles, Overlay } from "../../src/fs/overlay.js";
import { parseFile } from "../../src/scan/parse/parse-file.js";
import { createProject } from "../support/project.js";

vi.mock("../../src/scan/parse/parse-file.js", { spy: true });

const ROOT = path.resolve("/project");
const contract = (id: string, type: string, ...options: string[]) =>
  `[importlinter:contract:${id}]\nname = ${id}\ntype = ${type}\n${options.join("\n")}\n`;
const configuration = (settings: string, ...contracts: string[]) =>
  `[importlinter]\nroot_package = src\nunmatched_modules_alerting = warn\n${settings}\n${contracts.join("\n")}`;
const layers = (id: string, ...names: string[]) => contract(id, "layers", `layers = ${names.join(", ")}`);

/** All that a check says, or the faults that stop it. */
async function resultOf(workspace: Workspace, options = {}) {
  try {
    const { report, session } = await workspace.check(options);
    const contracts = report.contracts.map((each) => ({ ...each, milliseconds: 0 }));
    return { ...report, contracts, graphMilliseconds: 0, modules: session.scan.store.modules };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return error.problems;
  }
}

describe("after any changes, a workspace says what a fresh one does", () => {
  const FOLDERS = ["ui", "ui/parts", "core", "data", "util"];
  const SOURCES = FOLDERS.flatMap((folder) => ["index", "a", "b"].map((name) => `src/${folder}/${name}.ts`));
  const RULES = [
    layers("layers", "src/ui", "src/core", "src/data"),
    contract("apart", "independence", "modules = src/data, src/util", "exclude_type_checking_imports = true"),
    contract("banned", "forbidden", "source_modules = src/core", "forbidden_modules = pg/pool, src/util"),
    contract("guarded", "protected", "protected_modules = src/data", "allowed_importers = src/core"),
    contract("files", "acyclic", "modules = src"),
    contract("folders", "acyclic_siblings", "ancestors = src", "exclude_type_checking_imports = true"),
    contract("doors", "interface", "modules = src/*"),
    contract("listed", "dependencies", "rules = src/ui -> src/core"),
    contract("declared", "packages"),
    contract("named", "conventions", "modules = src/data", "class_names = *Store"),
    contract("used", "reachable", "modules = src", "entry_points = src/ui/index.ts"),
    contract("needed", "required", "source_modules = src/data", "required_modules = pg"),
  ];
  const CONFIGURATIONS = [
    configuration("", ...RULES),
    configuration("follow_reexports = true", ...RULES),
    configuration("exclude = src/util/b.ts", ...RULES.slice(0, 6)),
    configuration(
      "[importlinter:group:stores]\nclass_names = *Store",
      ...RULES.slice(0, 2),
      contract("stores", "protected", "protected_modules = $stores", "allowed_importers = src/core"),
    ),
    configuration("", layers("slip", "src/ui", "src/cor")),
  ];
  const SETTINGS = {
    ".importlinter": CONFIGURATIONS,
    "tsconfig.json": ["src", "src/ui"].map(
      (to) => `{ "compilerOptions": { "paths": { "@/*": ["./${to}/*"] } } }`,
    ),
    "package.json": ['{ "name": "shop" }', '{ "name": "shop", "dependencies": { "pg": "8" } }'],
    ".importlinter-baseline.json": ["src/data/a -> src/ui/a (src/ui)", "src/core/a -> src/ui"].map((key) =>
      JSON.stringify({ version: 1, entries: [{ contract: "layers", key }] }),
    ),
  };

  const source = fc.constantFrom(...SOURCES);
  const specifier = fc.oneof(
    { weight: 12, arbitrary: source.map((file) => file.replace(/^src/, "@").replace(/(\/index)?\.ts$/, "")) },
    { weight: 1, arbitrary: fc.constantFrom("pg", "pg/pool", "./gone", "./a", "../../outside") },
  );
  const statement = fc
    .tuple(specifier, fc.nat(9))
    .map(
      ([from, form]) =>
        [
          `import type { T } from "${from}";`,
          `export * from "${from}";`,
          `// import-linter-ignore\nimport "${from}";`,
          "",
          "export class UserStore {}\nexport const x = 1;",
          "export class Plain {}",
        ][form] ?? `import { x } from "${from}";`,
    );
  const text = fc.array(statement, { maxLength: 2 }).map((lines) => lines.join("\n"));
  const setting = fc.oneof(
    ...Object.entries(SETTINGS).map(([file, texts]) =>
      fc.record({ file: fc.constant(file), text: fc.constantFrom(...texts, ...texts, null) }),
    ),
  );
  const change = fc.oneof(
    { weight: 10, arbitrary: fc.record({ file: source, text }) },
    { weight: 6, arbitrary: fc.record({ file: source, prefix: statement }) },
    { weight: 1, arbitrary: fc.record({ file: source, text: fc.constant(null) }) },
    { weight: 1, arbitrary: fc.record({ file: source, movesTo: source }) },
    { weight: 2, arbitrary: setting },
  );
  const histories = [
    fc.array(text, { minLength: SOURCES.length, maxLength: SOURCES.length }),
    fc.array(fc.array(change, { minLength: 1, maxLength: 2 }), { minLength: 12, maxLength: 12 }),
  ] as const;
  const startWith = (texts: string[]) => ({
    ...Object.fromEntries(Object.entries(SETTINGS).map(([file, [first]]) => [file, first])),
    ...Object.fromEntries(SOURCES.map((file, index) => [file, texts[index]])),
    "outside.ts": "",
  });

  async function follow(root, files, write, steps) {
    const workspace = new Workspace({ cwd: root, files, cache: false });
    const read = (file: string) => files.read(path.join(root, file))?.toString() ?? null;
    for (const step of [[], ...steps]) {
      for (const { file, text, prefix, movesTo } of step) {
        const writes = movesTo
          ? { [file]: null, [movesTo]: read(file) }
          : { [file]: prefix === undefined ? text : `${prefix}\n${read(file) ?? ""}` };
        for (const [name, content] of Object.entries(writes)) write(path.join(root, name), content);
        workspace.update(Object.keys(writes).map((name) => path.join(root, name)));
      }
      expect(await resultOf(workspace)).toEqual(
        await resultOf(new Workspace({ cwd: root, files, cache: false })),
      );
    }
  }

  test("in memory", async () => {
    await fc.assert(
      fc.asyncProperty(...histories, async (texts, steps) => {
        const files = memoryFiles(ROOT, startWith(texts));
        await follow(ROOT, files, (file, content) => files.set(file, content), steps);
      }),
      { seed: 12, numRuns: Number(process.env.PROPERTY_RUNS ?? 25) },
    );
  });

  test("on disk", async () => {
    const write = (file: string, content: string | null) =>
      content === null ? fs.rmSync(file, { force: true }) : fs.writeFileSync(file, content);
    await fc.assert(
      fc.asyncProperty(...histories, (texts, steps) =>
        follow(createProject(startWith(texts)).root, disk, write, steps),
      ),
      { seed: 13, numRuns: 6 },
    );
  });
});

const SHOP = {
  ".importlinter": configuration(
    "",
    layers("shop", "src/api", "src/data"),
    layers("admin", "src/pages", "src/forms"),
  ),
  "src/api/request.ts": 'import "../data/orders";',
  "src/data/orders.ts": "",
  "src/pages/home.ts": 'import "../forms/login";',
  "src/forms/login.ts": "",
};
const verdictsOf = async (workspace: Workspace) =>
  (await workspace.check()).report.contracts.map(({ kept }) => kept);

describe("it pays for what changed", () => {
  async function opened() {
    const files = memoryFiles(ROOT, SHOP);
    const workspace = new Workspace({ cwd: ROOT, files, cache: false });
    const { session } = await workspace.check();
    vi.mocked(parseFile).mockClear();
    const check = vi.spyOn(Layers.prototype, "check").mockClear();
    return {
      workspace,
      files,
      before: session.scan.store,
      parsed: () => vi.mocked(parseFile).mock.calls.map(([file]) => file),
      checked: () => check.mock.contexts.map(({ id }) => id),
      type(file: string, text: string) {
        files.set(path.join(ROOT, file), text);
        workspace.update([path.join(ROOT, file)]);
      },
    };
  }

  test("a new import parses its file, keeps every id, and runs the contracts that it can break", async () => {
    const { workspace, type, parsed, checked, before } = await opened();
    type("src/data/orders.ts", 'import "../api/request";');
    expect(await verdictsOf(workspace)).toEqual([false, true]);
    expect([parsed(), checked()]).toEqual([["src/data/orders.ts"], ["shop"]]);
    expect((await workspace.session()).scan.store.ids).toBe(before.ids);
  });

  test("an edit below the imports runs no contract", async () => {
    const { workspace, type, checked } = await opened();
    type("src/api/request.ts", 'import "../data/orders";\nconst half =');
    expect([await verdictsOf(workspace), checked()]).toEqual([[true, true], []]);
  });

  test("a new file, or a look at everything, parses nothing that is known", async () => {
    const { workspace, type, parsed } = await opened();
    type("src/forms/new/field.ts", 'import "../../pages/home";');
    expect(await verdictsOf(workspace)).toEqual([true, false]);
    workspace.update();
    await workspace.check();
    expect(parsed()).toEqual(["src/forms/new/field.ts"]);
  });

  test("a fork parses what differs, and leaves its origin as it was", async () => {
    const { workspace, files, parsed } = await opened();
    const other = new Overlay(files).set(path.join(ROOT, "src/data/orders.ts"), 'import "../api/request";');
    expect(await verdictsOf(workspace.fork({ files: other }))).toEqual([false, true]);
    expect([await verdictsOf(workspace), parsed()]).toEqual([[true, true], ["src/data/orders.ts"]]);
  });
});

describe("on disk", () => {
  test("its inputs have what it looked for in vain, and what lies behind a link", async () => {
    const project = createProject({
      ...SHOP,
      "tsconfig.json": '{ "extends": "./config/base.json" }',
      "vendor/mail/send.ts": "",
    });
    const at = (name: string) => path.join(project.root, name);
    project.write({ ".importlinter": SHOP[".importlinter"].replace("= src\n", "= src, mail\n") });
    fs.symlinkSync("vendor/mail", at("mail"));
    const workspace = new Workspace({ cwd: project.root, cache: false });
    await workspace.check();
    const { files, folders } = workspace.inputs();
    const wanted = [
      ".importlinter",
      ".importlinter-baseline.json",
      "src/api/request.ts",
      "vendor/mail/send.ts",
    ];
    expect([...files]).toEqual(expect.arrayContaining(wanted.map(at)));
    expect([...folders]).toEqual(expect.arrayContaining(["src/api", "config", "vendor/mail"].map(at)));

    project.write({ "vendor/mail/send.ts": 'import "left-pad";' });
    workspace.update([at("vendor/mail/send.ts")]);
    expect((await workspace.session()).scan.store.ids.has("left-pad")).toBe(true);
  });

  test("a file that vanishes between the listing and the reading is no fault", async () => {
    const project = createProject({ ...SHOP, "src/data/draft.ts": "" });
    const files = {
      ...disk,
      read(file: string, limit: number) {
        if (file.endsWith("draft.ts")) fs.rmSync(file);
        return disk.read(file, limit);
      },
    };
    const { report } = await new Workspace({ cwd: project.root, files, cache: false }).check();
    expect([report.files, report.errors]).toEqual([4, []]);
  });
});

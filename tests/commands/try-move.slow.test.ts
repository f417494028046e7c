import path from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { renderTriedMove } from "../../src/commands/move/render.js";
import { tryMove } from "../../src/commands/move/try-move.js";
import { coloursFor } from "../../src/formats/terminal.js";
import { configuration, projectWith as checkedProject, sources } from "../support/check.js";
import { createProject } from "../support/project.js";

const LAYERS = "type = layers\nlayers = src/api, src/data";
const FILES = {
  "tsconfig.json":
    '{ "compilerOptions": { "paths": { "@/*": ["./src/*"], "@users": ["./src/data/users.ts"] } } }',
  ...sources({
    "src/api/request": "",
    "src/api/login": "src/data/users",
    "src/data/orders": "src/api/request",
    "src/data/users": "src/data/db/index",
    "src/data/db/index": "./schema.json",
  }),
  "src/data/db/schema.json": "{}",
};

function projectWith(files = {}, contract = LAYERS) {
  const project = createProject({ ...configuration(contract), ...FILES, ...files });
  const move = (from: string, to: string, cwd = ".") =>
    tryMove({ cwd: path.join(project.root, cwd), cache: false }, from, to);
  return {
    ...project,
    move,
    async keys(...args: [string, string]) {
      const { broken, mended, faults } = await move(...args);
      return [broken.map(({ key }) => key), mended.map(({ key }) => key), faults];
    },
  };
}

test("says what a move mends, and leaves the files alone", async () => {
  const project = projectWith();
  const tried = await project.move("orders.ts", "../api", "src/data");
  expect(renderTriedMove(tried, { colours: coloursFor(false), verbose: false })).toMatchInlineSnapshot(`
    "Moving src/data/orders.ts to src/api/orders.ts would cause no violation and mend 1.
    1 import would need another specifier.

    It would mend: X
    ----------------

    src/data is not allowed to import src/api:

    - src/data/orders -> src/api/request (l.1)
        src/data/orders.ts:1:1
    "
  `);
  expect(project.read("src/data/orders.ts")).toBe(FILES["src/data/orders.ts"]);
});

test.each([
  'import "./users";',
  'import "./users.js";',
  '\ufeff// é😀\r\nimport "@/data/users"; import "./db";',
  'import type { T } from "@users";',
  "const a = await import(`./users`);",
  'const a = require("../data/users.ts?raw");',
])("follows an importer that says %j", async (text) => {
  const project = projectWith({ "src/data/report.ts": text });
  expect(await project.keys("src/data/users.ts", "src/api/")).toEqual([
    ["src/data/report -> src/api/users (src/api)"],
    [],
    [],
  ]);
});

test("a violation that only gets another name is neither broken nor mended", async () => {
  const project = projectWith();
  for (const [from, to] of [
    ["src/data/orders", "src/data/deep/purchases"],
    ["src/api/request.ts", "src/api/index.ts"],
  ])
    expect(await project.keys(from, to)).toEqual([[], [], []]);
});

test("a folder takes its assets and inner imports along", async () => {
  const tried = await projectWith().move("src/data/db", "src/api/storage");
  expect(tried).toMatchObject({
    rewrites: 1,
    broken: [{ key: "src/data/users -> src/api/storage (src/api)" }],
  });
});

test("an alias stays an alias where it can", async () => {
  const contract = "type = forbidden\nsource_modules = src/ui\nforbidden_specifiers = ../**";
  const project = projectWith({ "src/ui/page.ts": 'import "@/data/users";' }, contract);
  expect(await project.keys("src/data/users.ts", "src/people/all.ts")).toEqual([[], [], []]);
});

test("what the configuration names, or would no longer scan, is not called mended", async () => {
  const project = projectWith();
  expect(await project.keys("src/data", "src/store")).toMatchObject([[], [], [{ file: ".importlinter" }]]);
  expect(await project.move("src/data/orders.ts", "scripts/")).toMatchObject({
    mended: [],
    unscanned: ["scripts/orders.ts"],
  });
});

test.each([
  ["src/data/order.ts", "src/api", "Did you mean 'src/data/orders.ts'?"],
  ["src/data/orders.ts", "src/api/login.ts", "src/api/login.ts: It is there already"],
  ["src/data/orders.ts", "src/api/login.ts/a.ts", "src/api/login.ts: It is there already"],
  ["src/data", "src/data/db", "cannot move into itself"],
  ["tsconfig.json", "src", "Nothing in it is scanned"],
])("refuses %s to %s", async (from, to, message) => {
  await expect(projectWith().move(from, to)).rejects.toThrow(message);
});

test("it breaks and mends what the same move does when it is made", async () => {
  const folder = fc.constantFrom("api", "data", "data/deep", "util");
  const file = fc.record({ folder, imports: fc.uniqueArray(fc.nat(4), { maxLength: 2 }) });
  const contract = "type = forbidden\nsource_modules = src/data\nforbidden_modules = src/api";
  const property = fc.asyncProperty(
    fc.array(file, { minLength: 5, maxLength: 5 }),
    folder,
    async (files, target) => {
      const [from, to] = [`src/${files[0].folder}/f0`, `src/${target}/moved`];
      const stateWith = async (first: string) => {
        const nameOf = (index: number) => (index === 0 ? first : `src/${files[index].folder}/f${index}`);
        const modules = Object.fromEntries(
          files.map(({ imports }, index) => [nameOf(index), imports.map(nameOf).join(" ")]),
        );
        const project = checkedProject(contract, { "src/api/z": "", "src/data/z": "", ...modules });
        const { violations } = (await project.check()).contracts[0];
        return { root: project.root, keys: violations.map(({ key }) => key.replaceAll(from, to)) };
      };
      const [before, after] = [await stateWith(from), await stateWith(to)];
      const { broken, mended } = await tryMove({ cwd: before.root, cache: false }, from, to);
      expect([broken, mended].map((some) => some.map(({ key }) => key.replaceAll(from, to)).sort())).toEqual([
        after.keys.filter((key) => !before.keys.includes(key)).sort(),
        before.keys.filter((key) => !after.keys.includes(key)).sort(),
      ]);
    },
  );
  await fc.assert(property, { seed: 14, numRuns: 50 });
}, 30_000);

test("the folder that one stands in can be moved", async () => {
  expect(await projectWith().move(".", "../store", "src/data/db")).toMatchObject({
    to: "src/data/store",
    faults: [],
  });
});

test("an empty argument, as from a variable that is not set, is not the current folder", async () => {
  await expect(projectWith().move("src/data/users.ts", "")).rejects.toThrow("neither may be empty");
});

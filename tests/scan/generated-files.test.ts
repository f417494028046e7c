import { expect, test } from "vitest";
import { checkProject } from "../../src/engine/workspace.js";
import { memoryFiles } from "../../src/fs/overlay.js";
import { configuration } from "../support/check.js";
import { importing } from "./support.js";

async function check(files: Record<string, string>, settings = "") {
  const rule = configuration(
    "type = forbidden\nsource_modules = src/app\nforbidden_modules = src/db",
    `root_package = src\n${settings}`,
  );
  const all = { ...rule, "src/db/pool.ts": "", ...files };
  const { report } = await checkProject({ cwd: "/repo", cache: false, files: memoryFiles("/repo", all) });
  return {
    imported: report.contracts[0].violations.map(({ imports }) => imports[0].imported),
    warnings: report.warnings.map(({ message }) => message),
  };
}

const FRESH_CLONE = {
  ".gitignore": "/src/db/client\nversion.ts\n",
  "src/app.ts": importing("./db/client", "./version.js", "./addon.darwin.node", "./routes.gen", "./tpyo"),
};

test("missing generated and native files get one warning, and a slip its own", async () => {
  expect((await check(FRESH_CLONE)).warnings).toEqual([
    'Cannot resolve "./tpyo", so it is not checked.',
    expect.stringMatching(
      /^Cannot resolve ".\/db\/client".*version.js", ".*node", ".*gen"\. .*under exclude/,
    ),
  ]);
});

test("a missing file that exclude names gets no warning, and its import is checked", async () => {
  expect(await check(FRESH_CLONE, "exclude = src/db/client, version.ts, *.node, **/*.gen.ts")).toEqual({
    imported: ["src/db/client"],
    warnings: ['Cannot resolve "./tpyo", so it is not checked.'],
  });
});

test("exclude finds a missing file behind an alias or a workspace's name", async () => {
  const files = {
    "package.json": '{ "workspaces": ["src/db"] }',
    "src/db/package.json": '{ "name": "db", "exports": { "./client": "./made/client.js" } }',
    "src/app.ts": importing("db/client", "@/db/made/types"),
  };
  expect(await check(files, "aliases = @/* -> src/*\nexclude = src/db/made")).toEqual({
    imported: ["src/db/made/client", "src/db/made/types"],
    warnings: [],
  });
});

test.each(["*.js", "**/index.ts"])("exclude = %s hides no misspelt import", async (item) => {
  const { warnings } = await check({ "src/app.ts": importing("./tpyo", "./tpyo.js") }, `exclude = ${item}`);
  expect(warnings).toHaveLength(2);
});

test("a base that many packages lack is told once", async () => {
  const files = ["a", "b", "app"].flatMap((name) => [
    [`src/${name}/tsconfig.json`, '{ "extends": "@acme/base" }'],
    [`src/${name}/index.ts`, ""],
  ]);
  expect((await check(Object.fromEntries(files))).warnings).toEqual([
    expect.stringMatching(/'@acme\/base' was not found.*in 2 other files/),
  ]);
});

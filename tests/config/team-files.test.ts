import { expect, test } from "vitest";
import { loadConfiguration } from "../../src/config/load.js";
import { checkProject } from "../../src/engine/workspace.js";
import { memoryFiles } from "../../src/fs/overlay.js";

const TOP = "[importlinter]\nroot_packages = packages/*\ninclude = packages/*/.importlinter\n";
const team = (settings: string, from = "store", to = "ui") =>
  `[importlinter]\n${settings}\n[importlinter:contract:a]\nname = A\ntype = forbidden\nsource_modules = ${from}\nforbidden_modules = ${to}\n`;

async function check(files: Record<string, string>, cwd = "/repo") {
  const all = { ".importlinter": TOP, "packages/cart/src/ui/view.ts": "", ...files };
  const { report } = await checkProject({ cwd, cache: false, files: memoryFiles("/repo", all) });
  const violations = report.contracts.flatMap((contract) => contract.violations);
  return { imported: violations.map(({ imports }) => imports[0].imported), warnings: report.warnings };
}

test.each(["root_package = src\n", ""])(
  "a team's aliases apply in its folder alone, with %j",
  async (roots) => {
    const { imported, warnings } = await check({
      "packages/cart/.importlinter": team(`${roots}aliases = ~ui/* -> src/ui/*, db -> pg`, "store", "ui, pg"),
      "packages/cart/package.json": '{ "dependencies": { "pg": "8" } }',
      "packages/cart/src/store/state.ts": 'import "~ui/view"; import "db";',
      "packages/other/a.ts": 'import "~ui/view";',
    });
    expect(imported).toEqual(["packages/cart/src/ui/view", "pg"]);
    expect(warnings).toMatchObject([{ code: "unresolved-import", file: "packages/other/a.ts" }]);
  },
);

test.each(["ui", "src/ui", "packages/cart/src/ui", "/packages/cart/src/ui", "packages.cart.src.ui", "u*"])(
  "%s means the same when a team's file runs alone",
  async (name) => {
    const files = {
      "packages/cart/.importlinter": team("root_package = src", "store", name),
      "packages/cart/src/store/state.ts": 'import "../ui/view";',
    };
    expect((await check(files)).imported).toEqual(["packages/cart/src/ui/view"]);
    expect((await check(files, "/repo/packages/cart")).imported).toEqual(["src/ui/view"]);
  },
);

test("a broken configuration further up does not stop one that has roots", async () => {
  const files = {
    ".importlinter": "[importlinter]\nextends = ./gone.ini",
    "packages/cart/.importlinter": team("root_package = src", "src/store", "src/ui"),
    "packages/cart/src/store/state.ts": 'import "../ui/view";',
  };
  expect((await check(files, "/repo/packages/cart")).imported).toEqual(["src/ui/view"]);
});

test("a base that many files share is read once", () => {
  const levels = Array.from({ length: 40 }, (_, level) =>
    ["a", "b"].map((name) => [
      `${name}${level}.ini`,
      `[importlinter]\ncontract_types = t: ./t.js\n${level < 39 ? `extends = a${level + 1}.ini, b${level + 1}.ini` : "oops"}`,
    ]),
  );
  const files = memoryFiles("/repo", Object.fromEntries(levels.flat()));
  const { sources, problems, session } = loadConfiguration("a0.ini", "/repo", files);
  expect(sources).toHaveLength(79);
  expect(problems).toHaveLength(2);
  expect(session.options.get("contract_types").overrides).toHaveLength(78);
});

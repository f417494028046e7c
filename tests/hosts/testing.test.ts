import fs from "node:fs";
import { expect, it, vi } from "vitest";
import * as testing from "../../src/testing.js";
import { sources } from "../support/check.js";
import { createProject } from "../support/project.js";

async function open(more = {}) {
  const modules = { "src/ui/page": "src/logic react", "src/logic": "src/db zod pg", "src/db": "pg node:fs" };
  const { root } = createProject({ ...sources(modules), ...more });
  return { root, app: await testing.project({ cwd: root, rootPackages: ["src"] }) };
}

it("exports what is documented, and leaves nothing behind without a configuration", async () => {
  expect(Object.keys(testing)).toEqual(["project", "checkContract"]);
  expect(fs.readdirSync((await open()).root)).toEqual(["src"]);
});

it("throws the report's text at once, for indirect imports too", async () => {
  const { app } = await open();
  app.modules("src/db").shouldNotImport("src/ui", ["axios"]);
  app.modules("src/ui").shouldNotBeImportedBy("src/db");
  expect(() => app.modules("src/ui").shouldNotImport("src/db")).toThrow(
    "src/ui should not import src/db BROKEN\n\nsrc/ui is not allowed to import src/db:\n\n- src/ui/page -> src/logic (l.1)\n    src/ui/page.ts:1:1\n  src/logic -> src/db (l.1)",
  );
  expect(() => app.modules("src/db").shouldNotBeImportedBy("src/ui")).toThrow("src/logic -> src/db");
});

it("checks packages in shouldOnlyImport once one is listed", async () => {
  const { app } = await open();
  app.modules("src/db").shouldOnlyImport();
  app.modules("src/db").shouldOnlyImport("pg");
  app.modules("src/*", "!src/ui").shouldOnlyImport("src/db");
  expect(() => app.modules("src/logic").shouldOnlyImport()).toThrow("src/logic -> src/db");
  expect(() => app.modules("src/logic").shouldOnlyImport("src/db", "zod")).toThrow("src/logic -> pg");
});

it("requires a direct import of each module in shouldImport", async () => {
  const { app } = await open();
  app.modules("src/logic").shouldImport("src/db", "zod");
  expect(() => app.modules("src/*").shouldImport("pg")).toThrow(/BROKEN\n\n- src\/ui does not import pg$/);
  expect(() => app.modules("src/db").shouldImport("axios")).toThrow("does not import axios");
});

it("protects modules and packages, and finds cycles", async () => {
  const { app } = await open({ "src/ui/a.ts": 'import "./b";', "src/ui/b.ts": 'import "./a";' });
  app.modules("src/db").shouldOnlyBeImportedBy("src/logic");
  app.modules("src", "!src/ui").shouldBeAcyclic();
  expect(() => app.modules("pg").shouldOnlyBeImportedBy("src/db")).toThrow("src/logic -> pg");
  expect(() => app.modules("src").shouldBeAcyclic()).toThrow("a knot of 2 files");
});

it("throws on a slip or an empty selection, whatever the alerting says", async () => {
  const { app } = await open({
    ".importlinter": "[importlinter]\nroot_package = src\nunmatched_modules_alerting = none",
  });
  expect(() => app.modules("src/logik")).toThrow("Did you mean 'src/logic'?");
  expect(() => app.modules("src/ui", "!src/ui")).toThrow("selects nothing");
  expect(() => app.modules()).toThrow("selects nothing");
  expect(() => app.modules("src/db").shouldNotImport("src/logik")).toThrow("Did you mean 'src/logic'?");
  expect(() => app.modules("src/db").shouldOnlyImport("src/logik")).toThrow("Did you mean 'src/logic'?");
  expect(() => app.modules("src/db").shouldNotImport()).toThrow("needs at least one module");
  expect(() => app.modules("src").shouldNotImport("src/db")).toThrow("never checked");
});

it("honours a configuration's settings and groups, and ignore comments", async () => {
  const { app } = await open({
    ".importlinter":
      "[importlinter]\nroot_package = src\nexclude_type_checking_imports = true\n[importlinter:group:ui]\nmodules = src/ui",
    "src/db.ts": 'import type { P } from "./ui/page";\nimport "./ui/page"; // import-linter-ignore',
  });
  app.modules("src/db").shouldNotImport("$ui");
  expect(() => app.modules("$ui").shouldNotImport("src/db")).toThrow("BROKEN");
});

it("warns of an import that it could not check", async () => {
  const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  await open({ "src/db.ts": 'import "./gone";' });
  expect(warn.mock.calls[0][0]).toContain('src/db.ts:1: Cannot resolve "./gone"');
  warn.mockRestore();
});

class Idle {
  check = () => ({ kept: true });
}

it.each([
  [[Idle], "needs files"],
  [[undefined, { files: { "src/a.ts": "" } }], "needs a contract class"],
  [[Idle, { files: { src: { "a.ts": "" } } }], "the text of 'src'"],
])("checkContract says what is wrong with the arguments %j", async (args, message) => {
  await expect(testing.checkContract(...args)).rejects.toThrow(message);
});

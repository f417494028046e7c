import { expect, test } from "vitest";
import { formatReport } from "../../src/commands/lint/format-report.js";
import { checkProject } from "../../src/engine/workspace.js";
import { lintImports } from "../../src/hosts/library.js";
import { projectWith } from "../support/check.js";

const RULE = "type = forbidden\nsource_modules = src/a\nforbidden_modules = src/b";
const broken = (more: string) => projectWith(`${RULE}\n${more}`, { "src/a": "src/b", "src/b": "" });

test.each([
  ["github", "::warning file=src/a.ts", "::error file=src/a.ts"],
  ["gitlab", '"severity": "minor"', '"severity": "major"'],
  ["sarif", '"level": "warning"', '"level": "error"'],
  ["json", '"severity": "warn"', '"severity": "error"'],
  ["junit", "<system-err>src/a.ts:1", "<failure"],
  ["junit", 'failures="0"', 'failures="1"'],
])("%s has its own warning", async (format, warning, error) => {
  const render = async (more: string) =>
    formatReport(await checkProject({ cwd: broken(more).root, cache: false }), format);
  const [lenient, strict] = [await render("severity = warn"), await render("")];
  expect([lenient.includes(warning), lenient.includes(error)]).toEqual([true, false]);
  expect([strict.includes(warning), strict.includes(error)]).toEqual([false, true]);
});

test("the run passes, and says what is broken", async () => {
  const project = broken("severity = Warn  # for now");
  const { status, stdout } = project.lintImports(["--quiet"]);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^X BROKEN \(warn\)\n[^]*src\/a -> src\/b/);
  expect(await project.text()).toContain("Contracts: 0 kept, 1 broken (1 with severity warn).");
  expect(await lintImports({ cwd: project.root })).toMatchObject({
    broken: 1,
    contracts: [{ kept: false, severity: "warn" }],
  });
});

test("an unknown severity is an error", async () => {
  await expect(broken("severity = wran").check()).rejects.toThrow(/:8: severity: .*Did you mean 'warn'/);
});

test("a default that is meant for a custom contract leaves the others as they were", async () => {
  expect((await broken("[DEFAULT]\nseverity = high").check()).contracts[0].severity).toBe("error");
});

test("a custom class keeps a severity field of its own", async () => {
  const project = projectWith(
    "type = mine\nseverity = warn",
    { "src/a": "" },
    "root_package = src\ncontract_types = mine: ./rule.js#Rule",
  );
  project.write({
    "rule.js": `import { Contract, fields } from "import-linter";
      export class Rule extends Contract {
        static fields = { severity: fields.enum(["warn", "page-someone"]) };
        check() { return { violations: [{ message: "got " + this.options.severity }] }; }
      }`,
  });
  expect((await project.check()).contracts).toMatchObject([
    { severity: "error", violations: [{ message: "got warn" }] },
  ]);
});

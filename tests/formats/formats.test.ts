import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import Ajv from "ajv";
import AjvDraft04 from "ajv-draft-04";
import addFormats from "ajv-formats";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { checkProject } from "../../src/engine/workspace.js";
import { formatReport } from "../../src/commands/lint/format-report.js";
import { FORMATS } from "../../src/formats/formats.js";
import { createProject } from "../support/project.js";

const require = createRequire(import.meta.url);
const NAME = '<b>Layers</b> & "tiers": 100%, {0} [a](b)';

const configuration = (more = "", name = NAME) => `[importlinter]
root_package = src

[importlinter:contract:layers]
name = ${name}
type = layers
layers =
    src/high
    src/low
broken_contract_guidance = Pass it in.
${more}`;

const shop = (more = {}) =>
  createProject({
    ".git/HEAD": "",
    "web/.importlinter": configuration(),
    "web/src/high.ts": "",
    "web/src/util.ts": 'import "./high";',
    "web/src/low/[id] é,#.ts": '\nimport "../util";',
    ...more,
  });

const troubled = () =>
  shop({
    "web/.importlinter": `${configuration("ignore_imports = src/high -> src/util")}
[importlinter:contract:own]
name = Own
type = own

[importlinter:contract:fine]
name = Fine
type = acyclic
modules = src
`.replace("\n", "\ncontract_types = own: ./own.mjs\n"),
    "web/own.mjs": `import { Contract } from "import-linter";
      export default class extends Contract {
        check() { return { kept: false, metadata: {}, warnings: ["Mind the gap"] }; }
        renderBrokenContract(check, output) { output.print("Too ]]> tangled \\u001b[31m\\ud800"); }
      }`,
    "web/src/high.ts": '\n\nimport "./gone";',
  });

async function render(project, format, options = {}) {
  const cwd = path.join(project.root, options.cwd ?? "web");
  return formatReport(await checkProject({ cache: false, ...options, cwd }), format);
}

const parsed = async (...args) => JSON.parse(await render(...args));

function validator(schema, Draft = Ajv) {
  const ajv = addFormats(new Draft({ strict: false, unicodeRegExp: false }));
  const validate = ajv.compile(schema);
  return (value) => (validate(value) ? [] : validate.errors);
}

test("JSON follows the package's schema", async () => {
  const faultsOf = validator(require("../../schemas/report.schema.json"));
  const report = await parsed(troubled(), "json");
  expect(faultsOf(report)).toEqual([]);
  expect(faultsOf({ ...report, kept: true })).not.toEqual([]);
  expect(report.contracts[0].violations[0].file).toBe("src/low/[id] é,#.ts");
});

test.each(["json", "github", "gitlab", "sarif", "junit"])(
  "%s holds errors, warnings and what a contract printed, with no raw control character",
  async (format) => {
    const output = await render(troubled(), format);
    for (const text of ["No matches for ignored import", "./gone", "Mind the gap", "tangled"])
      expect(output).toContain(text);
    expect(output).not.toContain("\u001b");
  },
);

describe("github", () => {
  test("escapes properties and data, and carries the chain and the guidance", async () => {
    expect(await render(shop(), "github")).toBe(
      '::error file=web/src/low/[id] é%2C#.ts,line=2,col=1,title=<b>Layers</b> & "tiers"%3A 100%25%2C {0} [a](b)::' +
        "src/low is not allowed to import src/high%0A" +
        "  src/low/[id] é,# -> src/util (web/src/low/[id] é,#.ts:2)%0A" +
        "  src/util -> src/high (web/src/util.ts:1)%0A%0APass it in.\n",
    );
  });

  test.each([".", "web/src"])("places errors and warnings when run from %s", async (cwd) => {
    const project = troubled();
    const config = path.join(project.root, "web/.importlinter");
    const output = await render(project, "github", { cwd, config });
    expect(output).toMatch(/^::error file=web\/.importlinter,line=12,title=Import Linter::No matches/);
    expect(output).toContain("::warning file=web/src/high.ts,line=3,");
  });

  test("keeps the guidance of a long chain", async () => {
    const links = Array.from({ length: 40 }, (_, n) => [`web/src/m${n}.ts`, `import "./m${n + 1}";`]);
    const ends = { "web/src/util.ts": 'import "./m0";', "web/src/m40.ts": 'import "./high";' };
    const output = await render(shop({ ...Object.fromEntries(links), ...ends }), "github");
    expect(output).toMatch(/\(23 more imports\).*src\/m40 -> src\/high.*Pass it in/);
  });

  test("follows the text report in GitHub Actions, where a name cannot forge a command", () => {
    const project = shop({
      "web/.importlinter": configuration("    ##[error]forged", "::add-mask::x"),
      "web/src/high.ts": 'import "./##[error]forged";',
    });
    const { status, stdout, stderr } = project.lintImports([], {
      cwd: "web",
      env: { GITHUB_ACTIONS: "true" },
    });
    const commands = `${stdout}${stderr}`.split("\n").filter((line) => /^\s*::|##\[/.test(line));
    expect(status).toBe(1);
    expect(stdout).toContain("add-mask::x BROKEN");
    expect(commands.map((line) => line.split(" ")[0])).toEqual(["::error", "::warning"]);
  });

  test("is not added to another format on standard output", () => {
    const { stdout } = shop().lintImports(["--format", "json"], {
      cwd: "web",
      env: { GITHUB_ACTIONS: "true" },
    });
    expect(JSON.parse(stdout).broken).toBe(1);
  });
});

describe("sarif", () => {
  test("follows the published schema", async () => {
    const faultsOf = validator(
      require("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json"),
      AjvDraft04,
    );
    const log = await parsed(troubled(), "sarif");
    expect(faultsOf(log)).toEqual([]);
    expect(faultsOf({ ...log, version: "2" })).not.toEqual([]);
    expect(log.runs[0].invocations[0].executionSuccessful).toBe(true);
    expect(log.runs[0].results.map(({ ruleId, ruleIndex }) => [ruleId, ruleIndex])).toEqual([
      ["layers", 0],
      ["own", 1],
    ]);
  });

  test("has the chain as a code flow, with encoded URIs and escaped messages", async () => {
    const [run] = (await parsed(shop(), "sarif")).runs;
    const steps = run.results[0].codeFlows[0].threadFlows[0].locations;
    expect(steps.map(({ location }) => location.physicalLocation.artifactLocation.uri)).toEqual([
      "web/src/low/%5Bid%5D%20%C3%A9%2C%23.ts",
      "web/src/util.ts",
    ]);
    expect(run.tool.driver.rules[0].shortDescription.text).toContain("{{0}} \\[a\\](b)");
  });

  test("has imports that form no chain as related locations", async () => {
    const project = createProject({
      ".importlinter":
        "[importlinter]\nroot_package = src\n[importlinter:contract:c]\nname = C\ntype = acyclic_siblings\nancestors = src",
      ".importlinter-baseline.json": '{ "version": 1, "entries": [] }',
      "src/a/one.ts": 'import "../b";',
      "src/a/two.ts": 'import "../b";',
      "src/b.ts": 'import "./a/one";',
    });
    const { results } = (await parsed(project, "sarif", { cwd: "." })).runs[0];
    expect(results.map((result) => [result.relatedLocations?.length, result.codeFlows?.length])).toEqual([
      [2, undefined],
      [undefined, 1],
    ]);
  });
});

test.each([
  ["sarif", (log) => log.runs[0].results.map((result) => result.partialFingerprints["importLinter/v1"])],
  ["gitlab", (issues) => issues.map((issue) => issue.fingerprint)],
])("%s fingerprints are distinct, and survive moved lines and a new name", async (format, fingerprintsOf) => {
  const twice = 'import "../high";\nimport "../high";\n';
  const project = shop({ "web/src/low/twice.ts": twice });
  const before = fingerprintsOf(await parsed(project, format));
  project.write({
    "web/src/low/twice.ts": `\n\n${twice}`,
    "web/.importlinter": `\n${configuration("", "New")}`,
  });
  expect(new Set(before).size).toBe(3);
  expect(fingerprintsOf(await parsed(project, format))).toEqual(before);
});

test("gitlab gives each issue a place, a severity and its own fingerprint", async () => {
  const project = troubled();
  project.write({ "web/src/high.ts": 'import "./gone";\nimport "./gone";' });
  const issues = await parsed(project, "gitlab");
  expect(
    issues.map(({ severity, location }) => `${severity} ${location.path}:${location.lines.begin}`),
  ).toEqual([
    "major web/src/low/[id] é,#.ts:2",
    "major web/.importlinter:13",
    "critical web/.importlinter:12",
    "info web/.importlinter:13",
    "info web/src/high.ts:1",
    "info web/src/high.ts:2",
  ]);
  expect(new Set(issues.map(({ fingerprint }) => fingerprint)).size).toBe(6);
});

test("junit has a test for each contract, and names stay text", async () => {
  const xml = await render(troubled(), "junit");
  expect(xml).toContain('tests="4" failures="2" errors="1"');
  expect(xml.match(/(?<=<)\w+/g).join(" ")).toBe(
    "testsuites testsuite testcase failure testcase failure system testcase testcase error system",
  );
  expect(xml).toContain('name="&#60;b&#62;Layers&#60;/b&#62; &#38; &#34;tiers&#34;');
  expect(xml).not.toMatch(/\]\]>|\p{Surrogate}/u);
});

describe("paths", () => {
  const pathIn = async (project, options) => (await parsed(project, "gitlab", options))[0].location.path;
  const FILE = "src/low/[id] é,#.ts";

  test("start at a worktree, whose .git is a file", async () => {
    expect(await pathIn(shop({ "web/.git": "gitdir: elsewhere" }))).toBe(FILE);
  });

  test("do not depend on a symbolic link that leads to the project", async () => {
    const [project, elsewhere] = [shop(), createProject()];
    fs.symlinkSync(path.join(project.root, "web"), path.join(elsewhere.root, "link"));
    expect(await pathIn(elsewhere, { cwd: "link" })).toBe(`web/${FILE}`);
  });

  test("without git, start at the job's folder, else at the configuration", async () => {
    const project = shop();
    project.remove(".git");
    expect(await pathIn(project)).toBe(FILE);
    onTestFinished(() => void vi.unstubAllEnvs());
    vi.stubEnv("GITHUB_WORKSPACE", project.root);
    expect(await pathIn(project)).toBe(`web/${FILE}`);
  });
});

test.each([".", "web/src"])("JSON has each error with its place, when run from %s", async (cwd) => {
  const project = troubled();
  const { errors } = await parsed(project, "json", {
    cwd,
    config: path.join(project.root, "web/.importlinter"),
  });
  expect(errors).toEqual([
    { message: expect.stringContaining("No matches"), file: ".importlinter", line: 12 },
  ]);
});

test.each(Object.keys(FORMATS))("%s needs only a report that has been through JSON", async (name) => {
  const check = await checkProject({ cache: false, cwd: path.join(troubled().root, "web") });
  const { format } = await FORMATS[name]();
  const render = vi.spyOn(format, "render");
  onTestFinished(() => render.mockRestore());
  const output = await formatReport(check, name);
  const [report, context] = render.mock.calls[0];
  expect(format.render(JSON.parse(JSON.stringify(report)), context)).toBe(output);
});

test("sarif fits code scanning's limits, and says what it leaves out", async () => {
  const check = await checkProject({ cache: false, cwd: path.join(shop().root, "web") });
  const [contract] = check.report.contracts;
  const [violation] = contract.violations;
  const [link] = violation.imports;
  const many = (id, count, more = {}) => ({
    ...contract,
    id,
    violations: Array(count).fill(violation),
    ...more,
  });
  const long = (imported) => ({ ...violation, imports: Array(1500).fill({ ...link, imported }) });
  const contracts = [
    many("soft", 10, { severity: "warn" }),
    many("many", 6000),
    many("few", 0, { violations: [long(link.importer), long("other")] }),
  ];
  const warn = vi.fn();
  const [run] = JSON.parse(
    await formatReport({ ...check, report: { ...check.report, contracts } }, "sarif", { warn }),
  ).runs;
  const [chain, list] = run.results.filter(({ ruleId }) => ruleId === "few");
  expect(run.results).toHaveLength(5000);
  expect([chain.codeFlows[0].threadFlows[0].locations.length, list.relatedLocations.length]).toEqual([
    1000, 100,
  ]);
  expect(new Set(run.results.map((each) => each.partialFingerprints.primaryLocationLineHash)).size).toBe(
    5000,
  );
  expect(warn.mock.calls.map(([message]) => /leaves out (\d+)/.exec(message)[1])).toEqual(["10", "1002"]);
  expect(run.invocations[0].toolExecutionNotifications).toHaveLength(2);
});

test("gitlab knows a contract's warning again after its line has moved", async () => {
  const project = createProject({ "web/src/a.ts": "" });
  const fingerprintsAfter = async (gap: string) => {
    project.write({
      "web/.importlinter": `[importlinter]\nroot_package = src\n[importlinter:contract:c]\nname = C\ntype = acyclic${gap}
modules = src\nignore_imports = src/a -> zod\nunmatched_ignore_imports_alerting = warn`,
    });
    return (await parsed(project, "gitlab")).map(({ fingerprint }) => fingerprint);
  };
  const [before] = await fingerprintsAfter("");
  expect(await fingerprintsAfter("\n\n")).toEqual([before]);
});

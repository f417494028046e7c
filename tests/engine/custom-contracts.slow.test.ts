import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { projectWith } from "../support/check.js";
import { packageRoot } from "../support/project.js";

const BODY =
  'check() { return { violations: [{ message: "No.", imports: [{ importer: "src/a", imported: "src/b" }] }] }; }';
const ESM = `import { Contract } from "import-linter";\nexport class Rule extends Contract { ${BODY} }\nexport default Rule;`;
const COMMON_JS = `const { Contract } = require("import-linter");\nclass Rule extends Contract { ${BODY} }\n`;
const DECOY = {
  "node_modules/import-linter/package.json": '{ "name": "import-linter" }',
  "node_modules/import-linter/index.js":
    "exports.Contract = class { constructor() { throw new Error('other copy'); } };",
};

function withContract(reference: string, files, options = "") {
  const project = projectWith(
    `type = own\n${options}`,
    { "src/a": "zod src/b", "src/b": "" },
    `root_package = src\ncontract_types = own: ${reference}`,
  );
  project.write(files);
  return project;
}

const inline = (body: string, options?) =>
  withContract(
    "./rule.ts",
    {
      "rule.ts": `import { Contract, fields } from "import-linter";\nexport default class extends Contract {\n${body}\n}`,
    },
    options,
  );

test.each([
  ["./rules/a.ts#Rule", { "rules/a.ts": ESM }],
  ["rules/a", { "rules/a.mjs": ESM }],
  ["rules.a.Rule", { "rules/a.js": ESM }],
  ["./a.cjs", { "a.cjs": `${COMMON_JS}module.exports = Rule;` }],
  ["./a.js#Rule", { "a.js": `${COMMON_JS}module.exports = { Rule };` }],
  [
    "@house/rules#Rule",
    {
      "node_modules/@house/rules/package.json": '{ "type": "module", "exports": "./main.js" }',
      "node_modules/@house/rules/main.js": ESM,
    },
  ],
])("%s loads with the running copy, whether another is installed or none", (reference, files) => {
  for (const installed of [{}, DECOY]) {
    const { status, stdout, stderr } = withContract(reference, { ...files, ...installed }).lintImports([
      "--format",
      "json",
    ]);
    expect([status, stderr]).toEqual([1, ""]);
    expect(JSON.parse(stdout).contracts[0].violations).toMatchObject([{ file: "src/a.ts", line: 2 }]);
  }
});

test.each([
  ["./a.mjs#Rule", { "a.mjs": 'export { Rule } from "./base.mjs";', "base.mjs": ESM }],
  [
    "./a.cjs#Rule",
    { "a.cjs": 'module.exports = require("./base.cjs");', "base.cjs": `${COMMON_JS}exports.Rule = Rule;` },
  ],
])("%s loads through another file, with nothing installed", (reference, files) => {
  expect(withContract(reference, files).lintImports()).toMatchObject({ status: 1, stderr: "" });
});

test.each([
  ["./absent.ts", {}, ".importlinter:3: contract_types: Cannot find './absent.ts'"],
  ["./a.ts#Rul", { "a.ts": ESM }, "Did you mean 'Rule'?"],
  ["./a.ts", { "a.ts": "export class {" }, "a.ts could not be loaded"],
])("%s is refused", async (reference, files, message) => {
  await expect(withContract(reference, files).check()).rejects.toThrow(message);
});

test.each([
  ["check() {}", "The contract 'X' failed: check() must return"],
  ["check() { return { violations: [{}] }; }", "Each violation needs a message."],
  ["check() { return { violations: [{ message: '', key: 12 }] }; }", "key and file must be strings"],
  [
    "check() { return { violations: [], baselineItems: [{ key: 'k' }] }; }",
    "'X' failed: Each violation needs",
  ],
  ["check = () => ({ kept: false, violations: [] });", "Return one or the other."],
  ["static fields = { limit: fields.integer }; check() {}", "field 'limit' is no field"],
  ["static fields = { all: fields.list() }; check() {}", "rule.ts could not be loaded: A list takes"],
  ["async check() { throw new Error('oops'); }", "The contract 'X' failed at rule.ts:3: oops"],
])("%s never passes", async (body, message) => {
  await expect(inline(body).check()).rejects.toThrow(message);
});

test.each([
  ["imports: [{ importer: 'src/a' }]", "The contract 'X' failed: Each of a violation's imports needs"],
  ["get imports() { throw new Error('oops'); }", "The contract 'X' failed at rule.ts:3: oops"],
])("a baseline item with %s is its contract's fault once it is reported", async (member, message) => {
  const project = inline(
    `check() { return { violations: [], baselineItems: [{ key: "k", message: "m", ${member} }] }; }`,
  );
  project.write({ ".importlinter-baseline.json": '{ "version": 1, "entries": [] }' });
  await expect(project.check()).rejects.toThrow(message);
});

test("a module option is the graph's name, and a violation can have its own place and key", async () => {
  const body = `static fields = { at: fields.module() };
    check() { return { violations: [{ message: "m" + Math.random(), file: "./" + this.project.moduleInfo(this.options.at).file, line: 4, key: "k" }] }; }`;
  const project = inline(body, "at = src.b");
  expect((await project.check()).contracts[0].violations).toMatchObject([
    { file: "src/b.ts", line: 4, column: 1 },
  ]);
  await project.check({ baseline: "update" });
  expect((await project.check()).contracts[0]).toMatchObject({ kept: true, baselined: 1 });
});

test("a contract that returns { kept } cannot be baselined, and the update says so", async () => {
  const project = inline("check() { return { kept: false }; }");
  expect((await project.check({ baseline: "update" })).warnings[0].message).toContain("cannot be baselined");
  expect(await project.violations()).toEqual(["X is broken"]);
});

test("options are typed from the fields, under the strictest settings", () => {
  const project = withContract("./rule.ts", {
    "package.json": '{ "type": "module" }',
    "tsconfig.json": JSON.stringify({
      compilerOptions: {
        strict: true,
        noImplicitOverride: true,
        declaration: true,
        noEmit: true,
        module: "nodenext",
        types: [],
      },
      files: ["rule.ts"],
    }),
    "rule.ts": `import { Contract, fields, type ContractCheck, type ImportGraph, type Output } from "import-linter";
      import "import-linter/testing";
      type Same<A, B> = [A, B] extends [B, A] ? true : false;
      export class Rule extends Contract<typeof Rule.fields> {
        static fields = {
          limit: fields.integer({ default: 10 }),
          note: fields.string({ required: false }),
          mode: fields.enum(["a", "b"], { default: "a" }),
          modules: fields.list(fields.moduleExpression()),
          names: fields.set(fields.string(), { default: [] }),
          pairs: fields.list(fields.importExpression(), { required: false }),
        };
        check(graph: ImportGraph) {
          const { limit, note, mode, modules, names, pairs } = this.options;
          const typed: Same<
            [typeof limit, typeof note, typeof mode, typeof modules, typeof names],
            [number, string | undefined, "a" | "b", readonly string[], ReadonlySet<string>]
          > = true;
          // @ts-expect-error It may be absent.
          graph.findMatchingDirectImports(pairs[0]);
          return { kept: typed, metadata: [...this.project.select(modules)] };
        }
        renderBrokenContract(check: ContractCheck<string[]>, output: Output) {
          output.print(check.metadata.join());
        }
      }`,
  });
  fs.mkdirSync(path.join(project.root, "node_modules"));
  fs.symlinkSync(packageRoot, path.join(project.root, "node_modules/import-linter"), "junction");
  expect(
    project.run(process.execPath, [path.join(packageRoot, "node_modules/typescript/bin/tsc")]),
  ).toMatchObject({ status: 0, stdout: "" });
});

test.each([
  ["check() { return new Promise(() => {}); }", "The contract 'X' failed"],
  ["check() { Promise.reject(new Error('late')); return { violations: [] }; }", "late"],
])("%s exits 2 without a stack trace", (body, message) => {
  const { status, stderr } = inline(body).lintImports();
  expect(status).toBe(2);
  expect(stderr).toContain(message);
  expect(stderr).not.toContain("    at ");
});

test.each([
  'graph.getImportDetails("src.a", "src.b").length === 1',
  'graph.directImportExists("./src/a.ts", "src.b") && graph.chainExists("src.a", "npm:zod")',
  '!graph.directImportExists("src.a", "zod/mini")',
  'graph.findModulesThatDirectlyImport("src.b").has("src/a") && graph.findUpstreamModules("src.a").has("src/b")',
  'graph.findIllegalDependenciesForLayers(["src.b", new Set(["src.a"])]).size === 1',
  'graph.findMatchingDirectImports("src/a.ts -> src.*").length === 1',
  'this.project.unfilteredGraph.directImportExists("src.a", "src.b")',
  '((copy) => (copy.removeImport("src.a", "src.b"), copy.countImports() === 1))(graph.copy())',
  'this.sessionOptions.root_packages[0] === "src"',
])("a class finds that %s", async (claim) => {
  const { contracts } = await inline(`check(graph) { return { kept: ${claim} }; }`).check();
  expect(contracts[0].kept).toBe(true);
});

test("a name in the options that the graph is asked about in vain gets a warning", async () => {
  const { contracts } = await inline(
    `static fields = { from: fields.string() };
     check(graph) { return { kept: !graph.chainExists(this.options.from, "src/probe") }; }`,
    "from = src.aa",
  ).check();
  expect(contracts[0].warnings).toEqual([expect.stringContaining("from: Module 'src.aa' does not exist.")]);
});

test.each([
  ['validate() { throw new Error("Too low."); }', "failed at rule.ts:4: Too low."],
  ['async validate() { throw { errors: { limit: "Too low." } }; }', ".importlinter:7: limit: Too low."],
])("%s refuses the options", async (hook, message) => {
  const body = `static fields = { limit: fields.integer() };\n${hook}\ncheck() { return { kept: true }; }`;
  await expect(inline(body, "limit = 1").check()).rejects.toThrow(message);
});

test.each([
  "validate(name) { return name.length > 0; } check() { return { kept: true }; }",
  "validate() { return this.graph.modules.size > 0; } check(graph) { this.graph = graph; return { kept: this.validate() }; }",
  "get sessionOptions() { return 1; } check() { return { kept: this.sessionOptions === 1 }; }",
])("a class keeps its own members: %s", async (body) => {
  expect((await inline(body).check()).contracts[0].kept).toBe(true);
});

test("a class's own field wins over a common option, which still has its effect if it can", async () => {
  const project = inline(
    `static fields = { follow_reexports: fields.string(), ignore_imports: fields.list(fields.string()) };
     check(graph) { return { violations: [{ message: JSON.stringify([this.options, graph.countImports()]) }] }; }`,
    "follow_reexports = far\nignore_imports = src/a -> zod",
  );
  expect(await project.violations()).toEqual([
    '[{"follow_reexports":"far","ignore_imports":["src/a -> zod"]},1]',
  ]);
});

test.each([
  ["check() { process.exit(0); }", 2, "'X' failed at rule.ts:3: The type 'own' calls process.exit()"],
  [
    "check() { try { process.exit(0); } catch {} return { kept: true }; }",
    2,
    "The type 'own' calls process.exit()",
  ],
  [
    "check() { setTimeout(() => process.exit(0), 50); return { kept: false }; }",
    2,
    "The type 'own' calls process.exit()",
  ],
  ["static early = process.exit(0); check() {}", 2, "rule.ts could not be loaded: It calls process.exit()"],
  ["check() {} }\nawait new Promise(() => {}); {", 2, "rule.ts could not be loaded: It waits"],
  ["check() { setInterval(() => {}, 100); return { kept: false }; }", 1, ""],
])("the command survives %s", (body, status, message) => {
  expect(inline(body).lintImports()).toMatchObject({ status, stderr: expect.stringContaining(message) });
});

test("the sets that the graph gives know a module by its dotted name too", async () => {
  const project = inline(`check(graph) {
    const copy = graph.copy();
    const before = copy.modules.has("src.b");
    copy.removeModule("src.b");
    const imported = graph.findModulesDirectlyImportedBy("src.a");
    const answers = [graph.modules.has("src.a"), imported.has("src.b"), imported.has("src.a"), before, copy.modules.has("src.b")];
    return { violations: [{ message: [...answers, ...[...imported].sort()].join() }] };
  }`);
  expect(await project.violations()).toEqual(["true,true,false,true,false,src/b,zod"]);
});

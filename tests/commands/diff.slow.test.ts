import path from "node:path";
import { expect, test } from "vitest";
import { diffArchitecture } from "../../src/commands/diff/diff.js";
import { checkProject } from "../../src/engine/workspace.js";
import { renderDiff } from "../../src/formats/diff/markdown.js";
import { configuration, sources } from "../support/check.js";
import { createRepository } from "../support/repository.js";

const LAYERS = "type = layers\nlayers = src/api, src/data";
const MODULES = {
  "src/api/request": "src/util/log zod",
  "src/api/login": "src/data/users",
  "src/data/orders": "src/api/request",
  "src/data/users": "",
  "src/mail/send": "",
  "src/util/log": "",
};
const NOTHING = "No change to the architecture.\n";

function repository(more = {}) {
  const project = createRepository({ ...configuration(LAYERS), ...sources(MODULES), ...more });
  const diff = (base = "main", head?: string, cwd = ".") =>
    diffArchitecture({ cwd: path.join(project.root, cwd) }, base, head);
  return {
    ...project,
    diff,
    markdown: async (...args) => renderDiff(await diff(...args)),
    edit(modules: Record<string, string>) {
      const files = sources({ ...MODULES, ...modules });
      project.write(
        Object.fromEntries(Object.keys(modules).map((name) => [`${name}.ts`, files[`${name}.ts`]])),
      );
    },
  };
}

test("tells each kind of change, with the import that made it", async () => {
  const project = repository();
  project.edit({
    "src/data/orders": "",
    "src/api/request": "src/util/log",
    "src/api/login": "src/data/users src/mail/send left-pad",
    "src/mail/send": "src/api/login",
  });
  expect(await project.markdown()).toMatchInlineSnapshot(`
    "### Changes to the architecture

    **New cycles**

    - \`src/api\` → \`src/mail\` → \`src/api\`, by \`src/api/login.ts:2\`
    - \`src/api/login\` → \`src/mail/send\` → \`src/api/login\`, by \`src/api/login.ts:2\`

    **New dependencies**

    - \`src/api\` → \`src/mail\`: \`src/api/login.ts:2\` imports \`src/mail/send\`
    - \`src/mail\` → \`src/api\`: \`src/mail/send.ts:1\` imports \`src/api/login\`

    **New packages**

    - \`left-pad\`: \`src/api/login.ts:3\`

    **Fixed violations**

    - \`src/data/orders.ts:1\` imported \`src/api/request\`: src/data is not allowed to import src/api (\`x\`)

    **Broken cycles**

    - \`src/data\` → \`src/api\` → \`src/data\`, by \`src/data/orders.ts:1\`

    **Dependencies gone**

    - \`src/data\` → \`src/api\`: \`src/data/orders.ts:1\` imported \`src/api/request\`

    **Packages no longer imported**

    - \`zod\`

    \`\`\`mermaid
    flowchart LR
      n0["src/api"]
      n1["src/mail"]
      n2(["left-pad"])
      n3["src/data"]
      n0 ==>|new| n1
      n1 ==>|new| n0
      n0 ==>|new| n2
      n3 -.->|gone| n0
    \`\`\`
    "
  `);
});

test("what changes nothing between parts is one line", async () => {
  const project = repository();
  expect(await project.markdown()).toBe(NOTHING);
  project.edit({
    "src/api/login": "src/data/users src/util/log zod node:fs",
    "src/util/log.test": "src/mail/send vitest",
  });
  project.sh("mv src/data/orders.ts src/data/purchases.ts; sed -i 's/name = X/name = Y/' .importlinter");
  expect(await project.markdown()).toBe(NOTHING);
  project.remove(".importlinter");
  const contracts = [{ id: "x", name: "Z", type: "layers", layers: ["src/api", "src/data"] }];
  project.write({ "package.json": JSON.stringify({ importlinter: { root_package: "src", contracts } }) });
  expect(await project.markdown()).toBe(NOTHING);
});

test("a renamed layer is the same part, with the same violations and baseline", async () => {
  const project = repository();
  await checkProject({ cwd: project.root, baseline: "update" });
  project.commit();
  project.sh("mv src/data src/store; sed -i s/data/store/ .importlinter src/*/*.ts");
  await checkProject({ cwd: project.root, baseline: "prune" });
  const same = { added: [], removed: [] };
  expect(await project.diff()).toMatchObject({
    renamed: [{ from: "src/data", to: "src/store" }],
    dependencies: same,
    cycles: same,
    violations: same,
    loosenings: [],
    tightenings: [],
  });
});

test("many violations are blamed on the one import that made them", async () => {
  const project = repository(
    sources({ ...MODULES, "src/data/a": "src/mail/send", "src/data/b": "src/mail/send" }),
  );
  project.edit({ "src/mail/send": "src/api/request" });
  expect(await project.markdown()).toContain(
    "**New violations**\n\n- `src/mail/send.ts:1` imports `src/api/request`, in a chain of 2: src/data is not allowed to import src/api (`x`, and 1 more)\n\n",
  );
});

const withContract = (contract: string) => configuration(contract);
const withSetting = (setting: string) => configuration(LAYERS, `root_package = src\n${setting}`);
test.each([
  [
    withContract(`${LAYERS}\nignore_imports = src/data/orders -> src/api/request`),
    "`ignore_imports` adds `src/data/orders -> src/api/request`",
  ],
  [withContract(`${LAYERS}\nseverity = warn`), "Contract `x`: `severity` adds `warn`"],
  [withContract("type = layers\nlayers = src/data, src/api"), "`layers` is in another order"],
  [withSetting("exclude = src/data/orders"), "`exclude` adds `src/data/orders`"],
  [{ ".importlinter": "[importlinter]\nroot_package = src" }, "Contract `x` is removed"],
  [
    { "src/data/orders.ts": '// import-linter-ignore x\nimport "../api/request";' },
    "`src/data/orders.ts:1`: a comment ignores `src/api/request` in `x`",
  ],
  [{ "src/data/orders.ts": 'import "@/api/request";' }, "`@/api/request` cannot be resolved"],
])("a loosening is told, and fixes nothing: %#", async (files, line) => {
  const project = repository();
  project.write(files);
  const markdown = await project.markdown();
  expect(markdown.split("**")[2]).toContain(line);
  expect(markdown).not.toContain("Fixed");
});

test("a baseline entry is a loosening, and taking exceptions away is none", async () => {
  const project = repository(withContract(`${LAYERS}\nignore_imports = src/data/orders -> src/api/request`));
  project.write(configuration(LAYERS));
  project.edit({ "src/data/orders": "", "src/data/users": "src/api/request" });
  await checkProject({ cwd: project.root, baseline: "update" });
  expect(await project.diff()).toMatchObject({
    violations: { added: [{ baselined: true }] },
    loosenings: [{ kind: "baseline", added: ["src/data/users -> src/api/request (src/api)"] }],
    tightenings: [{ option: "ignore_imports" }],
  });
});

test("so is an edit to a base, an included file, a tag or a custom contract's helper", async () => {
  const project = repository({
    ".importlinter":
      "[importlinter]\nextends = ./base.ini\ninclude = src/api\ncontract_types = own: ./own.ts#Own",
    "base.ini": `[importlinter]\nroot_package = src\n[importlinter:contract:x]\nname = N\n${LAYERS}\n[importlinter:contract:y]\nname = N\ntype = own
[importlinter:contract:z]\nname = N\ntype = forbidden\nsource_modules = tag:a\nforbidden_modules = zod`,
    "src/api/.importlinter":
      "[importlinter:contract:inner]\nname = N\ntype = independence\nmodules = ./login, ./request",
    "src/mail/project.json": '{ "tags": ["a"] }',
    "src/util/project.json": '{ "tags": ["a"] }',
    "own.ts":
      'import { violations } from "./helper"; export class Own { check() { return { violations }; } }',
    "helper.ts": "export const violations = [];",
  });
  project.sh(
    "echo >> helper.ts; echo '\nseverity = warn' | tee -a base.ini >> src/api/.importlinter; echo {} > src/mail/project.json",
  );
  const { loosenings, errors } = await project.diff();
  expect([errors, loosenings.map(({ kind, subject }) => `${kind} ${subject}`)]).toEqual([
    [],
    ["contract z", "contract src/api:inner", "contract-code helper.ts", "tags src/mail"],
  ]);
});

test("two commits are compared from their merge base, whatever the work tree has", async () => {
  const project = repository();
  project.sh("git checkout -qb work");
  project.edit({ "src/util/log": "src/mail/send" });
  project.commit();
  project.sh("git checkout -q main");
  project.edit({ "src/data/users": "src/mail/send" });
  project.commit();
  project.sh("rm -r src/util src/mail");
  const { dependencies } = await project.diff("main", "work", "src");
  expect(dependencies).toMatchObject({
    added: [{ importer: "src/util", imported: "src/mail" }],
    removed: [],
  });
});

test("names stay text, and a huge change still fits a comment", async () => {
  const project = repository();
  const many = Array.from({ length: 300 }, (_, n) => [`src/${"long".repeat(50)}${n}/a`, "src/util/log"]);
  project.edit({ ...Object.fromEntries(many), 'src/<img src=x>`@all"]/a': "src/util/log" });
  const markdown = await project.markdown();
  expect(markdown).toContain("- src/\\<img src=x\\>\\`");
  expect(markdown).toContain('["src/#60;img src#61;x#62;#96;@all#34;#93;"]');
  expect(markdown).toContain("- and 291 more");
  expect(markdown.length).toBeLessThan(20_000);
});

test("a package's scope in a message mentions nobody", async () => {
  const project = repository(
    withContract("type = forbidden\nsource_modules = src\nforbidden_modules = npm:*"),
  );
  project.edit({ "src/mail/send": "@team/kit" });
  expect(await project.markdown()).toContain("src is not allowed to import `@team/kit` (`x`)");
});

test("a part stays the same part when its index moves further in", async () => {
  const project = repository({
    "src/mail/index.ts": 'import "../util/log";',
    "src/api/mailer.ts": 'import "../mail";',
  });
  project.remove("src/mail/index.ts");
  project.write({
    "src/mail/lib/index.ts": 'import "../../util/log";',
    "src/api/mailer.ts": 'import "../mail/lib";',
  });
  expect(await project.markdown()).toBe(NOTHING);
});

test("nor does a name that cannot stand in a code span", async () => {
  const project = repository();
  project.edit({ "src/<b> @all #1/a": "src/util/log" });
  expect(await project.markdown()).toContain("- src/\\<b\\> `@all` `#1` →");
});

test("renaming a required module neither fixes nor hides anything", async () => {
  const project = repository({
    ...withContract("type = required\nsource_modules = src\nrequired_modules = src/mail/send"),
    "src/api/fresh.ts": 'import "../mail/send";',
  });
  project.sh("mv src/mail/send.ts src/mail/post.ts; sed -i s,/send,/post, .importlinter src/api/fresh.ts");
  expect((await project.diff()).violations).toEqual({ added: [], removed: [] });
  project.write({ "src/api/fresh.ts": "" });
  expect((await project.diff()).violations).toMatchObject({
    added: [{ key: "src/api/fresh (lacks src/mail/post)" }],
    removed: [],
  });
});

test("a fix is told though its layer is renamed in the same change", async () => {
  const project = repository();
  project.edit({ "src/data/orders": "" });
  project.sh("mv src/data src/store; sed -i s/data/store/ .importlinter src/*/*.ts");
  expect((await project.diff()).violations.removed).toMatchObject([{ file: "src/data/orders.ts" }]);
});

test("a moved folder keeps its included contracts, their baseline and its package.json", async () => {
  const project = repository({
    ...configuration("type = packages", "root_package = src\ninclude = src/cart"),
    "src/cart/.importlinter": configuration("type = layers\nlayers = high, low", "")[".importlinter"],
    "src/cart/package.json": '{ "name": "cart", "dependencies": { "zod": "1" } }',
    "src/cart/high/x.ts": "",
    "src/cart/low/a.ts": 'import "../high/x";',
  });
  await checkProject({ cwd: project.root, baseline: "update" });
  project.commit();
  project.sh("mv src/cart src/basket; sed -i s/cart/basket/ .importlinter");
  await checkProject({ cwd: project.root, baseline: "prune" });
  expect(await project.diff()).toMatchObject({
    violations: { added: [], removed: [] },
    loosenings: [],
    tightenings: [],
  });
  project.write({ "src/basket/low/b.ts": 'import "../high/x";' });
  expect((await project.diff()).violations.added).toMatchObject([{ contract: "src/basket:x" }]);
});

test.each([
  ["src/mail", "src/post", "git mv src/mail src/post", []],
  ["src.mail", "src.post", "git mv src/mail src/post", []],
  ["src/mail/*", "src/post/*", "git mv src/mail src/post", []],
  [
    "src/mail",
    "src/util",
    "git mv src/mail/send.ts src/util",
    [{ added: ["src/util"], removed: ["src/mail"] }],
  ],
])(
  "a rule that goes from %s to %s with `%s` has changed only if a folder was merged",
  async (from, to, move, changes) => {
    const rule = (name: string) =>
      configuration(`type = protected\nprotected_modules = src/api\nallowed_importers = ${name}`);
    const project = repository({ ...rule(from), "src/mail/send.ts": "export const send = 1;\n" });
    project.sh(move);
    project.write(rule(to));
    expect((await project.diff()).loosenings).toMatchObject(changes);
  },
);

test("a comma stays outside a name, and a line says a long path once", async () => {
  const project = repository({ ...configuration("type = packages"), "package.json": '{ "name": "p" }' });
  project.write({
    "src/features/checkout/a.ts": 'import "@team/kit";\nimport "./b";',
    "src/features/checkout/b.ts": 'import "@team/kit";\nimport "./a";',
  });
  const lines = (await project.markdown()).split("\n");
  expect(lines.filter((line) => line.includes("does not declare"))).toEqual([
    "- `src/features/checkout/a.ts:1` imports `@team/kit`: it imports `@team/kit`, which package.json does not declare (`x`, and 1 more)",
  ]);
  expect(lines).toContain("- `src/features/checkout/a.ts:2` → `src/features/checkout/b` → back to the first");
});

test("a baseline's migration is no loosening, but a last import that it accepts is", async () => {
  const entries = [
    "src/data/orders -> src/api/request (src/api)",
    "src/data/users -> src/util/log (src/api)",
  ];
  const project = repository({
    ...sources({ ...MODULES, "src/data/users": "src/util/log", "src/util/log": "src/api/request" }),
    ".importlinter-baseline.json": JSON.stringify({
      version: 1,
      entries: entries.map((key) => ({ contract: "x", key })),
    }),
  });
  await checkProject({ cwd: project.root, baseline: "prune" });
  expect(await project.markdown()).toBe(NOTHING);
  project.commit();
  project.edit({ "src/util/log": "src/api/request src/api/login" });
  await checkProject({ cwd: project.root, baseline: "update" });
  expect(await project.diff()).toMatchObject({
    loosenings: [{ kind: "baseline", added: ["src/util/log -> src/api/login (src/api): last import"] }],
    violations: { added: [{ file: "src/util/log.ts", baselined: true }] },
  });
});

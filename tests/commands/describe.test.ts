import { describe, expect, test } from "vitest";
import { describePath, describeProject } from "../../src/commands/describe/describe.js";
import { contracts, sessionOf } from "../support/session.js";

const SHOP = {
  "package.json": '{ "name": "shop" }',
  "src/app/main.ts": 'import "../features/cart";',
  "src/features/cart/index.ts": 'import "./store";',
  "src/features/cart/store.ts": 'import "../../util/log";',
  "src/features/auth/index.ts": 'import "../../app/main";',
  "src/api/cart.ts": "@Entity() export class Cart {}",
  "src/util/log.ts": "",
};
const LAYERS = "type = layers\nlayers = src.app, src.features, src.api";
const FORBIDDEN = "type = forbidden\nsource_modules = src/features\nforbidden_modules = src/api, pg";
const PROTECTED = "type = protected\nprotected_modules = src/api\nallowed_importers = src/features/*";
const INDEPENDENCE = "type = independence\nmodules = src/features/*";
const INTERFACE = "type = interface\nmodules = src/features/*";
const CONVENTIONS = "type = conventions\nmodules = src/api\nclass_names = *Api, !Old*";
const DEPENDENCIES =
  "type = dependencies\nutilities = src/util\nrules =\n  src/features/{name} -> src/api/{name}, !axios\n  src/features -> react";
const GROUP = "[importlinter:group:entities]\nmodules = src/api\ndecorators = Entity";

const shop = (rule, settings = "", cwd = ".") =>
  sessionOf({ ...SHOP, ...contracts({ rule }, settings) }, cwd);

test("a ban that takes in the importer leaves it its own unit", async () => {
  const session = await shop("type = dependencies\nrules = src/features/* -> src, !src/features/*");
  expect(await describeProject(session)).toContain("`src`; never `src/features/*`, apart from itself");
  expect(await describeProject(session)).toContain('n0 x-.-x|"independent"| n0');
  expect(await describePath(session, "src/features/cart/store.ts")).toContain(
    "It may not import `src/features/*`, apart from `src/features/cart`.",
  );
});

test.each([
  [`${INDEPENDENCE}\nallow_indirect_imports = true`, "each other directly.", "`src/features/auth` directly."],
  [
    `${FORBIDDEN}\nallow_relative_imports_out = false`,
    "No relative import may",
    "lead out of `src/features`.",
  ],
  [`${FORBIDDEN}\nseverity = warn`, "is a warning", "is a warning"],
])("%j is in the words", async (rule, ofProject, ofFile) => {
  const session = await shop(rule);
  expect(await describeProject(session)).toContain(ofProject);
  expect(await describePath(session, "src/features/cart/store.ts")).toContain(ofFile);
});

test.each([
  [
    "static describe({ options }) { return [`At most ${options.limit} of \\`a/*\\`. <b> too.`]; }",
    "At most 7 of `a/*`. \\<b\\> too.",
  ],
  ["static describe(name) { return name.toUpperCase(); }", "- `limit`: `7`"],
  ["static describe(name) { return `a ${name}`; }", "- `limit`: `7`"],
  ["static describe = 1; summarise() { throw 1; }", "- `limit`: `7`"],
])("a custom class with %s", async (members, words) => {
  const session = await sessionOf({
    ...SHOP,
    ...contracts({ rule: "type = mine\nlimit = 7" }, "contract_types = mine: ./rule.ts"),
    "rule.ts": `import { Contract, fields } from "import-linter";
      export default class extends Contract { static fields = { limit: fields.integer() }; check() {} ${members} }`,
  });
  expect(await describeProject(session)).toContain(words);
  expect(await describePath(session, "src/api")).toContain(words);
});

describe("the whole project", () => {
  test.each([
    [LAYERS, "1. `src/app`\n2. `src/features`\n3. `src/api`"],
    [LAYERS, '  n0["src/app"]\n  n1["src/features"]\n  n2["src/api"]\n  n0 --> n1\n  n1 --> n2\n'],
    [
      "type = layers\ncontainers = src\nlayers = app | (cli), api",
      "`app` and `cli` (optional), which may not",
    ],
    [INDEPENDENCE, "`src/features/*` may not import each other"],
    [FORBIDDEN, "`src/features` may not import `src/api` or `pg`, even indirectly."],
    [
      `${FORBIDDEN}\nforbidden_names = raw\nallow_indirect_imports = true`,
      "`raw` from `src/api` or `pg` directly.",
    ],
    [PROTECTED, "Only `src/features/*` may import `src/api` directly."],
    ["type = acyclic_siblings\nancestors = src", "The children of `src` may not depend on each other"],
    ["type = acyclic\nmodules = src, !src/api", "The files of `src` (except `src/api`) may not"],
    [DEPENDENCIES, "- `src/features/{name}`: `src/api/{name}`; never `axios`"],
    [
      `${INTERFACE}\nexpose = read*`,
      "only through its `index`.\n\n- Of the exported names, importers may take only `read*`.",
    ],
    ["type = packages", "Every entry of `dependencies` must be imported."],
    [CONVENTIONS, "must be named `*Api`.\n- Exported classes must not be named `Old*`."],
    [
      `${LAYERS}\n${GROUP}`,
      "- `$entities`: the files in `src/api` with a class that has the decorator `Entity`",
    ],
    [`${LAYERS}\nexclude_type_checking_imports = true`, "Imports of types alone do not count."],
    [
      `${LAYERS}\nbroken_contract_guidance = Use <b>*ports*\n  - [a](b)`,
      "> Use \\<b\\>\\*ports\\*\n> \\- \\[a\\](b)",
    ],
  ])("%j says %j", async (rule, words) => {
    expect(await describeProject(await shop(rule))).toContain(words);
  });

  test("a custom type is shown with its options", async () => {
    const session = await sessionOf({
      ...SHOP,
      ...contracts({ rule: "type = fan" }, "contract_types = fan: ./fan.js"),
      "fan.js": `import { Contract, fields } from "import-linter";
        export default class extends Contract { static fields = { limit: fields.integer({ default: 3 }) }; check() {} }`,
    });
    expect(await describeProject(session)).toContain("A rule of the custom type `fan`.\n\n- `limit`: `3`");
    expect(await describePath(session, "src/new.ts")).toContain("may apply to any file.\n- `limit`: `3`");
  });

  test("with no configuration, it draws today's imports", async () => {
    expect(await describeProject(await sessionOf(SHOP))).toMatch(
      /no contracts yet.*```mermaid.*features.*-->/s,
    );
  });

  test("a faulty contract is an error, as in the check", async () => {
    await expect(describeProject(await shop("type = acyclic\nmodules = src/apii"))).rejects.toThrow(
      ".importlinter:7: modules: Module 'src/apii' does not exist.",
    );
  });
});

describe("one path", () => {
  test.each([
    [
      LAYERS,
      "src/features/new.ts",
      "It may import `src/api`.\n- It may not import `src/app`, even indirectly.",
    ],
    [LAYERS, "src/util/log.ts", "It is used by `src/features`, so it may not import `src/app`"],
    [
      "type = layers\nlayers = src/app, src/**/*.repo",
      "src/x/y.repo.ts",
      "It is in the layer `src/**/*.repo`.",
    ],
    [
      "type = layers\ncontainers = src\nlayers = app, api\nexhaustive = true",
      "src/x/y.ts",
      "list `src/x` as a layer",
    ],
    [INDEPENDENCE, "src/features/pay/a.ts", "may not import `src/features/auth` or `src/features/cart`"],
    [INDEPENDENCE, "src/features", "`src/features/auth` may not import `src/features/cart`"],
    [FORBIDDEN, "src/features/pay/", "It may not import `src/api` or `pg`, even indirectly."],
    [FORBIDDEN, "src/api/cart.ts", "It may not be imported by `src/features`."],
    [FORBIDDEN, "src/util/log.ts", "It is used by `src/features`, so it may not import `src/api` or `pg`"],
    [PROTECTED, "src/app/main.ts", "It may not import `src/api` directly: only `src/features/*` may."],
    [PROTECTED, "src/features/pay/index.ts", "It is among those that may import `src/api`."],
    [PROTECTED, "src/api/new.ts", "## rule\n\n- From outside `src/api`, only `src/features/*` may"],
    [
      "type = acyclic_siblings\nancestors = src",
      "src/util/new.ts",
      "rules out `src/app` and `src/features`.",
    ],
    ["type = acyclic\nmodules = src", "src/app/main.ts", "rules out `src/features/auth`."],
    [
      DEPENDENCIES,
      "src/features/pay/a.ts",
      "`src/api/pay`, `react` and `src/util`.\n- It may not import `axios`.",
    ],
    [`${DEPENDENCIES}\nexhaustive = true`, "src/app/main.ts", "No rule covers it"],
    [INTERFACE, "src/features/cart/new.ts", "All others must go through `src/features/cart/index.ts`."],
    [INTERFACE, "src/features/pay/index.ts", "It is an entry point of `src/features/pay`"],
    ["type = packages", "src/new.ts", "`package.json` declares.\n- It is production code"],
    ["type = packages", "src/new.test.ts", "It is development code"],
    [CONVENTIONS, "src/api/new.ts", "Exported classes must be named `*Api`."],
    [`${LAYERS}\n${GROUP}`, "src/api/cart.ts", "It is in the group `$entities`"],
    [`${LAYERS}\n${GROUP}`, "src/api/new.ts", "it would join the group `$entities`"],
    [
      `${LAYERS}\nignore_imports = src/features/auth -> src/app/main`,
      "src/features/auth/index.ts",
      "An exception is made",
    ],
    [LAYERS, "src/app/mian.ts", "It does not exist yet. `src/app/main"],
    [LAYERS, "src/app/<b>`x.ts", "# Rules for src/app/\\<b\\>\\`x.ts"],
  ])("%j tells %s %j", async (rule, path, words) => {
    expect(await describePath(await shop(rule), path)).toContain(words);
  });

  test.each([
    [LAYERS, "src/util/new.ts"],
    [`${FORBIDDEN}\nallow_indirect_imports = true`, "src/util/log.ts"],
    [FORBIDDEN.replace("src/features", "src/features, !src/**/*.test"), "src/features/a.test.ts"],
    [DEPENDENCIES, "src/app/main.ts"],
    [CONVENTIONS, "src/app/main.ts"],
  ])("%j does not bind %s", async (rule, path) => {
    expect(await describePath(await shop(rule), path)).toContain("No contract binds it.");
  });

  test("a file that would be excluded has no rules for its own imports", async () => {
    const text = await describePath(await shop(FORBIDDEN, "exclude = **/*.test"), "src/features/a.test.ts");
    expect(text).toContain("It is not scanned, so nothing checks what it imports.\n\nNo contract binds it.");
  });

  test("a file in a new root is bound if a wildcard takes that root in", async () => {
    const session = await sessionOf({
      "packages/a/src/a.ts": "",
      ".importlinter":
        "[importlinter]\nroot_package = packages/*/src\n[importlinter:contract:x]\nname = x\ntype = independence\nmodules = packages/*",
    });
    expect(await describePath(session, "packages/b/src/b.ts")).toContain("It may not import `packages/a`");
  });

  test.each(["new.ts", "../features/new.ts", "src/features/new.ts"])("from a subfolder, %s", async (path) => {
    expect(await describePath(await shop(LAYERS, "", "src/features"), path)).toContain(
      "# Rules for `src/features/new.ts`",
    );
  });
});

test("a new file is taken for a slip only if its own name is close to another", async () => {
  const session = await sessionOf({
    "src/features/checkout/log.ts": "",
    "src/features/checkout/store.ts": "",
  });
  expect(await describePath(session, "src/features/checkout/tax.ts")).toContain("It does not exist yet.\n");
  expect(await describePath(session, "src/features/checkout/stroe.ts")).toMatch(/store(\.ts)?` does\./);
});

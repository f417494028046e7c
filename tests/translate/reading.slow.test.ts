import fs from "node:fs";
import { describe, expect, it } from "vitest";
import { initFrom } from "../../src/commands/init/init-from.js";
import { createProject } from "../support/project.js";
import { empty, translate } from "./support.js";

const SOURCES = empty("src/a/x.ts src/b/x.ts");
const BAN = "src/a/x.ts -> src/b/x.ts";
const rules = (more = {}) => ({
  "import/no-restricted-paths": ["error", { zones: [{ target: "./src/a", from: "./src/b", ...more }] }],
});
const RULES = JSON.stringify(rules());
const cruiser = (...forbidden: object[]) => ({
  ".dependency-cruiser.json": JSON.stringify({ forbidden }),
  ...SOURCES,
});
const rule = { name: "ban", severity: "error", from: { path: "^src/a/" }, to: { path: "^src/b/" } };

describe("ESLint's configuration, with nothing installed", () => {
  it.each<[string, Record<string, string | Buffer>]>([
    [".eslintrc", { ".eslintrc": `\ufeff// Ours\r\n{ "rules": ${RULES}, /* end */ }` }],
    [".eslintrc.json", { ".eslintrc.json": Buffer.from(`\ufeff{ "rules": ${RULES} }`, "utf16le") }],
    [
      ".eslintrc.yml",
      {
        ".eslintrc.yml":
          "rules:\n  import-x/no-restricted-paths:\n    - 2\n    - zones:\n        - { target: src/a, from: src/b }\n",
      },
    ],
    [
      "package.json",
      { "package.json": `{ "eslintConfig": { "overrides": [{ "files": "*.ts", "rules": ${RULES} }] } }` },
    ],
    [
      ".eslintrc.cjs",
      {
        ".eslintrc.cjs": `require("@rushstack/eslint-patch/modern-module-resolution");
          module.exports = { extends: ["eslint:recommended", "plugin:vue/base", require.resolve("./lint/base")] };`,
        "lint/base.js": `module.exports = { extends: "./zones.json" };`,
        "lint/zones.json": `{ "rules": ${RULES} }`,
      },
    ],
    [
      ".eslintrc.js",
      {
        ".eslintrc.js": `module.exports = { extends: ["@acme"], parser: require.resolve("@typescript-eslint/parser") };`,
        "package.json": '{ "workspaces": ["lint"] }',
        "lint/package.json": '{ "name": "@acme/eslint-config", "main": "rules.js" }',
        "lint/rules.js": `module.exports = { rules: ${RULES} };`,
      },
    ],
    [
      "eslint.config.js",
      {
        "eslint.config.js": `module.exports = require("eslint/config").defineConfig([{ rules: ${RULES} }]);`,
      },
    ],
    [
      "eslint.config.cjs",
      {
        "eslint.config.cjs": `module.exports = [...require("./base.cjs")];`,
        "base.cjs": `module.exports = require("typescript-eslint").config({ rules: ${RULES} });`,
      },
    ],
    [
      "eslint.config.mjs",
      {
        "eslint.config.mjs": `import js from "@eslint/js";
          import { defineConfig, globalIgnores } from "eslint/config";
          import globals from "globals";
          import ts from "typescript-eslint";
          import * as vue from "eslint-plugin-vue";
          const { zones } = await import("./zones.mjs");
          export default defineConfig(globalIgnores(["dist"]), js.configs.recommended, ...vue.configs["flat/base"],
            ...ts.configs.strict.map((config) => ({ ...config, files: ["**/*.ts"] })),
            { languageOptions: { globals: { ...globals.node } }, extends: [ts.config(zones)] });`,
        "zones.mjs": `export const zones = { rules: ${RULES} };`,
      },
    ],
    [
      "eslint.config.ts",
      {
        "eslint.config.ts": `import antfu from "@antfu/eslint-config";
          import type { Linter } from "eslint";
          export default antfu({ vue: true }).append({ rules: ${RULES} } satisfies Linter.Config);`,
      },
    ],
    [
      "eslint.config.js",
      {
        "eslint.config.js": `import { FlatCompat } from "@eslint/eslintrc";
          const compat = new FlatCompat({ baseDirectory: import.meta.dirname });
          export default [...compat.extends("next"), ...compat.config({ overrides: [{ files: ["*.ts"], rules: ${RULES} }] })];`,
      },
    ],
    [
      "eslint.config.mts",
      {
        "eslint.config.mts": `import { createRequire } from "node:module";
          const require = createRequire(import.meta.url);
          export default [require("eslint-plugin-gone").configs.all, require("./zones.json")];`,
        "zones.json": `{ "rules": ${RULES} }`,
      },
    ],
    [
      "eslint.config.cjs",
      {
        "eslint.config.cjs": `const path = require("node:path");
          const nx = require("@nx/eslint-plugin");
          module.exports = (async () => [...nx.configs["flat/base"], { rules: { "import/no-restricted-paths":
            [2, { zones: [{ target: path.join(__dirname, "src/a"), from: path.resolve(__dirname, "src/b") }] }] } }])();`,
      },
    ],
  ])("is read from %s", async (file, files) => {
    const project = await translate(file, { ...SOURCES, ...files });
    expect(await project.verdictOn(BAN)).toBe("error");
    expect(project.notes).toEqual([]);
  });

  it("is read from an installed package, and one that is missing is named", async () => {
    const project = await translate(".eslintrc.json", {
      ...SOURCES,
      ".eslintrc.json": '{ "extends": ["ours", "theirs"] }',
      "node_modules/eslint-config-ours/index.js": `module.exports = { rules: ${RULES} };`,
    });
    expect(await project.verdictOn(BAN)).toBe("error");
    expect(project.notes.at(-1)).toMatch(/Not installed.*: eslint-config-theirs\.$/);
  });

  it.each(["files: [`src/${GLOB}`]", "files: [GLOB]", "ignores: GLOB", "ignores: [(file) => false]"])(
    "keeps a rule whose patterns cannot be known, and says so: %s",
    async (patterns) => {
      const project = await translate("eslint.config.js", {
        ...SOURCES,
        "eslint.config.js": `import antfu, { GLOB } from "@antfu/eslint-config";
          export default antfu({ ${patterns}, rules: ${RULES} });`,
      });
      expect(await project.verdictOn(BAN)).toBe("error");
      expect(project.notes.at(-1)).toMatch(/A pattern under 'files' or 'ignores' is a function/);
    },
  );

  it("is about its own folder, if that is a package", async () => {
    const project = await translate("web/.eslintrc.json", {
      "web/.eslintrc.json": `{ "rules": ${RULES} }`,
      "web/package.json": "{}",
      ...empty("web/src/a/x.ts web/src/b/x.ts"),
    });
    expect(await project.verdictOn("web/src/a/x.ts -> web/src/b/x.ts")).toBe("error");
  });

  it("brings Sheriff's file along, with the severity of its rules", async () => {
    const project = await translate("eslint.config.js", {
      ...empty("src/a/index.ts src/a/x.ts src/b/index.ts src/b/x.ts"),
      "sheriff.config.ts":
        'export const config = { modules: { "src/<name>": "<name>" }, depRules: { a: [], b: "a" } };',
      "eslint.config.js": `import sheriff from "@softarc/eslint-plugin-sheriff";
        export default [sheriff.configs.all, { rules: { "@softarc/sheriff/encapsulation": "warn" } }];`,
    });
    expect(await project.verdictOn("src/a/x.ts -> src/b/index.ts")).toBe("error");
    expect(await project.verdictOn("src/b/x.ts -> src/a/x.ts")).toBe("warn");
  });
});

describe("dependency-cruiser's configuration", () => {
  it("takes rules from what it extends, its own presets too, and overrides them by name", async () => {
    const project = await translate(".dependency-cruiser.cjs", {
      ...SOURCES,
      "src/b/x.ts": 'import "../a/x";',
      "base.json": `{ // JSON5\n forbidden: [${JSON.stringify(rule)}], }`,
      ".dependency-cruiser.cjs": `module.exports = {
        extends: ["./base", "dependency-cruiser/configs/recommended-strict"], forbidden: [{ name: "ban", severity: "warn" }] };`,
    });
    expect((await project.brokenBy(BAN)).map(({ name, severity }) => `${name} ${severity}`)).toEqual([
      "ban warn",
      "no-circular error",
    ]);
  });

  it("asks for an alias where a rule leaves aliased imports out", async () => {
    const to = { path: "^src/", pathNot: "$1", dependencyTypesNot: ["aliased-subpath-import"] };
    const project = await translate(".dependency-cruiser.json", {
      ...cruiser({ ...rule, from: { path: "(^src/[^/]+/)" }, to }),
      ...empty("src/a/y.ts tools/x.ts"),
      "package.json": '{ "imports": { "#b": "./src/b/x.ts" } }',
    });
    const verdicts = [];
    for (const target of ["src/b/x.ts", "#b", "src/a/y.ts", "tools/x.ts"])
      verdicts.push(await project.verdictOn(`src/a/x.ts -> ${target}`));
    expect(verdicts).toEqual(["error", "fine", "fine", "fine"]);
  });

  it("does so for all but some importers too", async () => {
    const to = { path: "^src/b/", dependencyTypesNot: ["aliased"] };
    const project = await translate(
      ".dependency-cruiser.json",
      cruiser({ ...rule, from: { pathNot: "^src/b/" }, to }),
    );
    expect([await project.verdictOn(BAN), await project.verdictOn("src/b/y.ts -> src/b/x.ts")]).toEqual([
      "error",
      "fine",
    ]);
  });

  it("is applied where its script is run", async () => {
    const scripts = { lint: "depcruise src --config && eslint tools", graph: "depcruise tools -T dot" };
    const project = await translate(".dependency-cruiser.json", {
      ...cruiser({ ...rule, from: {} }),
      "package.json": JSON.stringify({ scripts }),
      "tools/x.ts": "",
    });
    expect(project.text).toContain("root_package = src\n");
  });

  it("has rules about what must be reached and imported", async () => {
    const project = await translate(".dependency-cruiser.json", {
      ...empty("src/base.ts src/b/x.ts"),
      "src/main.ts": 'import "./a/x";',
      "src/a/x.ts": 'import "../base";',
      ".dependency-cruiser.json": JSON.stringify({
        forbidden: [
          { name: "dead", from: { path: "^src/main\\.ts$" }, to: { path: "^src/", reachable: false } },
        ],
        required: [{ name: "based", module: { path: "^src/a/" }, to: { path: "^src/base\\.ts$" } }],
      }),
    });
    expect((await project.brokenBy("src/a/y.ts -> src/b/x.ts")).map(({ name }) => name)).toEqual([
      "dead",
      "based",
    ]);
  });

  const requiring = (path: string) => ({
    "src/a/x.ts": 'import "node:fs"; import "@acme/log"; import "react";',
    ".dependency-cruiser.json": JSON.stringify({
      forbidden: [{ name: "cycles", from: {}, to: { circular: true } }],
      required: [{ name: "needs", module: { path: "^src/a/" }, to: { path } }],
    }),
  });

  it.each([
    ["^fs$", "node:fs", "node:fs/promises"],
    ["^(fs|path)$", "path", "node:os"],
    ["node_modules/@acme/(log|trace)/", "@acme/trace", "@acme/other"],
    ["node_modules/(react|vue)/", "vue", "svelte"],
  ])("requires any one of the packages of %s", async (path, enough, notEnough) => {
    const project = await translate(".dependency-cruiser.json", requiring(path));
    expect(await project.verdictOn(`src/a/y.ts -> ${enough}`)).toBe("fine");
    expect(await project.verdictOn(`src/a/y.ts -> ${notEnough}`)).toBe("warn");
  });

  it("says so if no one line can name the packages that would do", async () => {
    const project = await translate(".dependency-cruiser.json", requiring("node_modules/(react|@acme/log)/"));
    expect(project.notes.join()).toContain("needs is not translated");
  });

  it.each([
    ["^src/log/|node_modules/react/", true],
    ["^src/log/", false],
  ])("says if what is required by %s loses a package", async (path, isSaid) => {
    const project = await translate(".dependency-cruiser.json", { ...requiring(path), "src/log/a.ts": "" });
    expect(project.notes.join().includes("it fits a package too")).toBe(isSaid);
  });

  it.each([
    ["lodash[.]js$", true],
    ["[.]spec[.]js$", false],
    ["[.]js$", false],
    ["legacy[.]js$", false],
  ])("says if a ban on %s is meant for a file inside a package", async (path, isSaid) => {
    const project = await translate(".dependency-cruiser.json", {
      "src/legacy.js": 'import "lodash";',
      ".dependency-cruiser.json": JSON.stringify({ forbidden: [{ name: "ban", from: {}, to: { path } }] }),
    });
    expect(project.notes.join().includes("It cannot see node_modules/")).toBe(isSaid);
  });
});

it("keeps the project in an Nx workspace's top folder apart from those in it", async () => {
  const options = {
    allow: ["^.*/eslint(\\.base)?\\.config\\.[cm]?js$", "^.*/preset(\\.js)?$"],
    depConstraints: [{ sourceTag: "*", onlyDependOnLibsWithTags: ["lib"] }],
  };
  const project = await translate("eslint.config.js", {
    "eslint.config.js": `export default [{ rules: { "@nx/enforce-module-boundaries": [2, ${JSON.stringify(options)}] } }];`,
    "project.json": "{}",
    "package.json": "{}",
    "tsconfig.json": '{ "compilerOptions": { "paths": { "@k/*": ["./libs/*/index.ts"] } } }',
    "libs/a/project.json": '{ "tags": ["lib"] }',
    "libs/a/eslint.config.js": 'import "../../eslint.config.js";',
    "libs/a/index.ts": 'import "@k/b";',
    "libs/a/index.test.ts": 'const b: typeof import("@k/b") = await vi.importActual("@k/b");',
    "libs/b/project.json": '{ "tags": ["lib"] }',
    "libs/b/index.ts": "",
  });
  const { contracts, warnings } = await project.check();
  expect([contracts.filter(({ baselined }) => baselined > 0), warnings]).toEqual([[], []]);
  project.write({ "libs/new/project.json": '{ "tags": ["lib"] }', "libs/new/index.ts": "" });
  expect(await project.verdictOn("libs/a/x.ts -> @k/new")).toBe("fine");
  expect(await project.verdictOn("libs/b/x.ts -> @k/a")).toBe("error");
});

describe("what is written", () => {
  it("has plain names and wildcards where they say what the regular expression does", async () => {
    const apart = {
      ...rule,
      name: "apart",
      from: { path: "^src/([^/]+)/" },
      to: { path: "^src/[^/]+/", pathNot: "^src/$1/" },
    };
    const { text } = await translate(".dependency-cruiser.json", cruiser(rule, apart));
    expect(text).toContain(
      "source_modules = src/a\nforbidden_modules = src/b\nallow_indirect_imports = true\n",
    );
    expect(text).toContain("type = independence\nmodules = folder:src/*\nallow_indirect_imports = true\n");
  });

  it("names what is left out or differs, in the summary and in a comment", async () => {
    const { text, notes } = await translate(
      ".dependency-cruiser.json",
      cruiser(
        { ...rule, severity: "info" },
        { name: "no-gpl", from: {}, to: { license: "GPL" } },
        { ...rule, name: "old", from: { path: "^src/gone/" } },
      ),
    );
    for (const words of ["no-gpl is not translated", "no severity 'info'", "src/gone"]) {
      expect(notes.join("\n")).toContain(words);
      expect(text.match(/^#.*/gm).join("\n")).toContain(words);
    }
  });

  it("bans a package that is not installed yet", async () => {
    const project = await translate(
      ".dependency-cruiser.json",
      cruiser({ ...rule, to: { path: ["moment", "^@aws-sdk/"] } }),
    );
    const verdicts = [];
    for (const name of ["moment", "@aws-sdk/s3", "react"])
      verdicts.push(await project.verdictOn(`src/a/x.ts -> ${name}`));
    expect(verdicts).toEqual(["error", "error", "fine"]);
  });

  it("excludes a file that is too large to scan", async () => {
    const project = await translate(".dependency-cruiser.json", {
      ...cruiser(rule),
      "src/blob.js": Buffer.alloc(11 << 20, " "),
    });
    expect(project.notes.join()).toContain("src/blob.js cannot be scanned");
    expect(await project.verdictOn(BAN)).toBe("error");
  });

  it("baselines today's violations", async () => {
    const project = await translate(".dependency-cruiser.json", {
      ...cruiser(rule),
      "src/a/old.ts": 'import "../b/x";',
    });
    expect((await project.check()).contracts).toMatchObject([{ kept: true, baselined: 1 }]);
  });

  it.each([
    "100%(done)s  # sure; %% so",
    '"Quoted"',
    "# Not a comment",
    "One\n[importlinter:contract:evil]\ntype = x",
    `${"word ".repeat(22)}#hash ; semicolon [importlinter] ${"more ".repeat(30)}end`,
  ])("keeps the text %j as text", async (text) => {
    const project = await translate(
      ".dependency-cruiser.json",
      cruiser({ ...rule, name: text.slice(0, 50), comment: text }),
    );
    const words = (each: string) => each.trim().split(/\s+/);
    const [contract, ...others] = (await project.check()).contracts;
    expect([words(contract.name), words(contract.guidance), others]).toEqual([
      words(text.slice(0, 50)),
      words(text),
      [],
    ]);
    expect(project.text.split("\n").filter((line) => line.length > 120)).toEqual([]);
  });

  it.each(["src/(shop)/[id]", "src/a, b #c", "src/$x", "src/50%(a)s"])(
    "can name the folder %s",
    async (folder) => {
      const path = `^${folder.replace(/[$()[\]]/g, "\\$&")}/`;
      const project = await translate(".dependency-cruiser.json", {
        ...cruiser({ ...rule, from: { path } }),
        [`${folder}/x.ts`]: 'import "../../src/b/x";\nimport "../b/x";\nimport "../../b/x";',
      });
      expect((await project.check()).contracts[0].baselined).toBeGreaterThan(0);
      expect(await project.verdictOn(BAN)).toBe("fine");
    },
  );
});

it.each<[string, Record<string, string>, RegExp]>([
  [
    ".eslintrc",
    { ".eslintrc.json": `{ "rules": ${RULES} }` },
    /^\.eslintrc: There is no such file\. Did you mean \.eslintrc\.json\?/,
  ],
  [
    ".eslintrc.json",
    { ".eslintrc.json": '{\n"rules": {\n"a" [1] } }' },
    /^\.eslintrc\.json:3: This is not valid JSON/,
  ],
  [".eslintrc.yml", { ".eslintrc.yml": "a: 1\nb: [\nc: }" }, /^\.eslintrc\.yml:\d: This is not valid YAML/],
  [
    ".eslintrc.json",
    { ".eslintrc.json": '{ "extends": "./gone.json" }' },
    /^\.eslintrc\.json: It needs '\.\/gone\.json'/,
  ],
  [".eslintrc.json", { ".eslintrc.json": '{ "extends": "./.eslintrc.json" }' }, /leads back to itself/],
  [
    ".eslintrc.json",
    { ".eslintrc.json": '{ "rules": { "import/no-internal-modules": 2 } }' },
    /no-internal-modules is not translated.*\n.*no rule that can be translated/,
  ],
  [
    "eslint.config.js",
    { "eslint.config.js": "const a = 1;\nthrow new Error('No.');" },
    /^eslint\.config\.js:2: It cannot be run: No\./,
  ],
  [
    "eslint.config.js",
    { "eslint.config.js": "\n\nexport default [{ ];" },
    /^eslint\.config\.js:3: It cannot be run/,
  ],
  [
    ".dependency-cruiser.json",
    cruiser({ ...rule, to: { path: "(" } }),
    /^\.dependency-cruiser\.json: '\(' is no valid regular expression/,
  ],
  [
    ".dependency-cruiser.json",
    cruiser({ ...rule, from: { path: "^src/([^/]+/" }, to: { path: "$1" } }),
    /is no valid regular expression/,
  ],
  [
    "sheriff.config.ts",
    { "sheriff.config.ts": "export const other = 1;" },
    /does not export an object with 'depRules'/,
  ],
  [
    "sheriff.config.ts",
    {
      "sheriff.config.ts":
        'export const config = { modules: { "src/<a>": "a" }, depRules: { a: () => null.b } };',
    },
    /One of its functions fails/,
  ],
  [
    "eslint.config.js",
    { "eslint.config.js": "process.exit(0);" },
    /^eslint\.config\.js: It calls process\.exit/,
  ],
  [
    "eslint.config.js",
    { "eslint.config.js": `export default [{ files: ["**/*.vue"], rules: ${RULES} }];` },
    /^eslint\.config\.js: Its boundary rules apply to no source file here/,
  ],
  ["src", {}, /^src: This is a folder\. Name the configuration/],
])("a fault in %s is named, and nothing is written (%#)", async (file, files, message) => {
  const { root } = createProject({ ...SOURCES, ...files });
  await expect(initFrom(file, { cwd: root, force: false })).rejects.toMatchObject({
    name: "UserError",
    message: expect.stringMatching(message),
  });
  expect(fs.existsSync(`${root}/.importlinter`)).toBe(false);
});

it("takes nothing in the project's own path for a glob", async () => {
  const { root, read } = createProject({
    ...empty("[old]/src/a/x.ts [old]/src/b/x.ts"),
    "[old]/.eslintrc.cjs": `const zones = [{ target: __dirname + "/src/a", from: __dirname + "/src/b" }];
      module.exports = { rules: { "import/no-restricted-paths": [2, { zones }] } };`,
  });
  await initFrom(".eslintrc.cjs", { cwd: `${root}/[old]`, force: false });
  expect(read("[old]/.importlinter")).toContain("name = src/a may not import src/b");
});

it.each([
  "const a = {}; a.extends = [a]; export default [a];",
  "const a = {}; a.overrides = [{ extends: [a] }]; export default [a];",
])("refuses a configuration object that takes itself in: %s", async (text) => {
  await expect(translate("eslint.config.js", { ...SOURCES, "eslint.config.js": text })).rejects.toThrow(
    /^eslint\.config\.js: .* leads back to itself/,
  );
});

it("reads a list that holds itself, and an object that is extended twice", async () => {
  const text = `const a = { rules: ${RULES} }, all = [{ extends: [a, a] }]; all.push(all); export default all;`;
  const project = await translate("eslint.config.js", { ...SOURCES, "eslint.config.js": text });
  expect(await project.verdictOn(BAN)).toBe("error");
});

it("names a missing configuration as require.resolve was given it", async () => {
  const text = `module.exports = { extends: [require.resolve("@acme/guide/node")], rules: ${RULES} };`;
  const { notes } = await translate(".eslintrc.cjs", { ...SOURCES, ".eslintrc.cjs": text });
  expect(notes.join("\n")).toContain("missing here: @acme/guide/node.");
});

it.each(["Promise.reject(new Error('Late.'));", "setTimeout(() => { throw new Error('Late.'); });"])(
  "blames the file for work that fails later: %s",
  (work) => {
    const text = `${work} await new Promise((go) => setTimeout(go, 50)); export default [];`;
    const project = createProject({ ...SOURCES, "eslint.config.mjs": text });
    const { status, stderr } = project.importLinter(["init", "--from", "eslint.config.mjs"]);
    expect(stderr).toMatch(/eslint\.config\.mjs: Work that it started has failed: Late\./);
    expect([status, stderr.includes("unexpected")]).toEqual([2, false]);
  },
);

it("takes the wildcard and the exception of a Feature-Sliced element pattern", async () => {
  const elements = ["features", "shared"].map((type) => ({ type, pattern: `${type}/!(_*){,/*}` }));
  const options = { default: "disallow", rules: [{ from: "features", allow: ["shared"] }] };
  const project = await translate(".eslintrc.json", {
    ...empty("src/features/a/ui/x.ts src/features/b/x.ts src/features/_all/x.ts src/shared/ui/x.ts"),
    ".eslintrc.json": JSON.stringify({
      settings: { "boundaries/elements": elements },
      rules: { "boundaries/element-types": [2, options] },
    }),
  });
  expect(await project.verdictOn("src/features/a/ui/x.ts -> src/features/b/x.ts")).toBe("error");
  expect(await project.verdictOn("src/features/_all/x.ts -> src/features/b/x.ts")).toBe("fine");
});

it("lets a file that an Nx library exports import the library by name", async () => {
  const project = await translate(".eslintrc.json", {
    ...empty("libs/kit/src/index.ts libs/kit/src/testing.ts libs/kit/src/part.ts"),
    "package.json": '{ "workspaces": ["libs/*"] }',
    "libs/kit/package.json":
      '{ "name": "kit", "exports": { ".": "./src/index.ts", "./testing": "./src/testing.ts" } }',
    ".eslintrc.json": '{ "rules": { "@nx/enforce-module-boundaries": ["error", {}] } }',
  });
  expect(await project.verdictOn("libs/kit/src/testing.ts -> kit")).toBe("fine");
  expect(await project.verdictOn("libs/kit/src/part.ts -> kit")).toBe("error");
});

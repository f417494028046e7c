import path from "node:path";
import { describe, expect, it } from "vitest";
import { empty, importing, importsOf, projectOf, scanOf, targetsOf } from "./support.js";

const unresolvedIn = (scan) => scan.unresolved.map(({ specifier }) => specifier);
const everything = { roots: ["."] };

describe("SvelteKit", () => {
  const kit = {
    ".gitignore": ".svelte-kit",
    "package.json": { devDependencies: { "@sveltejs/kit": "^2.0.0" } },
    "tsconfig.json": { extends: "./.svelte-kit/tsconfig.json" },
  };

  it("gives one graph before and after it has generated its files", async () => {
    const project = projectOf({
      ...kit,
      "src/routes/+page.ts": importing(
        "./$types",
        "./$types.js",
        "$lib",
        "$lib/db",
        "$lib/gone",
        "$app/state",
      ),
      ...empty("src/lib/index.ts", "src/lib/db.ts"),
    });
    const fresh = await project.scan();
    expect(targetsOf(fresh, "src/routes/+page.ts")).toEqual(["src/lib/index.ts", "src/lib/db.ts", "$app"]);
    expect([unresolvedIn(fresh), fresh.warnings]).toEqual([["$lib/gone"], []]);
    const before = importsOf(fresh);
    project.write({
      ".svelte-kit/tsconfig.json": {
        compilerOptions: { rootDirs: ["..", "./types"], paths: { "$lib/*": ["../src/lib/*"] } },
      },
      ".svelte-kit/types/src/routes/$types.d.ts": "",
    });
    expect(importsOf(await project.scan())).toEqual(before);
  });

  it("keeps an import of inline types, as the generated tsconfig will", async () => {
    const scan = await scanOf({
      ...kit,
      "src/a.ts": 'import { type B } from "./b"; import type { C } from "./b";',
      "src/b.ts": "",
    });
    expect(importsOf(scan).map(({ typeOnly }) => typeOnly)).toEqual([false, true]);
  });

  it("reads the aliases of svelte.config.js without running it", async () => {
    const scan = await scanOf({
      ...kit,
      "svelte.config.js": `\uFEFFthrow new Error();\r
        const odd = /['{]/, half = 1 / 2
        /** @type {Aliases} */
        const shared = { "@parts/*": "src/parts/*" };
        const config = { kit: { adapter: adapter(), files: { lib: \`src/code\` },
          // alias: { $ui: "src/old" },
          alias: { ...shared, $ui: path.resolve(__dirname, "./src/ui"), one: "src/ui/b.ts" } } };
        export default config;`,
      "src/a.ts": `${importing("$lib/a", "$ui/b", "@parts/c", "one")}import.meta.glob("$ui/*.ts");`,
      ...empty("src/code/a.ts", "src/ui/b.ts", "src/parts/c.ts"),
    });
    expect(targetsOf(scan, "src/a.ts")).toEqual([
      "src/code/a.ts",
      "src/ui/b.ts",
      "src/parts/c.ts",
      "src/ui/b.ts",
      "src/ui/b.ts",
    ]);
    expect(scan.warnings).toEqual([]);
  });

  it.each([
    "{ alias: load() }",
    "{ alias: { a: load() } }",
    "{ alias: { ...more } }",
    "{ alias: { [a]: 'b' } }",
    "{ alias }",
    "{ alias: { a: 'src/' + b } }",
    "{ alias: { a: `${b}/c` } }",
    "load({ alias: {} })",
  ])("warns of the computed %s until the tsconfig is generated", async (settings) => {
    const project = projectOf({
      ...kit,
      "svelte.config.js": `const alias = alias; export default { kit: ${settings} };`,
      "src/a.ts": "",
    });
    expect((await project.scan()).warnings).toMatchObject([
      { code: "computed-aliases", file: "svelte.config.js" },
    ]);
    project.write({ ".svelte-kit/tsconfig.json": {} });
    expect((await project.scan()).warnings).toEqual([]);
  });
});

describe("Nuxt", () => {
  const nuxt = (config = "{}", version = "^4.0.0") => ({
    ".gitignore": ".nuxt",
    "package.json": { dependencies: { nuxt: version } },
    "nuxt.config.ts": `export default defineNuxtConfig(${config});`,
    "tsconfig.json": { files: [], references: [{ path: "./.nuxt/tsconfig.app.json" }] },
  });

  it.each([
    ["^4.0.0", "{}", "app"],
    ["^3.12.0", "{}", "."],
    ["^3.12.0", "{ future: { compatibilityVersion: 4 } }", "app"],
    ["^4.0.0", "{ srcDir: 'client/' }", "client"],
  ])("%s with %s has its sources in %s", async (version, config, folder) => {
    const scan = await scanOf(
      {
        ...nuxt(config, version),
        "main.ts": importing("~/a", "@/a", "~~/a", "#shared/b"),
        ...empty("a.ts", "app/a.ts", "client/a.ts", "shared/b.ts"),
      },
      everything,
    );
    const own = path.posix.join(folder, "a.ts");
    expect(targetsOf(scan, "main.ts")).toEqual([own, own, "a.ts", "shared/b.ts"]);
    expect(scan.warnings).toEqual([]);
  });

  it("tells its own names from the project's aliases", async () => {
    const scan = await scanOf(
      {
        ...nuxt(`{ alias: { "#db": fileURLToPath(new URL("./data", import.meta.url)), ui: "~/ui" } }`),
        "app/a.ts": importing("#app", "#i18n", "#db/pool", "#db/gone", "ui/b", "../.nuxt/eslint.config.mjs"),
        ...empty("data/pool.ts", "app/ui/b.ts"),
      },
      everything,
    );
    expect(targetsOf(scan, "app/a.ts")).toEqual(["nuxt", "nuxt", "data/pool.ts", "app/ui/b.ts"]);
    expect(unresolvedIn(scan)).toEqual(["#db/gone"]);
  });

  const declaring = {
    "app/composables/till.ts": "export const useTill = 1; export type Till = 1;",
    "app/composables/use-stock.ts": "export default 1;",
    "app/utils/index.ts": 'export * from "./deep";',
    "app/utils/deep/index.ts": "export function round() {}",
    "server/utils/db/pool.ts": "export const round = 1;",
    "layers/base/nuxt.config.ts": "",
    "layers/base/app/composables/base.ts": "export const useBase = 1, useTill = 2;",
    ...empty(
      ...[
        "base/Button.vue",
        "base/BaseCard.vue",
        "shop/index.vue",
        "shop/item-list.client.vue",
        "shop/item-list.server.vue",
      ].map((it) => `app/components/${it}`),
    ),
  };

  it.each([
    ["app/a.ts", "useTill, type Till", "#imports", ["app/composables/till.ts"]],
    ["app/a.ts", "useStock as stock, ref", "#imports", ["app/composables/use-stock.ts", "nuxt"]],
    ["app/a.ts", "round, useBase", "#imports", ["app/utils/index.ts", "layers/base/app/composables/base.ts"]],
    ["server/api/a.ts", "round", "#imports", ["server/utils/db/pool.ts"]],
    [
      "app/a.ts",
      "BaseButton, LazyBaseCard, Shop, NuxtLink",
      "#components",
      [
        "app/components/base/Button.vue",
        "app/components/base/BaseCard.vue",
        "app/components/shop/index.vue",
        "nuxt",
      ],
    ],
    [
      "app/a.ts",
      "ShopItemList",
      "#components",
      ["app/components/shop/item-list.client.vue", "app/components/shop/item-list.server.vue"],
    ],
  ])("leads %s, for { %s } from %s, to what declares them", async (file, names, specifier, expected) => {
    const scan = await scanOf(
      { ...nuxt(), ...declaring, [file]: `import { ${names} } from "${specifier}";` },
      everything,
    );
    expect(targetsOf(scan, file)).toEqual(expected);
  });

  it("takes names that a module adds from the generated files", async () => {
    const scan = await scanOf(
      {
        ...nuxt(),
        ".nuxt/tsconfig.app.json": {
          include: ["../app"],
          compilerOptions: { paths: { "#imports": ["./imports"] } },
        },
        ".nuxt/imports.d.ts":
          "export { ref } from 'vue';\nexport { x, default as useCart } from '../modules/cart';",
        "modules/cart.ts": "",
        "app/a.ts": 'import { useCart, ref } from "#imports";',
      },
      everything,
    );
    expect(targetsOf(scan, "app/a.ts")).toEqual(["modules/cart.ts", "nuxt"]);
  });

  it("follows a name through the cache when the import or the declaration changes", async () => {
    const project = projectOf({ ...nuxt(), ...declaring });
    const targetsAfter = async (files) => {
      project.write(files);
      const scan = await project.scan({
        ...everything,
        cacheDir: path.join(project.root, ".import_linter_cache"),
      });
      scan.saveCache();
      return targetsOf(scan, "app/a.ts");
    };
    expect(await targetsAfter({ "app/a.ts": 'import { round } from "#imports";' })).toEqual([
      "app/utils/index.ts",
    ]);
    expect(await targetsAfter({ "app/a.ts": 'import { useTill } from "#imports";' })).toEqual([
      "app/composables/till.ts",
    ]);
    expect(await targetsAfter({ "app/composables/till.ts": "" })).toEqual([
      "layers/base/app/composables/base.ts",
    ]);
  });

  it("looks in a layer first, and then in the application", async () => {
    const scan = await scanOf(
      {
        ...nuxt(),
        "layers/base/nuxt.config.ts": "",
        "layers/base/app/a.ts": importing("~/b", "~/c"),
        "app/b.ts": importing("#layers/base/app/a"),
        ...empty("layers/base/app/b.ts", "app/c.ts"),
      },
      everything,
    );
    expect(targetsOf(scan, "layers/base/app/a.ts")).toEqual(["layers/base/app/b.ts", "app/c.ts"]);
    expect(targetsOf(scan, "app/b.ts")).toEqual(["layers/base/app/a.ts"]);
  });

  it.each([
    ["{}", ["composables and utils, or components that"]],
    ["{ imports: { autoImport: false } }", ["not checked: components that"]],
    ["{ imports: { autoImport: false }, components: false }", []],
    ["{ /* import-linter-allow-auto-imports */ }", []],
    ["{\r\n  // import-linter-allow-auto-imports -- we know\r\n}", []],
    ["{ imports: { autoImport: false }, components: { dirs: [] } }", []],
  ])("with %s says once which auto-imports are not seen", async (config, parts) => {
    const scan = await scanOf({ ...nuxt(config), ...declaring }, everything);
    expect(scan.warnings).toEqual(
      parts.map((part) => ({
        code: "auto-imports",
        file: "nuxt.config.ts",
        message: expect.stringContaining(part),
      })),
    );
  });
});

describe("Deno", () => {
  it("follows an import map to files and packages", async () => {
    const scan = await scanOf({
      "deno.jsonc": `// Comments are allowed.\n${JSON.stringify({
        imports: {
          "@/": "./src/",
          log: "./src/log.ts",
          db: "npm:pg@8",
          "@std/path": "jsr:@std/path@^1",
          "$fresh/": "https://x.test/fresh@1/",
          fs: "node:fs",
          "lost/": "./lost/",
        },
        scopes: { "./src/old/": { log: "./src/old/log.ts" } },
      })}`,
      "src/a.ts": importing(
        "@/log.ts",
        "log",
        "db/lib/x.js",
        "@std/path/join",
        "$fresh/server.ts",
        "fs",
        "lost/a.ts",
      ),
      "src/old/b.ts": importing("log", "@/a.ts"),
      ...empty("src/log.ts", "src/old/log.ts"),
    });
    expect(targetsOf(scan, "src/a.ts")).toEqual([
      "src/log.ts",
      "src/log.ts",
      "pg",
      "@std/path",
      "$fresh",
      "node:fs",
    ]);
    expect(targetsOf(scan, "src/old/b.ts")).toEqual(["src/old/log.ts", "src/a.ts"]);
    expect([unresolvedIn(scan), scan.warnings]).toEqual([["lost/a.ts"], []]);
  });

  it("reads the map that importMap names, and warns if it is missing", async () => {
    const project = projectOf({
      "deno.json": { importMap: "maps/all.json" },
      "src/a.ts": importing("b"),
      "src/inner/c.ts": "",
    });
    expect((await project.scan()).warnings).toMatchObject([
      { code: "missing-import-map", file: "deno.json", line: 2 },
    ]);
    project.write({ "maps/all.json": { imports: { b: "../src/inner/c.ts" } } });
    expect(targetsOf(await project.scan(), "src/a.ts")).toEqual(["src/inner/c.ts"]);
  });

  it.each([[["./libs/*", "app"]], [{ members: ["libs/kit", "./app"] }]])(
    "finds the members of the workspace %j",
    async (workspace) => {
      const scan = await scanOf(
        {
          "deno.json": { workspace, imports: { own: "./top.ts", shared: "./top.ts" } },
          "libs/kit/deno.json": { name: "@acme/kit", exports: { ".": "./mod.ts", "./x": "./inner/x.ts" } },
          "app/deno.json": { imports: { own: "./own.ts", renamed: "jsr:@acme/kit@^1" } },
          "app/a.ts": importing("@acme/kit", "jsr:@acme/kit@1/x", "renamed/x", "own", "shared"),
          ...empty("libs/kit/mod.ts", "libs/kit/inner/x.ts", "top.ts", "app/own.ts"),
        },
        { roots: ["app", "@acme/kit"] },
      );
      expect(targetsOf(scan, "app/a.ts")).toEqual([
        "libs/kit/mod.ts",
        "libs/kit/inner/x.ts",
        "libs/kit/inner/x.ts",
        "app/own.ts",
        "top.ts",
      ]);
    },
  );
});

describe("React Native", () => {
  const files = {
    "package.json": { dependencies: { "react-native": "*" } },
    ...empty(
      ...[
        "b.tsx",
        "b.ios.tsx",
        "b.android.js",
        "c.d.ts",
        "c.web.tsx",
        "d/index.ts",
        "d/index.native.ts",
        "e.png",
        "e@2x.png",
      ].map((it) => `src/${it}`),
    ),
  };

  it.each([
    ["a.ts", "./b", ["b.tsx", "b.android.js", "b.ios.tsx"]],
    ["a.ts", "./c", ["c.d.ts", "c.web.tsx"]],
    ["a.ts", "./d", ["d/index.ts", "d/index.native.ts"]],
    ["a.ts", "./e.png", ["e.png", "e@2x.png"]],
    ["a.ts", "./b.tsx", ["b.tsx"]],
    ["a.ts", "./b.ios", ["b.ios.tsx"]],
    ["a.ios.ts", "./b", ["b.tsx", "b.ios.tsx"]],
    ["b.ios.tsx", "./b", ["b.tsx"]],
  ])("leads %s, by %s, to %j", async (file, specifier, expected) => {
    const scan = await scanOf({ ...files, [`src/${file}`]: importing(specifier) });
    expect(targetsOf(scan, `src/${file}`)).toEqual(expected.map((it) => `src/${it}`));
  });

  it("sees every platform, whichever moduleSuffixes prefers", async () => {
    const scan = await scanOf({
      ...files,
      "tsconfig.json": { compilerOptions: { moduleSuffixes: [".ios", ""] } },
      "src/a.ts": importing("./b"),
    });
    expect(targetsOf(scan, "src/a.ts")).toEqual(["src/b.ios.tsx", "src/b.tsx", "src/b.android.js"]);
  });
});

// Small projects, and what the original tool said of one more import in each: dependency-cruiser 18.9, Nx 24.1,
// eslint-plugin-import 2.32, eslint-plugin-import-x 4.20, eslint-plugin-boundaries 7.4 and Sheriff 0.19.
// The files under `later` come after the translation.

const flat = (...blocks) => `export default ${JSON.stringify(blocks)};`;
const library = (name, tags, source = "", more = {}) => ({
  [`libs/${name}/project.json`]: JSON.stringify({ name, tags, projectType: "library", ...more }),
  [`libs/${name}/src/index.ts`]: source,
});
const aliases = (names) =>
  JSON.stringify({
    compilerOptions: {
      paths: {
        ...Object.fromEntries(names.map((name) => [`@k/${name}`, [`./libs/${name}/src/index.ts`]])),
        "@k/web": ["./apps/web/src/main.ts"],
      },
    },
  });
const manifest = JSON.stringify({
  dependencies: { axios: "1", react: "1", "react-dom": "1", "@mui/core": "1" },
});

export const RECORDED = [
  {
    name: "dependency-cruiser: forbidden",
    file: ".dependency-cruiser.json",
    config: JSON.stringify({
      forbidden: [
        {
          name: "apart",
          severity: "error",
          from: { path: "^src/features/([^/]+)/" },
          to: { path: "^src/features/[^/]+/", pathNot: "^src/features/$1/" },
        },
        {
          name: "doors",
          severity: "error",
          from: { path: "^src/ui/([^/]+)/" },
          to: { path: "^src/ui/", pathNot: ["^src/ui/$1/", "index\\.ts$"] },
        },
        { name: "no-specs", severity: "error", from: {}, to: { path: "\\.spec\\.ts$" } },
        { name: "prefix", from: { path: "^src/util" }, to: { path: "^src/(?!util)" } },
        {
          name: "http",
          severity: "error",
          from: { pathNot: "^src/api/" },
          to: { path: "^node_modules/axios/" },
        },
        {
          name: "files",
          severity: "error",
          from: { path: "^src/features" },
          to: { dependencyTypes: ["core"], path: "^fs$" },
        },
        { name: "words", severity: "error", from: { path: "^src/api/v\\d+/" }, to: { path: "^src/ui/" } },
        { name: "off", severity: "ignore", from: {}, to: {} },
      ],
      options: { doNotFollow: { path: "node_modules" } },
    }),
    sources:
      "src/features/a/x.ts src/features/a/x.spec.ts src/features/b/x.ts src/features/all.ts src/ui/card/index.ts src/ui/card/part.ts src/util/text.ts src/api/v1/get.ts",
    later:
      "src/features/c/x.ts src/ui/menu/index.ts src/utilities/new.ts src/api/v22/get.ts src/api/vx/get.ts",
    verdicts: `
      error  src/features/c/x.ts -> src/features/a/x.ts
      fine   src/features/c/x.ts -> type src/features/a/x.ts
      fine   src/features/c/x.ts -> src/features/all.ts
      fine   src/features/all.ts -> src/features/a/x.ts
      error  src/ui/menu/index.ts -> src/ui/card/part.ts
      fine   src/ui/menu/index.ts -> src/ui/card/index.ts
      fine   src/ui/card/index.ts -> src/ui/card/part.ts
      error  src/features/a/y.spec.ts -> src/features/a/x.spec.ts
      warn   src/utilities/new.ts -> src/ui/card/index.ts
      fine   src/utilities/new.ts -> src/util/text.ts
      error  src/ui/card/part.ts -> axios
      fine   src/api/v1/get.ts -> axios
      error  src/features/a/x.ts -> node:fs
      fine   src/features/a/x.ts -> node:fs/promises
      error  src/api/v22/get.ts -> src/ui/card/index.ts
      fine   src/api/vx/get.ts -> src/ui/card/index.ts`,
  },
  {
    name: "dependency-cruiser: allowed is one list",
    file: ".dependency-cruiser.json",
    config: JSON.stringify({
      allowedSeverity: "error",
      allowed: [
        { from: { path: "^src/parts/([^/]+)/" }, to: { path: ["^src/parts/$1/", "^src/api/$1\\.ts$"] } },
        { from: { path: "^src/", pathNot: "^src/lib/" }, to: { path: "^src/lib/" } },
        { from: { path: "^src/lib/" }, to: { dependencyTypes: ["npm"] } },
      ],
      options: { doNotFollow: { path: "node_modules" }, tsPreCompilationDeps: true },
    }),
    sources: "src/parts/a/x.ts src/parts/a/y.ts src/api/a.ts src/api/b.ts src/lib/p.ts src/lib/q.ts",
    later: "src/parts/b/x.ts src/other/z.ts",
    verdicts: `
      fine   src/parts/a/x.ts -> src/parts/a/y.ts
      fine   src/parts/b/x.ts -> src/api/b.ts
      error  src/parts/b/x.ts -> type src/api/a.ts
      fine   src/other/z.ts -> src/lib/p.ts
      error  src/other/z.ts -> src/api/a.ts
      error  src/api/a.ts -> src/api/b.ts
      error  src/lib/p.ts -> src/lib/q.ts
      fine   src/lib/p.ts -> react
      error  src/lib/p.ts -> node:fs
      error  src/api/a.ts -> react`,
  },
  {
    name: "Nx",
    file: "eslint.config.mjs",
    config: flat({
      files: ["**/*.ts"],
      rules: {
        "@nx/enforce-module-boundaries": [
          "error",
          {
            allow: ["@k/legacy"],
            depConstraints: [
              {
                sourceTag: "type:ui",
                notDependOnLibsWithTags: ["type:data"],
                bannedExternalImports: ["axios", "@mui/*"],
              },
              {
                sourceTag: "type:util",
                onlyDependOnLibsWithTags: ["/^type:(util|data)$/"],
                allowedExternalImports: ["react"],
              },
              { sourceTag: "scope:shop", onlyDependOnLibsWithTags: ["scope:s*"] },
              { allSourceTags: ["type:feature", "scope:admin"], onlyDependOnLibsWithTags: ["type:ui"] },
            ],
          },
        ],
      },
    }),
    files: {
      "nx.json": "{}",
      "tsconfig.json": '{ "extends": "./tsconfig.base.json" }',
      "tsconfig.base.json": aliases([
        "button",
        "icons",
        "text",
        "store",
        "cart",
        "users",
        "legacy",
        "plain",
        "tile",
      ]),
      "apps/web/project.json": '{ "name": "web", "projectType": "application" }',
      "apps/web/src/main.ts": "",
      ...library("button", ["type:ui", "scope:shared"], 'import "@k/icons";'),
      ...library("icons", ["type:ui"]),
      ...library("text", ["type:util", "scope:shared"]),
      "libs/text/src/unused.ts": 'import "@k/store";',
      ...library("store", ["type:data"]),
      ...library("cart", ["type:feature", "scope:shop"], 'import("@k/button");'),
      ...library("users", ["type:feature", "scope:admin"]),
      ...library("legacy", ["type:feature"]),
      ...library("plain", []),
    },
    laterFiles: library("tile", ["type:ui", "scope:shop"]),
    verdicts: `
      error  libs/icons/src/x.ts -> @k/store
      error  libs/icons/src/x.ts -> @k/text
      fine   libs/icons/src/x.ts -> @k/users
      error  libs/icons/src/x.ts -> @k/button
      error  libs/icons/src/x.ts -> @k/web
      error  libs/icons/src/x.ts -> @k/icons
      error  libs/icons/src/x.ts -> libs/users/src/index.ts
      error  libs/icons/src/x.ts -> axios
      fine   libs/icons/src/x.ts -> axios/lib
      error  libs/icons/src/x.ts -> @mui/core
      fine   libs/text/src/x.ts -> react
      error  libs/text/src/x.ts -> react/jsx-runtime
      error  libs/text/src/x.ts -> react-dom
      fine   libs/text/src/x.ts -> node:fs
      error  libs/text/src/x.ts -> type @k/users
      fine   libs/text/src/x.ts -> @k/legacy
      error  libs/text/src/x.ts -> libs/legacy/src/index.ts
      fine   libs/users/src/x.ts -> @k/icons
      error  libs/users/src/x.ts -> @k/text
      error  libs/plain/src/x.ts -> @k/icons
      error  libs/legacy/src/x.ts -> @k/icons
      error  libs/cart/src/x.ts -> @k/button
      fine   libs/cart/src/x.ts -> type @k/button
      fine   libs/tile/src/x.ts -> @k/button
      error  libs/tile/src/x.ts -> @k/icons
      error  libs/tile/src/x.ts -> @k/text`,
  },
  {
    name: "no-restricted-paths",
    file: "eslint.config.mjs",
    config: flat(
      { ignores: ["src/generated"] },
      {
        files: ["**/*.ts"],
        rules: {
          "import/no-restricted-paths": [
            "error",
            {
              basePath: "./src",
              zones: [
                { target: "./features/a", from: "./features", except: ["./a"] },
                { target: "./features/b", from: "./features", except: ["./b"] },
                { target: "./!(app)/**/*", from: "./app/**/*", except: ["**/types.ts"] },
                { target: "./gone", from: "./features" },
                { target: "./lib", from: "../node_modules/react" },
              ],
            },
          ],
        },
      },
      { files: ["**/*.spec.ts"], rules: { "import/no-restricted-paths": "warn" } },
      { files: ["src/features/b/old/**"], rules: { "import/no-restricted-paths": "off" } },
    ),
    sources:
      "src/features/a/x.ts src/features/b/x.ts src/features/c/x.ts src/app/main.ts src/app/types.ts src/lib/x.ts",
    later: "src/gone/x.ts src/generated/x.ts src/features/b/old/x.ts",
    verdicts: `
      error  src/features/a/x.ts -> src/features/c/x.ts
      error  src/features/b/x.ts -> type src/features/a/x.ts
      fine   src/features/b/y.ts -> src/features/b/x.ts
      fine   src/features/c/x.ts -> src/features/a/x.ts
      warn   src/features/a/x.spec.ts -> src/features/b/x.ts
      fine   src/features/b/old/x.ts -> src/features/a/x.ts
      fine   src/features/a/x.js -> src/features/b/x.ts
      error  src/lib/x.ts -> lazy src/app/main.ts
      fine   src/lib/x.ts -> src/app/types.ts
      fine   src/app/types.ts -> src/app/main.ts
      fine   src/generated/x.ts -> src/app/main.ts
      error  src/gone/x.ts -> src/features/a/x.ts
      error  src/lib/x.ts -> react`,
  },
  {
    name: "boundaries 7: the last matching policy wins",
    file: "eslint.config.mjs",
    config: flat({
      files: ["**/*.ts"],
      settings: {
        "boundaries/elements": [
          { type: "feature", pattern: "features/*", capture: ["name"] },
          { type: "api", pattern: "api/*", capture: ["name"] },
          { type: "shared", pattern: ["src/lib", "src/hooks"] },
        ],
        "boundaries/files": [{ category: "test", pattern: "**/*.spec.ts" }],
      },
      rules: {
        "boundaries/dependencies": [
          "error",
          {
            default: "disallow",
            policies: [
              { disallow: { to: { element: { type: "shared" } } } },
              { allow: { to: { element: { type: "shared" } } } },
              {
                from: { element: { type: "feature" } },
                allow: {
                  to: { element: { type: "api", captured: { name: "{{ from.element.captured.name }}" } } },
                },
              },
              {
                from: { element: { type: "feature" } },
                allow: {
                  to: { element: { type: "feature", fileInternalPath: "index.ts" } },
                  dependency: { kind: "type" },
                },
              },
              {
                from: { element: { type: "feature", captured: { name: "admin" } } },
                allow: { to: { element: { type: "api" } } },
              },
              {
                from: { element: { type: "api" } },
                disallow: { to: { element: { path: "src/hooks" } } },
                message: "No hooks here.",
              },
              { from: { file: { categories: "test" } }, allow: { to: { element: { type: "*" } } } },
            ],
          },
        ],
      },
    }),
    sources:
      "src/features/cart/index.ts src/features/cart/x.ts src/features/admin/x.ts src/api/cart/x.ts src/lib/x.ts src/hooks/x.ts src/main.ts",
    later: "src/features/new/x.ts src/api/new/x.ts",
    verdicts: `
      fine   src/features/new/x.ts -> src/lib/x.ts
      fine   src/features/new/x.ts -> src/api/new/x.ts
      error  src/features/new/x.ts -> src/api/cart/x.ts
      fine   src/features/admin/x.ts -> src/api/new/x.ts
      error  src/features/new/x.ts -> src/features/cart/index.ts
      fine   src/features/new/x.ts -> type src/features/cart/index.ts
      error  src/features/new/x.ts -> type src/features/cart/x.ts
      fine   src/features/cart/index.ts -> src/features/cart/x.ts
      error  src/api/new/x.ts -> src/hooks/x.ts
      fine   src/api/new/x.ts -> src/lib/x.ts
      fine   src/api/new/x.spec.ts -> src/features/cart/x.ts
      fine   src/lib/x.ts -> src/main.ts
      fine   src/main.ts -> src/features/cart/x.ts
      fine   src/lib/x.ts -> react`,
  },
  {
    name: "boundaries: the older rules",
    file: "eslint.config.mjs",
    config: flat({
      files: ["**/*.ts"],
      settings: {
        "boundaries/ignore": ["src/scripts/**"],
        "boundaries/elements": [
          { type: "part", pattern: "parts/*", capture: ["name"] },
          { type: "module", pattern: "modules/*", capture: ["module"] },
          { type: "widget", pattern: "widgets/*/*", capture: ["family", "name"] },
          { type: "helper", pattern: "helpers/*.ts", mode: "file" },
        ],
      },
      rules: {
        "boundaries/element-types": [
          2,
          {
            default: "allow",
            rules: [
              { from: "helper", disallow: "*" },
              { from: "widget", disallow: [["widget", { family: "!${from.family}" }]] },
            ],
          },
        ],
        "boundaries/entry-point": [
          2,
          {
            default: "disallow",
            rules: [
              { target: ["widget"], allow: "index.ts" },
              { target: "!widget", allow: "**" },
            ],
          },
        ],
        "boundaries/external": [
          2,
          { default: "allow", rules: [{ from: "helper", disallow: ["react*", "@mui/*"] }] },
        ],
        "boundaries/no-private": [2, { allowUncles: true }],
        "boundaries/no-unknown": 1,
      },
    }),
    sources:
      "src/modules/a/x.ts src/modules/a/parts/p/x.ts src/widgets/form/field/index.ts src/widgets/form/field/x.ts src/helpers/a.ts src/helpers/b.ts src/main.ts src/scripts/x.ts",
    later:
      "src/modules/b/x.ts src/modules/b/parts/q/x.ts src/widgets/form/select/x.ts src/widgets/nav/menu/x.ts",
    verdicts: `
      error  src/helpers/a.ts -> src/helpers/b.ts
      fine   src/widgets/form/select/x.ts -> src/widgets/form/field/index.ts
      error  src/widgets/form/select/x.ts -> src/widgets/form/field/x.ts
      error  src/widgets/nav/menu/x.ts -> src/widgets/form/field/index.ts
      fine   src/widgets/form/field/index.ts -> src/widgets/form/field/x.ts
      error  src/helpers/a.ts -> react-dom
      error  src/helpers/a.ts -> @mui/core
      fine   src/helpers/a.ts -> axios
      fine   src/modules/b/x.ts -> src/modules/b/parts/q/x.ts
      error  src/modules/b/x.ts -> src/modules/a/parts/p/x.ts
      warn   src/modules/b/x.ts -> src/main.ts
      fine   src/modules/b/x.ts -> src/scripts/x.ts`,
  },
  {
    name: "Sheriff without barrels",
    file: "sheriff.config.ts",
    config: `import { noDependencies, sameTag, type SheriffConfig } from "@softarc/sheriff-core";
      export const config: SheriffConfig = {
        enableBarrelLess: true,
        modules: { "src/domains/<domain>": { "<type>": ["domain:<domain>", "type:<type>"] } },
        depRules: {
          root: ["type:feature"],
          "domain:*": [sameTag, "domain:shared"],
          "type:feature": ({ to }) => to.startsWith("type:") && to !== "type:feature",
          "type:ui": ["type:util"],
          "type:*": noDependencies,
        },
      };`,
    sources:
      "src/main.ts src/domains/shop/feature/x.ts src/domains/shop/ui/x.ts src/domains/shop/ui/internal/x.ts src/domains/shared/util/x.ts",
    later:
      "src/domains/new/feature/x.ts src/domains/new/ui/x.ts src/domains/new/ui/internal/x.ts src/domains/new/data/index.ts src/domains/new/data/x.ts",
    verdicts: `
      fine   src/main.ts -> src/domains/new/feature/x.ts
      error  src/main.ts -> src/domains/new/ui/x.ts
      fine   src/domains/new/feature/x.ts -> src/domains/new/ui/x.ts
      error  src/domains/new/feature/x.ts -> type src/domains/shop/ui/x.ts
      error  src/domains/new/feature/x.ts -> src/domains/new/ui/internal/x.ts
      fine   src/domains/new/ui/x.ts -> src/domains/new/ui/internal/x.ts
      fine   src/domains/new/feature/x.ts -> src/domains/new/data/index.ts
      error  src/domains/new/feature/x.ts -> src/domains/new/data/x.ts
      fine   src/domains/new/ui/x.ts -> src/domains/shared/util/x.ts
      error  src/domains/new/data/x.ts -> src/domains/shared/util/x.ts
      error  src/domains/new/ui/x.ts -> src/main.ts`,
  },
  {
    name: "Sheriff with barrels",
    file: "sheriff.config.ts",
    config: `export const config = {
      modules: { src: { "features/<name>": "feature", data: "data" } },
      depRules: { root: "*", feature: ["data", "noTag", "root"], data: [], noTag: "*" },
    };`,
    sources:
      "src/main.ts src/features/a/index.ts src/features/a/x.ts src/features/a/inner/index.ts src/features/plain/x.ts src/data/index.ts src/data/x.ts src/views/index.tsx src/views/x.ts",
    later: "src/features/b/index.ts src/misc/index.ts src/misc/x.ts",
    verdicts: `
      fine   src/features/b/index.ts -> src/data/index.ts
      error  src/features/b/index.ts -> src/data/x.ts
      error  src/features/b/index.ts -> src/features/a/index.ts
      error  src/data/x.ts -> src/features/b/index.ts
      error  src/features/a/x.ts -> src/main.ts
      fine   src/features/plain/x.ts -> src/features/a/index.ts
      fine   src/main.ts -> src/features/a/inner/index.ts
      error  src/features/a/inner/index.ts -> src/features/a/x.ts
      error  src/main.ts -> src/misc/x.ts
      fine   src/main.ts -> src/views/x.ts`,
  },
].map(({ name, file, config, files, sources = "", later = "", laterFiles, verdicts }) => {
  const empty = (paths) =>
    Object.fromEntries(
      paths
        .split(" ")
        .filter(Boolean)
        .map((path) => [path, "export {};"]),
    );
  return {
    name,
    file,
    files: { "package.json": manifest, "tsconfig.json": "{}", [file]: config, ...files, ...empty(sources) },
    later: { ...laterFiles, ...empty(later) },
    verdicts: verdicts
      .trim()
      .split("\n")
      .map((line) => /(\w+) +(.+)/.exec(line).slice(1)),
  };
});

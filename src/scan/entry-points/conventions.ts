// Files that a tool or a framework loads by their place alone. Globs are relative to a package's folder.

/** The configurations of test runners. What they name is test code. */
export const TEST_CONFIGURATIONS = [
  "{vitest,jest,playwright,cypress,karma,wdio,ava,stryker,web-test-runner}{,.*,-*}.{config,conf,workspace,setup}.*",
  "{.mocharc,jest.preset}.*",
];

/** Scripts that a tool runs as its configuration. */
export const CONFIGURATION_SCRIPTS = [
  "*.{config,conf}.*",
  ".*.{js,cjs,mjs,ts}",
  "{webpack,rollup,esbuild,gulpfile,Gulpfile,Gruntfile,knexfile,ormconfig,dangerfile,plopfile}.*",
];

/** The files in a project's folder that are read for what they name. */
export const TOOL_FILES = [
  ...CONFIGURATION_SCRIPTS,
  "*.{json,jsonc,json5,yml,yaml,toml,html,sh}",
  "{.*rc,Dockerfile,Procfile,Makefile,justfile}{,.*}",
  // These are inventories, which name files and packages whether or not they are in use.
  "!{package,tsconfig,jsconfig,pnpm-workspace,.yarnrc,npm-shrinkwrap,migrations}{,.*}.{json,yml,yaml}",
  "!*{-lock.,baseline,violations,suppressions,renovate,knip,importlinter}*",
];

/** These are read at any depth under the roots. */
export const NESTED_TOOL_FILES = ["**/*.{yml,yaml,toml}", "**/{manifest,function}.json"];

/** The folders in which a project keeps more of its tools' files. */
export const TOOL_FOLDERS = [".github/workflows", ".husky", ".config"];

/** These name files to check or to skip, and never to run. */
export const LINTER_CONFIGURATIONS = ["*{lint,prettier,fmt,biome,tailwind,cruiser,codecov,c8rc,nycrc}*"];

/** The fields of a `package.json` that configure test runners. */
export const TEST_FIELDS = ["jest", "mocha", "ava"];

/** The fields of a `package.json` that describe the package. Any other is taken to configure a tool. */
export const DESCRIPTIVE_FIELD =
  /dependencies|lint|^(?:name|description|keywords|repository|homepage|bugs|author|files|directories|sideEffects|imports|exports|typesVersions|publishConfig|workspaces|catalogs?|overrides|resolutions|pnpm|knip|nyc|c8)$/i;

/** In any package. */
export const LOADED_BY_PLACE = [
  "{public,static}/**",
  "**/{migrations,seeders,seeds}/*",
  "**/.*.{js,cjs,mjs,ts}",
];

export const NEXT_FILES =
  "page,layout,route,template,default,loading,error,global-error,not-found,global-not-found,forbidden,unauthorized," +
  "sitemap,robots,manifest,icon*,apple-icon*,opengraph-image*,twitter-image*";
const REMIX = [
  "app/{root,routes,entry.client,entry.server}.*",
  "app/routes/*",
  "app/routes/*/{route,index}.*",
];
const START = ["src/routes/**", "src/{app,router,start,root,entry-*,entry.*,middleware}.*"];

/** By the package that a project depends on. */
export const FRAMEWORK_FILES: Readonly<Record<string, readonly string[]>> = {
  next: [
    `{,src/}app/**/{${NEXT_FILES}}.{js,jsx,ts,tsx,mdx}`,
    "{,src/}pages/**",
    "{,src/}{middleware,proxy,instrumentation,instrumentation-client,mdx-components}.*",
  ],
  "@remix-run/dev": REMIX,
  "@remix-run/react": REMIX,
  "@react-router/dev": REMIX,
  "@sveltejs/kit": [
    "src/routes/**/+*",
    "src/params/*",
    "src/{hooks,hooks.*,instrumentation.server,service-worker,service-worker/index}.*",
  ],
  nuxt: [
    "{,layers/*/}{,app/,src/}{app,error,app.config,router.options}.*",
    // Components, composables and utilities are imported without a statement.
    "{,layers/*/}{,app/,src/}{pages,layouts,middleware,plugins,modules,components,composables,utils,stores}/**",
    "{,layers/*/}{,src/}{server/{api,routes,middleware,plugins,tasks,utils},shared/{utils,types}}/**",
  ],
  astro: ["src/{pages,content}/**", "src/{middleware,actions}{,/index}.*", "src/{content,live}.config.*"],
  gatsby: ["gatsby-{browser,config,node,ssr}.*", "src/{pages,templates,api}/**", "src/html.*"],
  "@solidjs/start": START,
  "@builder.io/qwik": START,
  "@tanstack/react-start": START,
  "@tanstack/router-plugin": ["src/routes/**"],
  "@docusaurus/core": ["src/{pages,theme}/**", "{docs,blog,versioned_docs,i18n}/**", "sidebars.*"],
  vitepress: ["**/.vitepress/{config,config/index,theme/index}.*"],
  "ember-source": ["{app,addon}/**", "config/*", "{ember-cli-build,testem}.js"],
  "expo-router": ["{,src/}app/**"],
  expo: ["{App,index}.*"],
  "react-native": ["index.*"],
  "react-scripts": ["src/{index,setupProxy,service-worker}.*"],
  "@vue/cli-service": ["src/main.*"],
  "@nestjs/core": ["{,apps/*/}src/main.*"],
  "@angular/core": ["src/main{,.server}.*"],
};

/** Modules that a runtime supplies, so that no `package.json` can have them in `dependencies`. */
export const HOST_MODULES = ["bun", "k6", "pnpapi", "vscode"];

/** The same, by the package whose declaration shows that the runtime is in use. */
export const HOST_MODULES_BY_PACKAGE: Readonly<Record<string, readonly string[]>> = {
  electron: ["electron"],
  next: ["{server,client}-only"],
  obsidian: ["obsidian"],
  "@docusaurus/core": ["@{docusaurus,generated,site,theme,theme-*}/*"],
};

// Files that a tool or a framework loads by their place alone. Globs are relative to a package's folder.

/** The configurations of test runners. What they name is test code. */
export const TEST_CONFIGURATIONS = [
  "{vitest,jest,playwright,cypress,karma,wdio,ava,stryker,web-test-runner}{,.*,-*}.{config,conf,workspace,setup}.*",
  "{.mocharc,jest.preset}.*",
];

/** Whether scanned or not, these are read for the files that they name. */
export const CONFIGURATIONS = [
  "*.{config,conf}.*",
  ".*rc",
  ".*rc.*",
  "{webpack,rollup,esbuild,gulpfile,Gulpfile,Gruntfile,knexfile,ormconfig,dangerfile,plopfile,.pnpmfile,.eleventy}.*",
  "{angular,project,ng-package,nest-cli,deno,jsr,manifest,vercel,firebase,nodemon,.size-limit}.json",
  "{wrangler,netlify,fly}.{toml,json,jsonc}",
  "{serverless,docker-compose,compose,template,action}.{yml,yaml}",
  "{Dockerfile,Procfile,Makefile}{,.*}",
  "*.html",
];

/** These name files to check or to skip, and never to run. */
export const LINTER_CONFIGURATIONS = ["*{lint,prettier,fmt,knip,tailwind}*"];

/** The folders in which a package keeps more of the above. */
export const CONFIGURATION_FOLDERS = [".github/workflows", ".husky", ".config"];

/** In any package. */
export const LOADED_BY_PLACE = ["{public,static}/**", "**/{migrations,seeders,seeds}/*"];

const NEXT_FILES =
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

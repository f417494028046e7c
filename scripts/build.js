// Bundles the source, because Node loads a few large files much faster than many small ones.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { build } from "esbuild";

const CHECK_LIBRARIES = ["commander", "fastest-levenshtein", "flatqueue", "picocolors"];

function digestOfSource() {
  const hash = createHash("sha1");
  const files = fs.readdirSync("src", { recursive: true }).filter((file) => file.endsWith(".ts"));
  for (const file of files.sort()) hash.update(fs.readFileSync(path.join("src", file)));
  return hash.digest("hex");
}

function licencesOf(libraries) {
  return libraries
    .map((name) => {
      const file = fs.readdirSync(`node_modules/${name}`).find((each) => /^licen[cs]e/i.test(each));
      return `/* Includes ${name}.\n\n${fs.readFileSync(`node_modules/${name}/${file}`, "utf8").replaceAll("\r", "")}*/`;
    })
    .join("\n");
}

const common = { bundle: true, logLevel: "warning" };
const forNode = { ...common, platform: "node", target: "node20" };
const define = { SOURCE_DIGEST: JSON.stringify(digestOfSource()) };
const { dependencies } = JSON.parse(fs.readFileSync("package.json", "utf8"));

fs.rmSync("dist", { recursive: true, force: true });

// The library and the subcommands, split at each dynamic import.
await build({
  ...forNode,
  entryPoints: {
    index: "src/index.ts",
    testing: "src/testing.ts",
    eslint: "src/eslint.ts",
    "import-linter": "src/hosts/cli/import-linter.ts",
    "lsp-checker": "src/hosts/lsp/checker.ts",
    "eslint-worker": "src/hosts/eslint/worker.ts",
  },
  outdir: "dist",
  splitting: true,
  format: "esm",
  packages: "external",
  define,
});

const asScript = {
  ...forNode,
  format: "cjs",
  external: Object.keys(dependencies).filter((name) => !CHECK_LIBRARIES.includes(name)),
  supported: { "dynamic-import": false },
  define: { ...define, "import.meta.url": "bundleUrl" },
  banner: { js: '"use strict";\nconst bundleUrl = require("node:url").pathToFileURL(__filename).href;' },
  footer: { js: licencesOf(CHECK_LIBRARIES) },
};

// A run that finds its output in the cache never loads the program.
const loadProgramLater = {
  name: "load-program-later",
  setup: ({ onResolve }) =>
    onResolve({ filter: /^\.\/lint-program\.js$/ }, () => ({ path: "./lint-program.cjs", external: true })),
};

// The check and its worker, each as one script without indentation, which starts sooner than modules do.
await build({
  ...asScript,
  entryPoints: {
    "lint-imports": "src/hosts/cli/lint-imports.ts",
    "lint-program": "src/hosts/cli/lint-program.ts",
    "scan-worker": "src/scan/read/scan-worker.ts",
  },
  outdir: "dist",
  outExtension: { ".js": ".cjs" },
  plugins: [loadProgramLater],
  minifyWhitespace: true,
  lineLimit: 200,
});
// One character beyond ASCII, which esbuild leaves in a tagged template, would double the script's size in memory.
const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
const check = "dist/lint-program.cjs";
fs.writeFileSync(check, fs.readFileSync(check, "utf8").replace(/[\x80-\uffff]/g, escaped));

// The library for a `require` that cannot load modules, such as Jest's. Its entry points share their classes.
const required = ["index", "testing"];
const contents = required.map((name) => `export * as ${name} from "./${name}.js";`).join("");
await build({ ...asScript, stdin: { contents, resolveDir: "src" }, outfile: "dist/library.cjs" });
for (const name of required)
  fs.writeFileSync(`dist/${name}.cjs`, `module.exports = require("./library.cjs").${name};\n`);
// Declarations that count as CommonJS serve `import` too, but not the other way round.
fs.mkdirSync("dist/types");
fs.writeFileSync("dist/types/package.json", '{ "type": "commonjs" }\n');

// The pages' script and styles, which are copied into each page.
await build({
  ...common,
  entryPoints: ["src/page/explorer.ts", "src/page/styles/explorer.css", "src/page/styles/report.css"],
  entryNames: "[name]",
  outdir: "dist/page",
  minify: true,
  format: "iife",
  target: "es2023",
  banner: { js: licencesOf(["flatqueue"]) },
});

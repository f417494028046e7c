// Bundles the source, because Node loads a few large files much faster than many small ones.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { build, transform } from "esbuild";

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

const commonJs = {
  platform: "node",
  target: "node20",
  format: "cjs",
  supported: { "dynamic-import": false },
  define: { ...define, "import.meta.url": "bundleUrl" },
};
const asScript = {
  ...common,
  ...commonJs,
  external: Object.keys(dependencies).filter((name) => !CHECK_LIBRARIES.includes(name)),
  banner: { js: '"use strict";\nconst bundleUrl = require("node:url").pathToFileURL(__filename).href;' },
  footer: { js: licencesOf(CHECK_LIBRARIES) },
};

// A run that finds its output in the cache never loads the program.
const loadProgramLater = {
  name: "load-program-later",
  setup: ({ onResolve }) =>
    onResolve({ filter: /^\.\/lint-program\.js$/ }, () => ({ path: "./lint-program.cjs", external: true })),
};

// The check and its worker are scripts without indentation, which start sooner than modules do.
const compact = { minifyWhitespace: true, lineLimit: 200 };
const inDist = { outdir: "dist", outExtension: { ".js": ".cjs" } };
await build({
  ...asScript,
  ...compact,
  ...inDist,
  entryPoints: {
    "lint-imports": "src/hosts/cli/lint-imports.ts",
    "scan-worker": "src/scan/read/scan-worker.ts",
  },
  plugins: [loadProgramLater],
});

// esbuild puts two files in one chunk if the same entry points reach them. With this, each module that is loaded on
// demand reaches the whole program, so all that a plain check needs stays in one chunk.
const PROGRAM = path.resolve("src/hosts/cli/lint-program.ts");
const keepProgramWhole = {
  name: "keep-program-whole",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^\./ }, ({ kind, resolveDir, path: file }) =>
      kind === "dynamic-import"
        ? { path: path.relative(".", path.join(resolveDir, file)), namespace: "on-demand" }
        : undefined,
    );
    onLoad({ filter: /./, namespace: "on-demand" }, ({ path: file }) => ({
      contents: `import ${JSON.stringify(PROGRAM)}; export * from ${JSON.stringify(path.resolve(file))};`,
      resolveDir: ".",
    }));
  },
};

// esbuild can split only modules, so the program is split first, and each chunk then becomes a script.
const { outputFiles } = await build({
  ...forNode,
  ...inDist,
  entryPoints: [PROGRAM],
  chunkNames: "lint-[name]-[hash]",
  splitting: true,
  format: "esm",
  external: asScript.external,
  define,
  plugins: [keepProgramWhole],
  write: false,
});
// One character beyond ASCII, which esbuild leaves in a tagged template, would double a script's size in memory.
const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
for (const { path: file, text } of outputFiles) {
  const { code } = await transform(text, {
    ...compact,
    ...commonJs,
    banner: asScript.banner.js,
    footer: text.includes("// node_modules/") ? asScript.footer.js : "",
  });
  fs.writeFileSync(file, code.replace(/[\x80-\uffff]/g, escaped));
}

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

// Bundles the source, because Node loads a few large files much faster than many small ones.
import { readFileSync, rmSync } from "node:fs";
import { build } from "esbuild";

rmSync("dist", { recursive: true, force: true });

await build({
  entryPoints: {
    index: "src/index.ts",
    testing: "src/testing.ts",
    cli: "src/cli/main.ts",
    "scan-worker": "src/scan/read/scan-worker.ts",
  },
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  packages: "external",
  logLevel: "warning",
});

// The pages' script and styles, which are copied into each page. The script takes in one library.
await build({
  entryPoints: ["src/page/explorer.ts", "src/page/styles/explorer.css", "src/page/styles/report.css"],
  entryNames: "[name]",
  outdir: "dist/page",
  bundle: true,
  minify: true,
  format: "iife",
  target: "es2023",
  banner: {
    js: `/* Includes flatqueue.\n\n${readFileSync("node_modules/flatqueue/LICENSE", "utf8").replaceAll("\r", "")}*/`,
  },
  logLevel: "warning",
});

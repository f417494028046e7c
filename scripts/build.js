// Bundles the source, because Node loads a few large files much faster than many small ones.
import { rmSync } from "node:fs";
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

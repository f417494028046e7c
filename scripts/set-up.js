// Installs the development dependencies if they are missing, so that a fresh clone can be built.
//
// npm normally installs them before it prepares a package from git. Under `npm install --global git+URL`, which
// pre-commit runs, it does not, because the inner install inherits `--global`. The flags below undo what is inherited.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

const INSTALL =
  "npm ci --include=dev --global=false --location=project --ignore-scripts --no-audit --no-fund";

if (!existsSync("node_modules/esbuild")) {
  // The output goes to standard error, since tools read the standard output of `npm pack` as the tarball's name.
  process.exitCode = spawnSync(INSTALL, { shell: true, stdio: ["ignore", 2, 2] }).status ?? 1;
}

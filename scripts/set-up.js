// Lets `npm start` and `npm test` work on a fresh clone. Installing builds too, through `prepare`.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

const command = existsSync("node_modules/esbuild") ? "npm run build --silent" : "npm ci --include=dev";
process.exitCode = spawnSync(command, { shell: true, stdio: "inherit" }).status ?? 1;

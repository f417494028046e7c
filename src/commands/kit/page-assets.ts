import fs from "node:fs";
import { createRequire } from "node:module";

/** A file that the build made of `src/page`. */
export function readPageAsset(name: "report.css" | "explorer.css" | "explorer.js"): string {
  return fs.readFileSync(createRequire(import.meta.url).resolve(`#page/${name}`), "utf8");
}

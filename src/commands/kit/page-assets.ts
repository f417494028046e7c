import { createRequire } from "node:module";
import { disk } from "../../fs/disk.js";

/** A file that the build made of `src/page`. */
export function readPageAsset(name: "report.css" | "explorer.css" | "explorer.js"): string {
  return String(disk.read(createRequire(import.meta.url).resolve(`#page/${name}`)));
}

import fs from "node:fs";
import path from "node:path";
import { packageRoot } from "./project.js";

/** The README and every page of the manual, each with its path from the repository's root. */
export const pages = [
  "README.md",
  ...fs.readdirSync(path.join(packageRoot, "docs"), { recursive: true }).map((page) => `docs/${page}`),
]
  .filter((page) => page.endsWith(".md"))
  .map((page) => ({ page, text: fs.readFileSync(path.join(packageRoot, page), "utf8") }));

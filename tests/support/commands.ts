import fs from "node:fs";
import path from "node:path";
import { createProject, packageRoot } from "./project.js";

/** An environment for a shell, in which the two built commands are on the `PATH`. */
export function environmentWithCommands() {
  const folder = createProject().root;
  for (const name of ["lint-imports", "import-linter"]) {
    fs.symlinkSync(path.join(packageRoot, "bin", `${name}.js`), path.join(folder, name));
  }
  return { PATH: `${folder}:${process.env.PATH}`, PACKAGE: packageRoot };
}

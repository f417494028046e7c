import path from "node:path";
import { openSession } from "../../src/engine/workspace.js";
import { createProject } from "./project.js";

/** Scans the files in this process, from the project's folder or one inside it. */
export function sessionOf(files: Record<string, string>, cwd = ".") {
  return openSession({ cwd: path.join(createProject(files).root, cwd), cache: false });
}

/** A configuration for `src`. Each contract's id is its name too. */
export function contracts(sections: Record<string, string>, settings = "") {
  const bodies = Object.entries(sections).map(
    ([id, body]) => `[importlinter:contract:${id}]\nname = ${id}\n${body}\n`,
  );
  return { ".importlinter": `[importlinter]\nroot_package = src\n${settings}\n${bodies.join("")}` };
}

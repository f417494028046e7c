import fs from "node:fs";
import path from "node:path";
import { configurationFilesIn } from "../../config/load.js";
import { UserError } from "../../model/problems.js";

export const CONFIGURATION_FILE = ".importlinter";

/** The configurations that a new file would replace or hide. Refuses unless that is allowed. */
export function checkHomes(root: string, force: boolean): string[] {
  const existing = configurationFilesIn(root).map((file) => path.basename(file));
  const [first] = existing;
  if (first === undefined) return [];
  if (first === "setup.cfg") {
    const message = `It has a configuration, which is read before a ${CONFIGURATION_FILE} and which --force does not edit. Remove its [importlinter] sections first.`;
    throw new UserError({ file: first, message });
  }
  if (!force)
    throw new UserError({
      file: first,
      message: "There is a configuration already. Pass --force to replace it.",
    });
  if (fs.statSync(path.join(root, first), { throwIfNoEntry: false })?.isDirectory()) {
    throw new UserError({
      file: first,
      message: "This is a folder, and the configuration needs its name. Move it first.",
    });
  }
  return existing;
}

/** Copies a file aside, never over an earlier copy. Returns its new name, if there was such a file. */
export function setAside(root: string, name: string): string | undefined {
  if (!fs.existsSync(path.join(root, name))) return undefined;
  let backup = `${name}.bak`;
  for (let number = 2; fs.existsSync(path.join(root, backup)); number++) backup = `${name}.${number}.bak`;
  fs.copyFileSync(path.join(root, name), path.join(root, backup));
  return backup;
}

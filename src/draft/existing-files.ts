import path from "node:path";
import { configurationFilesIn } from "../config/load.js";
import { disk } from "../fs/disk.js";
import { exists, isFolder } from "../fs/file-system.js";
import { copyFile, explainWriteFailure, removeFile, writeAtomically } from "../fs/write-file.js";
import { relativeName } from "../base/native-paths.js";
import { UserError } from "../base/diagnostic.js";

export const CONFIGURATION_FILE = ".importlinter";

/** Refuses to replace or hide a configuration, unless that is allowed. */
export function checkExisting(root: string, force: boolean): void {
  const [first] = configurationFilesIn(root).map((file) => path.basename(file));
  if (first === undefined) return;
  const inTheWay = (message: string): UserError =>
    new UserError({ code: "file-in-the-way", file: first, message });
  if (first === "setup.cfg")
    throw inTheWay(
      `It has a configuration, which is read before a ${CONFIGURATION_FILE} and which --force does not edit. Remove its [importlinter] sections first.`,
    );
  if (!force)
    throw inTheWay("There is a configuration already. Pass --add to add to it, or --force to replace it.");
  if (isFolder(disk, path.join(root, first)))
    throw inTheWay("This is a folder, and the configuration needs its name. Move it first.");
}

/** Replaces the configuration and removes the baseline, whose contracts are gone. Returns notes on what was there. */
export function writeConfiguration(root: string, text: string, baselineFile: string): string[] {
  return reportingWriteErrors(() => {
    const notes = [CONFIGURATION_FILE, baselineFile].flatMap((file) => {
      const copy = setAside(root, file);
      return copy === undefined ? [] : [`The earlier ${file} is saved as ${copy}.`];
    });
    writeAtomically(path.join(root, CONFIGURATION_FILE), text);
    removeFile(path.join(root, baselineFile));
    return [...notes, ...noteOnConfigurationAbove(root)];
  });
}

export function saveConfiguration(root: string, content: Uint8Array): void {
  reportingWriteErrors(() => {
    writeAtomically(path.join(root, CONFIGURATION_FILE), content);
  });
}

function reportingWriteErrors<T>(write: () => T): T {
  const explain = (reason: string): string =>
    `It cannot be written (${reason}). Check the folder's permissions.`;
  return explainWriteFailure(CONFIGURATION_FILE, explain, write);
}

function noteOnConfigurationAbove(root: string): string[] {
  for (let folder = root; folder !== path.dirname(folder);) {
    folder = path.dirname(folder);
    const [file] = configurationFilesIn(folder);
    if (file !== undefined)
      return [`The configuration in ${relativeName(root, file)} is untouched, but is no longer read here.`];
  }
  return [];
}

/** Copies a file aside, never over an earlier copy. Returns its new name, if there was such a file. */
function setAside(root: string, name: string): string | undefined {
  if (!exists(disk, path.join(root, name))) return undefined;
  let backup = `${name}.bak`;
  for (let number = 2; exists(disk, path.join(root, backup)); number++) backup = `${name}.${number}.bak`;
  copyFile(path.join(root, name), path.join(root, backup));
  return backup;
}

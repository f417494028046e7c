import path from "node:path";
import { relativeName } from "../base/native-paths.js";
import { UserError } from "../base/diagnostic.js";
import { disk } from "../fs/disk.js";
import type { FileSystem } from "../fs/file-system.js";
import { readIni } from "./ini/read-ini.js";
import type { RawConfiguration } from "./raw-configuration.js";
import { readConfigurationText } from "./read-text.js";
import type { Reading } from "./reading.js";
import { readTree } from "./tree/read-tree.js";

/** In one folder, the first of these that holds a configuration wins. */
export const HOMES = ["setup.cfg", ".importlinter", ".importlinter.toml", "pyproject.toml", "package.json"];
const SHARED_WITH_OTHER_TOOLS = new Set(["setup.cfg", "tox.ini", "pyproject.toml", "package.json"]);

const HOW_TO_START = {
  ini: "There is no [importlinter] section. Add one, with 'root_package = src' under it.",
  toml: `There is no [tool.importlinter] table. Add one, with 'root_package = "src"' under it.`,
  json: `There is no "importlinter" key. Add one, such as "importlinter": { "root_package": "src" }.`,
};

/** Looks in the folder, and then in each folder above it. */
export function findConfiguration(cwd: string, files: FileSystem = disk): RawConfiguration | undefined {
  for (let folder = path.resolve(cwd); ; folder = path.dirname(folder)) {
    for (const name of HOMES) {
      const file = path.join(folder, name);
      const reading = readIfOurs(files, file, cwd);
      if (reading) return toConfiguration(reading, file, cwd);
    }
    if (folder === path.dirname(folder)) return undefined;
  }
}

/** The files in one folder that hold a configuration, sound or not. The one that wins is first. */
export function configurationFilesIn(folder: string, files: FileSystem = disk): string[] {
  return HOMES.map((name) => path.join(folder, name)).filter((file) => {
    if (!isShared(file)) return files.kindOf(file) !== undefined;
    return readIfOurs(files, file, folder) !== undefined;
  });
}

export function loadConfiguration(file: string, cwd: string, files: FileSystem = disk): RawConfiguration {
  const absolute = path.resolve(cwd, file);
  return toConfiguration(read(files, absolute, cwd), absolute, cwd);
}

/** For an INI file that is not written yet. */
export function parseConfiguration(text: string, absolute: string, cwd: string): RawConfiguration {
  return toConfiguration(readIni(text, false), absolute, cwd);
}

function readIfOurs(files: FileSystem, file: string, cwd: string): Reading | undefined {
  // A broken link counts, so that it is reported and not passed over.
  if (!files.kindOf(file)) return undefined;
  try {
    return read(files, file, cwd);
  } catch (error) {
    // Nothing says that a shared file which cannot be read is ours.
    if (error instanceof UserError && isShared(file)) return undefined;
    throw error;
  }
}

function read(files: FileSystem, file: string, cwd: string): Reading | undefined {
  return readAs(file, readConfigurationText(files, file, relativeName(cwd, file)));
}

/** Reads text in the format that the file's name implies. */
export function readAs(file: string, text: string): Reading | undefined {
  const format = formatOf(file);
  return format === "ini" ? readIni(text, isShared(file)) : readTree(text, format, isShared(file));
}

function toConfiguration(reading: Reading | undefined, absolute: string, cwd: string): RawConfiguration {
  const file = relativeName(cwd, absolute);
  const format = formatOf(absolute);
  const problems = (reading?.faults ?? [])
    .map((fault) => ({ ...fault, file }))
    .sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
  if (!reading?.session) {
    // A syntax error in TOML or JSON hides the section, which may well be there.
    const isExplained = format !== "ini" && problems.length > 0;
    throw new UserError(
      isExplained ? problems : [{ file, line: 1, message: HOW_TO_START[format] }, ...problems],
    );
  }
  const { session, contracts, groups } = reading;
  return { path: absolute, file, format, session, contracts, groups, problems };
}

function formatOf(file: string): RawConfiguration["format"] {
  const extension = path.extname(file).toLowerCase();
  return extension === ".toml" ? "toml" : extension === ".json" ? "json" : "ini";
}

function isShared(file: string): boolean {
  return SHARED_WITH_OTHER_TOOLS.has(path.basename(file));
}

import { once } from "../../base/collections.js";
import { globList } from "../../base/glob-list.js";
import { filesUnder } from "../disk/files-under.js";
import { baseName, childOf, isAboveRoot } from "../disk/paths.js";
import { stringsIn } from "../layout/json.js";
import type { Layout } from "../layout/layout.js";
import type { PackageFile } from "../layout/package-files.js";
import { DESCRIPTIVE_FIELD, TOOL_FILES, TOOL_FOLDERS } from "./conventions.js";

/** A longer file is data or a bundle. */
const MAX_TOOL_FILE_LENGTH = 200_000;

const toolFiles = once(() => globList(TOOL_FILES));

export function isToolFile(file: string): boolean {
  return toolFiles()(baseName(file));
}

/** The configurations and scripts of the tools in a project's folder. */
export function toolFilesIn({ disk }: Layout, home: string): string[] {
  const filesIn = (folder: string): string[] =>
    disk.kindOf(folder) === "folder" ? filesUnder(disk, folder, () => false) : [];
  return [
    ...filesIn(home).filter(isToolFile),
    ...TOOL_FOLDERS.flatMap((each) => filesIn(childOf(home, each))),
  ];
}

/** The text of a tool's file. It is empty for output, and for a baseline or a report of ours under any name. */
export function readToolFile({ disk, gitIgnore }: Layout, file: string): string {
  const text = !isAboveRoot(file) && gitIgnore.ignores(file, false) ? "" : disk.textOrEmpty(file);
  return text.length > MAX_TOOL_FILE_LENGTH || /"contracts"\s*:|\[tool\.importlinter/.test(text) ? "" : text;
}

/** The scripts and tools' settings in a `package.json`. */
export function toolFieldsOf({ json }: PackageFile, isWanted: (field: string) => boolean): string {
  return Object.entries(json)
    .filter(([field]) => !DESCRIPTIVE_FIELD.test(field) && isWanted(field))
    .map(([, value]) => stringsIn(value).join("\n"))
    .join("\n");
}

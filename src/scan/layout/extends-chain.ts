import type { Diagnostic } from "../../base/diagnostic.js";
import type { Disk } from "../disk/disk.js";
import { folderOf } from "../disk/paths.js";
import { asObject, asStrings, type JsonObject, lineOfString, readJson } from "./json.js";

export type BaseFinder = (folder: string, specifier: string) => string | undefined;

/** A value, and the folder of the file that gave it. */
type Values = Map<string, { readonly value: unknown; readonly folder: string }>;

/** The settings of a `tsconfig.json`, laid over those of the files that it extends. */
export function readWithBases(
  disk: Disk,
  start: string,
  findBase: BaseFinder,
): { settings: Values; sources: string[]; problems: Diagnostic[]; own: JsonObject } {
  const problems: Diagnostic[] = [];
  const finished = new Map<string, Values>();
  const contents = new Map<string, JsonObject>();

  function read(file: string): Values {
    const known = finished.get(file);
    if (known) return known;
    const json = readJson(disk, file) ?? { value: {}, problems: [] };
    contents.set(file, json.value);
    problems.push(...json.problems);
    const folder = folderOf(file);
    const settings: Values = new Map();
    for (const specifier of asStrings(json.value.extends)) {
      const base = findBase(folder, specifier);
      const fault = base === undefined ? "was not found" : "extends this file in turn";
      if (base !== undefined && (finished.has(base) || !contents.has(base))) {
        for (const [key, setting] of read(base)) settings.set(key, setting);
      } else {
        const message = `The base '${specifier}' ${fault}, so imports resolve without its settings.`;
        problems.push({ file, line: lineOfString(disk, file, specifier), message });
      }
    }
    const { files, include, exclude, compilerOptions } = json.value;
    for (const [key, value] of Object.entries({ ...asObject(compilerOptions), files, include, exclude })) {
      if (value !== undefined) settings.set(key, { value, folder });
    }
    finished.set(file, settings);
    return settings;
  }

  const settings = read(start);
  return { settings, sources: [...contents.keys()], problems, own: contents.get(start) ?? {} };
}

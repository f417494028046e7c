import path from "node:path";
import { jsoncLibrary, tomlLibrary, yamlLibrary } from "../../base/libraries.js";
import { type FileSystem, isFolder, kindFollowingLinks, readTextOrEmpty } from "../../fs/file-system.js";
import { readConfigScript } from "../../scan/layout/config-script.js";
import { asObject, type JsonObject } from "../../scan/layout/json.js";

/** The options of a project's formatter that bear on import statements, under Prettier's names. */
export interface FormatterSettings {
  readonly printWidth?: unknown;
  readonly singleQuote?: unknown;
  readonly semi?: unknown;
  readonly bracketSpacing?: unknown;
  readonly trailingComma?: unknown;
}

const SETTINGS_FILE =
  /^(?:\.prettierrc(?:\.\w+)?|prettier\.config\.\w+|\.oxfmtrc\.jsonc?|biome\.jsonc?|package\.json)$/;

/**
 * The settings of Prettier, oxfmt or Biome that are nearest to a folder. No script is run, so a setting that
 * is computed or comes from a package is missing.
 */
export function readFormatterSettings(files: FileSystem, folder: string): FormatterSettings | undefined {
  for (const { name } of isFolder(files, folder) ? (files.list(folder) ?? []) : []) {
    const file = path.join(folder, name);
    if (!SETTINGS_FILE.test(name) || kindFollowingLinks(files, file) !== "file") continue;
    const settings = settingsIn(name, parseSettings(name, readTextOrEmpty(files, file)));
    if (settings) return settings;
  }
  const parent = path.dirname(folder);
  return parent === folder ? undefined : readFormatterSettings(files, parent);
}

function settingsIn(name: string, content: JsonObject): FormatterSettings | undefined {
  if (name === "package.json") return content.prettier === undefined ? undefined : asObject(content.prettier);
  if (name.startsWith(".oxfmtrc")) return { printWidth: 100, ...content };
  if (!name.startsWith("biome")) return content;
  const own = { ...asObject(content.formatter), ...asObject(asObject(content.javascript).formatter) };
  return {
    printWidth: own.lineWidth,
    singleQuote: own.quoteStyle === "single",
    semi: own.semicolons !== "asNeeded",
    bracketSpacing: own.bracketSpacing,
    trailingComma: own.trailingCommas,
  };
}

function parseSettings(name: string, text: string): JsonObject {
  try {
    if (/\.[cm]?[jt]s$/.test(name)) return readConfigScript(text);
    if (name.endsWith(".toml")) return tomlLibrary().parse(text);
    return asObject(
      /\.jsonc?$/.test(name) ? jsoncLibrary().parse(text) : yamlLibrary().parse(text, { logLevel: "error" }),
    );
  } catch {
    // The formatter cannot run with this file either, so the code's own style decides.
    return {};
  }
}

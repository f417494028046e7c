import path from "node:path";
import { CONFIGURATION_NAMES, SHARED_NAMES } from "../base/configuration-names.js";
import { type Diagnostic, messageOf, UserError } from "../base/diagnostic.js";
import { relativeName } from "../base/native-paths.js";
import { decodeText } from "../base/text-decoding.js";
import { codeOf, type FileSystem } from "../fs/file-system.js";
import { readIni } from "./ini/read-ini.js";
import type { ConfigurationFile, RawConfiguration, RawSection } from "./raw-configuration.js";
import type { FileSections } from "./reading.js";
import { readTree } from "./tree/read-tree.js";

const MAX_BYTES = 5 * 1024 * 1024;

const HOW_TO_START = {
  ini: "There is no [importlinter] section. Add one, with 'root_package = src' under it.",
  toml: `There is no [tool.importlinter] table. Add one, with 'root_package = "src"' under it.`,
  json: `There is no "importlinter" key. Add one, such as "importlinter": { "root_package": "src" }.`,
};

/** Where configurations are read from. Messages name files from `cwd`. */
export interface ReadContext {
  readonly files: FileSystem;
  readonly cwd: string;
}

/** One file, before its `extends` and `include` are followed. */
export interface FileContent extends RawConfiguration {
  /** Without an `[importlinter]` section, it can only be part of another configuration. */
  readonly hasSettings: boolean;
}

export function readFile({ files, cwd }: ReadContext, absolute: string): FileContent {
  return contentOf(
    readAs(absolute, readConfigurationText(files, absolute, relativeName(cwd, absolute))),
    absolute,
    cwd,
  );
}

/** Returns `undefined` if the file does not exist, or is shared with other tools and has no section of ours. */
export function readIfOurs({ files, cwd }: ReadContext, absolute: string): FileContent | undefined {
  // A broken link counts as a file, so that it is reported and not skipped.
  if (!files.kindOf(absolute)) return undefined;
  let text: string;
  try {
    text = readConfigurationText(files, absolute, relativeName(cwd, absolute));
  } catch (error) {
    // A shared file that cannot be read may have nothing to do with us, so it is skipped.
    if (error instanceof UserError && isShared(absolute)) return undefined;
    throw error;
  }
  const reading = readAs(absolute, text);
  return reading && contentOf(reading, absolute, cwd);
}

/** The first of the usual names under which a folder holds a configuration. */
export function configurationFileIn(context: ReadContext, folder: string): string | undefined {
  return CONFIGURATION_NAMES.map((name) => path.join(folder, name)).find((file) => readIfOurs(context, file));
}

/** Reads text in the format that the file's name implies. */
function readAs(file: string, text: string): FileSections | undefined {
  const format = formatOf(file);
  return format === "ini" ? readIni(text, isShared(file)) : readTree(text, format, isShared(file));
}

export function contentOf(reading: FileSections | undefined, absolute: string, cwd: string): FileContent {
  const source = { path: absolute, file: relativeName(cwd, absolute), format: formatOf(absolute) };
  const placed = (section: RawSection): RawSection => ({
    ...section,
    source,
    options: new Map(Array.from(section.options, ([key, option]) => [key, { ...option, source }])),
  });
  return {
    ...source,
    hasSettings: reading?.session !== undefined,
    session: placed(reading?.session ?? { id: "", line: 1, options: new Map() }),
    contracts: reading?.contracts.map(placed) ?? [],
    groups: reading?.groups.map(placed) ?? [],
    sources: [source],
    inclusions: [],
    leftOut: [],
    problems: (reading?.faults ?? [])
      .map((fault) => ({ code: "syntax", ...fault, file: source.file }))
      .sort((a, b) => (a.line ?? 0) - (b.line ?? 0)),
  };
}

/** The errors for a file that has no `[importlinter]` section. */
export function missingSettingsErrors({ file, format, problems }: FileContent): readonly Diagnostic[] {
  // A syntax error in TOML or JSON hides the section, which may well be there.
  if (format !== "ini" && problems.length > 0) return problems;
  return [{ code: "no-settings", file, line: 1, message: HOW_TO_START[format] }, ...problems];
}

/** Throws if a base or an included file has no section of ours. */
export function requireSections(content: FileContent): FileContent {
  const { hasSettings, contracts, groups, problems, file, format } = content;
  if (hasSettings || contracts.length > 0 || groups.length > 0) return content;
  const where = {
    ini: "[importlinter…] section",
    toml: "[tool.importlinter] table",
    json: '"importlinter" key',
  };
  const message = `It has no ${where[format]}, so it adds nothing. Is it the right file?`;
  throw new UserError(problems.length > 0 ? problems : { code: "no-settings", message, file, line: 1 });
}

export function isShared(file: string): boolean {
  return SHARED_NAMES.has(path.basename(file));
}

function formatOf(file: string): ConfigurationFile["format"] {
  const extension = path.extname(file).toLowerCase();
  return extension === ".toml" ? "toml" : extension === ".json" ? "json" : "ini";
}

/** Reads the text of a configuration file. Errors call the file by its `shown` name. */
export function readConfigurationText(files: FileSystem, file: string, shown: string): string {
  const refusal = (message: string, cause?: unknown): UserError =>
    new UserError({ code: "unreadable", file: shown, message }, { cause });
  let bytes: Buffer | undefined;
  try {
    bytes = files.read(file, MAX_BYTES);
  } catch (error) {
    throw refusal(whyUnreadable(error), error);
  }
  if (!bytes)
    throw refusal(
      "Could not find this configuration file. Check the path, or write one with 'import-linter init'.",
    );
  const text = decodeText(bytes);
  if (text.includes("\0")) throw refusal("This is not a text file. Save the configuration as UTF-8.");
  return text;
}

function whyUnreadable(error: unknown): string {
  const code = codeOf(error);
  if (code === "EISDIR") return "This is a folder, but a configuration is a file, such as .importlinter.";
  if (code === "EFBIG") return "It is over 5 MB, the limit for a configuration. Is it the right file?";
  return `It cannot be read: ${messageOf(error)}`;
}

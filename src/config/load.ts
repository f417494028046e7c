// This folder turns configuration files into sections of options, each of which knows its file and line. This file
// finds the configuration. `read-file.ts` reads one file with `ini/` or `tree/` (TOML and JSON), and `extends.ts` and
// `include.ts` add the files that it names. The options stay text until `sections.ts` reads them through `fields/`.

import path from "node:path";
import { CONFIGURATION_NAMES } from "../base/configuration-names.js";
import { type Diagnostic, UserError } from "../base/diagnostic.js";
import { disk } from "../fs/disk.js";
import type { FileSystem } from "../fs/file-system.js";
import { withBases } from "./extends.js";
import { withIncluded } from "./include.js";
import { readIni } from "./ini/read-ini.js";
import type { RawConfiguration } from "./raw-configuration.js";
import {
  contentOf,
  type FileContent,
  isShared,
  missingSettingsErrors,
  type ReadContext,
  readFile,
  readIfOurs,
} from "./read-file.js";
import { hasRoots } from "./settings.js";

/** Looks in the folder, and then in each folder above it. */
export function findConfiguration(cwd: string, files: FileSystem = disk): RawConfiguration | undefined {
  const context = { files, cwd };
  const [nearest] = configurationsAround(path.resolve(cwd), context);
  return nearest && configurationToRun(nearest, context);
}

export function loadConfiguration(file: string, cwd: string, files: FileSystem = disk): RawConfiguration {
  const context = { files, cwd };
  return configurationToRun(readFile(context, path.resolve(cwd, file)), context);
}

/** Reads the text of an INI file that has not been written yet. */
export function parseConfiguration(text: string, absolute: string, cwd: string): RawConfiguration {
  const content = contentOf(readIni(text, false), absolute, cwd);
  if (!content.hasSettings) throw new UserError(missingSettingsErrors(content));
  return assemble(content, { files: disk, cwd });
}

/** The files in a folder that hold a configuration, valid or not, in the order of precedence. */
export function configurationFilesIn(folder: string, files: FileSystem = disk): string[] {
  return CONFIGURATION_NAMES.map((name) => path.join(folder, name)).filter((file) =>
    isShared(file) ? readIfOurs({ files, cwd: folder }, file) : files.kindOf(file),
  );
}

/** Warns about each candidate whose contracts no run would check. Paths start at the configuration's folder. */
export function warnOfUnincluded(
  configuration: RawConfiguration,
  candidates: readonly string[],
  context: ReadContext,
): Diagnostic[] {
  const root = path.dirname(configuration.path);
  const accounted = new Set<string>();
  const account = ({ sources, leftOut }: RawConfiguration): void => {
    for (const file of [...sources.map((source) => source.path), ...leftOut]) accounted.add(file);
  };
  account(configuration);
  const unaccounted = (): string[] => candidates.filter((file) => !accounted.has(path.join(root, file)));
  for (const file of unaccounted()) {
    try {
      const content = readIfOurs(context, path.join(root, file));
      const other = content && assemble(content, context);
      if (!other) accounted.add(path.join(root, file));
      // A file with its own roots runs alone, and checks the files that it includes.
      else if (hasRoots(other.session)) account(other);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
    }
  }
  return unaccounted().map((file) => ({
    code: "not-included",
    message: `Its contracts are not checked, as nothing includes it. Add '${file}' to include in ${configuration.file}, or '!${file}' to leave it out.`,
    file,
  }));
}

/** An included file runs alone if it has roots. Otherwise the configuration that includes it runs. */
function configurationToRun(content: FileContent, context: ReadContext): RawConfiguration {
  const own = assemble(content, context);
  if (!hasRoots(own.session)) {
    const includer = findIncluder(own, context);
    if (!includer && !content.hasSettings) throw new UserError(missingSettingsErrors(content));
    return includer ?? own;
  }
  try {
    const folder = findIncluder(own, context)?.inclusions.find(
      ({ session }) => session.source?.path === own.path,
    )?.folder;
    return folder === undefined ? own : { ...own, includedAt: folder };
  } catch (error) {
    // A broken configuration further up must not stop one that can run alone.
    if (error instanceof UserError) return own;
    throw error;
  }
}

/** Finds the nearest configuration with roots, in the file's folder or above it, that includes or extends the file. */
function findIncluder(own: RawConfiguration, context: ReadContext): RawConfiguration | undefined {
  for (const outer of configurationsAround(path.dirname(own.path), context)) {
    if (outer.path === own.path) continue;
    const whole = assemble(outer, context);
    if (hasRoots(whole.session) && whole.sources.some((source) => source.path === own.path)) return whole;
  }
  return undefined;
}

function assemble(content: FileContent, context: ReadContext): RawConfiguration {
  return withIncluded(withBases(content, context), context);
}

/** Yields the configurations in a folder and above it, the nearest first. */
function* configurationsAround(start: string, context: ReadContext): Generator<FileContent> {
  for (let folder = start; ; folder = path.dirname(folder)) {
    for (const name of CONFIGURATION_NAMES) {
      const content = readIfOurs(context, path.join(folder, name));
      if (content) yield content;
    }
    if (folder === path.dirname(folder)) return;
  }
}

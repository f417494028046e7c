import { filesUnder } from "../disk/files-under.js";
import { folderOf, isAboveRoot } from "../disk/paths.js";
import { isSourceFile, isTypeScriptSource, withoutScriptExtension } from "../source-files.js";
import type { Settings } from "./layout.js";
import {
  FORMAT_SUFFIX,
  hasSource,
  type OutputFolder,
  possibleSources,
  SCRIPT_ENDINGS,
} from "./output-folder.js";

/** An output folder that has been looked into. */
export interface CheckedOutput extends OutputFolder {
  /** The source files in it that no build made. */
  readonly handWritten: ReadonlySet<string>;
}

const SOURCE_ENDINGS = ["", ...SCRIPT_ENDINGS, ".cjs", ".d.ts", ".vue", ".svelte"];
/** A bundler's hash: hexadecimal, or eight characters with three capitals among them, as in `chunk-5FQ2XK7A`. */
const HASHED_NAME = /[-.](?:[\da-f]{8,64}|(?=(?:[a-z\d_]*[A-Z]){3})\w{8})$/;

/** Leaves out the folders that hold TypeScript of their own, and finds what is written by hand in the rest. */
export function checkOutput(settings: Settings, outputs: readonly OutputFolder[]): CheckedOutput[] {
  const { disk } = settings;
  const isCopy = (output: OutputFolder, file: string): boolean =>
    possibleSources(disk, output, file).some((source) => disk.text(source) === disk.text(file));
  const remaining = outputs
    .map((output) => ({ output, files: sourceFilesIn(settings, output.folder) }))
    .filter(({ output, files }) => files.filter(isTypeScriptSource).every((file) => isCopy(output, file)));

  const isMadeIn = (output: OutputFolder, file: string): boolean =>
    output.isCertain ? disk.contains(output.folder, file) : hasSource(disk, output, file, SOURCE_ENDINGS);
  const isBuilt = (file: string): boolean =>
    remaining.some(({ output }) => isMadeIn(output, file)) || looksBundled(settings, file);
  return remaining.map(({ output, files }) => ({
    ...output,
    handWritten: new Set(files.filter((file) => !isBuilt(file))),
  }));
}

/** What git ignores is not opened, so the usual build costs nothing and leaves the cache valid. */
function sourceFilesIn({ disk, packages, gitIgnore }: Settings, folder: string): string[] {
  const enters = (inner: string): boolean => !gitIgnore.ignores(inner, true);
  // Outside the project, a folder of no package may be any size, as `/tmp` is.
  const isForeign = isAboveRoot(folder) && packages.around(folderOf(folder)).length === 0;
  if (isForeign || disk.kindOf(folder) !== "folder" || !enters(folder)) return [];
  return filesUnder(disk, folder, enters).filter(
    (file) => isSourceFile(file) && !gitIgnore.ignores(file, false),
  );
}

/** Bundles and their chunks have no one source. */
function looksBundled({ disk }: Settings, file: string): boolean {
  const stem = withoutScriptExtension(file);
  return FORMAT_SUFFIX.test(stem) || HASHED_NAME.test(stem) || disk.kindOf(`${file}.map`) === "file";
}

import { entry } from "../../base/collections.js";
import { filesUnder } from "../disk/files-under.js";
import { folderOf, isAboveRoot } from "../disk/paths.js";
import { isSourceFile, isTypeScriptSource, withoutScriptExtension } from "../source-files.js";
import { angularProjectsIn } from "./angular.js";
import {
  angularOutputOf,
  declaredOutput,
  FORMAT_SUFFIX,
  hasSource,
  impliedOutput,
  type OutputFolder,
  possibleSources,
  SCRIPT_ENDINGS,
} from "./output-folders.js";
import type { PackageFile } from "./package-files.js";
import type { ProjectSettings } from "./project-settings.js";

const HAND_WRITTEN_ENDINGS = ["", ".js", ".jsx", ".mjs", ".cjs", ".d.ts", "/index.js"];

/** Tells where a package's build writes, and which source each output comes from. The output need not exist. */
export class BuildOutput {
  readonly takenAsSource: Set<string>;
  readonly #byFolder = new Map<string, readonly CheckedOutput[]>();
  readonly #byPackage = new Map<string, readonly CheckedOutput[]>();

  constructor(
    private readonly settings: ProjectSettings,
    takenAsSource: readonly string[] = [],
  ) {
    this.takenAsSource = new Set(takenAsSource);
  }

  /** Output that the user names as a root is source like any other. */
  takeAsSource(roots: readonly string[]): void {
    for (const root of roots) {
      for (const { folder, handWritten } of this.#holding(root)) {
        if (!handWritten.has(root)) this.takenAsSource.add(folder);
      }
    }
  }

  isOutputFolder(folder: string): boolean {
    return this.#holding(folder).some((output) => output.folder === folder);
  }

  isInOutput(path: string): boolean {
    return this.#holding(path).length > 0;
  }

  /** The files at or under a path in an output folder that no build made. */
  handWrittenIn(path: string): string[] {
    return this.#holding(path)
      .flatMap(({ handWritten }) => [...handWritten])
      .filter((file) => this.settings.disk.contains(path, file));
  }

  /** The paths that the source of a built file may have. `undefined` means that the path is not build output. */
  sourcesOf(path: string): string[] | undefined {
    const outputs = this.#holding(path);
    if (outputs.length === 0 || outputs.some((output) => leadsToHandWritten(output, path))) return undefined;
    return outputs.flatMap((output) => possibleSources(this.settings.disk, output, path));
  }

  #holding(path: string): readonly CheckedOutput[] {
    const parent = folderOf(path);
    const outputs = this.#byFolder.get(parent) ?? entry(this.#byFolder, parent, () => this.#around(parent));
    if (outputs.length === 0) return outputs;
    return outputs.filter(
      ({ folder }) => this.settings.disk.contains(folder, path) && !this.takenAsSource.has(folder),
    );
  }

  /** The output folders of the packages around a folder. */
  #around(folder: string): readonly CheckedOutput[] {
    const { disk, packages } = this.settings;
    const [nearest, next] = packages.around(folder);
    if (!nearest) return [];
    // A build may write a manifest of its own into the output.
    const outer = next ? this.#around(next.folder) : [];
    const enclosing = outer.filter((output) => disk.contains(output.folder, nearest.folder));
    if (enclosing.length > 0) return enclosing;
    return entry(this.#byPackage, nearest.folder, () => [
      ...checkOutput(this.settings, this.#namedBy(nearest)),
      ...outer,
    ]);
  }

  #namedBy(manifest: PackageFile): OutputFolder[] {
    const declared = declaredOutput(this.settings, manifest.folder);
    const implied = impliedOutput(this.settings.disk, manifest).filter(
      ({ folder }) => !declared.some((output) => output.folder === folder),
    );
    return [...declared, ...implied, ...this.#sharedOutputIn(manifest.folder)];
  }

  /** The members of a workspace may build into a shared folder at its top, such as `../../dist/money`. */
  #sharedOutputIn(home: string): OutputFolder[] {
    const { disk, workspaces } = this.settings;
    const outside = (member: string): OutputFolder[] =>
      declaredOutput(this.settings, member).filter(({ folder }) => !disk.contains(member, folder));
    return [
      ...workspaces.membersOf(home).flatMap(({ folder }) => outside(folder)),
      ...angularProjectsIn(disk, home).flatMap((project) => angularOutputOf(disk, project)),
    ];
  }
}

function leadsToHandWritten({ handWritten }: CheckedOutput, path: string): boolean {
  return HAND_WRITTEN_ENDINGS.some((ending) => handWritten.has(path + ending));
}

/** An output folder whose files have been examined. */
interface CheckedOutput extends OutputFolder {
  /** The source files in it that no build made. */
  readonly handWritten: ReadonlySet<string>;
}

const SOURCE_ENDINGS = ["", ...SCRIPT_ENDINGS, ".cjs", ".d.ts", ".vue", ".svelte"];
/** A bundler's hash: hexadecimal, or eight characters with three capitals among them, as in `chunk-5FQ2XK7A`. */
const HASHED_NAME = /[-.](?:[\da-f]{8,64}|(?=(?:[a-z\d_]*[A-Z]){3})\w{8})$/;

/** Leaves out the folders that hold TypeScript of their own, and finds what is written by hand in the rest. */
function checkOutput(settings: ProjectSettings, outputs: readonly OutputFolder[]): CheckedOutput[] {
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

/** Git-ignored folders are not listed, so that an ordinary build costs nothing and leaves the cache valid. */
function sourceFilesIn({ disk, packages, gitIgnore }: ProjectSettings, folder: string): string[] {
  const enters = (inner: string): boolean => !gitIgnore.ignores(inner, true);
  // A folder outside the project that belongs to no package, such as `/tmp`, may be huge and is not listed.
  const isForeign = isAboveRoot(folder) && packages.around(folderOf(folder)).length === 0;
  if (isForeign || disk.kindOf(folder) !== "folder" || !enters(folder)) return [];
  return filesUnder(disk, folder, enters).filter(
    (file) => isSourceFile(file) && !gitIgnore.ignores(file, false),
  );
}

/** Recognises bundles and their chunks, which have no single source. */
function looksBundled({ disk }: ProjectSettings, file: string): boolean {
  const stem = withoutScriptExtension(file);
  return FORMAT_SUFFIX.test(stem) || HASHED_NAME.test(stem) || disk.kindOf(`${file}.map`) === "file";
}

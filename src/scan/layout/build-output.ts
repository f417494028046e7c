import { entry } from "../../base/collections.js";
import { folderOf } from "../disk/paths.js";
import { angularOutputOf, angularProjectsIn } from "./angular.js";
import { declaredOutput } from "./declared-output.js";
import { type CheckedOutput, checkOutput } from "./hand-written.js";
import { impliedOutput } from "./implied-output.js";
import type { Settings } from "./layout.js";
import { type OutputFolder, possibleSources } from "./output-folder.js";
import type { PackageFile } from "./package-files.js";

const HAND_WRITTEN_ENDINGS = ["", ".js", ".jsx", ".mjs", ".cjs", ".d.ts", "/index.js"];

/** Where a package's build writes, and which source each output comes from. It never needs the output. */
export class BuildOutput {
  readonly takenAsSource: Set<string>;
  readonly #byPackage = new Map<string, readonly CheckedOutput[]>();

  constructor(
    private readonly settings: Settings,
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

  /** For a path to built output, the paths that its source may have. For any other, nothing. */
  sourcesOf(path: string): string[] | undefined {
    const outputs = this.#holding(path);
    if (outputs.length === 0 || outputs.some((output) => leadsToHandWritten(output, path))) return undefined;
    return outputs.flatMap((output) => possibleSources(this.settings.disk, output, path));
  }

  #holding(path: string): CheckedOutput[] {
    return this.#around(folderOf(path)).filter(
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
    return [...declared, ...implied, ...this.#gatheredIn(manifest.folder)];
  }

  /** The members of a workspace may build into a folder of the whole, such as `../../dist/money`. */
  #gatheredIn(home: string): OutputFolder[] {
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

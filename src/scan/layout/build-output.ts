import { entry } from "../../graph/collections.js";
import type { Disk } from "../disk/disk.js";
import { childOf, folderOf, tidyPath } from "../disk/paths.js";
import { describedBy, withoutScriptExtension } from "../source-files.js";
import type { CompilerConfig } from "./compiler-config.js";
import type { CompilerConfigs } from "./compiler-configs.js";
import { asStrings } from "./json.js";
import type { PackageFile, PackageFiles } from "./package-files.js";
import type { Workspaces } from "./workspaces.js";

interface OutputFolder {
  readonly folder: string;
  /** Where its sources may lie, the likeliest first. */
  readonly sourceRoots: readonly string[];
}

export const ENTRY_FIELDS = ["source", "main", "module", "types", "typings", "browser"];
const USUAL_OUTPUT = /^(?:dist|build|out|lib|esm?|cjs|umd)(?:[-_.]\w+)?$/;
const FORMAT_FOLDER =
  /^(?:esm?|cjs|mjs|umd|es\d+|esnext|commonjs|module|types|dts|lib|src|node|browser|dev|prod)\//;
const SOURCE_ENDINGS = [".ts", ".tsx", ".mts", ".cts", ".js", ".jsx", ".mjs", "/index.ts", "/index.js"];
const FORMAT_SUFFIX = /\.(?:esm?|cjs|umd|min|module|modern)$/;

/** Where a package's build writes, and which source each output comes from. It never needs the output. */
export class BuildOutput {
  readonly takenAsSource = new Set<string>();
  readonly #byPackage = new Map<string, readonly OutputFolder[]>();

  constructor(
    private readonly disk: Disk,
    private readonly packages: PackageFiles,
    private readonly workspaces: Workspaces,
    private readonly configs: CompilerConfigs,
  ) {}

  /** Output that the user names as a root is source like any other. */
  takeAsSource(roots: readonly string[]): void {
    for (const root of roots) {
      for (const { folder } of this.#around(folderOf(root))) {
        if (this.disk.below(folder, root) !== undefined) this.takenAsSource.add(folder);
      }
    }
  }

  isOutputFolder(folder: string): boolean {
    return (
      this.#around(folderOf(folder)).some((output) => output.folder === folder) &&
      !this.takenAsSource.has(folder)
    );
  }

  /** For a path in an output folder, the paths that its source may have. For any other, nothing. */
  sourcesOf(path: string): string[] | undefined {
    const sources = this.#around(folderOf(path)).flatMap((output) => this.#sourcesIn(output, path));
    return sources.length > 0 ? sources : undefined;
  }

  #around(folder: string): readonly OutputFolder[] {
    const manifests = this.packages.around(folder);
    const [nearest, next] = manifests;
    if (!nearest) return [];
    // A build may write a manifest of its own into the output.
    const outer = next ? this.#around(next.folder) : [];
    const enclosing = outer.filter((output) => this.disk.below(output.folder, nearest.folder) !== undefined);
    if (enclosing.length > 0) return enclosing;
    return entry(this.#byPackage, nearest.folder, () => {
      const declared = this.#declaredBy(nearest);
      return [...declared, ...this.#impliedBy(nearest, declared), ...this.#gatheredIn(nearest), ...outer];
    });
  }

  /** The members of a workspace may build into a folder of the whole, such as `../../dist/money`. */
  #gatheredIn({ folder: home }: PackageFile): OutputFolder[] {
    return this.workspaces
      .membersOf(home)
      .flatMap((member) =>
        this.#declaredBy(member).filter(({ folder }) => this.disk.below(member.folder, folder) === undefined),
      );
  }

  #declaredBy({ folder: home }: PackageFile): OutputFolder[] {
    const names = new Set(["tsconfig.json", "tsconfig.build.json", "tsconfig.lib.json", "jsconfig.json"]);
    if (!home.startsWith("..")) {
      for (const name of this.disk.entries(home).keys())
        if (/^tsconfig[.-].*\.json$/.test(name)) names.add(name);
    }
    const present = [...names].filter((name) => this.disk.kindIn(home, name) === "file");
    const configs = present.map((name) => this.configs.load(childOf(home, name)));
    const referenced = configs
      .flatMap(({ references }) => references)
      .filter((file) => this.packages.around(folderOf(file))[0]?.folder === home && this.disk.kindOf(file));
    return [...configs, ...referenced.map((file) => this.configs.load(file))]
      .flatMap((config) => this.#outputsOf(config))
      .sort((a, b) => b.folder.length - a.folder.length);
  }

  #outputsOf({ file, rootDir, outDirs, include = [], files = [] }: CompilerConfig): OutputFolder[] {
    const home = folderOf(file);
    const included = include.map((pattern) =>
      /[*?]|\.[jt]sx?$/.test(pattern) ? folderOf(pattern.replace(/[*?].*/, "*")) : pattern,
    );
    const likely =
      rootDir === undefined
        ? [...included.slice(0, 1), childOf(home, "src"), home]
        : [rootDir, childOf(home, "src")];
    const holdsSources = (folder: string): boolean =>
      included.includes(folder) || likely.some((root) => this.disk.below(folder, root) !== undefined);
    const possible = new Set(
      rootDir === undefined ? [...likely, ...included, ...files.map(folderOf)] : likely,
    );
    return outDirs
      .filter((folder) => !holdsSources(folder))
      .map((folder) => ({
        folder,
        sourceRoots: [...possible].filter((root) => this.disk.below(folder, root) === undefined),
      }));
  }

  /** A bundler's output is in no `tsconfig.json`, but the entry points show it: `dist/a.js` beside `src/a.ts`. */
  #impliedBy({ folder: home, json }: PackageFile, declared: readonly OutputFolder[]): OutputFolder[] {
    const outputs = new Map<string, OutputFolder>();
    for (const target of [...ENTRY_FIELDS, "exports", "imports", "bin"].flatMap((field) =>
      stringsIn(json[field]),
    )) {
      const [top = "", ...rest] = tidyPath(target).split("/");
      if (!USUAL_OUTPUT.test(top) || /(?<!\.d)\.[cm]?tsx?$/.test(target)) continue;
      // `lib` and `build` also hold code that is written by hand, so they need better evidence.
      const isDist = top.startsWith("dist");
      const sourceRoots = (isDist ? ["src", "source", "lib", "src/lib", "."] : ["src", "source"]).map(
        (name) => this.disk.join(home, name),
      );
      const output = { folder: childOf(home, top), sourceRoots };
      const hasSource = this.#sourcesIn(output, childOf(output.folder, rest.join("/") || "index")).some(
        (path) => SOURCE_ENDINGS.some((ending) => this.disk.kindOf(path + ending) === "file"),
      );
      if (hasSource || (isDist && this.disk.kindIn(home, "src") === "folder"))
        outputs.set(output.folder, output);
    }
    return [...outputs.values()].filter(({ folder }) => !declared.some((output) => output.folder === folder));
  }

  #sourcesIn({ folder, sourceRoots }: OutputFolder, path: string): string[] {
    const way = this.disk.below(folder, path);
    if (way === undefined || this.takenAsSource.has(folder)) return [];
    return variantsOf(way).flatMap((variant) => sourceRoots.map((root) => this.disk.join(root, variant)));
  }
}

/** `esm/a.min.js` may come from `esm/a.min`, `a.min` or `a`. */
function variantsOf(output: string): string[] {
  const ways = [describedBy(output)];
  for (const way of ways) if (FORMAT_FOLDER.test(way)) ways.push(way.replace(FORMAT_FOLDER, ""));
  const stems = ways.map(withoutScriptExtension);
  return [...new Set([...ways, ...stems, ...stems.map((stem) => stem.replace(FORMAT_SUFFIX, ""))])];
}

function stringsIn(json: unknown): string[] {
  const values = [json];
  for (const value of values) {
    if (typeof value === "object" && value !== null)
      for (const inner of Object.values(value)) values.push(inner);
  }
  return values.flatMap((value) => (Array.isArray(value) ? [] : asStrings(value)));
}

import { entry } from "../../graph/collections.js";
import type { Disk } from "../disk/disk.js";
import { childOf, folderOf, tidyPath } from "../disk/paths.js";
import { withoutScriptExtension } from "../source-files.js";
import type { CompilerConfig } from "./compiler-config.js";
import type { CompilerConfigs } from "./compiler-configs.js";
import { asStrings } from "./json.js";
import type { PackageFile, PackageFiles } from "./package-files.js";

interface OutputFolder {
  readonly folder: string;
  /** Where its sources may lie, the likeliest first. */
  readonly sourceRoots: readonly string[];
}

export const ENTRY_FIELDS = ["source", "main", "module", "types", "typings", "browser"];
const USUAL_OUTPUT = /^(?:dist|build|out|lib|esm?|cjs|umd)(?:[-_.]\w+)?$/;
const FORMAT_FOLDER =
  /^(?:esm?|cjs|mjs|umd|es\d+|esnext|commonjs|module|types|dts|lib|src|node|browser|dev|prod)\//;
const FORMAT_SUFFIX = /\.(?:esm?|cjs|umd|min|module|modern)$/;

/** Where a package's build writes, and which source each output comes from. It never needs the output. */
export class BuildOutput {
  readonly #byPackage = new Map<string, readonly OutputFolder[]>();

  constructor(
    private readonly disk: Disk,
    private readonly packages: PackageFiles,
    private readonly configs: CompilerConfigs,
  ) {}

  isOutputFolder(folder: string): boolean {
    return this.#around(folderOf(folder)).some((output) => output.folder === folder);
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
      return [...declared, ...this.#impliedBy(nearest, declared), ...outer];
    });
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
      .flatMap((config) =>
        config.outDirs.map((folder) => ({ folder, sourceRoots: this.#sourceRootsOf(config) })),
      )
      .filter(({ folder, sourceRoots }) =>
        sourceRoots.every((root) => this.disk.below(folder, root) === undefined),
      )
      .sort((a, b) => b.folder.length - a.folder.length);
  }

  #sourceRootsOf({ file, rootDir, include = [] }: CompilerConfig): string[] {
    const home = folderOf(file);
    const included = include.map((pattern) =>
      /[*?]|\.[jt]sx?$/.test(pattern) ? folderOf(pattern.replace(/[*?].*/, "*")) : pattern,
    );
    const guesses = [...included.slice(0, 1), childOf(home, "src"), home];
    return [...new Set(rootDir === undefined ? guesses : [rootDir, childOf(home, "src")])];
  }

  /** A bundler's output is in no `tsconfig.json`, but the entry points show it: `dist/a.js` beside `src/a.ts`. */
  #impliedBy({ folder: home, json }: PackageFile, declared: readonly OutputFolder[]): OutputFolder[] {
    const source = childOf(home, "src");
    if (this.disk.kindIn(home, "src") !== "folder") return [];
    const stems = new Set([...this.disk.entries(source).keys()].map(withoutScriptExtension));
    const outputs = new Set<string>();
    for (const target of [...ENTRY_FIELDS, "exports", "imports", "bin"].flatMap((field) =>
      stringsIn(json[field]),
    )) {
      const [top = "", ...rest] = tidyPath(target).split("/");
      if (!USUAL_OUTPUT.test(top) || /(?<!\.d)\.[cm]?tsx?$/.test(target)) continue;
      const hasSource = variantsOf(rest.join("/") || "index").some((way) =>
        stems.has(withoutScriptExtension(way.split("/")[0] ?? "")),
      );
      // `lib` and `build` also hold code that is written by hand.
      if (hasSource || top.startsWith("dist")) outputs.add(childOf(home, top));
    }
    return [...outputs]
      .filter((folder) => !declared.some((output) => output.folder === folder))
      .map((folder) => ({ folder, sourceRoots: [source] }));
  }

  #sourcesIn({ folder, sourceRoots }: OutputFolder, path: string): string[] {
    const way = this.disk.below(folder, path);
    if (way === undefined) return [];
    return variantsOf(way).flatMap((variant) => sourceRoots.map((root) => this.disk.join(root, variant)));
  }
}

/** `esm/a.min.js` may come from `esm/a.min`, `a.min` or `a`. */
function variantsOf(output: string): string[] {
  const ways = [output.replace(/\.d\.([cm]?)ts$/, ".$1js")];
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

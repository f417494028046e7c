import path from "node:path";
import { entry } from "../../base/collections.js";
import { tryOrUndefined } from "../../base/diagnostic.js";
import type { CachedFileSystem } from "../disk/cached-file-system.js";
import { childOf } from "../disk/paths.js";
import { asObject, asString, type JsonObject, readJson } from "./json.js";

interface Installed {
  readonly name: unknown;
  readonly reference: unknown;
  readonly folder: string;
  /** By name. Each value is a reference, or for an alias, the real name and its reference. */
  readonly dependencies: ReadonlyMap<unknown, unknown>;
}

/** Where Yarn's Plug'n'Play has put packages. Its table is read as data: `.pnp.cjs` is never run. */
export class PlugAndPlay {
  readonly #around = new Map<string, readonly Installed[]>();

  constructor(private readonly disk: CachedFileSystem) {}

  /** The folder of the package that a name means in a folder. It may lie in a zip archive. */
  locate(from: string, name: string): string | undefined {
    // A package in Yarn's global cache lies outside the project.
    const packages = [...this.#installedAround(from), ...this.#installedAround(".")];
    const dependency =
      packages
        .filter(({ folder, dependencies }) => dependencies.get(name) && this.disk.contains(folder, from))
        .sort(
          (a, b) =>
            (this.disk.below(a.folder, from) ?? "").length - (this.disk.below(b.folder, from) ?? "").length,
        )[0]
        ?.dependencies.get(name) ?? packages.find((each) => each.name === null)?.dependencies.get(name);
    const [wanted, reference] = Array.isArray(dependency) ? asArray(dependency) : [name, dependency];
    return packages.find((each) => each.name === wanted && each.reference === reference)?.folder;
  }

  #installedAround(folder: string): readonly Installed[] {
    return entry(this.#around, folder, () => {
      if (this.disk.entryIn(folder, ".pnp.cjs")) return this.#installedIn(folder);
      const parent = this.disk.parentOf(folder);
      return parent === undefined ? [] : this.#installedAround(parent);
    });
  }

  #installedIn(top: string): Installed[] {
    const { disk } = this;
    const table =
      readJson(disk, childOf(top, ".pnp.data.json"))?.value ??
      inlinedTable(disk.textOrEmpty(childOf(top, ".pnp.cjs")));
    return pairsOf(table.packageRegistryData).flatMap(([name, versions]) =>
      pairsOf(versions).map(([reference, details]) => {
        const { packageLocation, packageDependencies } = asObject(details);
        const folder = disk.join(top, nativePathOf(asString(packageLocation) ?? "."));
        return { name, reference, folder, dependencies: new Map(pairsOf(packageDependencies)) };
      }),
    );
  }
}

/** The script has the JSON in one string, with a backslash at the end of each line. */
function inlinedTable(text: string): JsonObject {
  const start = text.indexOf("'{\\");
  const literal = text.slice(start + 1, text.indexOf("\n}'", start) + 2);
  return asObject(tryOrUndefined((): unknown => JSON.parse(literal.replace(/\\(?:\r?\n|(.))/g, "$1"))));
}

/**
 * Yarn gives a package with peers a path for each dependent: `__virtual__/name/2/x` stands for `../../x`.
 * On Windows it treats drives and network shares as top folders: `../../C:/cache` stands for `C:/cache`.
 */
function nativePathOf(location: string): string {
  const real = location.replace(/__virtual__\/[^/]+\/(\d{1,3})\//, (_, steps: string) =>
    "../".repeat(Number(steps)),
  );
  return path.sep === "/" ? real : real.replace(/^.*\.\.\/(?=[a-z]:\/)/i, "").replace(/^.*\.\.\/unc\//, "//");
}

function asArray(value: unknown): unknown[] {
  return Array.isArray(value) ? (value as unknown[]) : [];
}

function pairsOf(value: unknown): [unknown, unknown][] {
  return asArray(value).map((pair) => [asArray(pair)[0], asArray(pair)[1]]);
}

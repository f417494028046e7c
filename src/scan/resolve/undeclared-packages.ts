import { entry, once } from "../../base/collections.js";
import { childOf, isAboveRoot } from "../disk/paths.js";
import type { Layout } from "../layout/layout.js";
import { isSourceFile } from "../source-files.js";
import type { ResolutionScope } from "./scope.js";
import type { Target } from "./target.js";

/** If more folders than this contain a name such as `src`, only the nearby ones are tried, to avoid quadratic time. */
const MAX_OTHER_PACKAGES = 20;

/**
 * Babel, webpack, Jest and `NODE_PATH` can each make a folder a place to look for bare imports, and their
 * settings are not read. So `components/Toast` may be a file, if no package of that name is known.
 */
export class UndeclaredPackages {
  /** For each first word of an import, the folders that contain something of that name. */
  readonly #starts = once(() => {
    const { disk, roots } = this.layout;
    const folders = new Set(roots.filter((root) => !isSourceFile(root) && !isAboveRoot(root)));
    for (const folder of folders)
      if (disk.kindIn(folder, "src") === "folder") folders.add(childOf(folder, "src"));
    for (const folder of folders) if (folder !== ".") folders.add(disk.parentOf(folder) ?? folder);
    const starts = new Map<string, Set<string>>();
    for (const folder of folders) {
      for (const name of disk.entries(folder).keys())
        entry(starts, firstWordOf(name), () => new Set<string>()).add(folder);
    }
    return starts;
  });
  readonly #found = new Map<ResolutionScope, Map<string, readonly { start: string; file: string }[]>>();

  constructor(private readonly layout: Layout) {}

  /** Returns the file if the specifier is its path from a folder around the importer. Otherwise it stays a package. */
  reconsider(scope: ResolutionScope, importer: string, specifier: string, target: Target): Target {
    const known = entry(
      this.#found,
      scope,
      () => new Map<string, readonly { start: string; file: string }[]>(),
    );
    const matches = known.get(specifier) ?? entry(known, specifier, () => this.#filesNamed(scope, specifier));
    if (matches.length === 0) return target;
    // `redis.ts` that imports `redis` wraps the package.
    const others = matches.filter(({ file }) => file !== importer);
    const near = others.find(({ start }) => this.layout.disk.contains(start, importer));
    if (near && specifier !== target.name) return { kind: "file", name: near.file };
    return others.length > 0 ? { ...target, hasNamesake: true } : target;
  }

  #filesNamed(scope: ResolutionScope, specifier: string): { start: string; file: string }[] {
    const { disk, roots } = this.layout;
    const all = [...(this.#starts().get(firstWordOf(specifier)) ?? [])];
    const isNear = (start: string): boolean =>
      disk.contains(scope.home, start) || disk.contains(start, scope.home);
    const starts = all.length > MAX_OTHER_PACKAGES ? all.filter(isNear) : all;
    const own = childOf(scope.home, "src");
    if (!starts.includes(own) && disk.kindOf(own) === "folder") starts.push(own);
    const matches = starts
      .sort((a, b) => b.length - a.length)
      .flatMap((start) => {
        const found = scope.resolve(start, `./${specifier}`, "import");
        // `firebase.json` does not stand for `firebase`.
        const isNamed = found?.kind === "file" && (isSourceFile(found.name) || specifier.includes("/"));
        return isNamed && roots.some((root) => disk.contains(root, found.name))
          ? [{ start, file: found.name }]
          : [];
      });
    return matches.length > 0 && scope.isKnownPackage(specifier) ? [] : matches;
  }
}

function firstWordOf(path: string): string {
  return path.replace(/[./].*/s, "");
}

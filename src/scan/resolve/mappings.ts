import type { ScanOptions } from "../scan.js";
import type { CachedFileSystem } from "../disk/cached-file-system.js";
import { childOf, isAbsolute } from "../disk/paths.js";
import type { CompilerConfig } from "../layout/compiler-config.js";
import type { Layout } from "../layout/layout.js";
import { declaredVersion, splitPackageSpecifier } from "../layout/package-files.js";

interface Mapped {
  readonly pattern: string;
  /** The targets as written, with the match in place of their `*`. */
  readonly targets: readonly string[];
}

type Mapping = CompilerConfig["paths"][number];

/** As in the compiler's `paths`: an exact pattern wins, then the one with the longest prefix. */
export function applyMappings(mappings: readonly Mapping[], specifier: string): Mapped | undefined {
  let best: { mapping: Mapping; star: number } | undefined;
  for (const mapping of mappings) {
    const { pattern } = mapping;
    const star = pattern.indexOf("*");
    if (star < 0 && pattern === specifier) return mapping;
    if (star <= (best?.star ?? -1) || specifier.length < pattern.length - 1) continue;
    if (specifier.startsWith(pattern.slice(0, star)) && specifier.endsWith(pattern.slice(star + 1)))
      best = { mapping, star };
  }
  if (!best) return undefined;
  const { pattern, targets } = best.mapping;
  const match = specifier.slice(best.star, specifier.length - (pattern.length - best.star - 1));
  return { pattern, targets: targets.map((target) => target.replace("*", () => match)) };
}

/** The configured aliases that apply in a folder, the nearest file's first, with paths that start at the root. */
export function aliasesAround(
  { disk, packages }: Layout,
  aliases: ScanOptions["aliases"],
  inner: string,
): ScanOptions["aliases"] {
  return aliases
    .filter(({ folder = "." }) => folder === "." || disk.contains(folder, inner))
    .sort((a, b) => (b.folder ?? ".").length - (a.folder ?? ".").length)
    .map(({ from, to, folder = "." }) => {
      if (folder === ".") return { from, to };
      const { name } = splitPackageSpecifier(to);
      const isPackage =
        !disk.entryIn(folder, name) && packages.around(folder).some((each) => declaredVersion(each, name));
      return { from, to: isPackage || isAbsolute(to) ? to : childOf(folder, to) };
    });
}

/** An alias without `*` covers its subpaths. Lines with the same left side are tried in order. */
export function mappingsOfAliases(aliases: ScanOptions["aliases"]): Mapping[] {
  const targets = new Map<string, string[]>();
  const add = (pattern: string, target: string): unknown =>
    targets.set(pattern, [...(targets.get(pattern) ?? []), target]);
  for (const { from, to } of aliases) {
    const folder = to.replace(/[/\\]\*?$/, "");
    if (from.includes("*")) {
      add(from, to);
      if (!to.includes("*")) add(from, `${folder}/*`);
    } else {
      add(from.replace(/\/$/, ""), folder);
      add(`${from.replace(/\/$/, "")}/*`, `${folder}/*`);
    }
  }
  return Array.from(targets, ([pattern, list]) => ({ pattern, targets: list }));
}

/** Like `CachedFileSystem.join`, but a path that can only mean a folder ends in a slash. */
export function pathFrom(disk: CachedFileSystem, folder: string, written: string): string {
  const path = disk.join(folder, written);
  const last = written.at(-1) ?? "/";
  const isFolder = last === "/" || last === "\\" || (last === "." && /(?:^|[/\\])\.\.?$/.test(written));
  return isFolder ? `${path}/` : path;
}

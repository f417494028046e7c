import { entry } from "../../base/collections.js";
import type { CachedFileSystem } from "../disk/cached-file-system.js";
import { folderOf, baseName } from "../disk/paths.js";
import { isSourceFile, withoutScriptExtension } from "../source-files.js";
import { createFileLookup } from "./file-lookup.js";
import type { Target } from "./target.js";

// React Native's bundler chooses among several files for one import: `a.ios.tsx` for `./a`, `a@2x.png` for `./a.png`.

const PLATFORMS = ["android", "ios", "macos", "native", "web", "windows"];
const PLATFORM_SUFFIX = new RegExp(`\\.(${PLATFORMS.join("|")})$`);
const ASSET_SUFFIXES = ["@1x", "@1.5x", "@2x", "@3x", "@4x", ...PLATFORMS.map((platform) => `.${platform}`)];

/** The variants of an import that finds no plain file. */
export function variantsInsteadOf(
  specifier: string,
  resolve: (variant: string) => Target | undefined,
): Target[] | undefined {
  const files = [
    ...PLATFORMS.flatMap(
      (platform) => resolve(`${specifier}.${platform}`) ?? resolve(`${specifier}/index.${platform}`) ?? [],
    ),
    ...ASSET_SUFFIXES.flatMap((suffix) => resolve(withSuffix(specifier, suffix)) ?? []),
  ].filter(({ kind }) => kind === "file");
  return files.length > 0 ? files : undefined;
}

/** The other files that the bundler may take where an import finds a plain one. */
export class PlatformVariants {
  readonly #byFile = new Map<string, readonly string[]>();

  constructor(private readonly disk: Pick<CachedFileSystem, "kindIn" | "kindOf">) {}

  beside(found: string, importer: string, specifier: string): readonly string[] {
    const variants = entry(this.#byFile, found, () => this.#allOf(found).filter((file) => file !== found));
    if (variants.length === 0 || !isSourceFile(found)) return variants;
    if (baseName(specifier) === baseName(found) || platformOf(specifier) !== undefined) return [];
    const platforms = [undefined, ...platformsWith(importer)];
    return variants.filter((file) => file !== importer && platforms.includes(platformOf(file)));
  }

  #allOf(found: string): string[] {
    if (!isSourceFile(found))
      return ASSET_SUFFIXES.map((suffix) => withSuffix(found, suffix)).filter(
        (file) => this.disk.kindOf(file) === "file",
      );
    // With `moduleSuffixes`, what is found is a variant itself.
    const stem = withoutScriptExtension(found).replace(PLATFORM_SUFFIX, "");
    const starts = baseName(stem) === "index" && folderOf(stem) !== "." ? [stem, folderOf(stem)] : [stem];
    const { strictFileAt } = createFileLookup(this.disk);
    return [stem, ...starts.flatMap((start) => PLATFORMS.map((platform) => `${start}.${platform}`))].flatMap(
      (path) => strictFileAt(path) ?? [],
    );
  }
}

function platformOf(path: string): string | undefined {
  return PLATFORM_SUFFIX.exec(withoutScriptExtension(path))?.[1];
}

/** A file for one platform is never bundled with those for another. */
function platformsWith(importer: string): readonly string[] {
  const own = platformOf(importer);
  if (own === undefined) return PLATFORMS;
  if (own === "native") return PLATFORMS.filter((platform) => platform !== "web");
  return own === "web" ? [own] : [own, "native"];
}

function withSuffix(path: string, suffix: string): string {
  return path.replace(/(?=\.\w+$)/, suffix);
}

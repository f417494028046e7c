import { compileGlob } from "../../base/wildcard.js";
import { picomatchLibrary } from "../../base/libraries.js";
import { compileRegex } from "../../base/regex.js";
import { filesUnder } from "../disk/files-under.js";
import { afterNodeModules, folderOf, isRelativeSpecifier, baseName } from "../disk/paths.js";
import type { Layout } from "../layout/layout.js";
import type { ImportRequest } from "../parse/parsed-file.js";
import type { ResolutionScope } from "./scope.js";

interface RootedGlob {
  readonly base: string;
  readonly enters: (folder: string, depth: number) => boolean;
  matches(way: string): boolean;
}

/**
 * The files that an `import.meta.glob` matches, or `undefined` if it starts with an unknown alias. As in Vite,
 * wildcards skip names that start with a dot.
 */
export function matchGlobImport(
  layout: Layout,
  scope: ResolutionScope,
  folder: string,
  patterns: readonly string[],
): string[] | undefined {
  const { disk } = layout;
  const rooted = (pattern: string): RootedGlob[] => {
    const parts = pattern.split("/");
    const wild = parts.findIndex((part) => /[*?[{]|[!+@]\(/.test(part));
    const plain = wild < 0 ? parts.length - 1 : wild;
    const start = `${parts.slice(0, plain).join("/")}/`;
    const rest = parts.slice(plain).join("/");
    const depth = rest.includes("**") ? Infinity : parts.length - plain;
    // Until the first part that can match several folders, only the folder with a part's plain name is entered.
    const open = parts.slice(plain).findIndex((part) => /\*\*|[{(\\]/.test(part));
    const names = parts
      .slice(plain, open < 0 ? undefined : plain + open)
      .map((part) => (/^[\w-]+$/.test(part) ? part : undefined));
    const enters = (inner: string, level: number): boolean =>
      level < depth && (names[level - 1] ?? baseName(inner)) === baseName(inner);
    return basesOf(plain === 0 ? "/" : start).map((base) => ({ base, enters, matches: matcherOf(rest) }));
  };
  const basesOf = (start: string): string[] => {
    if (isRelativeSpecifier(start)) return [disk.join(folder, start)];
    if (start.startsWith("/")) return [disk.join(scope.home, `.${start}`)];
    return scope.mappedPaths(`${start}*`).map(folderOf);
  };
  const candidatesFor = (glob: RootedGlob): string[] => filesUnder(disk, glob.base, glob.enters);
  const selects = (glob: RootedGlob, file: string): boolean => {
    const way = disk.below(glob.base, file);
    return way !== undefined && glob.matches(way);
  };

  const negated = patterns.filter((pattern) => pattern.startsWith("!")).map((pattern) => pattern.slice(1));
  const anywhere = negated.filter((pattern) => pattern.startsWith("**")).map(matcherOf);
  const left = negated.flatMap(rooted);
  const wanted = patterns.filter((pattern) => !pattern.startsWith("!")).map(rooted);
  const found = wanted
    .flat()
    .flatMap((glob) => candidatesFor(glob).filter((file) => selects(glob, file)))
    .filter((file) => !left.some((glob) => selects(glob, file)))
    .filter((file) => !anywhere.some((matches) => matches(file.replace(/^(?:\.\.\/)+/, ""))));
  if (found.length === 0 && wanted.some((globs) => globs.length === 0)) return undefined;
  return [...new Set(found.map((file) => layout.links.canonical(file)))].sort();
}

/**
 * The files that a `require.context` matches, or `undefined` if its folder does not exist. As in webpack, names that
 * start with a dot are skipped, and `./a/index.js` also matches as `./a/index`, `./a/` and `./a`.
 */
export function matchContext(
  { disk, links }: Layout,
  scope: ResolutionScope,
  folder: string,
  { specifier, patterns = [] }: ImportRequest,
): string[] | undefined {
  const written = specifier
    .slice(specifier.lastIndexOf("!") + 1)
    .replace(/\?.*/s, "")
    .replace(/(?<=.)\/$/, "");
  const baseUrl = scope.config?.baseUrl;
  const bases = isRelativeSpecifier(written)
    ? [disk.join(folder, written)]
    : [
        ...scope.mappedPaths(`${written}/*`).map(folderOf),
        ...(baseUrl === undefined ? [] : [disk.join(baseUrl, written)]),
      ];
  const base = bases.find((path) => disk.kindOf(path) === "folder" && afterNodeModules(path) === undefined);
  if (base === undefined) return undefined;

  const isDeep = patterns[0] === "**";
  const [request, include, exclude] = patterns.slice(1).map(regularExpressionOf);
  const selects = (file: string): boolean => {
    const way = disk.below(base, file);
    if (way === undefined || /(?:^|\/)\./.test(way) || (!isDeep && way.includes("/"))) return false;
    // webpack tests these against the absolute path. We give only the project's part, so that every machine agrees.
    if (include?.(`/${file}`) === false || exclude?.(`/${file}`)) return false;
    const stem = `./${way.replace(/\.(?:[jt]sx?|json)$/, "")}`;
    const spellings = [`./${way}`, stem, stem.replace(/\/index$/, "/"), stem.replace(/\/index$/, "")];
    return spellings.some((spelling) => request?.(spelling) ?? true);
  };
  const found = filesUnder(disk, base, () => isDeep).filter(selects);
  return [...new Set(found.map((file) => links.canonical(file)))].sort();
}

/** Returns `undefined` for a computed or invalid expression, which then leaves no file out. */
function regularExpressionOf(written: string): ((text: string) => boolean) | undefined {
  const slash = written.lastIndexOf("/");
  try {
    return slash > 0
      ? compileRegex(written.slice(1, slash), written.slice(slash + 1).replace(/[gy]/g, ""))
      : undefined;
  } catch {
    return undefined;
  }
}

function matcherOf(pattern: string): (way: string) => boolean {
  const allowsDots = /(?:^|\/)\./.test(pattern);
  // Classes and extended globs need a regular expression, which many stars could make very slow.
  const isExtended = /[?[(]/.test(pattern) && pattern.split("*").length <= 8;
  const glob = compileGlob(pattern);
  const extended = isExtended ? picomatchLibrary()(pattern) : undefined;
  const isHidden = (way: string): boolean => !allowsDots && /(?:^|\/)\./.test(way);
  return (way) => !isHidden(way) && (glob.matches(way) || extended?.(way) === true);
}

import { createRequire } from "node:module";
import { once } from "../../base/collections.js";
import { semverLibrary } from "../../base/libraries.js";
import { asObject, asStrings, type JsonObject, stringsIn } from "./json.js";
import type { PackageFile } from "./package-files.js";

const compilerVersion = once(
  () => (createRequire(import.meta.url)("typescript/package.json") as { version: string }).version,
);

/**
 * What `exports` (for `./x`) or `imports` (for `#x`) gives under exactly these conditions. Node takes the
 * first target, and the compiler the first that exists.
 */
export function targetsOf(
  { json }: PackageFile,
  entry: string,
  conditions: readonly string[] | "all",
): string[] {
  const map = entry.startsWith("#") ? asObject(json.imports) : subpathsOf(json.exports);
  if (Object.hasOwn(map, entry)) return applyConditions(map[entry], conditions);
  const pattern = bestPattern(Object.keys(map), entry);
  if (pattern === undefined) return [];
  const targets = applyConditions(map[pattern], conditions);
  const star = pattern.indexOf("*");
  if (star < 0) return targets.map((target) => target + entry.slice(pattern.length));
  const match = entry.slice(star, star + entry.length - pattern.length + 1);
  return targets.map((target) => target.replaceAll("*", () => match));
}

/** The entry of `typesVersions` that the compiler takes. It has the form of `paths`. */
export function versionedPathsOf({ json }: PackageFile): { pattern: string; targets: string[] }[] {
  const [, paths] = Object.entries(asObject(json.typesVersions)).find(([range]) => fitsCompiler(range)) ?? [];
  return Object.entries(asObject(paths)).map(([pattern, targets]) => ({
    pattern,
    targets: asStrings(targets),
  }));
}

function fitsCompiler(range: string): boolean {
  return range === "*" || semverLibrary().satisfies(compilerVersion(), range);
}

/** `exports` without subpaths is short for `{ ".": exports }`. */
export function subpathsOf(exports: unknown): JsonObject {
  const map = asObject(exports);
  return Object.keys(map).some((key) => key.startsWith(".")) ? map : { ".": exports };
}

/** Of the patterns that match, the one with the longest start wins. A key that ends in a slash is an older form. */
function bestPattern(keys: readonly string[], entry: string): string | undefined {
  const startOf = (key: string): number => (key.includes("*") ? key.indexOf("*") + 1 : key.length);
  return keys
    .filter((key) => {
      const [start = "", end] = key.split("*");
      if (!entry.startsWith(start)) return false;
      return end === undefined ? key.endsWith("/") : entry.length >= key.length && entry.endsWith(end);
    })
    .sort((a, b) => startOf(b) - startOf(a) || b.length - a.length)[0];
}

function applyConditions(value: unknown, conditions: readonly string[] | "all"): string[] {
  if (conditions === "all") return stringsIn(value);
  const holds = (key: string): boolean =>
    key === "default" ||
    conditions.includes(key) ||
    (key.startsWith("types@") && conditions.includes("types") && fitsCompiler(key.slice("types@".length)));
  const targets: string[] = [];
  const pending = [value];
  // `null` says that there is no target, and hides those after it.
  for (let next = pending.pop(); next !== undefined && next !== null; next = pending.pop()) {
    if (typeof next === "string") targets.push(next);
    else if (typeof next === "object") {
      const isList = Array.isArray(next);
      for (const [key, inner] of Object.entries(next).reverse())
        if (isList || holds(key)) pending.push(inner);
    }
  }
  return targets;
}

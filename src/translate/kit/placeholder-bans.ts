import { allowOnly, restrictionFor } from "./checks.js";
import {
  ALL_FILES,
  ALL_NODE,
  ALL_NPM,
  type FileSet,
  filesIn,
  holdsAll,
  isEmpty,
  isGlob,
  isSet,
  keyOf,
  mapGlobs,
  named,
  outline,
  overlap,
  packagesIn,
  type Part,
  placeholdersOf,
  setOf,
  union,
  varies,
  without,
} from "./file-sets.js";
import { pinned, withStars } from "./globs.js";
import type { Check } from "./translation.js";

/**
 * A ban whose targets depend on the importer, such as "no feature but its own". Only `dependencies` has
 * placeholders. Nothing, if it would need them both in a ban and in an exception to that.
 */
export function banWithPlaceholders(from: FileSet, to: FileSet): Check | undefined {
  const flat = (parts: readonly Part[]): Part[] =>
    parts.flatMap((part) =>
      isSet(part) && varies(part) && part.exclude.length === 0 ? flat(part.include) : [part],
    );
  const [include, exclude] = [flat(to.include), flat(to.exclude)];
  if ([...include, ...exclude].some((part) => varies(part) && !isGlob(part)) || !from.include.every(isGlob))
    return undefined;
  const [banned, spared, own] = [setOf(...include), setOf(...exclude.filter(varies)), setOf(...from.include)];
  const always = setOf(...exclude.filter((part) => !varies(part)));
  const packages = packagesIn(banned);
  const external = setOf(...[ALL_NPM, ALL_NODE].filter((all) => overlap(packages, all)));
  const options = { exempt: setOf(...from.exclude), restrict: restrictionFor(packages) };
  const pin = (set: FileSet): FileSet => mapGlobs(set, pinned);

  if (include.some(varies)) {
    if (!isEmpty(spared)) return undefined;
    const list = {
      units: own,
      byFile: overlap(pin(own), pin(banned)),
      allowed: union(ALL_FILES, external),
      banned,
    };
    // A ban that takes in the importer leaves it its unit, which is then one file.
    return { ...allowOnly([list], options), spared: always };
  }

  const isOwnOnly =
    holdsAll(pin(spared), pin(own)) && holdsAll(pin(own), pin(spared)) && from.exclude.length === 0;
  if (isOwnOnly && isEmpty(always) && isEmpty(packages) && include.every((part) => holdsAll(part, own))) {
    const siblings = mapGlobs(own, withStars);
    // Where nothing but the siblings is banned, there is a type for that.
    if (
      holdsAll(siblings, banned) &&
      siblings.include.length === 1 &&
      placeholdersOf(own).length === 1 &&
      !outline(own).some((glob) => glob.includes("*/"))
    ) {
      return {
        type: "independence",
        importers: siblings,
        options: (speller) => ({
          modules: speller.list(siblings, "sources"),
          allow_indirect_imports: "true",
        }),
      };
    }
    return allowOnly([{ units: siblings, allowed: ALL_FILES, banned }]);
  }
  const elsewhere = named("elsewhere", without(ALL_FILES, filesIn(banned)));
  const free = union(isEmpty(elsewhere) ? elsewhere : setOf(elsewhere), always, without(external, packages));
  const byFile = !holdsAll(union(pin(spared), free), pin(own));
  return allowOnly([{ units: own, byFile, allowed: spared }], {
    ...options,
    utilities: isEmpty(free) ? undefined : free,
  });
}

/** A ban on relative imports alone. Nothing, if its targets depend on the importer by more than sparing its unit. */
export function banRelativeImports(from: FileSet, to: FileSet): Check | undefined {
  const own = to.exclude.filter(varies);
  const isOwnUnit = own.length === 0 || keyOf(setOf(...own)) === keyOf(setOf(...from.include));
  if (to.include.some(varies) || !isOwnUnit) return undefined;
  const sources = mapGlobs(from, withStars);
  const targets = { ...to, exclude: to.exclude.filter((part) => !varies(part)) };
  return {
    type: "forbidden",
    importers: sources,
    spared: named("elsewhere", without(ALL_FILES, targets)),
    options: (speller) => ({
      source_modules:
        own.length === 0 && overlap(setOf(...sources.include), targets)
          ? speller.eachFile(sources)
          : speller.list(sources, "sources"),
      allow_relative_imports_out: "false",
    }),
  };
}

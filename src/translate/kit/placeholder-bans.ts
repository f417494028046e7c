import { allowOnly, restrictionFor } from "./contract-bodies.js";
import {
  ALL_FILES,
  ALL_NODE,
  ALL_NPM,
  type FileSet,
  filesIn,
  isSuperset,
  isEmpty,
  isGlob,
  isSet,
  keyOf,
  mapGlobs,
  named,
  boundingGlobs,
  mayOverlap,
  packagesIn,
  type Part,
  placeholdersOf,
  setOf,
  union,
  dependsOnImporter,
  without,
} from "./file-sets.js";
import { withSampleNames, withStars } from "./globs.js";
import type { ContractBody } from "./translation.js";

/**
 * A ban whose targets depend on the importer, such as "no feature but its own". Only `dependencies` has
 * placeholders. The result is `undefined` if both the ban and an exception to it would need them.
 */
export function banWithPlaceholders(from: FileSet, to: FileSet): ContractBody | undefined {
  const flat = (parts: readonly Part[]): Part[] =>
    parts.flatMap((part) =>
      isSet(part) && dependsOnImporter(part) && part.exclude.length === 0 ? flat(part.include) : [part],
    );
  const [include, exclude] = [flat(to.include), flat(to.exclude)];
  if (
    [...include, ...exclude].some((part) => dependsOnImporter(part) && !isGlob(part)) ||
    !from.include.every(isGlob)
  )
    return undefined;
  const [banned, excepted, own] = [
    setOf(...include),
    setOf(...exclude.filter(dependsOnImporter)),
    setOf(...from.include),
  ];
  const always = setOf(...exclude.filter((part) => !dependsOnImporter(part)));
  const packages = packagesIn(banned);
  const external = setOf(...[ALL_NPM, ALL_NODE].filter((all) => mayOverlap(packages, all)));
  const options = { exempt: setOf(...from.exclude), restrict: restrictionFor(packages) };
  const pin = (set: FileSet): FileSet => mapGlobs(set, withSampleNames);

  if (include.some(dependsOnImporter)) {
    if (!isEmpty(excepted)) return undefined;
    const list = {
      units: own,
      byFile: mayOverlap(pin(own), pin(banned)),
      allowed: union(ALL_FILES, external),
      banned,
    };
    // A ban that covers the importer still lets it import its own unit, so the unit must then be a single file.
    return { ...allowOnly([list], options), alwaysAllowed: always };
  }

  const isOwnOnly =
    isSuperset(pin(excepted), pin(own)) && isSuperset(pin(own), pin(excepted)) && from.exclude.length === 0;
  if (isOwnOnly && isEmpty(always) && isEmpty(packages) && include.every((part) => isSuperset(part, own))) {
    const siblings = mapGlobs(own, withStars);
    // If only the siblings are banned, `independence` says that more simply.
    if (
      isSuperset(siblings, banned) &&
      siblings.include.length === 1 &&
      placeholdersOf(own).length === 1 &&
      !boundingGlobs(own).some((glob) => glob.includes("*/"))
    ) {
      return {
        type: "independence",
        importers: siblings,
        options: (writer) => ({
          modules: writer.list(siblings, "sources"),
          allow_indirect_imports: "true",
        }),
      };
    }
    return allowOnly([{ units: siblings, allowed: ALL_FILES, banned }]);
  }
  const elsewhere = named("elsewhere", without(ALL_FILES, filesIn(banned)));
  const free = union(isEmpty(elsewhere) ? elsewhere : setOf(elsewhere), always, without(external, packages));
  const byFile = !isSuperset(union(pin(excepted), free), pin(own));
  return allowOnly([{ units: own, byFile, allowed: excepted }], {
    ...options,
    utilities: isEmpty(free) ? undefined : free,
  });
}

/**
 * A ban on relative imports only. It is `undefined` if the targets depend on the importer, other than by excepting
 * its own unit.
 */
export function banRelativeImports(from: FileSet, to: FileSet): ContractBody | undefined {
  const own = to.exclude.filter(dependsOnImporter);
  const isOwnUnit = own.length === 0 || keyOf(setOf(...own)) === keyOf(setOf(...from.include));
  if (to.include.some(dependsOnImporter) || !isOwnUnit) return undefined;
  const sources = mapGlobs(from, withStars);
  const targets = { ...to, exclude: to.exclude.filter((part) => !dependsOnImporter(part)) };
  return {
    type: "forbidden",
    importers: sources,
    alwaysAllowed: named("elsewhere", without(ALL_FILES, targets)),
    options: (writer) => ({
      source_modules:
        own.length === 0 && mayOverlap(setOf(...sources.include), targets)
          ? writer.eachFile(sources)
          : writer.list(sources, "sources"),
      allow_relative_imports_out: "false",
    }),
  };
}

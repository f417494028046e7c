import { at } from "../base/collections.js";
import type { Project } from "../select/project.js";
import { modulesOf } from "../select/units.js";
import { folderOf, baseName } from "../scan/disk/paths.js";
import {
  anyOf,
  type DraftGroups,
  type DraftOptions,
  inRows,
  MAX_ITEM_LENGTH,
  TESTS,
} from "../draft/draft.js";
import { LIKELY_TESTS, SURELY_TESTS } from "./folder-names.js";
import { escapePath } from "../select/escape-path.js";
import { THRESHOLDS } from "./thresholds.js";

const USUAL_NAMES = ["*.test", "*.spec", "*.stories", ...SURELY_TESTS];
const RARER_NAMES = [
  "*-e2e",
  "*.e2e",
  "*.cy",
  "*.story",
  "*_test",
  "*_spec",
  "*.mock",
  "*.fixture",
  "*.bench",
  "*.test.*",
  "setupTests",
];
/** As in `cart.slow-spec`, `cart.int-test` and `cart.test-d`. */
const TEST_SUFFIX = /\.(?:\w+[-_])*(?:spec|test)s?(?:[-_]\w)?$/;
/** Names of test folders that are also everyday words for parts of a product. */
const EVERYDAY_NAME = /^(?:specs?|stories)$/;
/** Where a project's first folder of tests is likely to go. */
const FUTURE_FOLDERS = ["test", "tests"];

/** A project's tests, stories and mocks, and how its configuration speaks of them. */
export interface Tests {
  readonly modules: ReadonlySet<string>;
  /** The expression that selects them. It is a group, unless they are few, because an empty group is an error. */
  readonly expression: string;
  /** The `tests` group, and any group that it names. */
  readonly groups: DraftGroups;
  /** There are so few that the rules about them must also pass when none is left. */
  readonly areFew: boolean;
  /** What a contract needs to leave their imports alone. */
  readonly ignoreOptions: DraftOptions;
}

export function findTests(project: Project, projects: readonly string[]): Tests {
  const { names, folders, lookalikes } = findNames(project, new Set(projects));
  const exceptions = lookalikes.map((module) => `!${escapePath(module)}`);
  const isUsed = (name: string): boolean => project.select(`**/${name}`).size > 0;
  const others = names.filter((name) => !folders.includes(name));
  // A `!` would also take out the tests inside a folder of the product, so it gets a group of its own.
  const hasTwoGroups =
    lookalikes.some((module) => project.unfilteredGraph.findChildren(module).size > 0) && others.some(isUsed);
  const byFile = patternsOf(hasTwoGroups ? others : names, isUsed);
  const byFolder = hasTwoGroups ? [...patternsOf(folders, isUsed), ...exceptions] : [];
  const lines = [...byFile, ...(hasTwoGroups ? ["$test-folders"] : exceptions)];
  const modules = modulesOf([
    ...project.selectUnits(hasTwoGroups ? byFile : lines),
    ...project.selectUnits(byFolder),
  ]);
  const importing = [...modules].filter(
    (module) => project.unfilteredGraph.findModulesDirectlyImportedBy(module).size > 0,
  );
  const areFew = importing.length < THRESHOLDS.fewTests;
  // Only a group can have exceptions on the left of an ignored import.
  const isGroup = !areFew || lines.length > 1;
  const expression = isGroup ? TESTS : at(lines, 0);
  const ignoreOptions = {
    ignore_imports: `${expression}${isGroup ? "" : "{,/**}"} -> **`,
    unmatched_ignore_imports_alerting: areFew ? "none" : undefined,
  };
  const groups = {
    ...(hasTwoGroups && { "test-folders": { modules: byFolder } }),
    tests: { modules: lines },
  };
  return { modules, expression, groups, areFew, ignoreOptions };
}

/** A line that selects nothing is an error, so the names that the project uses are spread over all the lines. */
function patternsOf(names: readonly string[], isUsed: (name: string) => boolean): string[] {
  const { length } = inRows(names, MAX_ITEM_LENGTH - "**/{}{,/**} -> **".length, 1);
  const ordered = length === 1 ? names : [...names.filter(isUsed), ...names.filter((name) => !isUsed(name))];
  return Array.from(
    { length },
    (_, row) => `**/${anyOf(ordered.filter((_, index) => index % length === row))}`,
  );
}

interface Names {
  readonly names: readonly string[];
  /** The names that a lookalike has. */
  readonly folders: readonly string[];
  /** Production modules that happen to have one of the names. */
  readonly lookalikes: readonly string[];
}

/** The usual names, and the rarer ones that the project has. */
function findNames(project: Project, projects: ReadonlySet<string>): Names {
  const graph = project.unfilteredGraph;
  const selectedBy = (names: readonly string[]): Set<string> =>
    modulesOf(project.selectUnits(`**/${anyOf(names)}`));
  const suffixes = [...project.select("**/*.*{spec,test}*")].flatMap(
    (module) => TEST_SUFFIX.exec(module) ?? [],
  );
  const candidates = [
    ...new Set([...LIKELY_TESTS, ...RARER_NAMES, ...suffixes.sort().map((each) => `*${each}`)]),
  ];
  const testLike = selectedBy([...USUAL_NAMES, ...candidates]);
  const importersOf = (modules: Iterable<string>): string[] => {
    const own = new Set(modules);
    const all = [...own].flatMap((module) => [...graph.findModulesThatDirectlyImport(module)]);
    return [...new Set(all)].filter((importer) => !own.has(importer));
  };
  const isUsedByProduct = (importers: readonly string[], maxStrays: number): boolean => {
    const byProduct = importers.filter((importer) => !testLike.has(importer)).length;
    return byProduct * 2 > importers.length && byProduct > maxStrays;
  };

  function isProduct(module: string): boolean {
    const inside = [module, ...graph.findDescendants(module)];
    const importers = importersOf(inside);
    // The name of a folder also fits a file, such as a `tests.ts` that is about tests.
    if (inside.length === 1 && project.moduleInfo(module)?.kind === "file")
      return importers.some((importer) => !testLike.has(importer));
    const tests = inside.filter((each) => TEST_SUFFIX.test(each) || each.endsWith(".stories")).length;
    if (!projects.has(module)) {
      if (tests > 0) return isUsedByProduct(importers, THRESHOLDS.maxStrayImporters);
      // The folder holds no test, so only its name speaks against the production code that imports it.
      // A large feature, or one with an everyday name, may be imported more by its own tests than by the product.
      const byProduct = importers.filter((each) => !testLike.has(each));
      if (EVERYDAY_NAME.test(baseName(module))) return byProduct.length > 0;
      const isLarge = inside.length >= THRESHOLDS.minFeatureFiles;
      return isUsedByProduct(importers, 0) || (isLarge && byProduct.length > THRESHOLDS.maxStrayImporters);
    }
    if (importers.length > 0) return importers.some((importer) => !testLike.has(importer));
    // A package that nothing imports is for tests if it runs them, or is made of them.
    const files = inside.filter((each) => project.moduleInfo(each)?.scanned).length;
    return folderOf(module) !== "." && /^(?:test|testing|spec)$/.test(baseName(module)) && tests * 2 <= files;
  }

  const names = [...USUAL_NAMES];
  const lookalikes: string[] = [];
  const tests = selectedBy(names);
  for (const name of candidates) {
    const matches = [...project.select(`**/${name}`)].filter((module) => !tests.has(module));
    const own = LIKELY_TESTS.includes(name) ? matches.filter(isProduct) : [];
    const added = [
      ...modulesOf(project.selectUnits([`**/${name}`, ...own.map((each) => `!${escapePath(each)}`)])),
    ].filter((module) => !tests.has(module));
    if (!added.some((module) => project.moduleInfo(module)?.scanned)) continue;
    const importers = [
      ...new Set(added.flatMap((module) => [...graph.findModulesThatDirectlyImport(module)])),
    ];
    if (isUsedByProduct(importers, name.includes("test") ? THRESHOLDS.maxStrayImporters : 0)) continue;
    names.push(name);
    lookalikes.push(...own);
    for (const module of added) tests.add(module);
  }
  names.push(...FUTURE_FOLDERS.filter((name) => selectedBy([name]).size === 0));
  return { names, folders: [...new Set(lookalikes.map(baseName))], lookalikes };
}

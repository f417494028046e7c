import { at } from "../../base/collections.js";
import type { Project } from "../../select/project.js";
import { modulesOf } from "../../select/units.js";
import { nameIn } from "../../scan/disk/paths.js";
import { type DraftOptions, TESTS } from "./draft.js";
import { LIKELY_TESTS, SURELY_TESTS } from "./folder-names.js";
import { spell } from "../../select/spelling.js";

const USUAL_NAMES = ["*.test", "*.spec", "*.stories", ...SURELY_TESTS];
const RARER_NAMES = [
  "*.e2e-spec",
  "*.e2e",
  "*.cy",
  "*.story",
  "*.tests",
  "*_test",
  "*_spec",
  "*.mock",
  "*.fixture",
  "*.bench",
  "*.test-d",
  "*.test.*",
  "setupTests",
];
/** Where a project's first folder of tests is likely to go. */
const AWAITED_NAMES = ["test", "tests"];
/** More importers than this among production code make a folder part of the product. */
const MOST_SLIPS = 2;

/** With fewer tests than this, a project may well be left with none. */
export const FEW_TESTS = 10;

/** A project's tests, stories and mocks, and how its configuration speaks of them. */
export interface Tests {
  readonly modules: ReadonlySet<string>;
  /** What selects them: a group, or else the pattern itself, because an empty group is an error. */
  readonly expression: string;
  /** The modules of that group. */
  readonly pattern: readonly string[];
  /** The rules about them must hold even if there are none. */
  readonly areFew: boolean;
  /** What a contract needs to leave their imports alone. */
  readonly sparing: DraftOptions;
}

export function findTests(project: Project): Tests {
  const pattern = findPattern(project);
  const modules = modulesOf(project.selectUnits(pattern));
  const importing = [...modules].filter(
    (module) => project.unfilteredGraph.findModulesDirectlyImportedBy(module).size > 0,
  );
  const areFew = importing.length < FEW_TESTS;
  // Only a group can have exceptions on the left of an ignored import.
  const isGroup = !areFew || pattern.length > 1;
  const expression = isGroup ? TESTS : at(pattern, 0);
  const sparing = {
    ignore_imports: `${expression}${isGroup ? "" : "{,/**}"} -> **`,
    unmatched_ignore_imports_alerting: areFew ? "none" : undefined,
  };
  return { modules, expression, pattern, areFew, sparing };
}

/** The usual names, and the rarer ones that the project has. */
function findPattern(project: Project): string[] {
  const patternOf = (names: readonly string[]): string => `**/{${names.join(",")}}`;
  const selectedBy = (pattern: string): Set<string> => modulesOf(project.selectUnits(pattern));
  const testLike = selectedBy(patternOf([...USUAL_NAMES, ...RARER_NAMES, ...LIKELY_TESTS]));

  const graph = project.unfilteredGraph;
  // The name of a folder also fits a file, such as a `tests.ts` that is about tests.
  const namesakes = [...project.select(patternOf(LIKELY_TESTS))].filter(
    (module) =>
      project.moduleInfo(module)?.kind === "file" &&
      graph.findChildren(module).size === 0 &&
      [...graph.findModulesThatDirectlyImport(module)].some((importer) => !testLike.has(importer)),
  );

  const names = [...USUAL_NAMES];
  let tests = selectedBy(patternOf(names));
  for (const name of [...LIKELY_TESTS, ...RARER_NAMES]) {
    const added = [...selectedBy(`**/${name}`)].filter(
      (module) => !tests.has(module) && !namesakes.includes(module),
    );
    if (!added.some((module) => project.moduleInfo(module)?.scanned)) continue;
    const importers = new Set(added.flatMap((module) => [...graph.findModulesThatDirectlyImport(module)]));
    const byProduct = [...importers].filter((importer) => !testLike.has(importer)).length;
    if (byProduct * 2 > importers.size && byProduct > (name.includes("test") ? MOST_SLIPS : 0)) continue;
    names.push(name);
    tests = selectedBy(patternOf(names));
  }
  names.push(...AWAITED_NAMES.filter((name) => selectedBy(`**/${name}`).size === 0));
  const exceptions = namesakes.filter((module) => names.includes(nameIn(module)));
  return [patternOf(names), ...exceptions.map((module) => `!${spell(module)}`)];
}

import type { Project } from "../../model/project.js";
import { modulesOf } from "../../model/units.js";
import { LIKELY_TESTS, SURELY_TESTS } from "./folder-names.js";

const USUAL_NAMES = ["*.test", "*.spec", "*.stories", ...SURELY_TESTS];
const RARER_NAMES = [
  "*.e2e-spec",
  "*.e2e",
  "*.cy",
  "*.story",
  "*.bench",
  "*.test-d",
  "*.test.*",
  "setupTests",
];
/** More importers than this among production code make a folder part of the product. */
const MOST_SLIPS = 2;

/** The expression for tests, stories and mocks: the usual names, and the rarer ones that the project has. */
export function findTestPattern(project: Project): string {
  const patternOf = (names: readonly string[]): string => `**/{${names.join(",")}}`;
  const selectedBy = (pattern: string): Set<string> => modulesOf(project.selectUnits(pattern));
  const testLike = selectedBy(patternOf([...USUAL_NAMES, ...RARER_NAMES, ...LIKELY_TESTS]));

  const names = [...USUAL_NAMES];
  let tests = selectedBy(patternOf(names));
  for (const name of [...LIKELY_TESTS, ...RARER_NAMES]) {
    const added = [...selectedBy(`**/${name}`)].filter((module) => !tests.has(module));
    if (!added.some((module) => project.moduleInfo(module)?.scanned)) continue;
    const importers = new Set(
      added.flatMap((module) => [...project.unfilteredGraph.findModulesThatDirectlyImport(module)]),
    );
    const byProduct = [...importers].filter((importer) => !testLike.has(importer)).length;
    if (byProduct * 2 > importers.size && byProduct > (name.includes("test") ? MOST_SLIPS : 0)) continue;
    names.push(name);
    tests = selectedBy(patternOf(names));
  }
  return patternOf(names);
}

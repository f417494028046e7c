import type { Project } from "../../model/project.js";
import { modulesOf } from "../../model/units.js";
import { nameIn } from "../../scan/disk/paths.js";
import { LIKELY_TESTS, SURELY_TESTS } from "./folder-names.js";
import { spell } from "./spelling.js";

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

/** The expressions for tests, stories and mocks: the usual names, and the rarer ones that the project has. */
export function findTestPattern(project: Project): string[] {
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
  const exceptions = namesakes.filter((module) => names.includes(nameIn(module)));
  return [patternOf(names), ...exceptions.map((module) => `!${spell(module)}`)];
}

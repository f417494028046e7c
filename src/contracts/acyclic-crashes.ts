/** What `acyclic` reports under `allow_harmless_cycles`: the reads that can come before their value. */
import { at, compareText, entry } from "../base/collections.js";
import { describeEarlyRead, type FileImport, findLoadCycles } from "../declarations/cycles.js";
import type { LoadTimeRead } from "../declarations/modules.js";
import type { ImportDetails, ImportGraph, Knot } from "../graph/types.js";
import type { Project } from "../select/project.js";
import type { Violation } from "./kit/contract.js";

const HEADING =
  "Cycles that can crash are not allowed. Each of these reads a name too early in some order of loading:";
const ADVICE = "Read the name later, inside a function, or move it to a file that is not on the cycle.";

/** `isReported` gets the modules on the way from the value to the read, and can leave out a crash. */
export function crashViolations(
  graph: ImportGraph,
  project: Project,
  knot: Knot,
  isReported: (modules: readonly string[]) => boolean,
): Violation[] {
  const imports = knot.dependencies.flatMap(({ importer, imported }) => {
    const target = project.moduleInfo(imported)?.file;
    return graph
      .getImportDetails(importer, imported)
      .flatMap((details): (FileImport & { details: ImportDetails })[] => {
        const { file, line, column } = details;
        return target === undefined ? [] : [{ file, line, column, target, details }];
      });
  });
  const source = project.declarationSource;
  const between = new Map<string, ImportDetails>();
  const violations = new Map<string, Violation>();
  for (const cycle of findLoadCycles(source, imports)) {
    for (const { file, target, details } of cycle.imports)
      entry(between, `${file}\0${target}`, () => details);
    const linksOf = (files: readonly string[]): ImportDetails[] =>
      files.slice(1).flatMap((target, index) => between.get(`${at(files, index)}\0${target}`) ?? []);
    for (const { read, order } of cycle.findEarlyReads().sort((a, b) => compareReads(a.read, b.read))) {
      const [reader, owner] = [read.file, read.needs.file].map((file) => source.files.get(file) ?? file);
      // A file has one finding for each name, so that a baseline is not upset by a further read of it.
      const key = `${reader} -> ${owner}`;
      if (violations.has(`${key} ${read.name}`)) continue;
      const files = order();
      const chain = linksOf([...cycle.shortestChain(read.during.file, at(files, 0)).slice(0, -1), ...files]);
      if (!isReported(chain.map(({ importer }) => importer))) continue;
      const failure = `Loading ${at(files, 0)} first fails${files.length > 1 ? `: ${files.join(" -> ")}` : ""}`;
      violations.set(`${key} ${read.name}`, {
        message: `${describeEarlyRead(read)}. ${failure}`,
        heading: HEADING,
        label: `${read.file}:${read.line}: ${describeEarlyRead(read)}.\n${failure}.`,
        footnote: ADVICE,
        file: read.file,
        line: read.line,
        column: read.column,
        key,
        names: [read.name],
        target: owner,
        imports: chain,
      });
    }
  }
  return [...violations.values()];
}

function compareReads(a: LoadTimeRead, b: LoadTimeRead): number {
  return (
    compareText(a.file, b.file) ||
    a.line - b.line ||
    a.column - b.column ||
    compareText(a.during.file, b.during.file)
  );
}

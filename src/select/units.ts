import { comparePositions } from "../base/lines.js";
import type { ImportDetails, ImportGraph, ModuleSet } from "../graph/types.js";
import type { Project } from "./project.js";

/** Whether an import leads into the unit. For a package's subpath, the specifier must match too. */
export function isImportOf(unit: ModuleSet, details: ImportDetails): boolean {
  return unit.modules.has(details.imported) && (unit.accepts?.(details) ?? true);
}

export function contains(outer: ModuleSet, inner: ModuleSet): boolean {
  if (inner.modules.size > outer.modules.size) return false;
  for (const name of inner.modules) if (!outer.modules.has(name)) return false;
  return true;
}

export function modulesOf(units: readonly ModuleSet[]): Set<string> {
  const all = new Set<string>();
  for (const { modules } of units) for (const name of modules) all.add(name);
  return all;
}

/** Joins units into one, which accepts an import if any of them does. */
export function unionOf(units: readonly ModuleSet[]): ModuleSet {
  const isNarrowed = units.some(({ accepts }) => accepts !== undefined);
  return {
    modules: modulesOf(units),
    accepts: isNarrowed ? (details) => units.some((unit) => isImportOf(unit, details)) : undefined,
  };
}

/** The import statements of one module, in the order of the file. */
export function importsBy(graph: ImportGraph, importer: string): ImportDetails[] {
  return [...graph.findModulesDirectlyImportedBy(importer)]
    .flatMap((imported) => graph.getImportDetails(importer, imported))
    .sort(comparePositions);
}

/** The statements that import these modules directly, leaving out those of the importers that `isExempt` accepts. */
export function importsInto(
  graph: ImportGraph,
  modules: Iterable<string>,
  isExempt: (importer: string) => boolean = () => false,
): ImportDetails[] {
  return [...modules].flatMap((imported) =>
    [...graph.findModulesThatDirectlyImport(imported)].flatMap((importer) =>
      isExempt(importer) ? [] : graph.getImportDetails(importer, imported),
    ),
  );
}

export function hasScannedFile(project: Project, { modules }: ModuleSet): boolean {
  for (const name of modules) if (project.moduleInfo(name)?.scanned) return true;
  return false;
}

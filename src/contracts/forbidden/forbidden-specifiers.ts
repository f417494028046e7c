import { posix } from "node:path";
import type { ImportDetails, ImportGraph } from "../../graph/types.js";
import type { Violation } from "../kit/contract.js";
import type { Unit } from "../../select/project.js";
import { importsBy, modulesOf } from "../../select/units.js";

/** The sources' imports that are written in a banned way. With `namesTaken`, only those that take a banned name. */
export function specifierViolations(
  graph: ImportGraph,
  sources: readonly Unit[],
  unresolved: readonly ImportDetails[],
  patterns: readonly string[],
  isBanned: (details: ImportDetails) => boolean,
  namesTaken: ((details: ImportDetails) => readonly string[]) | undefined,
): Violation[] {
  if (patterns.length === 0) return [];
  const importers = modulesOf(sources);
  return [...writtenImports(graph, sources), ...unresolved.filter(({ importer }) => importers.has(importer))]
    .filter((details) => isBanned(details) && namesTaken?.(details).length !== 0)
    .map((details) => ({
      message: `${details.importer} is not allowed to use the specifier "${details.specifier}"`,
      heading: `Imports may not be written as ${patterns.join(", ")}:`,
      label: `"${details.specifier}"`,
      // An unresolved import is not in the graph, so it has only a place.
      ...(unresolved.includes(details)
        ? { file: details.file, line: details.line, column: details.column }
        : { imports: [details] }),
      target: `as "${details.specifier}"`,
      names: namesTaken?.(details),
    }));
}

export interface PathStyle {
  readonly allow_relative_imports_out: boolean;
  readonly allow_self_imports_by_name: boolean;
}

/**
 * Reports relative imports that leave their unit, and non-relative ones that stay in it. `units` is selected without
 * the `!` lines, since an exempt file still lies in its unit.
 */
export function pathStyleViolations(
  graph: ImportGraph,
  units: readonly Unit[],
  sources: readonly Unit[],
  style: PathStyle,
): Violation[] {
  // Where units are nested, a file belongs to the innermost.
  const homes = new Map(
    units
      .toSorted((a, b) => b.modules.size - a.modules.size)
      .flatMap((unit) => Array.from(unit.modules, (name) => [name, unit] as const)),
  );
  return writtenImports(graph, sources).flatMap((details): Violation | [] => {
    const { importer, imported, specifier } = details;
    const unit = homes.get(importer);
    // Angular's `templateUrl` is relative without a dot. An `import` of a package from a top-level file is not,
    // though it looks the same.
    const isRelative =
      /^\.\.?(?:[/\\?]|$)/.test(specifier) ||
      (posix.join(details.file, "..", specifier) === imported &&
        !/^\s*(?:import|export)\b|\b(?:import|require)\(/.test(details.lineContents));
    const shared = { label: `"${specifier}"`, imports: [details] };
    if (unit && isRelative && !unit.modules.has(imported) && !style.allow_relative_imports_out) {
      return {
        ...shared,
        message: `${importer} is not allowed to leave ${unit.name} by the relative path "${specifier}"`,
        heading: `Relative imports may not leave ${unit.name}:`,
        target: "by a relative path",
        footnote: "Import it by its package's name or an alias.",
      };
    }
    if (!unit || isRelative || homes.get(imported) !== unit || style.allow_self_imports_by_name) return [];
    return {
      ...shared,
      message: `${importer} is not allowed to import its own ${unit.name} as "${specifier}"`,
      heading: `${unit.name} may import its own files only by a relative path:`,
      target: "by name",
    };
  });
}

function writtenImports(graph: ImportGraph, sources: readonly Unit[]): ImportDetails[] {
  const imports = [...modulesOf(sources)].sort().flatMap((name) => importsBy(graph, name));
  return [...new Set(imports.map((details) => details.via?.[0] ?? details))];
}

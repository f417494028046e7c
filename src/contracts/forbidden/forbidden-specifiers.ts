import type { ImportDetails, ImportGraph } from "../../graph/types.js";
import type { Violation } from "../kit/contract.js";
import { globList } from "../../base/glob-list.js";
import type { Unit } from "../../select/project.js";
import { importsBy, modulesOf } from "../../select/units.js";

/** The sources' imports that are written in a banned way. With `namesTaken`, only those that take some. */
export function specifierViolations(
  graph: ImportGraph,
  sources: readonly Unit[],
  patterns: readonly string[],
  namesTaken: ((details: ImportDetails) => readonly string[]) | undefined,
): Violation[] {
  if (patterns.length === 0) return [];
  // A trailing slash or a query does not make another specifier.
  const isBanned = globList(patterns.map((pattern) => `${pattern.replace(/(?<=.)\/$/, "")}{,/,?**}`));
  const imports = [...modulesOf(sources)].sort().flatMap((name) => importsBy(graph, name));
  return [...new Set(imports.map((details) => details.via?.[0] ?? details))]
    .filter((details) => isBanned(details.specifier) && namesTaken?.(details).length !== 0)
    .map((details) => ({
      message: `${details.importer} is not allowed to use the specifier "${details.specifier}"`,
      heading: `Imports may not be written as ${patterns.join(", ")}:`,
      label: `"${details.specifier}"`,
      imports: [details],
      target: `as "${details.specifier}"`,
      names: namesTaken?.(details),
    }));
}

/**
 * The sources' relative imports that lead out of their unit. The units are whole, since a file that
 * a `!` line frees from the rule still lies in its unit.
 */
export function leavingViolations(
  graph: ImportGraph,
  units: readonly Unit[],
  sources: readonly Unit[],
): Violation[] {
  const bound = modulesOf(sources);
  // Where units are nested, a file belongs to the innermost.
  const homes = new Map(
    units
      .toSorted((a, b) => b.modules.size - a.modules.size)
      .flatMap((unit) => Array.from(unit.modules, (name) => [name, unit] as const)),
  );
  return [...bound].sort().flatMap((importer) => {
    const unit = homes.get(importer);
    if (!unit) return [];
    return [...new Set(importsBy(graph, importer).map((details) => details.via?.[0] ?? details))]
      .filter(
        ({ specifier, imported }) => /^\.\.?(?:[/\\?]|$)/.test(specifier) && !unit.modules.has(imported),
      )
      .map((details) => ({
        message: `${importer} is not allowed to leave ${unit.name} by the relative path "${details.specifier}"`,
        heading: `Relative imports may not leave ${unit.name}:`,
        label: `"${details.specifier}"`,
        imports: [details],
        target: `${details.imported} by a relative path`,
        footnote: "Import it by its package's name or an alias.",
      }));
  });
}

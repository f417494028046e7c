import type { Diagnostic } from "../../base/diagnostic.js";
import { type GraphStore, importAt, importedAt, nameOf, rowsFrom } from "../../graph/store.js";
import type { ModulePair } from "../../graph/types.js";
import { isTag } from "../../select/expression.js";
import type { Project } from "../../select/project.js";
import { modulesOf, unionOf } from "../../select/units.js";
import type { Session } from "../session.js";

/** The rows of the imports that a line of `ignore_imports` excuses. */
export function rowsMatching(
  store: GraphStore,
  { project, scan }: Pick<Session, "project" | "scan">,
  { importer, imported }: ModulePair,
): number[] {
  // A name that fits two modules must not excuse both.
  const unitsOf = (side: string): ReturnType<Project["selectUnits"]> => {
    const units = project.selectUnits(side, {
      // A workspace is imported by its name, wherever its entry file lies.
      asPackages: isTag(side) || (scan.workspaces.has(side) && !store.ids.has(side)),
    });
    return units.length > 1 && project.diagnose(side) ? [] : units;
  };
  const importers = importer === "**" ? store.ids.keys() : modulesOf(unitsOf(importer));
  const rows = [...importers].flatMap((name) => rowsFrom(store, name));
  // Only in `ignore_imports` does `**` match packages too.
  if (imported === "**") return rows;
  const { modules, accepts } = unionOf(unitsOf(imported));
  return rows
    .filter((row) => modules.has(nameOf(store, importedAt(store, row))))
    .filter((row) => accepts?.(importAt(store, row)) ?? true);
}

/** Advice for a line that matches no import. */
export function staleHint(session: Pick<Session, "project" | "scan">, pair: ModulePair): Diagnostic {
  const { project, scan } = session;
  if (pair.importer.startsWith("!"))
    return { message: "A '!' has no meaning here. Narrow the other lines instead." };
  const diagnosis = project.diagnose(pair.importer, { projectOnly: true }) ?? project.diagnose(pair.imported);
  if (diagnosis) return diagnosis;
  const widened = (side: string): string[] => [
    side,
    side.includes("/") || !side.includes(".") ? `${side}/**` : `${side}.**`,
  ];
  for (const importer of widened(pair.importer)) {
    for (const imported of widened(pair.imported)) {
      if (rowsMatching(scan.store, session, { importer, imported }).length === 0) continue;
      return {
        message: `A folder's name means its index file alone here; for what is in it, write '${importer} -> ${imported}'.`,
      };
    }
  }
  return { message: "Remove the line if the import is gone." };
}

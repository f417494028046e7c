import { at, groupBy } from "../base/collections.js";
import { isWithin } from "../graph/hierarchy.js";
import { allRows, type GraphStore, importAt, importedAt, nameOf, rowsFrom } from "../graph/store.js";
import { childOf } from "../scan/disk/paths.js";
import { escapePath } from "../select/escape-path.js";

/**
 * A file that loads plug-ins by `import.meta.glob`, while the plug-ins import the folder that it is in. It gains an
 * import with each new plug-in, so a baseline could never keep up with it: it has to be ignored.
 */
export interface PluginLoader {
  readonly importer: string;
  /** The folder that holds what it loads. */
  readonly folder: string;
  readonly rows: readonly number[];
}

export function findPluginLoaders(store: GraphStore): PluginLoader[] {
  const globbed = allRows(store)
    .map((row) => ({ row, details: importAt(store, row) }))
    .filter(({ details }) => details.specifier.includes("*"))
    .map(({ row, details: { importer, imported } }) => ({
      row,
      importer,
      imported,
      ...branchesOf(importer, imported),
    }))
    .filter(({ imported, folder }) => imported !== folder);
  return [...groupBy(globbed, ({ importer, folder }) => `${importer}\n${folder}`).values()].flatMap(
    (imports) => {
      const { importer, home, folder } = at(imports, 0);
      const importsBack = store.hierarchy
        .packageOf(folder)
        .flatMap((name) => rowsFrom(store, name))
        .some((row) => isWithin(nameOf(store, importedAt(store, row)), home));
      return importsBack && !isWithin(folder, importer)
        ? [{ importer, folder, rows: imports.map(({ row }) => row) }]
        : [];
    },
  );
}

export function ignoredImportOf({ importer, folder }: PluginLoader): string {
  return `${escapePath(importer)} -> ${escapePath(folder)}/**`;
}

/** The two sibling folders at which the paths of two modules diverge. */
function branchesOf(importer: string, imported: string): { home: string; folder: string } {
  const [from, to] = [importer.split("/"), imported.split("/")];
  const fork = to.findIndex((segment, index) => segment !== from[index]);
  const common = to.slice(0, Math.max(0, fork)).join("/") || ".";
  return {
    home: childOf(common, from[fork] ?? ""),
    folder: fork === -1 ? imported : childOf(common, at(to, fork)),
  };
}

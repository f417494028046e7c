import path from "node:path";
import { groupBy, once } from "../../base/collections.js";
import { isWithin, parentOf, PROJECT_ROOT } from "../../graph/hierarchy.js";
import { findDownstream } from "../../graph/reach.js";
import {
  idOf,
  importAt,
  importedAt,
  isExternal,
  nameOf,
  packageNameOf,
  rowsFrom,
  rowsTo,
} from "../../graph/store.js";
import type { ModulePair } from "../../graph/types.js";
import { isRelativeSpecifier, baseName } from "../../scan/disk/paths.js";
import type { Scan, UnresolvedImport } from "../../scan/scan.js";
import { moduleNameOf } from "../../scan/source-files.js";
import { type BaselineEntry, importOf } from "./baseline-entry.js";

/** The warnings that say that some aliases may not be known. */
const LOST_SETTINGS = new Set([
  "missing-tsconfig",
  "missing-import-map",
  "computed-aliases",
  "unreadable",
  "unreadable-settings",
]);

/** These files import nothing, so no chain continues through them. */
const ASSET = /\.(?:css|scss|sass|less|json|svg|png|jpe?g|gif|webp|woff2?|ttf|html|md|txt)(?:\?.*)?$/;

/** Whether an entry may only look fixed, as an import that it could rest on failed to resolve. */
export function restsOnUnresolved(scan: Scan, followsReexports: boolean): (entry: BaselineEntry) => boolean {
  const { store, files } = scan;
  const unresolved = [...scan.unresolved, ...lostAliases(scan)];
  if (unresolved.length === 0) return () => false;
  const byFile = groupBy(unresolved, ({ file }) => file);
  const scripts = unresolved.filter(({ specifier }) => !ASSET.test(specifier));
  const moduleOf = ({ file }: UnresolvedImport): string => files.get(file) ?? file;
  const reachesUnresolved = once(() =>
    findDownstream(
      store,
      scripts.map((each) => idOf(store, moduleOf(each))),
    ),
  );
  const leadsToUnresolved = (name: string): boolean => reachesUnresolved()[store.ids.get(name) ?? -1] === 1;

  return (stored) => {
    const { file } = stored;
    const pair = importOf(stored);
    if (!pair) return byFile.has(file ?? "");
    const { importer, imported } = pair;
    const mayBeIt = (each: UnresolvedImport): boolean => mayLeadTo(each, imported);
    if (importer === "*") return scripts.length > 0;
    // It may have moved without its specifiers being updated.
    if (!store.ids.has(importer)) return unresolved.some((each) => endsLike(each, imported));
    if (file === undefined) {
      // A dependency between siblings, whose cycle may pass through any other sibling.
      if (importsWithin(scan, pair, true))
        return scripts.some((each) => isWithin(each.file, parentOf(importer) ?? PROJECT_ROOT));
      return unresolved.some((each) => isWithin(moduleOf(each), importer) && mayBeIt(each));
    }
    if (byFile.get(file)?.some(mayBeIt)) return true;
    if (!importsWithin(scan, pair, false)) return followsReexports && leadsToUnresolved(importer);
    // A last import is there, and what is missing is the way to it.
    if (stored.isLastImport) {
      const before = findDownstream(store, [idOf(store, importer)]);
      const names = new Set(store.modules.flatMap(({ name }, id) => (before[id] ? baseName(name) : [])));
      return scripts.some((each) => names.has(lastPartOf(each)));
    }
    // The import is there, and what is missing is the rest of its chain or cycle.
    return leadsToUnresolved(imported);
  };
}

/** Whether one module imports the other. With `asFolders`, each stands for all that is in it. */
export function importsWithin(
  { store }: Scan,
  { importer, imported }: ModulePair,
  asFolders: boolean,
): boolean {
  const isImported = (name: string): boolean => (asFolders ? isWithin(name, imported) : name === imported);
  return (asFolders ? store.hierarchy.packageOf(importer) : [importer]).some((each) =>
    rowsFrom(store, each).some((row) => isImported(nameOf(store, importedAt(store, row)))),
  );
}

/**
 * An alias whose setting is lost, such as `@acme/ui`, has the form of a package. So one that nothing declares is in
 * doubt while some settings cannot be read, or if its subpath ends like a module of the project.
 */
function lostAliases(scan: Scan): UnresolvedImport[] {
  const { store } = scan;
  const lacksSettings = scan.warnings.some(({ code = "" }) => LOST_SETTINGS.has(code));
  const declared = new Set(
    scan.manifests().flatMap(({ dependencies }) => dependencies.map(({ name }) => name)),
  );
  const endings = new Set(
    store.modules.filter((each) => !isExternal(each)).map(({ name }) => baseName(name)),
  );
  return store.modules
    .flatMap(({ kind, name }, id) =>
      kind === "package" && !declared.has(packageNameOf(name)) ? rowsTo(store, id) : [],
    )
    .map((row) => importAt(store, row))
    .filter(
      ({ specifier }) =>
        lacksSettings || (specifier.includes("/") && endings.has(baseName(moduleNameOf(specifier)))),
    );
}

/** An alias may lead anywhere. */
function mayLeadTo(unresolved: UnresolvedImport, module: string): boolean {
  const { file, specifier } = unresolved;
  if (endsLike(unresolved, module)) return true;
  if (!isRelativeSpecifier(specifier)) return !ASSET.test(specifier);
  return isWithin(moduleNameOf(path.posix.join(file, "..", specifier)), module);
}

function endsLike(unresolved: UnresolvedImport, module: string): boolean {
  return lastPartOf(unresolved) === baseName(module);
}

function lastPartOf({ specifier }: UnresolvedImport): string {
  return baseName(moduleNameOf(specifier.replace(/(?:\/index|\/)?(?:\?.*)?$/, "")));
}

/** Pairs each candidate with the most fitting destinations that the contracts allow. */
import { groupBy } from "../../base/collections.js";
import { isWithin } from "../../graph/hierarchy.js";
import { allRows, importAt, importedAt, isExternal } from "../../graph/store.js";
import { baseName, folderOf } from "../../scan/disk/paths.js";
import { splitPackageSpecifier } from "../../scan/layout/package-files.js";
import { moduleNameOf } from "../../scan/source-files.js";
import type { Candidate } from "./candidates.js";
import { sideOf } from "./debt.js";
import { type Destination, destinationsOf, GENERAL_FOLDER } from "./destinations.js";
import { type ImportEnd, mainFileOf, type State } from "./movable.js";
import { type Probe, type Probes, standIn } from "./probes.js";

/** If the best destination fails its trial, the next one is tried, and no more. */
const MAX_CHOICES = 2;
const MAX_PROBED_USERS = 20;

export interface Proposal extends Candidate {
  readonly destination: Destination;
}

export async function propose(
  state: State,
  probes: Probes,
  candidates: readonly Candidate[],
): Promise<Proposal[]> {
  const isForeign = foreignPackageTest(state);
  const options = candidates.flatMap((candidate) =>
    destinationsOf(state, candidate)
      .map((destination) => ({ ...candidate, destination, candidate }))
      .filter((each) => !isForeign(each) && !closesCycle(each)),
  );
  await probes.ask(
    state,
    options.flatMap((each) => [...neededImports(each), ...guardOf(each)]),
  );
  const allowed = options.filter(
    (each) =>
      neededImports(each).every((probe) => probes.isAllowed(probe)) &&
      guardOf(each).every((probe) => !probes.isAllowed(probe)),
  );
  return [...groupBy(allowed, ({ candidate }) => candidate).values()].flatMap((all) =>
    all.slice(0, MAX_CHOICES),
  );
}

/** The imports that the move would make. One user stands for the others of its folder. */
function neededImports({ movable, destination, importer, direction, frees }: Proposal): Probe[] {
  if (frees !== undefined && destination.isNew) return [];
  const users = [
    ...groupBy(
      movable.users,
      ({ name, typeOnly }) => `${name === importer ? name : folderOf(name)} ${typeOnly}`,
    ).values(),
  ];
  const imports = [
    ...users
      .flatMap((all) => all.slice(0, 1))
      .slice(0, MAX_PROBED_USERS)
      .map((user) => ({
        importer: user.name,
        imported: { ...user, name: endOf(destination, "imported", movable) },
      })),
    ...movable.needs.map((imported) => ({
      importer:
        direction === "apart" && frees === undefined ? importer : endOf(destination, "importer", movable),
      imported,
    })),
  ];
  return imports.filter((each) => each.importer !== each.imported.name);
}

/**
 * An import that must be forbidden, to show that the contracts watch the destination. Without it, code could be
 * hidden in a folder that no rule covers. Parts that must be independent may share a general folder all the same.
 */
function guardOf({ movable, destination, direction, importer, imported, debt }: Proposal): Probe[] {
  const [{ cycle, run } = { cycle: undefined, run: undefined }] = debt;
  const isShared =
    run?.contract.common.type === "independence" &&
    destination.folder.split("/").some((name) => GENERAL_FOLDER.test(name));
  if (direction === "apart" || cycle || isShared || destination.file === importer) return [];
  const link = (name: string): ImportEnd => ({ name, isFile: true, typeOnly: false });
  return direction === "down"
    ? [{ importer: endOf(destination, "importer", movable), imported: link(imported) }]
    : [{ importer, imported: link(endOf(destination, "imported", movable)) }];
}

function endOf(
  { folder, file, isNew }: Destination,
  role: "imported" | "importer",
  movable: Proposal["movable"],
): string {
  return file !== undefined && !isNew ? file : standIn(folder, role, mainFileOf(movable));
}

/** Between folders, a move only helps if the code goes to the side that it has all its links with. */
function closesCycle({ movable, destination, direction, importer, imported, debt }: Proposal): boolean {
  if (debt[0]?.cycle !== "folders") return false;
  const [low, high] = [sideOf(importer, imported), sideOf(imported, importer)];
  const isIn =
    (folder: string) =>
    ({ name }: ImportEnd) =>
      isWithin(name, folder);
  return direction === "down"
    ? isWithin(destination.folder, high) ||
        isWithin(high, destination.folder) ||
        movable.needs.some(isIn(high))
    : !isWithin(destination.folder, high) || movable.users.some(isIn(low));
}

/** Moving a database client into the domain mends an import and defeats the rule. So code brings no new package down with it. */
function foreignPackageTest({ scan: { store } }: State): (proposal: Proposal) => boolean {
  const rows = allRows(store).filter((row) => {
    const imported = store.modules[importedAt(store, row)];
    return imported !== undefined && isExternal(imported);
  });
  const importers = groupBy(rows, (row) =>
    store.modules[importedAt(store, row)]?.name.replace(/^(?:node|npm):/, ""),
  );
  return ({ movable, destination, direction, imported }) => {
    if (direction !== "down" || GENERAL_FOLDER.test(baseName(sideOf(imported, destination.folder))))
      return false;
    const side = sideOf(destination.file ?? `${destination.folder}/x`, imported);
    return movable.needs.some(({ name, isFile, typeOnly }) => {
      const known =
        isFile || typeOnly
          ? undefined
          : importers.get(splitPackageSpecifier(name.replace(/^node:/, "")).name);
      return known?.some((row) => isWithin(importAt(store, row).importer, moduleNameOf(side))) === false;
    });
  };
}

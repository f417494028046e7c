import path from "node:path";
import { entry, once } from "../../base/collections.js";
import { ancestorsOf, isWithin, parentOf, PROJECT_ROOT } from "../../graph/hierarchy.js";
import { infoOf, isExternal } from "../../graph/store.js";
import type { PreparedContract } from "../check/prepare.js";
import type { Session } from "../session.js";
import type { BaselineEntry } from "./baseline-file.js";
import { pairIn } from "./key-names.js";
import { type MoveEvidence, plainName } from "./moves.js";

/** The names that the project has today. */
export function namesOf({
  scan,
  configuration,
  files,
  root,
}: Session): Pick<MoveEvidence, "isName" | "kindOf"> {
  const groups = new Set(configuration?.groups.map(({ id }) => `$${id}`));
  const manifests = once(() => new Set(scan.manifests().map(({ file }) => file)));
  const kindInGraph = (name: string): "file" | "folder" | undefined => {
    const info = infoOf(scan.store, name);
    if (info && !isExternal(info)) return info.file === undefined ? "folder" : "file";
    if (scan.files.has(name) || (name.endsWith("package.json") && manifests().has(name))) return "file";
    return groups.has(name) ? "folder" : undefined;
  };
  // A move can leave an empty folder behind, or one with a `.DS_Store`.
  const holdsFile = (folder: string): boolean =>
    files
      .list(folder)
      ?.some(({ name, kind }) =>
        kind === "folder" ? holdsFile(path.join(folder, name)) : !name.startsWith("."),
      ) ?? true;
  const isOnDisk = (name: string): boolean => scan.exists(name) && holdsFile(path.join(root, name));
  const kinds = new Map<string, "file" | "folder" | false>();
  return {
    isName: (name) => kindInGraph(name) !== undefined,
    // An excluded file, or an asset that nothing imports any more, is not in the graph but has not moved.
    kindOf: (name) => entry(kinds, name, () => kindInGraph(name) ?? (isOnDisk(name) && "file")) || undefined,
  };
}

/** What can be told about moves from a contract's entries and today's project alone. */
export function evidenceWithoutHistory(
  session: Session,
  contract: PreparedContract,
  entries: readonly BaselineEntry[],
): MoveEvidence {
  const { scan } = session;
  const names = namesOf(session);
  const recorded = once(() => new Set(entries.flatMap(namesRecordedIn)));
  const tops = once(() => new Set(entries.flatMap(({ file }) => (file === undefined ? [] : topOf(file)))));
  const options = once(() => new Set(JSON.stringify(contract.options).split(/[^\w@./-]+/)));

  /** Whether it may be a package rather than a path, and so cannot have moved. */
  function mayBePackage(before: string, after: string): boolean {
    const top = topOf(before);
    if (top === ".." || top.startsWith("$") || names.isName(top) || tops().has(top)) return false;
    const isDeclared = scan.manifests().some((each) => each.dependencies.some(({ name }) => name === top));
    if (isDeclared || /^@|:/.test(top) || scan.store.ids.has(top) || options().has(top)) return true;
    const isTopRenamed = before.slice(top.length) === after.slice(topOf(after).length);
    return !isTopRenamed && plainName(before) !== plainName(after);
  }

  function isNear(before: string, after: string): boolean {
    const [from, to] = [parentOf(before), parentOf(after)];
    const isInsideRoot = (folder: string): boolean => !scan.roots.some((root) => isWithin(root, folder));
    return from === to || ancestorsOf(before).some((each) => isWithin(after, each) && isInsideRoot(each));
  }

  return {
    ...names,
    canBecome(before, after, votes) {
      if (mayBePackage(before, after) || (before.startsWith("$") && !after.startsWith("$"))) return false;
      // Words of a message that follow a name are no part of it.
      if (before.includes(" ") && names.isName(before.slice(0, before.indexOf(" ")))) return false;
      const folder = parentOf(before) ?? PROJECT_ROOT;
      const isFolderGone = folder !== PROJECT_ROOT && !names.kindOf(folder);
      const keepsName = plainName(before) === plainName(after);
      // It stood beside the old name, unless a merge brought entries from both sides of a folder's move.
      if (recorded().has(after)) return isFolderGone && keepsName;
      return keepsName || isFolderGone || votes > 1 || isWithin(after, before) || isNear(before, after);
    },
  };
}

function namesRecordedIn({ key, file }: BaselineEntry): string[] {
  const names = [file ?? [], Object.values(pairIn(key) ?? {}), key.split(/:? /)].flat();
  return names.flatMap((name) => [name, ...ancestorsOf(name)]);
}

function topOf(name: string): string {
  return name.split("/", 1)[0] ?? name;
}

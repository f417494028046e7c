import path from "node:path";
import { entry, once } from "../../base/collections.js";
import { relativeName } from "../../base/native-paths.js";
import { ancestorsOf, isWithin, parentOf, PROJECT_ROOT } from "../../graph/hierarchy.js";
import { infoOf, isExternal } from "../../graph/store.js";
import { topOf } from "../../scan/disk/paths.js";
import type { PreparedContract } from "../check/prepare.js";
import type { ProjectRepository } from "../compare/project-repository.js";
import type { Session } from "../session.js";
import { type BaselineEntry, modulesIn } from "./baseline-entry.js";
import { type MoveEvidence, normalisedName } from "./moves.js";

/** How entries are followed to new names. */
export interface MoveOptions {
  readonly repository: ProjectRepository;
  /** Whether a rename that git does not show may be guessed from the entries. A check of a change never guesses. */
  readonly guessesMoves: boolean;
}

/** Takes the renames from git's history. A guess, where one is allowed, must agree with that history. */
export function evidenceForBaseline(
  session: Session,
  { repository, guessesMoves }: MoveOptions,
  baselinePath: string,
  contract: PreparedContract,
  entries: readonly BaselineEntry[],
): MoveEvidence {
  const names = currentNamesOf(session);
  const guess = createGuesser(session, names, contract, entries);
  const baselineFile = relativeName(session.root, baselinePath);
  const isPath = (name: string): boolean => {
    const info = infoOf(session.scan.store, name);
    return !/^[$@]|:/.test(name) && !(info && isExternal(info));
  };
  return {
    isName: names.isName,
    kindOf: (name) => names.kindOf(name) ?? (isPath(name) && repository.absenceOf(name) ? "file" : undefined),
    renamesOf(gone) {
      const renamed = new Map<string, string>();
      // A name without a slash is likely to be a package, which git would search for in vain.
      for (const name of gone.filter(isPath).sort((a, b) => +b.includes("/") - +a.includes("/"))) {
        const today = repository.history()?.follow(name);
        if (today !== undefined) renamed.set(name, today);
      }
      return renamed;
    },
    canBecome(before, after, support) {
      if (!guessesMoves || before.startsWith("$"))
        return isGroupRename(before, after) && guess(before, after, support);
      return (
        guess(before, after, support) &&
        (repository.history()?.mayHaveBecome(before, after, baselineFile) ?? true)
      );
    },
  };
}

/** A group has no content by which its rename could be told. */
export function isGroupRename(before: string, after: string): boolean {
  return before.startsWith("$") && after.startsWith("$");
}

/** The names that the project has today. */
export function currentNamesOf({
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

/** Judges a possible rename from a contract's entries and today's project alone. */
function createGuesser(
  { scan }: Session,
  names: Pick<MoveEvidence, "isName" | "kindOf">,
  contract: PreparedContract,
  entries: readonly BaselineEntry[],
): MoveEvidence["canBecome"] {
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
    return !isTopRenamed && normalisedName(before) !== normalisedName(after);
  }

  function isNear(before: string, after: string): boolean {
    const isInsideRoot = (folder: string): boolean => !scan.roots.some((root) => isWithin(root, folder));
    return ancestorsOf(before).some((each) => isWithin(after, each) && isInsideRoot(each));
  }

  /** Whether the contract may have one rule for the first name's folder and another for the second's. */
  function mayTellApart(before: string, after: string): boolean {
    if (/[*$]|tag:|folder:/.test(JSON.stringify(contract.options))) return true;
    const parts = new Set([...options()].flatMap((word) => word.split("/")));
    const [from, to] = [before.split("/"), after.split("/")];
    return [...from, ...to].some((part) => parts.has(part) && from.includes(part) !== to.includes(part));
  }

  return (before, after, { entries, followsOthers, part }) => {
    if (mayBePackage(before, after) || (before.startsWith("$") && !after.startsWith("$"))) return false;
    // Words of a message that follow a name are no part of it.
    const space = before.search(/ (?!\()/);
    if (space !== -1 && names.isName(before.slice(0, space))) return false;
    const [from = PROJECT_ROOT, to = PROJECT_ROOT] = [parentOf(before), parentOf(after)];
    const isFolderGone = from !== PROJECT_ROOT && !names.kindOf(from);
    const keepsName = normalisedName(before) === normalisedName(after);
    // The baseline has both names, so they are two files, unless a merge brought entries from before and after a
    // folder's move.
    if (recorded().has(after)) return isFolderGone && keepsName;
    if (keepsName || from === to || entries > 1 || followsOthers || isWithin(after, before)) return true;
    // From here on, both the name and the folder differ, so the rest of the key must support the rename.
    if (part === "unsure") return false;
    if (isNear(before, after)) return true;
    if (part === "alone") return false;
    const isFolderRenamed =
      isFolderGone && (parentOf(from) === parentOf(to) || normalisedName(from) === normalisedName(to));
    return (isFolderRenamed && !recorded().has(to)) || (part === "importer" && !mayTellApart(before, after));
  };
}

function namesRecordedIn(stored: BaselineEntry): string[] {
  const { key, file } = stored;
  const names = [file ?? [], modulesIn(stored), key.split(/:? /)].flat();
  return names.flatMap((name) => [name, ...ancestorsOf(name)]);
}

// Matches baseline entries whose files were renamed with today's violations. Keys are free text, so each is
// split into names and the texts between them (`key-names.ts`). `MoveEvidence` decides which renames to
// believe.

import { at, entry, groupBy } from "../../base/collections.js";
import { isWithin, parentOf } from "../../graph/hierarchy.js";
import { folderOf, baseName } from "../../scan/disk/paths.js";
import { moduleNameOf } from "../../scan/source-files.js";
import { type BaselineEntry, importOf } from "./baseline-entry.js";
import { BEFORE_SPECIFIER, namesBetween, splitKey, withTarget } from "./key-names.js";

/** What is known about the project's names, both today's and the earlier ones. */
export interface MoveEvidence {
  /** Whether today's graph has a module or file of this name. */
  isName(name: string): boolean;
  /** A folder with an index counts as a file. */
  kindOf(name: string): "file" | "folder" | undefined;
  /** The renames that are certain, at least those of these names, which are gone. */
  renamesOf(gone: readonly string[]): ReadonlyMap<string, string>;
  /** Whether a name that is gone may have become this one. */
  canBecome(before: string, after: string, support: Support): boolean;
}

/** What the entries say in favour of a rename. */
export interface Support {
  /** How many entries the rename would explain. */
  readonly entries: number;
  /** Another file has gone from the same folder to the same folder. */
  readonly followsOthers: boolean;
  /** The name's place in its key. `unsure` means one end of an import whose other end is a guess too. */
  readonly part: "importer" | "imported" | "unsure" | "alone";
}

export interface Moves {
  /** What each moved entry has become. */
  readonly entries: ReadonlyMap<BaselineEntry, BaselineEntry>;
  readonly renamed: ReadonlyMap<string, string>;
}

/**
 * How a name in an old key may differ today. One that `stays` may not. A number is the place of the
 * name that it goes along with: a layer follows the file in it, and a specifier the file that it names.
 */
type NameRole = "stays" | "gone" | number;

interface NamedEntry {
  readonly entry: BaselineEntry;
  readonly names: readonly string[];
}

/** Old and new keys that differ only in their names. */
interface Family {
  readonly texts: readonly string[];
  readonly isPair: boolean;
  readonly old: readonly (NamedEntry & { readonly roles: readonly NameRole[] })[];
  readonly fresh: readonly NamedEntry[];
}

interface Pairing {
  readonly family: Family;
  readonly old: Family["old"][number];
  readonly fresh: NamedEntry;
}

/** The parts of a name that may survive a move. The most telling comes first. */
export const NAME_CLUES: readonly ((name: string) => string)[] = [
  (name: string): string => name.split("/").slice(-3).join("/"),
  (name: string): string => name.split("/").slice(-2).join("/"),
  normalisedName,
  (name: string): string => parentOf(name) ?? "",
  (): string => "",
];
/** Thousands of entries may look alike. Each is tried against its neighbours alone, to stay linear. */
const NEIGHBOURS = 20;

/**
 * Pairs one contract's entries that match nothing with its new violations, one for one. Only a name that
 * no longer exists may change, it changes in the same way in every entry, and no two become the same.
 */
export function findMoves(
  unmatched: readonly BaselineEntry[],
  fresh: readonly BaselineEntry[],
  evidence: MoveEvidence,
): Moves {
  const families = familiesOf(unmatched, fresh, evidence);
  const entries = new Map<BaselineEntry, BaselineEntry>();
  const paired = new Set<BaselineEntry>();
  const gone = families.flatMap(({ old }) =>
    old.flatMap(({ names, roles }) => names.filter((_, place) => roles[place] === "gone")),
  );
  const renamed = new Map(evidence.renamesOf([...new Set(gone)]));
  const followed = new Map<string, string>();
  const taken = new Set(renamed.values());
  const folders = new Set(Array.from(renamed, (rename) => folderRename(...rename)));

  function partOf({ family, old, fresh }: Pairing, place: number): Support["part"] {
    if (!family.isPair) return place === 0 && importOf(old.entry) ? "importer" : "alone";
    const other = place === 0 ? 1 : 0;
    const [was, is] = [at(old.names, other), at(fresh.names, other)];
    const isSure =
      old.roles[other] !== "gone" || renamed.has(was) || normalisedName(was) === normalisedName(is);
    return !isSure ? "unsure" : place === 0 ? "importer" : "imported";
  }

  function accept(candidate: Pairing, votes: ReadonlyMap<string, number>): boolean {
    const { family, old, fresh } = candidate;
    if (paired.has(old.entry) || paired.has(fresh.entry)) return false;
    const guessed = new Map<string, string>();
    const fits = old.roles.every((role, place) => {
      const [before, after] = [at(old.names, place), at(fresh.names, place)];
      if (role === "stays" || at(family.texts, place) === BEFORE_SPECIFIER) return true;
      if (role !== "gone") {
        const [was, is] = [at(old.names, role), at(fresh.names, role)];
        const isSure = before === was || renamed.has(was) || !evidence.kindOf(before);
        return (
          before === after || (isWithin(is, after) && (isSure || normalisedName(was) === normalisedName(is)))
        );
      }
      const known = renamed.get(before) ?? guessed.get(before);
      if (known !== undefined) return known === after;
      if (taken.has(after) || [...guessed.values()].includes(after)) return false;
      guessed.set(before, after);
      return evidence.canBecome(before, after, {
        entries: votes.get(`${before}\0${after}`) ?? 0,
        followsOthers: folders.has(folderRename(before, after)),
        part: partOf(candidate, place),
      });
    });
    if (!fits) return false;
    old.roles.forEach((role, place) => {
      const before = at(old.names, place);
      const isFolder = typeof role === "number" && at(family.texts, place) !== BEFORE_SPECIFIER;
      if (!(role === "gone" || (isFolder && !evidence.kindOf(before)))) return;
      const after = entry(renamed, before, () => at(fresh.names, place));
      followed.set(before, after);
      taken.add(after);
      folders.add(folderRename(before, after));
    });
    entries.set(old.entry, fresh.entry);
    paired.add(old.entry).add(fresh.entry);
    return true;
  }

  for (let round = 0; round < NAME_CLUES.length; round++) {
    const candidates = families.flatMap((family) =>
      candidatesIn(family, at(NAME_CLUES, round), renamed, paired),
    );
    const votes = countVotes(candidates);
    const ranked = candidates
      .map((candidate) => ({
        candidate,
        guesses: renamesIn(candidate).filter(([before]) => !renamed.has(before)).length,
        score: scoreOf(candidate, votes),
      }))
      .sort((a, b) => a.guesses - b.guesses || b.score - a.score);
    // The renames just accepted may let a better clue settle other entries, so start again.
    if (ranked.filter(({ candidate }) => accept(candidate, votes)).length > 0) round = -1;
  }
  return { entries, renamed: followed };
}

/** The last part of a name, whatever its case and punctuation: `OrderList` is `order-list`. */
export function normalisedName(name: string): string {
  return baseName(moduleNameOf(name))
    .toLowerCase()
    .replace(/[-_. ]/g, "");
}

function familiesOf(
  unmatched: readonly BaselineEntry[],
  fresh: readonly BaselineEntry[],
  evidence: MoveEvidence,
): Family[] {
  const oldKeys = unmatched.map((entry) => ({ entry, key: withTarget(entry.key) }));
  const split = fresh.map((entry) => ({
    entry,
    ...splitKey(withTarget(entry.key), (text) => evidence.isName(text)),
  }));
  return Array.from(groupBy(split, ({ texts }) => texts.join("\0")).values(), (members) => {
    const { texts } = at(members, 0);
    const isPair = texts[0] === "" && texts[1] === " -> ";
    const old = oldKeys.flatMap(({ entry, key }) => {
      const names = namesBetween(texts, key);
      const roles = names && rolesOf({ entry, names }, texts, isPair, evidence);
      return names && roles?.includes("gone") ? { entry, names, roles } : [];
    });
    return { texts, isPair, old, fresh: members };
  });
}

function rolesOf(
  { entry: { file }, names }: NamedEntry,
  texts: readonly string[],
  isPair: boolean,
  evidence: MoveEvidence,
): NameRole[] {
  // Moving `a.ts` to `a/b.ts` leaves the name to a bare folder. What a file imports was a file too.
  const own = file === undefined ? -1 : names.indexOf(moduleNameOf(file));
  const isGone = names.map((name, place) => {
    const kind = evidence.kindOf(name);
    const wasFile = place === own || (isPair && own === 0 && place === 1);
    return texts[place] !== BEFORE_SPECIFIER && (!kind || (kind === "folder" && wasFile));
  });
  return names.map((name, place) => {
    if (texts[place] === BEFORE_SPECIFIER) return 1;
    const leader = names.findIndex(
      (other, index) =>
        isGone[index] &&
        isWithin(other, name) &&
        (isPair ? index === 1 && place > 1 : other !== name || index < place),
    );
    return leader !== -1 ? leader : isGone[place] ? "gone" : "stays";
  });
}

/** The pairs of keys whose names are equal where they must be, and share the clue elsewhere. */
function candidatesIn(
  family: Family,
  clue: (name: string) => string,
  renamed: ReadonlyMap<string, string>,
  paired: ReadonlySet<BaselineEntry>,
): Pairing[] {
  const tests = { same: (name: string) => name, clue, any: () => "" };
  const open = family.old
    .filter(({ entry }) => !paired.has(entry))
    .map((old) => {
      const names = old.names.map(
        (name, place) => (old.roles[place] === "gone" && renamed.get(name)) || name,
      );
      const kinds = old.roles.map((role, place): keyof typeof tests => {
        if (role === "stays" || (role === "gone" && renamed.has(at(old.names, place)))) return "same";
        // A layer's new name need have nothing of the old one.
        return role === "gone" && !(family.isPair && place > 1) ? "clue" : "any";
      });
      return { old, names, kinds };
    });
  return [...groupBy(open, ({ kinds }) => kinds.join()).values()].flatMap((alike) => {
    const { kinds } = at(alike, 0);
    const signature = ({ names }: { names: readonly string[] }): string =>
      kinds.map((kind, place) => tests[kind](at(names, place))).join("\0");
    const freshBy = groupBy(
      family.fresh.filter(({ entry }) => !paired.has(entry)),
      signature,
    );
    return [...groupBy(alike, signature)].flatMap(([text, olds]) => {
      const others = freshBy.get(text) ?? [];
      return olds.flatMap(({ old }, index) => {
        const middle = Math.floor((index * others.length) / olds.length);
        const near = others.slice(Math.max(0, middle - NEIGHBOURS), middle + NEIGHBOURS);
        return near.map((fresh) => ({ family, old, fresh }));
      });
    });
  });
}

function renamesIn({ old, fresh }: Pairing): [before: string, after: string][] {
  return old.roles.flatMap((role, place) =>
    role === "gone" ? [[at(old.names, place), at(fresh.names, place)] as [string, string]] : [],
  );
}

/** For each possible rename, and that of its folder, the number of old entries that it would explain. */
function countVotes(candidates: readonly Pairing[]): Map<string, number> {
  const voters = new Map<string, Set<BaselineEntry>>();
  for (const candidate of candidates) {
    for (const [before, after] of renamesIn(candidate)) {
      for (const rename of [`${before}\0${after}`, folderRename(before, after)])
        entry(voters, rename, () => new Set<BaselineEntry>()).add(candidate.old.entry);
    }
  }
  return new Map(Array.from(voters, ([rename, entries]) => [rename, entries.size]));
}

function folderRename(before: string, after: string): string {
  return `${folderOf(before)}/\0${folderOf(after)}/`;
}

/** Ranks a candidate by its votes, then by the votes for its folder's rename, then by how alike the names are. */
function scoreOf(candidate: Pairing, votes: ReadonlyMap<string, number>): number {
  return renamesIn(candidate).reduce((score, [before, after]) => {
    const longest = Math.min(before.length, after.length);
    let [start, end] = [0, 0];
    while (start < longest && before[start] === after[start]) start++;
    while (start + end < longest && before.at(-1 - end) === after.at(-1 - end)) end++;
    const likeness = (start + end) / (before.length + after.length);
    const byFolder = 1 - 1 / (votes.get(folderRename(before, after)) ?? 1);
    return score + (votes.get(`${before}\0${after}`) ?? 0) + (byFolder + likeness) / 2;
  }, 0);
}

import { groupBy } from "../../base/collections.js";
import { tryUnlessUserError } from "../../base/diagnostic.js";
import { unquote, withoutComment } from "../../base/value-syntax.js";
import type { RawConfiguration, RawOption, RawSection } from "../../config/raw-configuration.js";
import { type BaselineEntry, withoutAccompanyingLastImports } from "../../engine/baseline/baseline-entry.js";
import { parseMergedBaseline, readBaseline } from "../../engine/baseline/baseline-file.js";
import { migrate } from "../../engine/baseline/found-entries.js";
import { Baseline } from "../../engine/baseline/baseline.js";
import { evidenceForBaseline, type MoveOptions } from "../../engine/baseline/move-evidence.js";
import { findMoves } from "../../engine/baseline/moves.js";
import { baselineLocation } from "../../engine/baseline/settle.js";
import { contractCodeThatDiffers } from "../../engine/compare/contract-code.js";
import type { Earlier } from "../../engine/compare/earlier.js";
import type { Checked } from "../../engine/compare/findings.js";
import type { Session } from "../../engine/session.js";
import { readSetup } from "../../engine/setup.js";
import { rowsAt } from "../../engine/views/ignore-comments.js";
import type { RuleChange } from "../../formats/diff/architecture-diff.js";
import { exists, type FileSystem } from "../../fs/file-system.js";
import { ancestorsOf } from "../../graph/hierarchy.js";
import { importAt } from "../../graph/store.js";

const DESCRIPTIVE_OPTIONS = new Set(["name", "broken_contract_guidance"]);
/** Removing an item from one of these options can only make the check stricter. */
const EXCEPTION_OPTIONS = new Set(["ignore_imports", "exclude"]);

/** Whether a change is sure to let nothing more through. Any other edit of a rule might. */
export function isTightening({ kind, option, added, removed }: RuleChange): boolean {
  if (kind === "contract" && option === undefined) return removed.length === 0;
  const isException = kind === "baseline" || kind === "ignore-comment" || EXCEPTION_OPTIONS.has(option ?? "");
  return isException && added.length === 0 && removed.length > 0;
}

export function configurationChanges(
  earlier: Earlier,
  after: RawConfiguration | undefined,
  today: Session,
): RuleChange[] {
  const { configuration: before, movedIds, renamed } = earlier;
  const withNewNames = renamerOf(earlier, today);
  const optionChanges = (
    about: Pick<RuleChange, "kind" | "subject">,
    was: RawSection,
    is: RawSection,
  ): RuleChange[] => changedOptions(was, is, withNewNames).map((change) => ({ ...about, ...change }));
  const sectionChanges = (kind: "contract" | "group", key: "contracts" | "groups"): RuleChange[] => {
    const [old, fresh] = [before, after].map(
      (each) => new Map(each?.[key].map((section) => [movedIds.get(section.id) ?? section.id, section])),
    );
    return [...new Set([...(old?.keys() ?? []), ...(fresh?.keys() ?? [])])].flatMap(
      (subject): RuleChange[] => {
        const [was, is] = [old?.get(subject), fresh?.get(subject)];
        if (was && is) return optionChanges({ kind, subject }, was, is);
        // A group does nothing until a contract names it.
        return kind === "group"
          ? []
          : [{ kind, subject, added: is ? [subject] : [], removed: was ? [subject] : [] }];
      },
    );
  };
  return [
    ...(before && after
      ? optionChanges({ kind: "setting", subject: after.file }, before.session, after.session)
      : []),
    ...(after?.inclusions ?? []).flatMap(({ prefix, folder, session }) => {
      const was = before?.inclusions.find(
        (each) => each.prefix === prefix || renamed.get(each.folder) === folder,
      )?.session;
      const changes = was
        ? optionChanges({ kind: "setting", subject: session.source?.file ?? prefix }, was, session)
        : [];
      // An included file's other settings show up as changes to its contracts.
      return changes.filter(({ option }) => option === "contract_types");
    }),
    ...sectionChanges("group", "groups"),
    ...sectionChanges("contract", "contracts"),
  ];
}

/** Gives the paths in an item of a rule their new names. A folder that was split, or merged into another, has none. */
function renamerOf({ session, renamed }: Earlier, today: Session): (item: string) => string {
  const isRenamed = (name: string): boolean => {
    const to = renamed.get(name);
    return to !== undefined && !today.scan.store.ids.has(name) && !session?.scan.store.ids.has(to);
  };
  return (item) =>
    item.replace(/[^\s,|:!{}()]+/g, (written) => {
      const isDotted = !written.includes("/");
      const path = isDotted ? written.replaceAll(".", "/") : written;
      const moved = [path, ...ancestorsOf(path)].find(isRenamed);
      if (moved === undefined) return written;
      const now = (renamed.get(moved) ?? moved) + path.slice(moved.length);
      return isDotted ? now.replaceAll("/", ".") : now;
    });
}

/** An item that was edited only to follow a rename is no change. */
function changedOptions(
  before: RawSection,
  after: RawSection,
  withNewNames: (item: string) => string,
): Pick<RuleChange, "option" | "added" | "removed">[] {
  const options = new Set([...before.options.keys(), ...after.options.keys()]);
  return [...options].flatMap((option) => {
    const fresh = itemsOf(after.options.get(option));
    const written = new Set(fresh);
    const old = itemsOf(before.options.get(option)).map((item) => {
      const renamed = written.has(item) ? item : withNewNames(item);
      return written.has(renamed) ? renamed : item;
    });
    const [added, removed] = [without(fresh, old), without(old, fresh)];
    const isSame = EXCEPTION_OPTIONS.has(option)
      ? added.length + removed.length === 0
      : old.join() === fresh.join();
    return isSame || DESCRIPTIVE_OPTIONS.has(option) ? [] : { option, added, removed };
  });
}

/** The items of an option, whatever their layout, so that reformatting a file is no change to the rules. */
function itemsOf(option: RawOption | undefined): string[] {
  return (option?.lines ?? [])
    .map(({ text }) => withoutComment(text))
    .flatMap((text) => (/->|[{(/]\S*,\S/.test(text) ? text.replace(/\s*->\s*/, " -> ") : text.split(",")))
    .map((item) => unquote(item.trim()).replace(/^(?:true|false)$/i, (word) => word.toLowerCase()))
    .filter((item) => item !== "");
}

function without(items: readonly string[], others: readonly string[]): string[] {
  const known = new Set(others);
  return items.filter((item) => !known.has(item));
}

/** Entries that came or went, but not those that only moved. */
export function baselineChanges(
  files: FileSystem,
  earlier: Earlier,
  { session, outcomes }: Checked,
  moveOptions: MoveOptions,
): RuleChange[] {
  const { configuration, renamed, movedIds } = earlier;
  const withTodaysIds = (entries: readonly BaselineEntry[]): Baseline =>
    new Baseline(
      entries.map((entry) => ({ ...entry, contract: movedIds.get(entry.contract) ?? entry.contract })),
    );
  const stored = [
    withTodaysIds(
      configuration ? entriesIn(readSetup({ cwd: session.root, config: configuration, files })) : [],
    ),
    withTodaysIds(entriesIn(session)),
  ] as const;
  // A migration to format 2 accepts nothing new, so across one, both sides are compared as they would be migrated.
  const [wasOld, isOld] = stored.map(({ entries }) =>
    entries.every((each) => (each.target ?? each.package) === undefined),
  );
  const isMigration = wasOld !== isOld;
  const before = isMigration ? migrate(migrate(stored[0], outcomes), earlier.outcomes) : stored[0];
  const after = isMigration ? migrate(stored[1], outcomes) : stored[1];
  const ids = new Set([...before.entries, ...after.entries].map(({ contract }) => contract));
  return [...ids].flatMap((subject) => {
    const gone = before.entriesOf(subject).filter((entry) => !after.has(entry));
    const fresh = after.entriesOf(subject).filter((entry) => !before.has(entry));
    const contract = outcomes.find((outcome) => outcome.contract.id === subject)?.contract;
    // The move itself may be older than the base.
    const evidence =
      contract && evidenceForBaseline(session, moveOptions, baselineLocation(session).path, contract, gone);
    const renamesOf = (names: readonly string[]): Map<string, string> =>
      new Map([...(evidence?.renamesOf(names.filter((name) => !renamed.has(name))) ?? []), ...renamed]);
    const moved = evidence && findMoves(gone, fresh, { ...evidence, renamesOf }).entries;
    const movedTo = new Set(moved?.values());
    const added = keysWorthTelling(fresh.filter((entry) => !movedTo.has(entry)));
    const removed = keysWorthTelling(gone.filter((entry) => !moved?.has(entry)));
    return [
      { kind: "baseline" as const, subject, added, removed: [] },
      { kind: "baseline" as const, subject, added: [], removed },
    ].filter((change) => change.added.length + change.removed.length > 0);
  });
}

function keysWorthTelling(entries: readonly BaselineEntry[]): string[] {
  return withoutAccompanyingLastImports(entries).map(({ key }) => key);
}

function entriesIn(setup: Parameters<typeof baselineLocation>[0]): readonly BaselineEntry[] {
  // A damaged baseline accepts nothing.
  const stored = tryUnlessUserError(() =>
    readBaseline(setup.files, baselineLocation(setup), parseMergedBaseline),
  );
  return stored?.entries ?? [];
}

export async function codeChanges(files: FileSystem, session: Session): Promise<RuleChange[]> {
  return (await contractCodeThatDiffers(session, files, session.files)).map((subject) => ({
    kind: "contract-code",
    subject,
    added: [],
    removed: [],
  }));
}

/** The changes that hide imports from the check without touching the configuration. */
export function sourceChanges(earlier: Earlier, after: Session): RuleChange[] {
  const { session: before, renamed } = earlier;
  const today = (name: string): string => renamed.get(name) ?? name;
  const oldComments = before ? commentsIn(before) : [];
  const comments = commentsIn(after);
  const keyOf = (rename: (name: string) => string) => (comment: RuleChange) =>
    JSON.stringify([rename(comment.subject), comment.option, comment.added.map(rename)]);
  const unscanned = [...(before?.scan.files.keys() ?? [])]
    .map(today)
    .filter((file) => !after.scan.files.has(file) && exists(after.files, `${after.root}/${file}`));
  const failedBefore = new Set(
    before?.scan.unresolved.map(({ file, specifier }) => `${today(file)}\0${specifier}`),
  );
  const unresolved = after.scan.unresolved.filter(
    ({ file, specifier }) => !failedBefore.has(`${file}\0${specifier}`),
  );
  const none = { added: [], removed: [] };
  return [
    ...surplus(comments, keyOf(String), oldComments.map(keyOf(today))),
    ...surplus(oldComments, keyOf(today), comments.map(keyOf(String))).map((comment) => ({
      ...comment,
      added: [],
      removed: comment.added,
    })),
    ...(before ? tagChanges(before, after, today) : []),
    ...(unscanned.length > 0
      ? [{ ...none, kind: "unscanned", subject: ".", added: unscanned } as const]
      : []),
    ...unresolved.map(({ file, line, specifier }): RuleChange => ({
      ...none,
      kind: "unresolved",
      subject: file,
      line,
      added: [specifier],
    })),
  ];
}

function commentsIn(session: Session): RuleChange[] {
  const { ignoreComments, store } = session.scan;
  return [...ignoreComments].flatMap(([file, comments]) =>
    comments.flatMap((comment): RuleChange[] => {
      const added = rowsAt(session, file, comment).map((row) => importAt(store, row).imported);
      const { line, contractIds } = comment;
      const option = contractIds.length > 0 ? { option: contractIds.join(", ") } : {};
      return added.length > 0
        ? [{ kind: "ignore-comment", subject: file, ...option, added, removed: [], line }]
        : [];
    }),
  );
}

/** The items that are left once each of the other keys has cancelled one item. */
function surplus<T>(items: readonly T[], keyOf: (item: T) => string, others: readonly string[]): T[] {
  const known = groupBy(others, String);
  return items.filter((item) => known.get(keyOf(item))?.pop() === undefined);
}

/** Tags decide which rules hold for a project, if any rule goes by them. */
function tagChanges(before: Session, after: Session, today: (name: string) => string): RuleChange[] {
  const sections = [...(after.configuration?.contracts ?? []), ...(after.configuration?.groups ?? [])];
  const usesTags = sections.some(({ options }) =>
    [...options.values()].some(({ lines }) => lines.some(({ text }) => text.includes("tag:"))),
  );
  if (!usesTags) return [];
  return [...before.scan.projects().tags].flatMap(([folder, old]): RuleChange[] => {
    const subject = today(folder);
    const tags = after.scan.projects().tags.get(subject) ?? (after.scan.store.ids.has(subject) ? [] : old);
    const [added, removed] = [without(tags, old), without(old, tags)];
    return added.length + removed.length > 0 ? [{ kind: "tags", subject, added, removed }] : [];
  });
}
